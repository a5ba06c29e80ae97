/** Writes a result to one file. */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fail } from '../../../types/errors.js';
import type { Warning } from '../../../types/warning.js';
import { isSqliteFile } from '../../../catalog/sqlite/foreign-file.js';
import { outputPath, withTemporary, writeError, writeRows } from './disk.js';
import { fileEncoder } from '../../../formats/write/encoder.js';
import type { FileOptions, RowsToWrite } from '../../../formats/write/destination.js';
import { nodeMachine } from '../machine.js';
import { keepingMargins } from './margins.js';

/** Such a name may lead to a file that the shell has opened, which a rename would take away from it. */
const DESCRIPTOR = /^\/(?:dev\/std(?:out|err)|(?:dev|proc\/self)\/fd\/\d+)$/;

/** A symbolic link stays one, also where it leads to no file yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return existsSync(path) ? realpathSync(path) : linkTarget(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

export async function writeFile(
  path: string,
  result: RowsToWrite,
  options: FileOptions,
  warn: (warning: Warning) => void,
): Promise<void> {
  try {
    const encoder = await fileEncoder(path, options, nodeMachine, warn);
    const local = outputPath(path);
    const old = statSync(local, { throwIfNoEntry: false });
    if (old && (!old.isFile() || DESCRIPTOR.test(local)))
      return await writeRows({ path: local, exists: true }, result, encoder);
    const target = linkTarget(local);
    const checkFree = (): void => {
      if (options.keepsOld && existsSync(target))
        fail('PATH_ALREADY_EXISTS', `${path} exists.`, { hint: "Choose another path, or the mode 'overwrite'." });
    };
    checkFree();
    if (await isSqliteFile(target))
      fail('PATH_ALREADY_EXISTS', `${path} is a database, which a result does not replace.`, {
        hint: 'Choose another path.',
      });
    // A file that may not be written is not replaced either.
    if (old) accessSync(target, constants.W_OK);
    const temporary = join(dirname(target), `.jsql-${randomUUID()}.tmp`);
    const replacing = old && options.format === 'raw' ? await keepingMargins(encoder, target, warn) : encoder;
    await withTemporary(temporary, async () => {
      await writeRows({ path: temporary, permissions: old && old.mode & 0o777 }, result, replacing);
      checkFree();
      renameSync(temporary, target);
    });
  } catch (error) {
    throw writeError(error, path);
  } finally {
    await result.batches.return();
  }
}
