/** Strings and other runs of bytes: end to end, or as codes into a dictionary where few are distinct. */
import { STRING } from '../../../types/data-type.js';
import { intRange, newBytes, newInts } from '../../../vectors/allocate.js';
import { asText } from '../../../vectors/build.js';
import { concat } from '../../../vectors/concat.js';
import { TextTable } from '../../../vectors/hash/text-table.js';
import { CodedText, take } from '../../../vectors/select.js';
import { textVector, type Nulls, type TextVector } from '../../../vectors/vector.js';
import type { ByteReader } from './bytes.js';
import { decodeInts, encodeIntegers } from './integers.js';

const [END_TO_END, DICTIONARY] = [0, 1];
const MIN_DICTIONARY_ROWS = 32;
const SAMPLE_ROWS = 512;

function encodeEndToEnd(text: TextVector): Uint8Array[] {
  const { bytes, ends, length } = asText(concat(STRING, [text]));
  const offsets = newInts(length + 1);
  offsets.set(ends, 1);
  return [...encodeIntegers(offsets), bytes];
}

function decodeEndToEnd(input: ByteReader, length: number, nulls: Nulls): TextVector {
  const offsets = decodeInts(input, length + 1);
  return textVector(input.bytes(offsets[length]), offsets.subarray(0, length), offsets.subarray(1), nulls);
}

function dictionaryOf(text: TextVector): { values: TextVector; codes: Int32Array } | undefined {
  if (text.length < MIN_DICTIONARY_ROWS) return undefined;
  const table = new TextTable();
  // A sample spares a column of unique strings the hashing of them all.
  const sample = take(text, intRange(0, Math.min(text.length, SAMPLE_ROWS)));
  table.insert([sample]);
  if (table.size > sample.length * 0.9) return undefined;
  const codes = table.insert([text]);
  return table.size > text.length / 2 ? undefined : { values: table.keys(intRange(0, table.size))[0], codes };
}

export function encodeStrings(text: TextVector): Uint8Array[] {
  const dictionary = dictionaryOf(text);
  if (!dictionary) return [Uint8Array.of(END_TO_END), ...encodeEndToEnd(text)];
  const { values, codes } = dictionary;
  const count = encodeIntegers(Int32Array.of(values.length));
  return [Uint8Array.of(DICTIONARY), ...count, ...encodeIntegers(codes), ...encodeEndToEnd(values)];
}

export function decodeStrings(input: ByteReader, length: number, nulls: Nulls): TextVector {
  if (input.byte() === END_TO_END) return decodeEndToEnd(input, length, nulls);
  const [count] = decodeInts(input, 1);
  const codes = decodeInts(input, length);
  // The NULL entries share one code, which no other entry has.
  const valueNulls = nulls && newBytes(count);
  if (valueNulls && nulls) valueNulls[codes[nulls.indexOf(1)]] = 1;
  return new CodedText(decodeEndToEnd(input, count, valueNulls), codes, nulls);
}
