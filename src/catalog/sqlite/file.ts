/** The SQLite file of saved tables: its layout, its version, and its locks. docs/databases.md describes the format. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { absolutePath } from '../../sources/open.js';
import { connect, sqliteCode, type Connection } from '../../sources/sqlite/driver.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import { DEFAULT_DATABASE } from '../store.js';

/** "jsql" in ASCII. */
export const APPLICATION_ID = 0x6a73716c;
const FORMAT_VERSION = 1;

const LAYOUT = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};
  CREATE TABLE databases (name TEXT PRIMARY KEY) WITHOUT ROWID;
  CREATE TABLE objects (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    database TEXT NOT NULL REFERENCES databases ON DELETE CASCADE,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    definition TEXT NOT NULL,
    UNIQUE (database, name)
  );
  CREATE TABLE chunks (
    object INTEGER NOT NULL REFERENCES objects ON DELETE CASCADE,
    chunk INTEGER NOT NULL,
    rows INTEGER NOT NULL,
    PRIMARY KEY (object, chunk)
  ) WITHOUT ROWID;
  CREATE TABLE streams (
    object INTEGER NOT NULL REFERENCES objects ON DELETE CASCADE,
    chunk INTEGER NOT NULL,
    node INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (object, chunk, node)
  );
  INSERT INTO databases VALUES ('${DEFAULT_DATABASE}');`;

const RETRY_MILLISECONDS = 20;
const NOTICE_MILLISECONDS = 2000;
const PATIENCE_MILLISECONDS = 600_000;

export class SqliteFile {
  private readonly path: string;

  constructor(private readonly shown: string) {
    this.path = absolutePath(shown);
  }

  /** A connection for reading, or none while the file is missing or empty. */
  openReader(): Connection | undefined {
    if (!existsSync(this.path)) return undefined;
    const connection = connect(this.path, { fileMustExist: true });
    let isInUse = false;
    try {
      isInUse = this.hasLayout(connection);
      return isInUse ? connection : undefined;
    } finally {
      if (!isInUse) connection.close();
    }
  }

  /** A connection that holds the write lock, in a transaction. */
  async openWriter(context: ReadContext): Promise<Connection> {
    if (!existsSync(resolve(this.path, '..')))
      fail('PATH_NOT_FOUND', `There is no folder for the database file ${this.shown}.`);
    // SQLite's own waiting would block the event loop, and with it another session of this process that has the lock.
    const connection = connect(this.path, { timeout: 0 });
    try {
      for (const started = Date.now(); !this.tryToBegin(connection);) {
        const waited = Date.now() - started;
        if (waited > PATIENCE_MILLISECONDS)
          fail('DATABASE_FILE_LOCKED', `Another writer has held ${this.shown} for ten minutes.`);
        if (waited > NOTICE_MILLISECONDS)
          context.warn({ condition: 'DATABASE_FILE_LOCKED', message: `Waiting for another writer of ${this.shown}.` });
        await new Promise((woken) => setTimeout(woken, RETRY_MILLISECONDS));
        await context.checkpoint();
      }
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  private tryToBegin(connection: Connection): boolean {
    try {
      connection.pragma('synchronous = FULL');
      connection.pragma('foreign_keys = ON');
      if (!this.hasLayout(connection)) {
        connection.exec('PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL');
        connection.transaction(() => void (this.hasLayout(connection) || connection.exec(LAYOUT))).immediate();
      }
      connection.pragma('journal_mode = WAL');
      connection.exec('BEGIN IMMEDIATE');
      return this.hasLayout(connection);
    } catch (error) {
      if (sqliteCode(error).startsWith('SQLITE_BUSY')) return false;
      throw error;
    }
  }

  /** False for an empty database. Refuses one that is not ours, or newer. */
  private hasLayout(connection: Connection): boolean {
    const sql = 'SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version';
    const [id, version, objects] = connection.prepare(sql).raw().get() as number[];
    if (id === 0 && version === 0 && objects === 0) return false;
    if (id !== APPLICATION_ID) {
      fail('INVALID_DATABASE_FILE', `${this.shown} is a SQLite file that jsql did not make.`, {
        hint: 'Keep saved tables in a file of their own. To query this one, give it as an input, or use a jdbc:sqlite: URL.',
      });
    }
    if (version > FORMAT_VERSION) {
      fail(
        'INVALID_DATABASE_FILE',
        `${this.shown} has format version ${version}, and this jsql knows only version ${FORMAT_VERSION}.`,
        {
          hint: 'Open it with a newer jsql.',
        },
      );
    }
    return true;
  }

  damaged(cause?: unknown): JsqlError {
    return new JsqlError('INVALID_DATABASE_FILE', `The database file ${this.shown} is damaged.`, { cause });
  }

  /** What SQLite said, as an error of ours. Any other error passes through. */
  explain(cause: unknown): unknown {
    const code = sqliteCode(cause);
    if (!code) return cause;
    if (code.startsWith('SQLITE_CORRUPT')) return this.damaged(cause);
    if (code === 'SQLITE_NOTADB')
      return new JsqlError('INVALID_DATABASE_FILE', `${this.shown} is not a database file of jsql.`, { cause });
    const hint = /FULL|IOERR/.test(code) ? 'The disk may be full. The statement changed nothing.' : undefined;
    return new JsqlError(
      'FAILED_DATABASE_FILE',
      `Cannot use the database file ${this.shown}: ${(cause as Error).message}.`,
      { hint, cause },
    );
  }

  using<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.explain(error);
    }
  }
}
