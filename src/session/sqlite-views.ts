/** The tables of a SQLite file that is given in place of a JSON file. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { APPLICATION_ID } from '../catalog/sqlite/file.js';
import { quoteName } from '../sources/jdbc/options.js';
import type { SourceSpec } from '../sources/open.js';
import { fail } from '../types/errors.js';

const MAGIC = 'SQLite format 3\0';

/** Judges by the first bytes. A pipe is left unread. */
export function isSqliteFile(path: string): boolean {
  let file: number | undefined;
  try {
    if (!statSync(path).isFile()) return false;
    const head = Buffer.alloc(MAGIC.length);
    readSync((file = openSync(path, 'r')), head);
    return head.toString('latin1') === MAGIC;
  } catch {
    // Reading it as JSON says what is wrong with it.
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export async function sqliteTables(path: string): Promise<{ name: string; source: SourceSpec }[]> {
  const { tableNames, withSqliteFile } = await import('../sources/sqlite/table.js');
  const names = withSqliteFile(path, (connection) => {
    if (connection.pragma('application_id', { simple: true }) === APPLICATION_ID)
      fail('INVALID_DATABASE_FILE', `${path} holds tables that jsql saved.`, { hint: `Open it with --db ${path}.` });
    return tableNames(connection);
  });
  return names.map((name) => ({
    name,
    source: {
      format: 'jdbc',
      options: [
        ['url', `jdbc:sqlite:${path}`],
        ['dbtable', quoteName(name)],
      ],
    },
  }));
}
