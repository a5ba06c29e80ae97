/** Keeps the blocks of a shuffle in shared memory while there is room, and after that in a temporary file for each thread. */
import type { Block, BlockStore } from '../executor/exchange/blocks.js';
import { totalLength } from '../vectors/concat.js';
import { PackedBatch } from '../vectors/pack.js';
import { offsetsOf, sharedBatch, sharePacked } from '../vectors/shared.js';
import type { Batch } from '../vectors/vector.js';
import { openSpillSpace } from './budget.js';
import type { TemporaryFile } from './machine.js';
import type { RunSurroundings } from './run-context.js';
import { readPacked } from './spill-file.js';

const KILOBYTE = 1024;

/** One integer that the threads of a stage share: the kilobytes that their blocks may still take in memory. */
export function newRoom(bytes: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(bytes / KILOBYTE);
}

export class ThreadBlockStore implements BlockStore {
  private file: TemporaryFile | undefined;
  private fileSize = 0;

  constructor(
    private readonly room: Int32Array,
    private readonly surroundings: RunSurroundings,
    /** Hands over the file that this thread has opened, for the calling thread to close after its last reader. */
    private readonly onFile: (handle: number) => void,
  ) {}

  write(parts: readonly Batch[]): Block {
    const packed = parts.map((part) => new PackedBatch(part));
    const kilobytes = Math.ceil(offsetsOf(packed)[packed.length] / KILOBYTE);
    const rows = totalLength(parts);
    if (Atomics.sub(this.room, 0, kilobytes) >= kilobytes) {
      const { memory, offsets } = sharePacked(packed);
      return { place: memory, offsets, rows };
    }
    Atomics.add(this.room, 0, kilobytes);
    if (!this.file) this.onFile((this.file = openSpillSpace(this.surroundings)).handle);
    const offsets = offsetsOf(packed, this.fileSize);
    const scratch = new Uint8Array(Math.max(...packed.map(({ size }) => size)));
    for (const part of packed) this.file.append(part.writeTo(scratch.subarray(0, part.size)));
    this.fileSize = offsets[packed.length];
    return { place: this.file.handle, offsets, rows };
  }

  read({ place, offsets }: Block, part: number): Batch {
    if (typeof place !== 'number') return sharedBatch({ memory: place, offsets }, part);
    return readPacked(openSpillSpace(this.surroundings, place), offsets[part], offsets[part + 1]);
  }
}
