/** The parts of a map. */
import { arrayType, BOOLEAN, field, structType, type Field, type MapType } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { listVector, structVector, type MapVector, type Vector } from '../../vectors/vector.js';
import { equalityFor, mapArgument } from '../array/elements.js';
import { containsKernel, soughtType } from '../array/search.js';
import { castTo } from '../coercion.js';
import { scalar, type FunctionDefinition, type Kernel } from '../definition.js';
import { readsStructEntries, readsStructKeys } from './of-struct.js';

export function entryFields({ key, value, valueContainsNull }: MapType): Field[] {
  return [field('key', key, false), field('value', value, valueContainsNull)];
}

export function entriesOf({ keys, values }: MapValue): Value[][] {
  return keys.map((key, i) => [key, values[i]]);
}

/** A map vector is laid out as a list vector is, so nothing is copied. */
function listKernel(child: (maps: MapVector) => Vector): Kernel {
  return ([maps]) => (maps.form === 'map' ? listVector(maps.offsets, child(maps), maps.nulls) : undefined);
}

export const readFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['map_keys'],
    signature: 'map',
    summary: 'The keys of the map, as an array. Unlike Spark, it also takes a struct.',
    example: { sql: "map_keys(map('x', 3, 'y', 4))", result: '["x","y"]' },
    params: [['map', 'struct']],
    ...readsStructKeys,
    returns: (call) => ({ type: arrayType(mapArgument(call, 0).key) }),
    row: () => (map: MapValue) => map.keys,
    batch: () => listKernel((maps) => maps.keys),
  }),
  scalar({
    names: ['map_values'],
    signature: 'map',
    summary: 'The values of the map, as an array. Unlike Spark, it also takes a struct.',
    example: { sql: "map_values(map('x', 3, 'y', 4))", result: '[3,4]' },
    params: [['map', 'struct']],
    ...readsStructEntries,
    returns: (call) => ({ type: arrayType(mapArgument(call, 0).value) }),
    row: () => (map: MapValue) => map.values,
    batch: () => listKernel((maps) => maps.values),
  }),
  scalar({
    names: ['map_entries'],
    signature: 'map',
    summary:
      'The entries of the map, as an array of structs with the fields `key` and `value`. Unlike Spark, it also takes a struct.',
    example: { sql: "map_entries(map('x', 3))", result: '[{"key":"x","value":3}]' },
    params: [['map', 'struct']],
    ...readsStructEntries,
    returns: (call) => ({ type: arrayType(structType(entryFields(mapArgument(call, 0))), false) }),
    row: () => entriesOf,
    batch: () => listKernel(({ keys, values }) => structVector(keys.length, [keys, values], null)),
  }),
  scalar({
    names: ['map_contains_key'],
    signature: 'map, key',
    summary: 'Whether the map has the key. Unlike Spark, it also takes a struct.',
    example: { sql: "map_contains_key(map('x', 3, 'y', 4), 'z')", result: 'false' },
    params: ['any', 'any'],
    ...readsStructKeys,
    returns(call) {
      const { args, settings } = call;
      const map = mapArgument(call, 0);
      const key = soughtType(call, map.key, 'MAP_FUNCTION_DIFF_TYPES');
      const cast = [castTo(args[0], { ...map, key }, settings), castTo(args[1], key, settings)];
      return { type: BOOLEAN, args: cast, nullable: true };
    },
    row({ args }) {
      const equals = equalityFor(args[1].type);
      return (map: MapValue, key: Value) => map.keys.some((each) => equals(each, key));
    },
    batch:
      () =>
      ([maps, keys]) =>
        maps.form === 'map' ? containsKernel(listVector(maps.offsets, maps.keys, maps.nulls), keys) : undefined,
  }),
];
