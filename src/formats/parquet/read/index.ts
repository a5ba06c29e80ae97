/** Reads Parquet. The footers give the schema, and decide which parts of the files a scan reads. */
import { booleanOption } from '../../../json/options.js';
import type { ReadContext } from '../../../planner/table.js';
import type { Input } from '../../../storage/input.js';
import { sameType, type StructType } from '../../../types/data-type.js';
import { fail, unsupported } from '../../../types/errors.js';
import type { Settings } from '../../../types/settings.js';
import type { FormatReader, FormatScanRequest } from '../../format.js';
import { checkOptionNames, parsedOption } from '../../options.js';
import { inFile } from '../faults.js';
import type { LegacyCalendar } from './calendar.js';
import { chunkOf, readFooter, type Footer, type RowGroup } from './footer.js';
import { PARQUET_OPTIONS } from '../option-names.js';
import { mergeSchemas } from './merge.js';
import { readRowGroups, type ParquetTask } from './row-groups.js';
import { typeOf } from './schema.js';
import { selectColumns } from './selection.js';
import { mayMatch } from './statistics.js';

const FOOTERS_IN_FLIGHT = 16;

interface Setup {
  readonly settings: Settings;
  /** The calendar of the files that do not say which they have. */
  readonly assumed: Pick<LegacyCalendar, 'dates' | 'int96'>;
}

export const parquetReader: FormatReader<ParquetTask, number, undefined> = {
  cost: 2,
  configure({ label, options, commonOptions, schema, settings }) {
    checkOptionNames(options, [...PARQUET_OPTIONS, ...commonOptions], 'for reading Parquet');
    if (settings.unsupportedForParquet) unsupported(`Reading Parquet with ${settings.unsupportedForParquet}`);
    const merges = parsedOption(options, 'mergeSchema', booleanOption) ?? true;
    const [dates, int96] = PARQUET_OPTIONS.slice(1).map((name) => parsedOption(options, name, isLegacyMode) ?? false);
    const setup = { settings, assumed: { dates, int96 } };
    let known = new Map<string, Footer>();
    return {
      streams: false,
      async infer(inputs, context) {
        const footers = await readFooters(inputs, known, context);
        known = new Map([...footers].map(([input, footer]) => [versionOf(input), footer]));
        return {
          schema: schema ?? commonSchema([...footers].slice(0, merges ? undefined : 1), label, settings),
          rows: [...footers.values()].flatMap(({ rowGroups }) => rowGroups).reduce((sum, { rows }) => sum + rows, 0),
          scan(request, some, { settings: { batchSize } }) {
            const tasks: ParquetTask[] = [];
            const task = (i: number): ParquetTask =>
              (tasks[i] ??= planFile(some[i], footers.get(some[i]) as Footer, request, batchSize, setup));
            return { task, cut: async (i, bytes) => morselStarts(task(i), bytes) };
          },
        };
      },
    };
  },
  read: (range) => ({ batches: readRowGroups(range), outcome: undefined }),
};

function isLegacyMode(value: string, name: string): boolean {
  if (/^(legacy|corrected)$/i.test(value)) return value.toLowerCase() === 'legacy';
  return fail('INVALID_OPTIONS.BAD_VALUE', `The option \`${name}\` must be CORRECTED or LEGACY, but it is '${value}'.`);
}

function versionOf({ file, label }: Input): string {
  return file ? `${file.location} ${file.size} ${file.version}` : label;
}

/** In the order of the inputs. `known` has the footers that an earlier query has read. */
async function readFooters(
  inputs: readonly Input[],
  known: ReadonlyMap<string, Footer>,
  context: ReadContext,
): Promise<Map<Input, Footer>> {
  const footers: Footer[] = [];
  for (let done = 0; done < inputs.length; done += FOOTERS_IN_FLIGHT) {
    await context.checkpoint();
    const reads = inputs
      .slice(done, done + FOOTERS_IN_FLIGHT)
      .map((input) => known.get(versionOf(input)) ?? readFooter(input, () => input.open({ wait: context.wait })));
    footers.push(...(await Promise.all(reads)));
  }
  return new Map(inputs.map((input, i) => [input, footers[i]]));
}

function commonSchema(files: readonly [Input, Footer][], label: string, { caseSensitive }: Settings): StructType {
  if (files.length === 0) fail('UNABLE_TO_INFER_SCHEMA', `There is no Parquet file in ${label} to take a schema from.`);
  const schemas = files.map(([, footer]) => typeOf(footer.schema) as StructType);
  return schemas.reduce((all, next, i) => mergeSchemas(all, next, files[i][0].label, caseSensitive));
}

function planFile(
  { label }: Input,
  footer: Footer,
  request: FormatScanRequest,
  batchSize: number,
  setup: Setup,
): ParquetTask {
  const { settings, assumed } = setup;
  const { dates = assumed.dates, int96 = assumed.int96, zone = settings.timeZone } = footer.calendar;
  const calendar = { dates, int96, zone };
  try {
    const selected = selectColumns(footer.schema, request.schema, label, settings.caseSensitive);
    const mayPass = (group: RowGroup): boolean =>
      request.filters.every((filter) => {
        const column = selected.columns[request.schema.fields.findIndex(({ name }) => name === filter.column)];
        if (column?.kind !== 'leaf' || !sameType(column.leaf.type, column.type)) return true;
        return mayMatch(filter, column.leaf, group, footer, calendar);
      });
    const rowGroups = footer.rowGroups
      .filter((group) => group.rows > 0 && mayPass(group))
      .map(({ rows, columns }) => ({
        rows,
        chunks: selected.leaves.map(([leaf]) => chunkOf(columns[leaf.index], footer)),
      }));
    return { ...selected, rowGroups, calendar, batchSize: Math.max(Math.min(batchSize, request.limit ?? Infinity), 1) };
  } catch (error) {
    throw inFile(error, label);
  }
}

/** A morsel is one row group, or several small ones. Each value counts as a byte, however well it compresses. */
function morselStarts({ rowGroups }: ParquetTask, bytes: number): number[] {
  const starts: number[] = [];
  let work = 0;
  rowGroups.forEach(({ chunks }, index) => {
    if (work >= bytes / 4) {
      starts.push(index);
      work = 0;
    }
    for (const { decodedBytes, values } of chunks) work += decodedBytes + values;
  });
  return starts;
}
