/** From JavaScript values to a vector, one column at a time. */
import { newBytes, newDoubles, newInts } from '../../vectors/allocate.js';
import { dataKey } from '../../types/compare.js';
import { isNested, quoteName, type DataType, type Field, type MapType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import type { Value } from '../../types/value.js';
import { asText, fromValues } from '../../vectors/build.js';
import { nullsOf, toValues, valueAt } from '../../vectors/read.js';
import { listVector, mapVector, numberVector, structVector, valuesVector } from '../../vectors/vector.js';
import type { Nulls, Vector } from '../../vectors/vector.js';
import { JsKind, kindOf, plain } from './kinds.js';
import { entriesOf, misfit, scalarConverter } from './scalars.js';

/** `path` names the place, for errors. Struct fields that the type does not have are never read. */
function toVector(given: readonly unknown[], type: DataType, path: string, settings: Settings): Vector {
  if (!isNested(type)) return scalars(given, type, path, settings);
  const { items, nulls } = containers(given, type, path);
  if (type.kind === 'struct') {
    const children = type.fields.map((each, index) =>
      fieldVector(items, each, index, `${path}.${quoteName(each.name)}`, settings),
    );
    return structVector(items.length, children, nulls);
  }
  const offsets = newInts(items.length + 1);
  const parts: unknown[] = [];
  items.forEach((item, row) => {
    if (item !== null) for (const part of type.kind === 'map' ? entriesOf(item) : (item as unknown[])) parts.push(part);
    offsets[row + 1] = parts.length;
  });
  if (type.kind === 'map') return entries(parts as [unknown, unknown][], offsets, nulls, type, path, settings);
  return listVector(offsets, checked(toVector(parts, type.element, path, settings), type.containsNull, path), nulls);
}

/** The function converts single values. */
export function valueConverter(type: DataType, path: string, settings: Settings): (value: unknown) => Value {
  if (isNested(type)) return (value) => valueAt(toVector([value], type, path, settings), 0);
  const convert = scalarConverter(type, path, settings);
  return (given) => {
    const value = plain(given);
    return kindOf(value) === JsKind.NULL ? null : convert(value);
  };
}

/** The values as objects that hold the parts of this type. A struct's may also be arrays, in the order of its fields. */
export function containers(
  given: readonly unknown[],
  type: DataType,
  path: string,
): { items: (object | null)[]; nulls: Nulls } {
  const wanted =
    type.kind === 'array' ? JsKind.ARRAY : JsKind.OBJECT | (type.kind === 'map' ? JsKind.MAP : JsKind.ARRAY);
  let nulls: Nulls = null;
  const items = new Array<object | null>(given.length);
  for (let row = 0; row < given.length; row++) {
    const value = plain(given[row]);
    const kind = kindOf(value);
    if (kind === JsKind.NULL) (nulls ??= newBytes(given.length))[row] = 1;
    else if (!(kind & wanted) && !(value instanceof Map && value.size === 0)) misfit(value, type, path);
    items[row] = kind === JsKind.NULL ? null : (value as object);
  }
  return { items, nulls };
}

/** What each of the `containers` holds for a field. */
export function fieldValues(items: readonly (object | null)[], name: string, index: number): unknown[] {
  const mayInherit = name in Object.prototype;
  const values = new Array<unknown>(items.length);
  for (let row = 0; row < items.length; row++) {
    const item = items[row];
    if (Array.isArray(item)) values[row] = item[index];
    else if (item === null || (mayInherit && !Object.hasOwn(item, name))) values[row] = null;
    else values[row] = (item as Record<string, unknown>)[name];
  }
  return values;
}

export function fieldVector(
  items: readonly (object | null)[],
  field: Field,
  index: number,
  path: string,
  settings: Settings,
): Vector {
  const vector = toVector(fieldValues(items, field.name, index), field.type, path, settings);
  if (!field.nullable && nullsOf(vector)?.some((isNull, row) => isNull && items[row] !== null)) refuseNull(path);
  return vector;
}

function checked(vector: Vector, nullable: boolean, path: string): Vector {
  return nullable || !nullsOf(vector) ? vector : refuseNull(path);
}

function refuseNull(path: string): never {
  return fail('NOT_NULL_ASSERT_VIOLATION', `The schema allows no NULL in ${path}, but there is one.`);
}

function entries(
  pairs: readonly [unknown, unknown][],
  offsets: Int32Array,
  nulls: Nulls,
  type: MapType,
  path: string,
  settings: Settings,
): Vector {
  const [keys, values] = [type.key, type.value].map((part, side) =>
    toVector(
      pairs.map((pair) => pair[side]),
      part,
      path,
      settings,
    ),
  );
  if (nullsOf(keys)) fail('NULL_MAP_KEY', `A Map in ${path} has a key that is null.`);
  if (pairs.some(([key]) => typeof key !== 'string') || type.key.kind !== 'string') checkDistinct(keys, offsets, path);
  return mapVector(offsets, keys, checked(values, type.valueContainsNull, path), nulls);
}

/** Keys that differ in JavaScript may be the same once converted, as 1 and '1' or two Dates are. */
function checkDistinct(keys: Vector, offsets: Int32Array, path: string): void {
  const values = toValues(keys).map((key) => (typeof key === 'object' ? dataKey(key) : key));
  for (let row = 0; row + 1 < offsets.length; row++) {
    const own = values.slice(offsets[row], offsets[row + 1]);
    if (new Set(own).size < own.length) fail('DUPLICATED_MAP_KEY', `A Map in ${path} has two keys of the same value.`);
  }
}

function scalars(given: readonly unknown[], type: DataType, path: string, settings: Settings): Vector {
  const quick = type.kind === 'double' || type.kind === 'long' ? numbers(given, type.kind === 'long') : undefined;
  if (quick) return quick;
  const values = given.map(valueConverter(type, path, settings));
  return type.kind === 'string' ? asText(valuesVector(values)) : fromValues(type, values);
}

/** `undefined` unless each value is a number that needs no conversion, or NULL. */
function numbers(given: readonly unknown[], whole: boolean): Vector | undefined {
  const data = newDoubles(given.length);
  let nulls: Nulls = null;
  for (let row = 0; row < given.length; row++) {
    const value = given[row];
    if (value === null || value === undefined) (nulls ??= newBytes(given.length))[row] = 1;
    else if (typeof value !== 'number' || (whole && !Number.isSafeInteger(value))) return undefined;
    else data[row] = whole ? value + 0 : value;
  }
  return numberVector(data, nulls);
}
