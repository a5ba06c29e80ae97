/** Puts the fields of structs, at any depth, in the order of a table's, for rows that are inserted by name. */
import { named } from '../../planner/analyzer/names.js';
import { field, isUntyped, quoteIfNeeded, structType, typeSql, VOID } from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { asList, asMap, asStruct } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import { constantVector, type Vector } from '../../vectors/vector.js';

export interface Arrangement {
  /** The given type, with its fields in their new order. */
  readonly type: DataType;
  readonly arrange: (vector: Vector) => Vector;
}

export interface Rules {
  readonly settings: Settings;
  /** Under schema evolution a missing field is NULL, and a value that its new type would change is an error. */
  readonly evolves: boolean;
}

export function unchanged(type: DataType): Arrangement {
  return { type, arrange: (vector) => vector };
}

/** The given field that fills the table's field of this name. A key never fills two fields that differ only by case. */
export function fieldsFor(name: string, given: StructType, table: StructType, settings: Settings): Field[] {
  return named(given.fields, name, settings).filter(
    (found) => found.name === name || !table.fields.some((other) => other.name === found.name),
  );
}

/** `path` names the place, for errors. */
export function byName(given: DataType, wanted: DataType, path: string, rules: Rules): Arrangement {
  if (given.kind === 'struct' && wanted.kind === 'struct') return structByName(given, wanted, path, rules);
  if (given.kind === 'array' && wanted.kind === 'array') {
    const element = byName(given.element, wanted.element, path, rules);
    const arrange = (vector: Vector): Vector => {
      const list = asList(vector, given);
      return { ...list, child: element.arrange(list.child) };
    };
    return { type: { ...given, element: element.type }, arrange };
  }
  if (given.kind !== 'map' || wanted.kind !== 'map')
    return rules.evolves ? lossless(given, wanted, path) : unchanged(given);
  const [key, value] = [byName(given.key, wanted.key, path, rules), byName(given.value, wanted.value, path, rules)];
  const arrange = (vector: Vector): Vector => {
    const map = asMap(vector, given);
    return { ...map, keys: key.arrange(map.keys), values: value.arrange(map.values) };
  };
  return { type: { ...given, key: key.type, value: value.type }, arrange };
}

function structByName(given: StructType, wanted: StructType, path: string, rules: Rules): Arrangement {
  const inside = (name: string): string => (path && `${path}.`) + quoteIfNeeded(name);
  const parts = wanted.fields.map(({ name, type }) => {
    const [inner, found] = [inside(name), fieldsFor(name, given, wanted, rules.settings)];
    if (found.length === 0 && rules.evolves) return { name, place: undefined, ...unchanged(VOID) };
    if (found.length === 0) fail('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_FIND_DATA', `The rows have no field ${inner}.`);
    if (found.length > 1)
      fail('INCOMPATIBLE_DATA_FOR_TABLE.AMBIGUOUS_COLUMN_NAME', `The rows have more than one field ${inner}.`);
    return { name, place: given.fields.indexOf(found[0]), ...byName(found[0].type, type, inner, rules) };
  });
  const extra = given.fields.find((_, i) => !parts.some(({ place }) => place === i));
  if (extra) fail('INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_STRUCT_FIELDS', `The table has no field ${inside(extra.name)}.`);
  const arrange = (vector: Vector): Vector => {
    const struct = asStruct(vector, given);
    const children = parts.map((part) =>
      part.place === undefined ? constantVector(null, vector.length) : part.arrange(struct.children[part.place]),
    );
    return { ...struct, children };
  };
  return { type: structType(parts.map(({ name, type }) => field(name, type))), arrange };
}

/** DOUBLE keeps any number of up to 15 significant digits. */
const MAX_DOUBLE_DIGITS = 15;

function lossless(given: DataType, wanted: DataType, path: string): Arrangement {
  const check = (vector: Vector, isKept: (value: unknown) => boolean): Vector => {
    if (toValues(vector).every((value) => value === null || isKept(value))) return vector;
    const reason = `The column ${path} is ${typeSql(wanted)}, and would change a value of ${typeSql(given)}.`;
    return fail('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST', reason);
  };
  // A field that only held null and "" says nothing about its type, as when all the files are read together.
  if (isUntyped(given) && wanted.kind !== 'string')
    return { type: VOID, arrange: (vector) => constantVector(null, check(vector, (value) => value === '').length) };
  if (wanted.kind !== 'double' || (given.kind !== 'long' && given.kind !== 'decimal')) return unchanged(given);
  const isExact = (value: unknown): boolean =>
    given.kind === 'long'
      ? Number.isSafeInteger(Number(value))
      : String(value).replace(/^-|0+$/g, '').length <= MAX_DOUBLE_DIGITS;
  return { type: given, arrange: (vector) => check(vector, isExact) };
}
