/** Batches in memory that all threads can read without a copy. */
import { PackedBatch, unpackBatch } from './pack.js';
import type { Batch } from './vector.js';

/** Plain data. Batch i lies from `offsets[i]` up to `offsets[i + 1]`, in its flat layout. */
export interface SharedBatches {
  readonly memory: SharedArrayBuffer;
  readonly offsets: readonly number[];
}

export function offsetsOf(batches: readonly PackedBatch[], start = 0): number[] {
  const offsets = [start];
  for (const { size } of batches) offsets.push(offsets[offsets.length - 1] + size);
  return offsets;
}

export function sharePacked(batches: readonly PackedBatch[]): SharedBatches {
  const offsets = offsetsOf(batches);
  const memory = new SharedArrayBuffer(offsets[batches.length]);
  batches.forEach((batch, i) => batch.writeTo(new Uint8Array(memory, offsets[i], batch.size)));
  return { memory, offsets };
}

export function shareBatches(batches: readonly Batch[]): SharedBatches {
  return sharePacked(batches.map((batch) => new PackedBatch(batch)));
}

export function sharedBatch({ memory, offsets }: SharedBatches, index: number): Batch {
  return unpackBatch(new Uint8Array(memory, offsets[index], offsets[index + 1] - offsets[index]));
}
