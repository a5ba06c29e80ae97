/** The tables of a SQLite file that is given in place of a JSON file. */
import { closeSync, openSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { APPLICATION_ID } from './file.js';
import { quoteName } from '../../sources/jdbc/options.js';
import type { SourceSpec } from '../../sources/open.js';
import { readHeader } from '../../sources/sqlite/reader/header.js';
import { fail, JsqlError } from '../../types/errors.js';

const SMALLEST_PAGE = 512;

/** Judges by the first bytes. A pipe is left unread. */
export async function isSqliteFile(path: string): Promise<boolean> {
  let file: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size === 0) return false;
    // A database in use is a whole number of pages, and opening it here would drop this process's locks on it.
    if (stats.size % SMALLEST_PAGE === 0)
      return await (await import('../../sources/sqlite/file.js')).hasSqliteHeader(path);
    return readHeader((file = openSync(path, 'r'))).isDatabase;
  } catch (error) {
    // Reading it as JSON says what is wrong with a file that the system will not open.
    if (error instanceof JsqlError) throw error;
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export async function sqliteTables(path: string): Promise<{ name: string; source: SourceSpec }[]> {
  const { withSqliteFile } = await import('../../sources/sqlite/file.js');
  const names = await withSqliteFile(path, undefined, async (file) => {
    const [[application]] = await file.all('PRAGMA application_id');
    if (Number(application) === APPLICATION_ID)
      fail('INVALID_DATABASE_FILE', `${path} holds tables that jsql saved.`, { hint: `Open it with --db ${path}.` });
    return file.tableNames();
  });
  // The option's value is trimmed, which would name another file if this name ends in a space.
  const location = path === path.trimEnd() ? path : pathToFileURL(path).href;
  return names.map((name) => ({
    name,
    source: {
      format: 'jdbc',
      options: [
        ['url', `jdbc:sqlite:${location}`],
        ['dbtable', quoteName(name)],
      ],
    },
  }));
}
