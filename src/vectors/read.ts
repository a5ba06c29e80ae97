/** From vectors to values. */
import { newBytes } from './allocate.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { variantOfValidJson } from '../types/variant-parse.js';
import { BOOLEAN_NULL, type Batch, type Nulls, type TextVector, type Vector } from './vector.js';

export function valueAt(vector: Vector, row: number): Value {
  switch (vector.form) {
    case 'values':
      return vector.values[row];
    case 'constant':
      return vector.value;
    case 'boolean':
      return vector.data[row] === BOOLEAN_NULL ? null : vector.data[row] === 1;
    default:
      if (vector.nulls !== null && vector.nulls[row]) return null;
  }
  switch (vector.form) {
    case 'number':
      return vector.wide?.get(row) ?? vector.data[row];
    case 'text':
      return decodeUtf8(vector.bytes, vector.starts[row], vector.ends[row]);
    case 'decimal':
      return vector.storage.wide?.get(row) ?? BigInt(vector.storage.data[row]);
    case 'binary':
      return copyRange(vector.storage, row);
    case 'variant':
      return variantOfValidJson(valueAt(vector.storage, row) as string);
    case 'struct':
      return vector.children.map((child) => valueAt(child, row));
    case 'list':
      return valuesBetween(vector.child, vector.offsets[row], vector.offsets[row + 1]);
    case 'map': {
      const [start, end] = [vector.offsets[row], vector.offsets[row + 1]];
      return { keys: valuesBetween(vector.keys, start, end), values: valuesBetween(vector.values, start, end) };
    }
  }
}

/** A value may outlive its batch or reach a user, so it shares no memory with the vector. */
function copyRange({ bytes, starts, ends }: TextVector, row: number): Uint8Array {
  return new Uint8Array(bytes.subarray(starts[row], ends[row]));
}

function valuesBetween(vector: Vector, start: number, end: number): Value[] {
  const values: Value[] = [];
  for (let row = start; row < end; row++) values.push(valueAt(vector, row));
  return values;
}

export function toValues(vector: Vector): readonly Value[] {
  if (vector.form === 'values') return vector.values;
  return (vector.form === 'text' && asciiValues(vector)) || valuesBetween(vector, 0, vector.length);
}

/** Decodes all the strings in one call and slices them apart, if they are ASCII and lie close together. */
function asciiValues({ bytes, starts, ends, nulls, length }: TextVector): Value[] | undefined {
  let first = bytes.length;
  let last = 0;
  let total = 0;
  for (let row = 0; row < length; row++) {
    if (starts[row] === ends[row]) continue;
    first = Math.min(first, starts[row]);
    last = Math.max(last, ends[row]);
    total += ends[row] - starts[row];
  }
  const span = last - first;
  if (total === 0 || span > 2 * total || span > 1 << 24) return undefined;
  const text = decodeUtf8(bytes, first, last);
  if (text.length !== span) return undefined;
  const values: Value[] = [];
  for (let row = 0; row < length; row++) {
    values.push(nulls !== null && nulls[row] ? null : text.substring(starts[row] - first, ends[row] - first));
  }
  return values;
}

export function toRows({ length, columns }: Batch): Value[][] {
  const values = columns.map(toValues);
  return Array.from({ length }, (_, row) => values.map((column) => column[row]));
}

export function nullsOf(vector: Vector): Nulls {
  if (vector.form === 'constant') return vector.value === null ? newBytes(vector.length).fill(1) : null;
  if (vector.form !== 'values' && vector.form !== 'boolean') return vector.nulls;
  let nulls: Nulls = null;
  for (let row = 0; row < vector.length; row++) {
    const isNull = vector.form === 'values' ? vector.values[row] === null : vector.data[row] === BOOLEAN_NULL;
    if (isNull) (nulls ??= newBytes(vector.length))[row] = 1;
  }
  return nulls;
}

/** The rows that are NULL on either side. */
export function eitherNull(a: Nulls, b: Nulls): Nulls {
  if (a === null || b === null) return a ?? b;
  const nulls = newBytes(a.length);
  for (let row = 0; row < nulls.length; row++) nulls[row] = a[row] | b[row];
  return nulls;
}
