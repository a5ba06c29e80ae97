/** Streams bytes into files, and leaves nothing behind that is unfinished. */
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Rows } from '../../../output/format.js';
import { localPath } from '../local-path.js';
import { fail, JsqlError, toJsqlError } from '../../../types/errors.js';
import type { Encoder } from '../../../formats/write/encoder.js';

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is a file',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'a name is too long',
};

/** What the operating system said, as an error of ours. */
export function writeError(error: unknown, path: string): JsqlError {
  const { code = '', syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return toJsqlError(error);
  return new JsqlError('TASK_WRITE_FAILED', `Cannot write ${path}: ${CAUSES[code] ?? message}.`, { cause: error });
}

export function outputPath(path: string): string {
  const scheme = /^(?!file:)([a-z][a-z\d+.-]+):\/\//i.exec(path)?.[1];
  if (scheme)
    fail('UNSUPPORTED_FEATURE.URL_SCHEME', `Only local files can be written, and not ${scheme}:// addresses.`);
  if (path === '' || path.includes('\0')) fail('PATH_NOT_FOUND', `${JSON.stringify(path)} is not a path.`);
  return localPath(path);
}

export interface Destination {
  readonly path: string;
  /** A device or a pipe, and not a new file. */
  readonly exists?: boolean;
  readonly permissions?: number;
}

/** When it returns, the file is on the disk. */
export async function writeRows(
  { path, exists, permissions }: Destination,
  rows: Rows,
  { encode }: Encoder,
): Promise<void> {
  const file = await open(path, exists ? 'a' : 'wx', permissions);
  try {
    if (permissions !== undefined) await file.chmod(permissions);
    for await (const chunk of encode(rows)) await file.writeFile(chunk);
    if (!exists) await file.sync();
  } finally {
    await file.close();
  }
}

/** For one of many files, which `syncAll` then puts on the disk. Waiting for each in turn takes many times as long. */
export async function writePart(path: string, rows: Rows, { encode }: Encoder): Promise<void> {
  const file = openSync(path, 'wx');
  try {
    for await (const chunk of encode(rows)) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}

const SYNCS_AT_ONCE = 32;

export async function syncAll(paths: readonly string[]): Promise<void> {
  const sync = async (path: string): Promise<void> => {
    const file = await open(path, 'r+');
    await file.sync().finally(() => file.close());
  };
  for (let i = 0; i < paths.length; i += SYNCS_AT_ONCE) await Promise.all(paths.slice(i, i + SYNCS_AT_ONCE).map(sync));
}

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { recursive: true, force: true });
}

/** Whatever is still at `path` afterwards is removed, also if the process exits meanwhile. */
export async function withTemporary(path: string, work: () => Promise<void>): Promise<void> {
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(path);
  try {
    await work();
  } finally {
    unfinished.delete(path);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
    rmSync(path, { recursive: true, force: true });
  }
}
