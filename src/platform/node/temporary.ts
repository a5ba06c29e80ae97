/** Temporary space on disk, for spilled rows and piped input. */
import { closeSync, openSync, readSync, rmSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TemporaryFile, TemporaryUse } from '../../runtime/machine.js';
import { fail } from '../../types/errors.js';

/** The file loses its name at once, so the system frees it with its descriptor, however the process ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `jsql-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  try {
    unlinkSync(path);
  } catch {
    // Some file systems, such as Windows shares, keep the name of an open file.
    process.once('exit', () => rmSync(path, { force: true }));
  }
  return descriptor;
}

function attempt<T>({ what, otherwise }: TemporaryUse, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
    return fail('RESOURCE_LIMIT_EXCEEDED', `Cannot keep ${what} in ${tmpdir()}: ${(cause as Error).message}.`, {
      hint: `Set ${variable} to a folder with more temporary space, or ${otherwise}.`,
      cause,
    });
  }
}

export function temporaryFile(use: TemporaryUse, handle = attempt(use, openNamelessFile)): TemporaryFile {
  let size = 0;
  return {
    handle,
    append(bytes) {
      for (let done = 0; done < bytes.length;)
        done += attempt(use, () => writeSync(handle, bytes, done, bytes.length - done, size + done));
      size += bytes.length;
    },
    read: (target, offset, length, position) => attempt(use, () => readSync(handle, target, offset, length, position)),
    close: () => closeSync(handle),
  };
}
