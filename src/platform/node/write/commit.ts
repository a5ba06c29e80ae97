/** Moves finished part files into a folder that exists, one partition at a time. */
import { existsSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { FolderOptions } from '../../../formats/write/destination.js';
import { folderMaker } from './partition-folders.js';

export const MARKER = '_SUCCESS';
/** The part files of jsql and of Spark, and the checksums that Spark puts beside them. */
const WRITTEN = /^(?:\.?part-\d{5,}-[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}[-.]c\d{3}(?:\.\w+)+|\._SUCCESS\.crc)$/;

/** The names of the new files in each folder, such as `a=1/b=2/`. */
export type StagedFiles = ReadonlyMap<string, readonly string[]>;

interface Contents {
  readonly written: string[];
  readonly partitions: string[];
  readonly others: string[];
}

/** It follows no link. */
function contentsOf(folder: string): Contents {
  const found: Contents = { written: [], partitions: [], others: [] };
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isFile() && WRITTEN.test(entry.name)) found.written.push(entry.name);
    else if (entry.isDirectory() && entry.name.indexOf('=') > 0) found.partitions.push(entry.name);
    else found.others.push(entry.name);
  }
  return found;
}

/** The marker is away while the folder is neither the old nor the new. Gives the foreign files that an overwrite left. */
export function moveInto(target: string, stage: string, staged: StagedFiles, mode: FolderOptions['mode']): string[] {
  const makeFolder = folderMaker(target);
  for (const folder of staged.keys()) makeFolder(folder);
  rmSync(join(target, MARKER), { force: true });
  for (const [folder, names] of staged) {
    const [from, to] = [join(stage, folder), join(target, folder)];
    if (mode === 'append') for (const name of names) renameSync(join(from, name), join(to, name));
    else replacePartition(from, to, names, folder === '' ? undefined : join(stage, '.old'));
  }
  const foreign = mode === 'overwrite' ? removeOthers(target, '', staged) : [];
  renameSync(join(stage, MARKER), join(target, MARKER));
  return foreign;
}

function extensionOf(name: string): string {
  return name.replace(/^part-[\da-f-]+[-.]c\d{3}/, '');
}

/** A reader should see a partition's old rows or its new ones, and never both. `aside` is where its folder may be put. */
function replacePartition(from: string, to: string, names: readonly string[], aside: string | undefined): void {
  const { written, partitions, others } = contentsOf(to);
  if (names.length === 1 && written.length === 1 && extensionOf(names[0]) === extensionOf(written[0]))
    return renameSync(join(from, names[0]), join(to, written[0]));
  if (aside && written.length > 0 && partitions.length + others.length === 0) return swapFolders(from, to, aside);
  for (const name of names) renameSync(join(from, name), join(to, name));
  for (const name of written) rmSync(join(to, name), { force: true });
}

function swapFolders(from: string, to: string, aside: string): void {
  renameSync(to, aside);
  try {
    renameSync(from, to);
  } finally {
    if (!existsSync(to)) renameSync(aside, to);
  }
  rmSync(aside, { recursive: true });
}

/** Removes the part files of the folders that got no new ones, and gives the foreign files. */
function removeOthers(target: string, folder: string, staged: StagedFiles): string[] {
  const path = join(target, folder);
  const { written, partitions, others } = contentsOf(path);
  if (!staged.has(folder)) for (const name of written) rmSync(join(path, name), { force: true });
  const foreign = others.filter((name) => !/^[._]/.test(name)).map((name) => folder + name);
  const deeper = partitions.flatMap((name) => removeOthers(target, `${folder}${name}/`, staged));
  if (folder !== '' && readdirSync(path).length === 0) rmdirSync(path);
  return [...foreign, ...deeper];
}
