/** From values to vectors, and from any form of vector to a wanted one. */
import { checkOffset, newBytes, newDoubles, newInts, withRoom } from './allocate.js';
import type { ArrayType, DataType, MapType, StructType } from '../types/data-type.js';
import { writeUtf8 } from '../types/utf8.js';
import { toLong, type MapValue, type Value } from '../types/value.js';
import { nullsOf, toValues } from './read.js';
import {
  BOOLEAN_NULL,
  binaryVector,
  booleanVector,
  decimalVector,
  isAllNull,
  listVector,
  mapVector,
  numberVector,
  structVector,
  textVector,
  valuesVector,
  type Batch,
  type BinaryVector,
  type BooleanVector,
  type DecimalVector,
  type ListVector,
  type MapVector,
  type Nulls,
  type NumberVector,
  type StructVector,
  type TextVector,
  type Vector,
} from './vector.js';

/** The form in which kernels want a column of this type. */
export function naturalForm(type: DataType): Exclude<Vector['form'], 'constant'> {
  switch (type.kind) {
    case 'boolean':
    case 'struct':
    case 'map':
    case 'decimal':
    case 'binary':
      return type.kind;
    case 'string':
      return 'text';
    case 'array':
      return 'list';
    case 'void':
    case 'variant':
    case 'calendar_interval':
      return 'values';
    default:
      return 'number';
  }
}

/** Numbers and booleans go into typed arrays. The rest stay as they are until something needs another form. */
export function fromValues(type: DataType, values: readonly Value[]): Vector {
  const form = naturalForm(type);
  const vector = valuesVector(values);
  return form === 'number' ? asNumbers(vector) : form === 'boolean' ? asBooleans(vector) : vector;
}

export function fromRows(types: readonly DataType[], rows: readonly (readonly Value[])[]): Batch {
  const column = (index: number): Value[] => rows.map((row) => row[index]);
  return { length: rows.length, columns: types.map((type, index) => fromValues(type, column(index))) };
}

/** The vector in its natural form at every depth, but for NULL constants: compact to keep, and quick to send to another thread. */
export function toNaturalForm(vector: Vector, type: DataType): Vector {
  if (isAllNull(vector)) return vector;
  if (type.kind === 'struct') {
    const struct = asStruct(vector, type);
    return { ...struct, children: struct.children.map((child, i) => toNaturalForm(child, type.fields[i].type)) };
  }
  if (type.kind === 'array') {
    const list = asList(vector, type);
    return { ...list, child: toNaturalForm(list.child, type.element) };
  }
  if (type.kind === 'map') {
    const map = asMap(vector, type);
    return { ...map, keys: toNaturalForm(map.keys, type.key), values: toNaturalForm(map.values, type.value) };
  }
  if (type.kind === 'string') return asText(vector);
  if (type.kind === 'binary') return asBinary(vector);
  if (type.kind === 'decimal') return isMostlyWide(vector) ? vector : asDecimals(vector);
  return vector.form === 'values' || vector.form === 'constant' ? fromValues(type, toValues(vector)) : vector;
}

export function asNumbers(vector: Vector): NumberVector {
  if (vector.form === 'number') return vector;
  const data = newDoubles(vector.length);
  if (vector.form === 'constant' && typeof vector.value === 'number')
    return numberVector(data.fill(vector.value), null);
  if (isAllNull(vector)) return numberVector(data, nullsOf(vector));
  const values = toValues(vector);
  let nulls: Nulls = null;
  let wide: NumberVector['wide'] = null;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === 'number') data[row] = value;
    else if (value === null) (nulls ??= newBytes(values.length))[row] = 1;
    else {
      (wide ??= new Map()).set(row, value as bigint);
      data[row] = Number(value);
    }
  }
  return numberVector(data, nulls, wide);
}

export function asDecimals(vector: Vector): DecimalVector {
  if (vector.form === 'decimal') return vector;
  if (vector.form === 'constant') return decimalVector(asNumbers({ ...vector, value: narrowed(vector.value) }));
  return decimalVector(asNumbers(valuesVector(toValues(vector).map(narrowed))));
}

function narrowed(unscaled: Value): Value {
  return unscaled === null ? null : toLong(unscaled as bigint);
}

const SAMPLED_DECIMALS = 16;

