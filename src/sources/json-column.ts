/** A table over the JSON documents in a string column, which is read once to infer and once for each scan. */
import { isBlank } from '../json/bytes.js';
import type { JsonFault } from '../json/faults.js';
import { inferRecordSchema } from '../json/infer.js';
import type { JsonNode } from '../json/node.js';
import { topLevelKeys, type JsonOptions } from '../json/options.js';
import { badRecordWarning, mismatchWarning, raiseErrors, type Subject } from '../json/problems.js';
import { readValue } from '../json/reader.js';
import { newCounts, note, summarize, takesOthers, type PassReport } from '../json/report.js';
import { RowBuilder, type RowPlan } from '../json/rows.js';
import { observe } from '../json/shape.js';
import type { StructType } from '../types/data-type.js';
import type { ReadContext, Table } from '../planner/table.js';
import { batchSource } from '../vectors/batch-source.js';
import { asText } from '../vectors/build.js';
import type { Batch } from '../vectors/vector.js';
import { corruptColumnOf, declaredSchema, rowPlan, type RecordSchema } from '../formats/json/columns.js';
import { shared } from './lazy.js';
import { requestedColumns } from './memory.js';

type Counts = Omit<PassReport, 'stop' | 'complete' | 'giants'>;

/** The top-level values of one string. */
function valuesIn(bytes: Uint8Array, start: number, end: number, options: JsonOptions): JsonNode[] | JsonFault {
  const values: JsonNode[] = [];
  for (let at = start; ;) {
    while (at < end && isBlank(bytes[at])) at++;
    if (at === end) return values;
    const read = readValue(bytes, at, end, options);
    if ('fault' in read) return read;
    values.push(read.node);
    at = read.end;
  }
}

function unwrapped(value: JsonNode): readonly JsonNode[] {
  return value.kind === 'array' ? value.items : [value];
}

/** Infers if there is no plan. The offset of a fault is the number of its row. */
async function* pass(
  strings: AsyncIterable<Batch>,
  options: JsonOptions,
  counts: Counts,
  plan?: RowPlan,
): AsyncGenerator<Batch, void> {
  let number = 0;
  for await (const { columns, length } of strings) {
    const { bytes, starts, ends } = asText(columns[0]);
    const builder = plan && new RowBuilder(plan, options, { bytes, base: 0 }, counts.mismatches);
    for (let row = 0; row < length; row++) {
      const offset = ++number;
      const hadMismatch = counts.mismatches.first !== undefined;
      const values = valuesIn(bytes, starts[row], ends[row], options);
      if ('fault' in values) {
        note(counts.malformed, { offset, cause: values.fault });
        builder?.addBad(starts[row], ends[row]);
        continue;
      }
      for (const value of values) {
        if (value.kind === 'array') counts.arrays++;
        else counts.hasBareScalar ||= value.kind !== 'object' && value.kind !== 'null';
      }
      for (const record of plan?.layout === 'arrays' ? values : values.flatMap(unwrapped)) {
        if (record.kind === 'object') counts.objects++;
        else {
          note(counts.others, { offset, cause: 'The record is no object.' });
          counts.othersHaveText ||= record.kind !== 'null';
        }
        if (!plan) observe(counts.shape, record, bytes, options, topLevelKeys(options));
        else if (record.kind === 'object' || takesOthers(plan.layout)) builder?.addRecord(record);
        else builder?.addBad(record.start, record.end);
      }
      const { first } = counts.mismatches;
      if (first && !hadMismatch) counts.mismatches.first = { ...first, offset };
    }
    if (builder) yield builder.flush();
  }
}

export function jsonColumnTable(
  label: string,
  open: (context: ReadContext) => Promise<AsyncIterable<Batch>>,
  options: JsonOptions,
  given: StructType | undefined,
): Table {
  const summaryOf = (counts: Counts): ReturnType<typeof summarize> => summarize([counts as PassReport], options);
  const subjectOf = ({ schema, layout }: RecordSchema): Subject => ({
    label,
    options,
    layout,
    hasCorruptColumn: corruptColumnOf(schema.fields, options) !== undefined,
    locate: async ({ fault }) => `row ${fault.offset} of ${label}`,
  });
  const records = shared(async (context): Promise<RecordSchema> => {
    const declared = declaredSchema(given, options);
    if (declared) return declared;
    const inferred = await inferRecordSchema(label, options, async (inferring) => {
      const counts: Counts = newCounts();
      for await (const _ of pass(await open(context), inferring, counts));
      return [counts as PassReport];
    });
    await raiseErrors(inferred.summary, subjectOf(inferred.records), true);
    for (const warning of inferred.warnings) context.warn(warning);
    return inferred.records;
  });
  return {
    label,
    schema: async (context) => (await records(context)).schema,
    scan: (request, context) =>
      batchSource(async function* () {
        const known = await records(context);
        const plan = rowPlan(request, known, [], { options, batchSize: Infinity, checksAll: given !== undefined });
        const [choose, subject, counts] = [
          requestedColumns(plan.schema, request),
          subjectOf(known),
          newCounts() as Counts,
        ];
        for await (const batch of pass(await open(context), options, counts, plan)) {
          await raiseErrors(summaryOf(counts), subject, false);
          yield choose(batch);
        }
        for (const warning of [
          await badRecordWarning(summaryOf(counts), subject),
          await mismatchWarning(summaryOf(counts), subject),
        ]) {
          if (warning) context.warn(warning);
        }
      }),
  };
}
