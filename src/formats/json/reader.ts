/** JSON as a file format: JSON Lines, arrays and indented documents. */
import { booleanOption, countOption, jsonOptions, withWideKeys, type JsonOptions } from '../../json/options.js';
import { badRecordWarning, goodRecords, prefixWarning, raiseErrors, repairWarning } from '../../json/problems.js';
import { inferSchema, summarize, type PassReport } from '../../json/report.js';
import type { OptionList } from '../../parser/statement.js';
import { checkEncoding } from '../../storage/encoding.js';
import type { Input } from '../../storage/input.js';
import { fail } from '../../types/errors.js';
import type { FormatReader, InferContext, InferredFiles } from '../format.js';
import { optionValue, parsedOption } from '../options.js';
import { declaredSchema, hiddenColumns } from './columns.js';
import { FILE_OPTIONS } from './option-names.js';
import { inferAll, inferHead } from './infer.js';
import { readRange, type JsonStart, type JsonTask } from './morsels.js';
import { JsonScan, type Knowledge } from './scan.js';
import { searchInputs, searchRange, type SearchOutcome, type SearchTask } from './search.js';
import { subjectOf } from './subject.js';
import { inferRecordSchema, type Inference } from '../../json/infer.js';

type Inferred = InferredFiles<JsonTask, JsonStart, PassReport>;

export const jsonReader: FormatReader<JsonTask | SearchTask, JsonStart, PassReport | SearchOutcome> = {
  readsRuns: true,
  configure({ label, options: pairs, commonOptions, schema, settings }) {
    const given = jsonOptions(pairs, settings, [...FILE_OPTIONS, ...commonOptions]);
    const encoding = given.encoding === undefined ? undefined : checkEncoding(given.encoding);
    const [repair, prefix] = [repairOption(pairs), parsedOption(pairs, 'prefix', booleanOption)];
    const options: JsonOptions = { ...given, encoding, repair, prefix: prefix ?? false };
    const mayFindPrefix = prefix === undefined && repair !== 'off';
    const inferRecords = parsedOption(pairs, 'inferRecords', countOption);
    if (inferRecords === 0) fail('INVALID_OPTIONS.BAD_VALUE', 'The option `inferRecords` must be at least 1.');
    const declared = declaredSchema(schema, options);
    return {
      text: { encoding: options.encoding, lineSep: options.lineSep },
      streams: declared !== undefined || inferRecords !== undefined,
      hiddenColumns: hiddenColumns(options),
      search: (text, inputs, context) => searchInputs({ text, options }, inputs, context),
      follow: async () => new (await import('./follow.js')).JsonFollower(label, options, declared, mayFindPrefix),
      async infer(inputs, context) {
        if (declared) return inferred({ label, options, inputs, records: declared, origin: 'declared' });
        // A scan that infers as it goes meets the keys that the query wants first, and so loses their order.
        const mayGuess =
          context.mayGuess && inferRecords === undefined && options.samplingRatio === 1 && options.keyOrder === 'name';
        const guess = mayGuess ? await guessSchema(label, inputs, options, context) : undefined;
        return inferred(
          guess ?? (await findSchema(label, inputs, options, context, { maxRecords: inferRecords, mayFindPrefix })),
        );
      },
    };
  },
  read: ({ task, ...range }) => ('pass' in task ? readRange({ ...range, task }) : searchRange({ ...range, task })),
};

/** A given `mode` asks for Spark's strictness. */
function repairOption(pairs: OptionList): JsonOptions['repair'] {
  const repair = parsedOption(pairs, 'repair', booleanOption);
  if (repair !== undefined) return repair ? 'quiet' : 'off';
  return optionValue(pairs, 'mode') === undefined ? 'warn' : 'off';
}

function inferred(known: Knowledge): Inferred {
  return {
    schema: known.records.schema,
    guess: known.guess,
    rows:
      known.reports &&
      [...known.reports.values()].reduce((sum, { objects, others }) => sum + objects + others.count, 0),
    scan: (request, inputs, context) => new JsonScan(known, request, inputs, context),
  };
}

function coversAll(reports: readonly PassReport[], inputs: readonly Input[]): boolean {
  return reports.length === inputs.length && reports.every(({ complete }) => complete);
}

/** `undefined` where the first records are all there is, or make a poor guess. */
async function guessSchema(
  label: string,
  inputs: readonly Input[],
  options: JsonOptions,
  context: InferContext,
): Promise<Knowledge | undefined> {
  const reports = await inferHead(inputs, options, context, { bytes: context.settings.guessBytes });
  if (coversAll(reports, inputs) || reports.some(({ failed }) => failed)) return undefined;
  const summary = summarize(reports, options);
  if (summary.objects === 0) return undefined;
  return { label, options, inputs, records: inferSchema(summary, options), origin: 'guess', guess: { isWrong: false } };
}

function hasOnlyBadRecords({ summary, records }: Inference): boolean {
  return summary.malformed.count > 0 && goodRecords(summary, records.layout) === 0;
}

async function findSchema(
  label: string,
  inputs: readonly Input[],
  given: JsonOptions,
  context: InferContext,
  { maxRecords, mayFindPrefix }: { maxRecords?: number; mayFindPrefix: boolean },
): Promise<Knowledge> {
  const pass = (each: JsonOptions): Promise<PassReport[]> =>
    maxRecords === undefined
      ? inferAll(inputs, each, context)
      : inferHead(inputs, each, context, { records: maxRecords });
  let options = given;
  let inference = await inferRecordSchema(label, options, pass);
  if (mayFindPrefix && hasOnlyBadRecords(inference)) {
    const withPrefix = { ...given, prefix: true };
    const prefixed = await inferRecordSchema(label, withPrefix, pass);
    if (prefixed.summary.objects > 0) {
      [options, inference] = [withPrefix, prefixed];
      context.warn(prefixWarning(label));
    }
  }
  const { reports, summary, records, warnings } = inference;
  const subject = subjectOf(label, inputs, records, options);
  await raiseErrors(summary, subject, coversAll(reports, inputs));
  for (const loss of warnings) context.warn(loss);
  // To notice late keys, a scan must tell apart as many keys as the schema may have.
  if (maxRecords !== undefined) return { label, options: withWideKeys(options), inputs, records, origin: 'head' };
  for (const warning of [await badRecordWarning(summary, subject), await repairWarning(summary, subject)])
    if (warning) context.warn(warning);
  return {
    label,
    options,
    inputs,
    records,
    origin: 'all',
    reports: new Map(reports.map((each, i) => [inputs[i], each])),
  };
}