/** Whether decimals are better left as values, because a side table would hold most of them. */
export function isMostlyWide(vector: Vector): boolean {
  if (vector.form === 'constant') return typeof narrowed(vector.value) === 'bigint';
  if (vector.form !== 'values') return false;
  let balance = 0;
  for (let row = 0; row < vector.length; row += Math.ceil(vector.length / SAMPLED_DECIMALS))
    if (vector.values[row] !== null) balance += typeof narrowed(vector.values[row]) === 'bigint' ? 1 : -1;
  return balance > 0;
}

export function asBinary(vector: Vector): BinaryVector {
  if (vector.form === 'binary') return vector;
  const { length } = vector;
  if (vector.form === 'constant' && vector.value instanceof Uint8Array)
    return binaryVector(textVector(vector.value, newInts(length), newInts(length).fill(vector.value.length), null));
  const values = toValues(vector) as readonly (Uint8Array | null)[];
  const offsets = newInts(length + 1);
  values.forEach((value, row) => (offsets[row + 1] = checkOffset(offsets[row] + (value?.length ?? 0))));
  const bytes = newBytes(offsets[length]);
  values.forEach((value, row) => value && bytes.set(value, offsets[row]));
  return binaryVector(textVector(bytes, offsets.subarray(0, length), offsets.subarray(1), nullsOf(vector)));
}

export function asBooleans(vector: Vector): BooleanVector {
  if (vector.form === 'boolean') return vector;
  const data = newBytes(vector.length);
  const values = toValues(vector);
  for (let row = 0; row < values.length; row++) data[row] = values[row] === null ? BOOLEAN_NULL : values[row] ? 1 : 0;
  return booleanVector(data);
}

export function asText(vector: Vector): TextVector {
  if (vector.form === 'text') return vector;
  const { length } = vector;
  if (vector.form === 'constant' && typeof vector.value === 'string') {
    const bytes = newBytes(vector.value.length * 3);
    return textVector(bytes, newInts(length), newInts(length).fill(writeUtf8(vector.value, bytes, 0)), null);
  }
  if (isAllNull(vector)) return textVector(newBytes(0), newInts(length), newInts(length), nullsOf(vector));
  const values = toValues(vector) as readonly (string | null)[];
  const offsets = newInts(length + 1);
  let bytes = newBytes(values.reduce((units, text) => units + (text?.length ?? 0), 64));
  for (let row = 0, end = 0; row < length; row++) {
    const text = values[row];
    if (text !== null) {
      bytes = withRoom(bytes, end + text.length * 3);
      end = writeUtf8(text, bytes, end);
    }
    offsets[row + 1] = end;
  }
  return textVector(
    bytes.subarray(0, offsets[length]),
    offsets.subarray(0, length),
    offsets.subarray(1),
    nullsOf(vector),
  );
}

export function asStruct(vector: Vector, type: StructType): StructVector {
  if (vector.form === 'struct') return vector;
  if (isAllNull(vector))
    return structVector(
      vector.length,
      type.fields.map(() => vector),
      nullsOf(vector),
    );
  const rows = toValues(vector) as readonly (readonly Value[] | null)[];
  const column = (index: number): Value[] => rows.map((row) => (row === null ? null : row[index]));
  const children = type.fields.map((each, index) => fromValues(each.type, column(index)));
  return structVector(vector.length, children, nullsOf(vector));
}

export function asList(vector: Vector, type: ArrayType): ListVector {
  if (vector.form === 'list') return vector;
  const { offsets, items } = flatten(toValues(vector) as readonly (readonly Value[] | null)[]);
  return listVector(offsets, fromValues(type.element, items), nullsOf(vector));
}

export function asMap(vector: Vector, type: MapType): MapVector {
  if (vector.form === 'map') return vector;
  const maps = toValues(vector) as readonly (MapValue | null)[];
  const keys = flatten(maps.map((map) => map && map.keys));
  const values = flatten(maps.map((map) => map && map.values));
  return mapVector(
    keys.offsets,
    fromValues(type.key, keys.items),
    fromValues(type.value, values.items),
    nullsOf(vector),
  );
}

function flatten(lists: readonly (readonly Value[] | null)[]): { offsets: Int32Array; items: Value[] } {
  const offsets = newInts(lists.length + 1);
  const items: Value[] = [];
  lists.forEach((list, row) => {
    if (list !== null) for (const item of list) items.push(item);
    offsets[row + 1] = items.length;
  });
  return { offsets, items };
}
