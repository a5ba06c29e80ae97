/** Writes a result to a folder of part files, as Spark does. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, normalize, resolve } from 'node:path';
import { fail } from '../../../types/errors.js';
import { withoutControls } from '../../../types/quote.js';
import type { Warning } from '../../../types/warning.js';
import { outputPath, withTemporary, writeError, writeRows } from './disk.js';
import { folderMaker } from './partition-folders.js';
import { partEncoder } from '../../../formats/write/encoder.js';
import { partitionKeys, partsOf } from '../../../formats/write/partitions.js';
import type { FolderOptions, RowsToWrite } from '../../../formats/write/destination.js';
import { nodeMachine } from '../machine.js';

const MARKER = '_SUCCESS';
/** The part files of jsql and of Spark, and the checksums that Spark puts beside them. */
const WRITTEN = /^(?:\.?part-\d{5,}-[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}[-.]c\d{3}(?:\.\w+)+|\._SUCCESS\.crc)$/;

/** Paths below the target. */
interface Contents {
  readonly written: string[];
  readonly foreign: string[];
  /** Each before the one that holds it. */
  readonly folders: string[];
}

/** Enters only `key=value` folders, and follows no link. */
function contentsOf(
  target: string,
  folder = '',
  found: Contents = { written: [], foreign: [], folders: [] },
): Contents {
  for (const entry of readdirSync(join(target, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile() && WRITTEN.test(entry.name)) found.written.push(path);
    else if (entry.isDirectory() && entry.name.indexOf('=') > 0) contentsOf(target, path, found).folders.push(path);
    else if (!/^[._]/.test(entry.name)) found.foreign.push(path);
  }
  return found;
}

function nearestFolder(path: string): string {
  return existsSync(path) ? path : nearestFolder(dirname(path));
}

function alreadyExists(path: string): never {
  return fail('PATH_ALREADY_EXISTS', `${path} exists.`, {
    hint: "Choose another path, or the mode 'overwrite' or 'append'.",
  });
}

export async function writeFolder(
  path: string,
  result: RowsToWrite,
  options: FolderOptions,
  warn: (warning: Warning) => void,
): Promise<void> {
  const { mode, partitionBy } = options;
  try {
    const encoder = await partEncoder(options, nodeMachine, warn);
    const keys = partitionKeys(partitionBy, result.schema);
    const target = resolve(outputPath(path));
    const mayGoOn = (): boolean => {
      const old = statSync(target, { throwIfNoEntry: false });
      if (old && mode === 'ignore') return false;
      if (old && mode === 'error') alreadyExists(path);
      return !old || old.isDirectory() || fail('PATH_ALREADY_EXISTS', `${path} is a file, and this writes a folder.`);
    };
    if (!mayGoOn()) return;
    // A reader skips the name, and it lies on the target's disk.
    const id = randomUUID();
    const stage = join(nearestFolder(target), `.jsql-${id}.tmp`);
    await withTemporary(stage, async () => {
      mkdirSync(stage);
      const files: string[] = [];
      const makeFolder = folderMaker(stage);
      for await (const { folder, rows } of partsOf(result, keys)) {
        const name = `part-${String(files.length).padStart(5, '0')}-${id}-c000${encoder.extension}`;
        files.push(folder + name);
        makeFolder(folder);
        await writeRows({ path: join(stage, folder, name) }, rows, encoder);
      }
      writeFileSync(join(stage, MARKER), '');
      if (!mayGoOn()) return;
      if (existsSync(target)) {
        const foreign = moveInto(target, stage, files, mode === 'overwrite');
        if (foreign.length === 0) return;
        const message = `${path} still holds ${foreign.length} file(s) or folder(s) that no such write made, such as ${withoutControls(foreign[0])}.`;
        return warn({ condition: 'FILES_KEPT', message });
      }
      mkdirSync(dirname(target), { recursive: true });
      renameSync(stage, target);
    });
  } catch (error) {
    throw writeError(error, path);
  } finally {
    await result.batches.return();
  }
}

/** The marker is away while the folder is neither the old nor the new. Gives what an overwrite left in place. */
function moveInto(target: string, stage: string, files: readonly string[], overwrite: boolean): string[] {
  const old = overwrite ? contentsOf(target) : { written: [], foreign: [], folders: [] };
  const withoutId = (file: string): string => normalize(file).replace(/part-[\da-f-]+(?=c\d{3}(\.\w+)+$)/, '');
  // Where one file takes the place of one, a single rename does it, and no reader ever sees both.
  const isSwap = files.length === 1 && old.written.length === 1 && withoutId(files[0]) === withoutId(old.written[0]);
  const makeFolder = folderMaker(target);
  for (const file of files) makeFolder(file.replace(/[^/]*$/, ''));
  rmSync(join(target, MARKER), { force: true });
  for (const file of files) renameSync(join(stage, file), join(target, isSwap ? old.written[0] : file));
  for (const file of isSwap ? [] : old.written) rmSync(join(target, file), { force: true });
  for (const folder of old.folders) if (readdirSync(join(target, folder)).length === 0) rmdirSync(join(target, folder));
  renameSync(join(stage, MARKER), join(target, MARKER));
  return old.foreign;
}
