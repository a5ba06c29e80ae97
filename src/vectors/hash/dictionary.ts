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
  // Among n rows drawn from d values, about n² / 2d repeat an earlier one. Half of that is enough to look further.
  const repeats = Math.min(text.length, SAMPLE_ROWS) - table.size;
  if (repeats < Math.min((SAMPLE_ROWS ** 2 * MIN_REPEATS) / text.length / 4, 0.1 * SAMPLE_ROWS)) return text;
  const codes = table.insert([text]);
  if (table.size * MIN_REPEATS > text.length) return text;
  const values = concat(STRING, table.keys(intRange(0, table.size))) as TextVector;
  return new CodedText(values, codes, text.nulls);
}
