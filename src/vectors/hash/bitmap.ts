/** A set of whole numbers with a bit for each in their range, which is several times quicker to test than a hash table. */
import { newInts } from '../allocate.js';
import type { NumberVector } from '../vector.js';

/** Plain data. Bit i stands for `least + i`. */
export interface Bitmap {
  readonly least: number;
  readonly bits: Int32Array;
}

/** A larger one would not stay in the processor's cache, and would be slow to send to a thread. */
const MAX_BITS = 1 << 24;

/** `undefined` if the values, which lie from `least` to `most`, are too far apart. */
export function bitmapOf({ data, nulls }: NumberVector, least: number, most: number): Bitmap | undefined {
  if (most - least >= MAX_BITS) return undefined;
  const bits = newInts(((most - least) >> 5) + 1);
  for (let row = 0; row < data.length; row++) {
    const place = data[row] - least;
    if (nulls === null || nulls[row] === 0) bits[place >> 5] |= 1 << place;
  }
  return { least, bits };
}

/** The rows whose values are in the set, written into `rows`. A NULL row may be among them. */
export function rowsInBitmap({ least, bits }: Bitmap, { data }: NumberVector, rows: Int32Array): Int32Array {
  const span = bits.length * 32;
  let count = 0;
  for (let row = 0; row < data.length; row++) {
    const offset = data[row] - least;
    if (!(offset >= 0 && offset < span)) continue;
    // No branch depends on the bit, which is hard to predict.
    const place = offset | 0;
    rows[count] = row;
    count += (bits[place >> 5] >>> place) & 1;
  }
  return rows.subarray(0, count);
}
