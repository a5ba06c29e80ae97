/** The memory that vectors hold. */
import { STRING, type DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { newDoubles } from './allocate.js';
import { toNaturalForm } from './build.js';
import { concat, textSize } from './concat.js';
import { unwrap, wrap, type Batch, type TextVector, type Vector, type WrappedVector } from './vector.js';

const SAMPLED_VALUES = 16;

/** An operator that makes large values gives fewer rows at a time, so that a column stays within about this size. */
export const MAX_BATCH_BYTES = 16 * 1024 * 1024;

/** Roughly the bytes that stay alive with the batch. */
export function batchBytes({ columns }: Batch): number {
  const buffers = new Set<Uint8Array>();
  const ownBytes = ({ bytes }: TextVector): number => (buffers.has(bytes) ? 0 : (buffers.add(bytes), bytes.length));
  return columns.reduce((sum, column) => sum + vectorBytes(column, ownBytes), 64);
}

/** Roughly the bytes of a copy of the rows, in which no two strings share any. */
export function rowBytes({ columns }: Batch): number {
  return columns.reduce((sum, column) => sum + vectorBytes(column, textSize), 64);
}

/** How many rows like these take that many bytes. At least one. */
export function rowsWithin(batch: Batch, bytes: number): number {
  return Math.max(Math.floor((batch.length * bytes) / rowBytes(batch)), 1);
}

/** For each row, roughly the bytes of its strings and collections. */
export function bytesByRow({ length, columns }: Batch): Float64Array {
  const sizes = newDoubles(length);
  for (const column of columns) addSizes(unwrap(column), sizes);
  return sizes;
}

function addSizes(vector: Exclude<Vector, WrappedVector>, sizes: Float64Array): void {
  const { length } = vector;
  if (vector.form === 'struct') for (const child of vector.children) addSizes(unwrap(child), sizes);
  else if (vector.form === 'values')
    for (let row = 0; row < length; row++) sizes[row] += valueBytes(vector.values[row]);
  else if (vector.form === 'constant' && vector.value !== null)
    for (let row = 0, size = valueBytes(vector.value); row < length; row++) sizes[row] += size;
  else if (vector.form === 'text')
    for (let row = 0, { starts, ends } = vector; row < length; row++) sizes[row] += ends[row] - starts[row];
  else if (vector.form === 'list' || vector.form === 'map') {
    const columns = vector.form === 'list' ? [vector.child] : [vector.keys, vector.values];
    const [{ offsets }, items] = [vector, bytesByRow({ length: columns[0].length, columns })];
    for (let row = 0; row < length; row++)
      for (let item = offsets[row]; item < offsets[row + 1]; item++) sizes[row] += 8 + items[item];
  }
}

function vectorBytes(vector: Vector, textBytes: (text: TextVector) => number): number {
  const { length } = vector;
  switch (vector.form) {
    case 'constant':
      return length * 8 + valueBytes(vector.value);
    case 'boolean':
      return length;
    case 'number':
      return length * 9 + (vector.wide?.size ?? 0) * 64;
    case 'text':
      return length * (vector.dictionary ? 13 : 9) + textBytes(vector);
    case 'decimal':
    case 'binary':
    case 'variant':
      return vectorBytes(vector.storage, textBytes);
    case 'struct':
      return vector.children.reduce((sum, child) => sum + vectorBytes(child, textBytes), length);
    case 'list':
      return length * 5 + vectorBytes(vector.child, textBytes);
    case 'map':
      return length * 5 + vectorBytes(vector.keys, textBytes) + vectorBytes(vector.values, textBytes);
    case 'values':
      return listBytes(vector.values);
  }
}

function listBytes(values: readonly Value[]): number {
  const step = Math.ceil(values.length / SAMPLED_VALUES);
  let sum = 16;
  for (let i = 0; i < values.length; i += step) sum += step * valueBytes(values[i]);
  return sum;
}

export function valueBytes(value: Value): number {
  if (typeof value === 'string') return 24 + value.length * 1.5;
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? 32 : 12;
  if (value instanceof Uint8Array) return 96 + value.length;
  return 32 + listBytes(Array.isArray(value) ? value : (Object.values(value) as Value[]));
}

/** The same rows, without the bytes of shared buffers that they do not use. For rows that are kept or sent. */
export function compactBatch({ length, columns }: Batch): Batch {
  const used = new Map<Uint8Array, number>();
  for (const column of columns)
    mapText(column, (text) => (used.set(text.bytes, (used.get(text.bytes) ?? 0) + textSize(text)), text));
  const compact = (text: TextVector): Vector =>
    (used.get(text.bytes) as number) * 1.25 < text.bytes.length ? concat(STRING, [text]) : text;
  return { length, columns: columns.map((column) => mapText(column, compact)) };
}

/** The same rows, compact, and off the JavaScript heap where their types allow. For rows that are kept in numbers. */
export function keptBatch(types: readonly DataType[], { length, columns }: Batch): Batch {
  return compactBatch({ length, columns: columns.map((column, i) => toNaturalForm(column, types[i])) });
}

export function mapText(vector: Vector, change: (text: TextVector) => Vector): Vector {
  switch (vector.form) {
    case 'text':
      return change(vector);
    case 'binary':
    case 'variant':
      return wrap(vector.form, change(vector.storage));
    case 'struct':
      return { ...vector, children: vector.children.map((child) => mapText(child, change)) };
    case 'list':
      return { ...vector, child: mapText(vector.child, change) };
    case 'map':
      return { ...vector, keys: mapText(vector.keys, change), values: mapText(vector.values, change) };
    default:
      return vector;
  }
}
