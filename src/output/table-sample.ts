/** Counts the rows of a result, and keeps only the first and the last. */
import { sliceBatch } from '../vectors/select.js';
import type { Batch } from '../vectors/vector.js';
import type { Rows } from './format.js';

export interface Sample {
  readonly count: number;
  /** The rows to show. */
  readonly kept: readonly Batch[];
  /** How many of them come before those that are left out. */
  readonly headRows: number;
}

export async function sample(batches: Rows['batches'], maxRows: number): Promise<Sample> {
  const [headRows, tailRows] = [Math.ceil(maxRows / 2), Math.floor(maxRows / 2)];
  const head: Batch[] = [];
  const tail: Batch[] = [];
  let [count, inTail] = [0, 0];
  for await (const batch of batches) {
    const forHead = Math.max(0, Math.min(batch.length, headRows - count));
    count += batch.length;
    if (forHead > 0) head.push(sliceBatch(batch, 0, forHead));
    if (forHead === batch.length) continue;
    tail.push(forHead > 0 ? sliceBatch(batch, forHead, batch.length) : batch);
    inTail += batch.length - forHead;
    while (tail.length > 0 && inTail - tail[0].length >= tailRows) inTail -= tail.splice(0, 1)[0].length;
  }
  if (inTail > tailRows) tail[0] = sliceBatch(tail[0], inTail - tailRows, tail[0].length);
  return { count, kept: head.concat(tail), headRows };
}
