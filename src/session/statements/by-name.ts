/** Puts the fields of structs, at any depth, in the order of a table's, for rows that are inserted by name. */
import { named } from '../../planner/analyzer/names.js';
import { field, quoteName, structType, type DataType, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { asList, asMap, asStruct } from '../../vectors/build.js';
import type { Vector } from '../../vectors/vector.js';

export interface Arrangement {
  /** The given type, with its fields in their new order. */
  readonly type: DataType;
  readonly arrange: (vector: Vector) => Vector;
}

export function unchanged(type: DataType): Arrangement {
  return { type, arrange: (vector) => vector };
}

/** `path` names the place, for errors. */
export function byName(given: DataType, wanted: DataType, path: string, settings: Settings): Arrangement {
  if (given.kind === 'struct' && wanted.kind === 'struct') return structByName(given, wanted, path, settings);
  if (given.kind === 'array' && wanted.kind === 'array') {
    const element = byName(given.element, wanted.element, path, settings);
    const arrange = (vector: Vector): Vector => {
      const list = asList(vector, given);
      return { ...list, child: element.arrange(list.child) };
    };
    return { type: { ...given, element: element.type }, arrange };
  }
  if (given.kind !== 'map' || wanted.kind !== 'map') return unchanged(given);
  const [key, value] = [
    byName(given.key, wanted.key, path, settings),
    byName(given.value, wanted.value, path, settings),
  ];
  const arrange = (vector: Vector): Vector => {
    const map = asMap(vector, given);
    return { ...map, keys: key.arrange(map.keys), values: value.arrange(map.values) };
  };
  return { type: { ...given, key: key.type, value: value.type }, arrange };
}

function structByName(given: StructType, wanted: StructType, path: string, settings: Settings): Arrangement {
  const parts = wanted.fields.map(({ name, type }) => {
    const [inner, found] = [`${path}.${quoteName(name)}`, named(given.fields, name, settings)];
    if (found.length === 0) fail('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_FIND_DATA', `The rows have no field ${inner}.`);
    if (found.length > 1)
      fail('INCOMPATIBLE_DATA_FOR_TABLE.AMBIGUOUS_COLUMN_NAME', `The rows have more than one field ${inner}.`);
    return { name, place: given.fields.indexOf(found[0]), ...byName(found[0].type, type, inner, settings) };
  });
  const extra = given.fields.find((_, i) => !parts.some(({ place }) => place === i));
  if (extra)
    fail('INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_STRUCT_FIELDS', `The table has no field ${path}.${quoteName(extra.name)}.`);
  const arrange = (vector: Vector): Vector => {
    const struct = asStruct(vector, given);
    return { ...struct, children: parts.map((part) => part.arrange(struct.children[part.place])) };
  };
  return { type: structType(parts.map(({ name, type }) => field(name, type))), arrange };
}
