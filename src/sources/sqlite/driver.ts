/** better-sqlite3, loaded on first use. */
import type Sqlite from 'better-sqlite3';
import { createRequire } from 'node:module';
import { JsqlError, unsupported } from '../../types/errors.js';

export type Connection = Sqlite.Database;

/** `path` is absolute, so it is never one of SQLite's special names. */
export function connect(path: string, options: Sqlite.Options): Connection {
  // better-sqlite3 would trim the name, and open another file.
  if (path !== path.trim()) unsupported('A SQLite file whose name ends in a space');
  try {
    const Database = createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite;
    return new Database(path, options);
  } catch (cause) {
    if (sqliteCode(cause) || cause instanceof TypeError) throw cause;
    throw driverMissing(cause);
  }
}

export function driverMissing(cause: unknown): JsqlError {
  return new JsqlError('UNSUPPORTED_FEATURE', 'SQLite is not available, as the package better-sqlite3 did not load.', {
    hint: 'Run `npm install better-sqlite3@12`, and let its install script run. It downloads a binary, or compiles one with Python, make and a C++ compiler.',
    cause,
  });
}

/** Such as `SQLITE_BUSY`; empty if the error is not SQLite's. */
export function sqliteCode(error: unknown): string {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : '';
}
