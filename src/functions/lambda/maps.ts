/** Higher-order functions over maps. */
import { hashKey, type HashKey } from '../../types/compare.js';
import { mapType } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { checkComparable, mapArgument, typesDiffer } from '../array/elements.js';
import { castMayGiveNull } from '../cast/rules.js';
import { anyNullable } from '../checks.js';
import { castTo, commonType } from '../coercion.js';
import { scalar, type Call, type FunctionDefinition, type Lambda, type Resolution } from '../definition.js';
import { checkedMapType, mapMaker } from '../map/keys.js';
import { entryParameters, predicate } from './bind.js';

function overEntries({ keys, values }: MapValue, lambda: Lambda): Value[] {
  return keys.map((key, i) => lambda(key, values[i]));
}

function resolveZip(call: Call): Resolution {
  const { settings } = call;
  const types = [mapArgument(call, 0), mapArgument(call, 1)];
  const keys = types.map((type) => type.key);
  const key = commonType(keys, settings, { strings: false });
  if (!key || keys.some((each) => castMayGiveNull(each, key))) {
    return typesDiffer('MAP_ZIP_WITH_DIFF_TYPES', call, keys[0], keys[1]);
  }
  checkComparable(call, key);
  const maps = types.map((type, i) => castTo(call.args[i], { ...type, key }, settings));
  const values = types.map((type) => ({ type: type.value, nullable: true }));
  const combine = call.lambda(2, [{ type: key, nullable: false }, ...values]);
  return {
    type: mapType(key, combine.type, combine.body.nullable),
    args: [...maps, combine],
    nullable: anyNullable(maps),
  };
}

/** A cast can make two keys of a map equal. The first one counts. */
function zipMaps(a: MapValue, b: MapValue, combine: Lambda): MapValue {
  const entries = new Map<HashKey, [key: Value, left?: Value, right?: Value]>();
  [a, b].forEach(({ keys, values }, side) => {
    keys.forEach((key, i) => {
      const hash = hashKey(key);
      const entry = entries.get(hash) ?? [key];
      if (entry[side + 1] === undefined) entry[side + 1] = values[i];
      entries.set(hash, entry);
    });
  });
  const zipped = [...entries.values()];
  return {
    keys: zipped.map(([key]) => key),
    values: zipped.map(([key, left = null, right = null]) => combine(key, left, right)),
  };
}

export const mapLambdaFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['map_filter'],
    signature: 'map, (key, value) -> condition',
    summary: 'The entries for which the condition is true.',
    example: { sql: "map_filter(map('tea', 0, 'jam', 4), (k, v) -> v > 0)", result: '{"jam":4}' },
    params: ['any', 'lambda'],
    returns(call) {
      const type = mapArgument(call, 0);
      const [map] = call.args;
      return { type, args: [map, predicate(call, entryParameters(type))], nullable: map.nullable };
    },
    row: () => (map: MapValue, test: Lambda) => {
      const kept = overEntries(map, test);
      return { keys: map.keys.filter((_, i) => kept[i]), values: map.values.filter((_, i) => kept[i]) };
    },
  }),
  scalar({
    names: ['transform_keys'],
    signature: 'map, (key, value) -> key',
    summary: 'The map with each key replaced by what the lambda gives.',
    example: { sql: "transform_keys(map('tea', 0, 'jam', 4), (k, v) -> upper(k))", result: '{"JAM":4,"TEA":0}' },
    params: ['any', 'lambda'],
    returns(call) {
      const type = mapArgument(call, 0);
      const [map] = call.args;
      const change = call.lambda(1, entryParameters(type));
      return {
        type: checkedMapType(change.type, type.value, type.valueContainsNull),
        args: [map, change],
        nullable: map.nullable,
      };
    },
    row({ type }, { settings }) {
      const make = mapMaker(type, settings);
      return (map: MapValue, change: Lambda) => make(overEntries(map, change), map.values);
    },
  }),
  scalar({
    names: ['transform_values'],
    signature: 'map, (key, value) -> value',
    summary: 'The map with each value replaced by what the lambda gives.',
    example: { sql: "transform_values(map('tea', 0, 'jam', 4), (k, v) -> v + 10)", result: '{"jam":14,"tea":10}' },
    params: ['any', 'lambda'],
    returns(call) {
      const type = mapArgument(call, 0);
      const [map] = call.args;
      const change = call.lambda(1, entryParameters(type));
      return {
        type: mapType(type.key, change.type, change.body.nullable),
        args: [map, change],
        nullable: map.nullable,
      };
    },
    row: () => (map: MapValue, change: Lambda) => ({ keys: map.keys, values: overEntries(map, change) }),
  }),
  scalar({
    names: ['map_zip_with'],
    signature: 'map1, map2, (key, value1, value2) -> value',
    summary:
      'A map with the keys of both maps and the values that the lambda gives. A map that lacks a key passes NULL.',
    example: {
      sql: "map_zip_with(map('tea', 2), map('tea', 3, 'jam', 4), (k, a, b) -> a * b)",
      result: '{"jam":null,"tea":6}',
    },
    params: ['any', 'any', 'lambda'],
    returns: resolveZip,
    row: () => zipMaps,
  }),
];
