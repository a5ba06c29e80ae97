/** The rules for the keys of a map. */
import { hashKey, type HashKey } from '../../types/compare.js';
import { briefType } from '../../types/brief.js';
import { containsType, mapType, type DataType, type MapType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { textWriter } from '../../types/value-text.js';
import type { MapValue, Value } from '../../types/value.js';
import { zeroNormalizer, type List } from '../array/elements.js';
import { typeMismatch } from '../checks.js';

const SHOWN_KEY_LENGTH = 80;

export function checkedMapType(key: DataType, value: DataType, valueContainsNull: boolean): MapType {
  if (containsType(key, ({ kind }) => kind === 'map' || kind === 'variant')) {
    typeMismatch(
      'INVALID_MAP_KEY_TYPE',
      `The key of a map cannot be or hold a MAP or a VARIANT, but it is ${briefType(key)}.`,
    );
  }
  return mapType(key, value, valueContainsNull);
}

/** Makes maps of a type. No key may be NULL, and one that repeats is an error unless the last is set to win. */
export function mapMaker(type: DataType, settings: Settings): (keys: List, values: List) => MapValue {
  const keyType = (type as MapType).key;
  const normalize = zeroNormalizer(keyType);
  return (givenKeys, givenValues) => {
    const places = new Map<HashKey, number>();
    const keys: Value[] = [];
    const values: Value[] = [];
    normalize(givenKeys).forEach((key, i) => {
      if (key === null) fail('NULL_MAP_KEY', 'The key of a map cannot be NULL.');
      const hash = hashKey(key);
      const place = places.get(hash) ?? keys.length;
      if (place < keys.length && !settings.lastMapKeyWins) repeatedKey(textWriter(keyType, 'show', settings)(key));
      places.set(hash, place);
      keys[place] = key;
      values[place] = givenValues[i];
    });
    return { keys, values };
  };
}

function repeatedKey(text: string): never {
  return fail('DUPLICATED_MAP_KEY', `A map has the key ${JSON.stringify(text.slice(0, SHOWN_KEY_LENGTH))} twice.`, {
    hint: 'To keep the last value, SET spark.sql.mapKeyDedupPolicy=LAST_WIN.',
  });
}
