/** Sorts rows into `key=value` folders. */
import type { Rows } from '../../output/format.js';
import { NULL_NAME } from '../../storage/partitions.js';
import { briefType } from '../../types/brief.js';
import { isNested, structType, type Field, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import { textWriter } from '../../types/value-text.js';
import { batchBytes, compactBatch } from '../../vectors/memory.js';
import { regroup } from '../../vectors/regroup.js';
import { toValues } from '../../vectors/read.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch, Vector } from '../../vectors/vector.js';

/** The rows of one file. */
export interface Part {
  /** Empty, or such as `a=1/b=2/`. */
  readonly folder: string;
  readonly rows: Rows;
}

/** Rows wait in memory up to this size, so that only one file is open however many partitions there are. */
const HELD_BYTES = 64 << 20;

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

function folderNamer({ name, type }: Field, { settings }: Rows): (column: Vector) => string[] {
  // A reader skips a name that starts with a dot.
  const key = escape(name).replace(/^\./, '%2E');
  const write = textWriter(type, 'cast', settings);
  const valueName = (text: string): string => (text === NULL_NAME ? text.replace('_', '%5F') : escape(text));
  return (column) =>
    toValues(column).map((value) => `${key}=${value === null || value === '' ? NULL_NAME : valueName(write(value))}/`);
}

export async function* partsOf(result: Rows, keys: readonly number[]): AsyncGenerator<Part, void> {
  if (keys.length === 0) return yield { folder: '', rows: result };
  const withoutKeys = <T>(items: readonly T[]): T[] => items.filter((_, i) => !keys.includes(i));
  const schema = structType(withoutKeys(result.schema.fields));
  const types = schema.fields.map(({ type }) => type);
  const namers = keys.map((key) => folderNamer(result.schema.fields[key], result));
  const held = new Map<string, { bytes: number; batches: Batch[] }>();
  let heldBytes = 0;
  /** The largest first, until no more than `kept` bytes are left. */
  function* release(kept: number): Generator<Part, void> {
    for (const [folder, { bytes, batches }] of [...held].sort(([, a], [, b]) => b.bytes - a.bytes)) {
      if (heldBytes <= kept) return;
      held.delete(folder);
      heldBytes -= bytes;
      yield {
        folder,
        rows: { schema, settings: result.settings, batches: regroup(batches, types, result.settings.batchSize) },
      };
    }
  }
  for await (const { length, columns } of result.batches) {
    const names = keys.map((key, i) => namers[i](columns[key]));
    const groups = new Map<string, number[]>();
    for (let row = 0; row < length; row++) {
      const folder = names.reduce((path, each) => path + each[row], '');
      if (!groups.get(folder)?.push(row)) groups.set(folder, [row]);
    }
    for (const [folder, rows] of groups) {
      const slice = compactBatch(takeBatch({ length, columns: withoutKeys(columns) }, Int32Array.from(rows)));
      const part = held.get(folder) ?? { bytes: 0, batches: [] };
      // The objects of a vector weigh more than a few rows do.
      const bytes = batchBytes(slice) + 400 * types.length;
      held.set(folder, part);
      part.batches.push(slice);
      part.bytes += bytes;
      heldBytes += bytes;
    }
    if (heldBytes > HELD_BYTES) yield* release(HELD_BYTES / 2);
  }
  yield* release(0);
}
