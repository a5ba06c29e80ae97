/** Cuts sorted rows into `key=value` folders. */
import type { Rows } from '../../output/format.js';
import { NULL_NAME } from '../../storage/partitions.js';
import { briefType } from '../../types/brief.js';
import { isNested, structType, type Field, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import type { Value } from '../../types/value.js';
import { textWriter } from '../../types/value-text.js';
import { toValues } from '../../vectors/read.js';
import { sliceBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';

/** The rows of one file. */
export interface Part {
  /** Empty, or such as `a=1/b=2/`. */
  readonly folder: string;
  readonly rows: Rows;
}

/** What Spark escapes, and what Windows allows in no name. */
function escape(text: string): string {
  return text.replace(
    /[\x00-\x1f"#%'*/:<=>?[\\\]^{|\x7f]|[. ]$/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

function keyIndex(name: string, { fields }: StructType): number {
  const names = fields.map((each) => each.name);
  const index = names.includes(name)
    ? names.indexOf(name)
    : names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
  if (index < 0)
    fail('PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA', `There is no column \`${name}\` to partition by.`, {
      hint: didYouMean(name, names),
    });
  const { type } = fields[index];
  if (isNested(type) || ['variant', 'binary', 'calendar_interval'].includes(type.kind) || name === '')
    fail(
      'INVALID_PARTITION_COLUMN_DATA_TYPE',
      `The column \`${name}\`, of type ${briefType(type)}, cannot name a folder.`,
    );
  return index;
}

/** The places of the partition columns. */
export function partitionKeys(names: readonly string[], schema: StructType): number[] {
  const keys = names.map((name) => keyIndex(name, schema));
  if (new Set(keys).size < keys.length) fail('COLUMN_ALREADY_EXISTS', '`partitionBy` names a column twice.');
  if (keys.length > 0 && keys.length === schema.fields.length)
    fail('ALL_PARTITION_COLUMNS_NOT_ALLOWED', 'Partitioning by every column leaves none for the files.');
  return keys;
}

function folderNamer({ name, type }: Field, { settings }: Rows): (value: Value) => string {
  // A reader skips a name that starts with a dot.
  const key = escape(name).replace(/^\./, '%2E');
  const write = textWriter(type, 'cast', settings);
  const valueName = (text: string): string => (text === NULL_NAME ? text.replace('_', '%5F') : escape(text));
  return (value) => `${key}=${value === null || value === '' ? NULL_NAME : valueName(write(value))}/`;
}

function without<T>(items: readonly T[], places: readonly number[]): T[] {
  return items.filter((_, i) => !places.includes(i));
}

/** Each batch, cut wherever a key changes. */
async function* slicesOf(
  result: Rows,
  keys: readonly number[],
): AsyncGenerator<{ folder: string; batch: Batch }, void> {
  const namers = keys.map((key) => folderNamer(result.schema.fields[key], result));
  for await (const { length, columns } of result.batches) {
    const values = keys.map((key) => toValues(columns[key]));
    const data = { length, columns: without(columns, keys) };
    for (let start = 0, end = 1; start < length; start = end++) {
      while (end < length && values.every((column) => Object.is(column[end], column[start]))) end++;
      yield { folder: namers.map((name, i) => name(values[i][start])).join(''), batch: sliceBatch(data, start, end) };
    }
  }
}

/** A part for each run of rows with one folder. Read each part to its end before asking for the next. */
export async function* partsOf(result: Rows, keys: readonly number[]): AsyncGenerator<Part, void> {
  if (keys.length === 0) return yield { folder: '', rows: result };
  const schema = structType(without(result.schema.fields, keys));
  const slices = slicesOf(result, keys);
  let next = await slices.next();
  async function* batchesIn(folder: string): AsyncGenerator<Batch, void> {
    for (; !next.done && next.value.folder === folder; next = await slices.next()) yield next.value.batch;
  }
  while (!next.done) {
    const { folder } = next.value;
    yield { folder, rows: { schema, settings: result.settings, batches: batchesIn(folder) } };
  }
}
