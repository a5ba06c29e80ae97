/** Scans JSON bytes with the kernel or with the general reader, for the tests and the fuzzer that compare them. */
import { jsonOptions } from '../../src/json/options.js';
import { inferSchema, summarize } from '../../src/json/report.js';
import { Scanner } from '../../src/json/scanner.js';
import { parseSchema } from '../../src/parser/index.js';
import { toRows } from '../../src/vectors/read.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';

export const KERNEL = 0;
export const GENERAL_READER = Infinity;

function chunked(bytes, size) {
  let position = 0;
  return {
    read(target, offset, length) {
      const part = bytes.subarray(position, position + Math.min(length, size));
      target.set(part, offset);
      position += part.length;
      return part.length;
    },
    close() {},
  };
}

/** Infers, and then reads all of the inferred schema or the given one. */
export async function scanJson(
  content,
  kernelBytes,
  { chunk = Infinity, schema = '', options: given = {}, batchSize = 5 } = {},
) {
  const bytes = Buffer.from(content);
  const options = jsonOptions(
    Object.entries(given).map(([name, value]) => [name, String(value)]),
    { ...DEFAULT_SETTINGS, timeZone: 'UTC' },
  );
  const open = () => chunked(bytes, chunk);
  const inferred = await new Scanner(open, { options, infer: true, kernelBytes }).run();
  const records = schema
    ? { schema: parseSchema(schema), layout: 'fields' }
    : inferSchema(summarize([inferred], options), options);
  const plan = { ...records, valueColumn: records.layout === 'fields' ? undefined : 0, batchSize };
  const scanner = new Scanner(open, { options, infer: false, rows: plan, kernelBytes });
  const rows = [];
  for await (const batch of scanner.batches()) rows.push(...toRows(batch));
  const { objects, malformed, flaws, mismatches } = scanner.report;
  return { records, rows, objects, malformed, flaws, mismatches };
}
