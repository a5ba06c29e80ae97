/** Joins vectors end to end. The result owns its memory, so it is also the way to let go of a large shared buffer. */
import { checkOffset, copyBytes, newBytes, newDoubles, newInts, viewOf } from './allocate.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import {
  asBinary,
  asBooleans,
  asDecimals,
  isMostlyWide,
  asList,
  asMap,
  asNumbers,
  asStruct,
  asText,
  naturalForm,
} from './build.js';
import { toValues } from './read.js';
import {
  binaryVector,
  booleanVector,
  decimalVector,
  isAllNull,
  listVector,
  mapVector,
  nullVector,
  numberVector,
  structVector,
  textVector,
  valuesVector,
  wrap,
  type Batch,
  type Nulls,
  type NumberVector,
  type TextVector,
  type Vector,
} from './vector.js';

export function concatBatches(types: readonly DataType[], batches: readonly Batch[]): Batch {
  const parts = (index: number): Vector[] => batches.map((batch) => batch.columns[index]);
  return { length: totalLength(batches), columns: types.map((type, index) => concat(type, parts(index))) };
}

export function concat(type: DataType, parts: readonly Vector[]): Vector {
  if (parts.length > 0 && parts.every(isAllNull)) return nullVector(totalLength(parts));
  const form = naturalForm(type);
  if (form === 'number') return concatNumbers(parts.map(asNumbers));
  if (form === 'boolean') return concatBooleans(parts);
  if (form === 'decimal' && !parts.some(isMostlyWide))
    return decimalVector(concatNumbers(parts.map((part) => asDecimals(part).storage)));
  if (parts.every((part) => part.form === 'values' || part.form === 'constant')) return concatValues(parts);
  if (type.kind === 'struct') {
    const structs = parts.map((part) => asStruct(part, type));
    const child = (index: number): Vector[] => structs.map((struct) => struct.children[index]);
    const children = type.fields.map((each, index) => concat(each.type, child(index)));
    return structVector(totalLength(parts), children, concatNulls(structs));
  }
  if (type.kind === 'array') {
    const lists = parts.map((part) => asList(part, type));
    const children = lists.map((list) => list.child);
    return listVector(concatOffsets(lists), concat(type.element, children), concatNulls(lists));
  }
  if (type.kind === 'map') {
    const maps = parts.map((part) => asMap(part, type));
    const [keys, values] = [maps.map((map) => map.keys), maps.map((map) => map.values)];
    return mapVector(concatOffsets(maps), concat(type.key, keys), concat(type.value, values), concatNulls(maps));
  }
  if (parts.every((part) => part.form === 'variant'))
    return wrap('variant', concatText(parts.map((part) => part.storage)));
  if (form === 'binary') return binaryVector(concatText(parts.map((part) => asBinary(part).storage)));
  return form === 'text' ? concatText(parts.map(asText)) : concatValues(parts);
}

export function totalLength(parts: readonly { readonly length: number }[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

function concatValues(parts: readonly Vector[]): Vector {
  const values: Value[] = [];
  for (const part of parts) for (const value of toValues(part)) values.push(value);
  return valuesVector(values);
}

function concatBooleans(parts: readonly Vector[]): Vector {
  const data = newBytes(totalLength(parts));
  let row = 0;
  for (const part of parts) {
    data.set(asBooleans(part).data, row);
    row += part.length;
  }
  return booleanVector(data);
}

function concatNulls(parts: readonly { readonly length: number; readonly nulls: Nulls }[]): Nulls {
  let nulls: Nulls = null;
  let row = 0;
  for (const part of parts) {
    if (part.nulls !== null) (nulls ??= newBytes(totalLength(parts))).set(part.nulls, row);
    row += part.length;
  }
  return nulls;
}

function concatNumbers(parts: readonly NumberVector[]): NumberVector {
  const data = newDoubles(totalLength(parts));
  let wide: NumberVector['wide'] = null;
  let row = 0;
  for (const part of parts) {
    data.set(part.data, row);
    if (part.wide !== null) for (const [index, exact] of part.wide) (wide ??= new Map()).set(row + index, exact);
    row += part.length;
  }
  return numberVector(data, concatNulls(parts), wide);
}

function concatOffsets(parts: readonly { readonly length: number; readonly offsets: Int32Array }[]): Int32Array {
  const offsets = newInts(totalLength(parts) + 1);
  let row = 0;
  for (const part of parts) {
    const base = offsets[row];
    checkOffset(base + part.offsets[part.length]);
    for (let i = 1; i <= part.length; i++) offsets[++row] = base + part.offsets[i];
  }
  return offsets;
}

/** From this length on, a native copy beats a loop. */
const LONG_TEXT = 160;

/** The bytes of all the rows. */
export function textSize({ starts, ends }: TextVector): number {
  let size = 0;
  for (let i = 0; i < starts.length; i++) size += ends[i] - starts[i];
  return size;
}

function concatText(parts: readonly TextVector[]): TextVector {
  const length = totalLength(parts);
  const joined = newBytes(checkOffset(parts.reduce((size, part) => size + textSize(part), 0)));
  const offsets = newInts(length + 1);
  let row = 0;
  for (const part of parts) {
    (liesEndToEnd(part) ? appendAtOnce : appendEach)(part, joined, offsets, row);
    row += part.length;
  }
  return textVector(joined, offsets.subarray(0, length), offsets.subarray(1), concatNulls(parts));
}

function liesEndToEnd({ starts, ends, length }: TextVector): boolean {
  if (length < 2) return false;
  for (let i = 1; i < length; i++) if (starts[i] !== ends[i - 1]) return false;
  return true;
}

function appendAtOnce({ bytes, starts, ends }: TextVector, joined: Uint8Array, offsets: Int32Array, row: number): void {
  joined.set(bytes.subarray(starts[0], ends[ends.length - 1]), offsets[row]);
  for (let i = 0, shift = offsets[row] - starts[0]; i < ends.length; i++) offsets[row + i + 1] = ends[i] + shift;
}

function appendEach({ bytes, starts, ends }: TextVector, joined: Uint8Array, offsets: Int32Array, row: number): void {
  const [source, target] = [viewOf(bytes), viewOf(joined)];
  for (let i = 0, to = offsets[row]; i < starts.length; i++) {
    const count = ends[i] - starts[i];
    if (count >= LONG_TEXT) joined.set(bytes.subarray(starts[i], ends[i]), to);
    else copyBytes(source, starts[i], target, to, count);
    offsets[row + i + 1] = to += count;
  }
}
