/** Writes a result to a folder of part files, as Spark does. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fail } from '../../../types/errors.js';
import { withoutControls } from '../../../types/quote.js';
import type { Warning } from '../../../types/warning.js';
import { MARKER, moveInto } from './commit.js';
import { outputPath, syncAll, withTemporary, writeError, writePart } from './disk.js';
import { folderMaker } from './partition-folders.js';
import { partEncoder } from '../../../formats/write/encoder.js';
import { partitionKeys, partsOf } from '../../../formats/write/partitions.js';
import type { FolderOptions, RowsToWrite } from '../../../formats/write/destination.js';
import { nodeMachine } from '../machine.js';

function nearestFolder(path: string): string {
  return existsSync(path) ? path : nearestFolder(dirname(path));
}

function alreadyExists(path: string): never {
  return fail('PATH_ALREADY_EXISTS', `${path} exists.`, {
    hint: "Choose another path, or the mode 'append', 'overwrite' or 'overwrite-partitions'.",
  });
}

/** Partitioned rows should come sorted by their folders: see `RunOptions.partitionBy`. */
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
      const files = new Map<string, string[]>();
      let count = 0;
      const makeFolder = folderMaker(stage);
      for await (const { folder, rows } of partsOf(result, keys)) {
        const name = `part-${String(count++).padStart(5, '0')}-${id}-c000${encoder.extension}`;
        if (!files.get(folder)?.push(name)) files.set(folder, [name]);
        makeFolder(folder);
        await writePart(join(stage, folder, name), rows, encoder);
      }
      await syncAll([...files].flatMap(([folder, names]) => names.map((name) => join(stage, folder, name))));
      writeFileSync(join(stage, MARKER), '');
      if (!mayGoOn()) return;
      if (existsSync(target)) {
        const foreign = moveInto(target, stage, files, mode);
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
