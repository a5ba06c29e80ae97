import { closeSync, readSync, writeFileSync } from 'node:fs';
import type { SpillFile } from '../executor/context.js';
import { inTemporarySpace, openNamelessFile } from '../sources/files/temporary.js';
import { fail } from '../types/errors.js';
import type { Batch } from '../vectors/vector.js';
import { packBatch, unpackBatch } from './pack.js';

function onDisk<T>(action: () => T): T {
  return inTemporarySpace('the rows that do not fit in memory', 'raise the memory limit', action);
}

export function spillFile(): SpillFile {
  let descriptor: number | undefined = onDisk(openNamelessFile);
  const offsets = [0];
  function at(index: number): Batch {
    const bytes = Buffer.allocUnsafeSlow(offsets[index + 1] - offsets[index]);
    for (let done = 0; done < bytes.length;) {
      done += onDisk(
        () =>
          readSync(descriptor as number, bytes, done, bytes.length - done, offsets[index] + done) ||
          fail('INTERNAL_ERROR', 'A spill file is cut off'),
      );
    }
    return unpackBatch(bytes);
  }
  return {
    at,
    write(batch) {
      const bytes = packBatch(batch);
      onDisk(() => writeFileSync(descriptor as number, bytes));
      offsets.push(offsets[offsets.length - 1] + bytes.length);
    },
    *read(): Generator<Batch, void> {
      for (let index = 0; index + 1 < offsets.length; index++) yield at(index);
    },
    discard() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
