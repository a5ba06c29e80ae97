import { intRange } from '../allocate.js';
import { STRING } from '../../types/data-type.js';
import { concat } from '../concat.js';
import { CodedText, take } from '../select.js';
import type { TextVector } from '../vector.js';
import { TextTable } from './text-table.js';

const SAMPLE_ROWS = 256;
const MIN_REPEATS = 4;

/** If the strings repeat, the same rows with each value kept once. A hash table then looks up only the distinct ones. */
export function withDictionary(text: TextVector): TextVector {
  const table = new TextTable();
  table.insert([take(text, intRange(0, Math.min(text.length, SAMPLE_ROWS)))]);
  if (table.size > 0.9 * SAMPLE_ROWS) return text;
  const codes = table.insert([text]);
  if (table.size * MIN_REPEATS > text.length) return text;
  const values = concat(STRING, table.keys(intRange(0, table.size))) as TextVector;
  return new CodedText(values, codes, text.nulls);
}
