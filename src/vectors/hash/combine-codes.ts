/** Where every key column has a small dictionary, a batch has few combinations of keys, and each is looked up once. */
import { newInts } from '../allocate.js';
import { take } from '../select.js';
import type { Vector } from '../vector.js';

export interface Combinations {
  /** The distinct combinations, in the order in which the rows first have them. */
  readonly keys: Vector[];
  readonly count: number;
  /** Each row's place among them. */
  readonly codes: Int32Array;
}

const MIN_REPEATS = 4;

export function combineCodes(keys: readonly Vector[], length: number): Combinations | undefined {
  const dictionaries = keys.flatMap((key) => (key.form === 'text' && key.dictionary) || []);
  const possible = dictionaries.reduce((product, { values }) => product * values.length, 1);
  if (dictionaries.length < keys.length || possible * MIN_REPEATS > length) return undefined;
  const codes = newInts(length);
  for (const dictionary of dictionaries) addCodes(codes, dictionary.codes, dictionary.values.length);
  const [placeOf, firstRows] = [newInts(possible).fill(-1), newInts(possible)];
  let count = 0;
  for (let row = 0; row < length; row++) {
    if (placeOf[codes[row]] < 0) firstRows[(placeOf[codes[row]] = count++)] = row;
    codes[row] = placeOf[codes[row]];
  }
  return { keys: keys.map((key) => take(key, firstRows.subarray(0, count))), count, codes };
}

function addCodes(combined: Int32Array, codes: Int32Array, size: number): void {
  for (let row = 0; row < combined.length; row++) combined[row] = combined[row] * size + codes[row];
}
