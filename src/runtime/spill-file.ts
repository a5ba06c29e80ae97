/** Batches in a temporary file, in their flat layout. */
import type { SpillFile } from '../executor/context.js';
import { fail } from '../types/errors.js';
import { packBatch, unpackBatch } from '../vectors/pack.js';
import type { Batch } from '../vectors/vector.js';
import type { TemporaryFile, TemporaryUse } from './machine.js';

export const SPILL_USE: TemporaryUse = {
  what: 'the rows that do not fit in memory',
  otherwise: 'raise the memory limit',
};

export function readPacked(file: TemporaryFile, start: number, end: number): Batch {
  const bytes = new Uint8Array(end - start);
  for (let done = 0; done < bytes.length;)
    done +=
      file.read(bytes, done, bytes.length - done, start + done) || fail('INTERNAL_ERROR', 'A spill file is cut off');
  return unpackBatch(bytes);
}

export function spillFile(file: TemporaryFile): SpillFile {
  const offsets = [0];
  let isOpen = true;
  const at = (index: number): Batch =>
    isOpen ? readPacked(file, offsets[index], offsets[index + 1]) : fail('INTERNAL_ERROR', 'A spill file is closed');
  return {
    at,
    write(batch) {
      const bytes = packBatch(batch);
      file.append(bytes);
      offsets.push(offsets[offsets.length - 1] + bytes.length);
    },
    *read(): Generator<Batch, void> {
      for (let index = 0; index + 1 < offsets.length; index++) yield at(index);
    },
    discard() {
      if (isOpen) file.close();
      isOpen = false;
    },
  };
}
