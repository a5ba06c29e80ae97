/** Opens a SQLite file read-only, without making files beside it that its owner could not write. */
import type Sqlite from 'better-sqlite3';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { failure, FILE_CHANGED } from './protocol.js';

export interface OpenFile {
  readonly database: Sqlite.Database;
  /** Throws if what was read so far may mix two versions of the file. */
  checkUnchanged(): void;
}

/** Whether the `-wal` and `-shm` files that SQLite makes would serve the owner too. As root, SQLite gives them away. */
function mayMakeLogFiles(path: string): boolean {
  try {
    for (const each of [path, dirname(path)]) accessSync(each, constants.W_OK);
  } catch {
    return false;
  }
  const user = process.geteuid?.() ?? 0;
  return user === 0 || user === statSync(path).uid;
}

function stampOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return `${stats?.ino}:${stats?.size}:${stats?.mtimeNs}`;
}

export function openFile(Database: typeof Sqlite, path: string, usesWal: boolean): OpenFile {
  const open = (parameters = ''): Sqlite.Database =>
    new Database(pathToFileURL(path).href + parameters, { readonly: true, fileMustExist: true });
  const locked = (): OpenFile => ({ database: open(), checkUnchanged() {} });
  if (!usesWal || mayMakeLogFiles(path)) return locked();

  const stamp = stampOf(path);
  const log = statSync(`${path}-wal`, { throwIfNoEntry: false });
  if (log && existsSync(`${path}-shm`)) {
    const file = locked();
    // The first read takes the lock that keeps the owner from removing the two files.
    try {
      file.database.pragma('schema_version');
    } catch (error) {
      file.database.close();
      throw error;
    }
    return file;
  }
  if (log?.size)
    throw failure(
      'SQLITE_CANTOPEN',
      'its -wal file has no -shm file, which only its owner may make. Copy the database and its -wal file, and read the copy',
    );
  // Without a log the file holds every row. SQLite takes no lock on an immutable file, so we watch for a writer.
  return {
    database: open('?immutable=1'),
    checkUnchanged() {
      if (stampOf(path) !== stamp) throw failure(FILE_CHANGED, 'it changed');
    },
  };
}
