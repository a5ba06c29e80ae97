/** How the rows of a shuffle wait between the stage that writes them and the stage that reads them. */
import type { Batch } from '../../vectors/vector.js';

/** Some batches, its parts, in shared memory or in a temporary file. It is plain data, which any thread can read. */
export interface Block {
  /** Shared memory, or the handle of a file. */
  readonly place: SharedArrayBuffer | number;
  /** Part i lies from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: readonly number[];
  readonly rows: number;
}

export interface BlockStore {
  write(parts: readonly Batch[]): Block;
  read(block: Block, part: number): Batch;
}

export function blockBytes({ offsets }: Block): number {
  return offsets[offsets.length - 1] - offsets[0];
}

export function partCount({ offsets }: Block): number {
  return offsets.length - 1;
}
