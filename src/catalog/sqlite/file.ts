/** The SQLite file of saved tables: its version and its locks. docs/file-format.md describes the format. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { nodeMachine } from '../../platform/node/machine.js';
import { absolutePath } from '../../storage/stores.js';
import { connect, sqliteCode, type Connection } from '../../sources/sqlite/driver.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import { Damage, type Contents } from './contents.js';
import { Directory } from './directory.js';
import { Version1Contents } from './version-1/contents.js';

/** "jsql" in ASCII. */
export const APPLICATION_ID = 0x6a73716c;
const FORMAT_VERSION = 2;

const RETRY_MILLISECONDS = 20;
const NOTICE_MILLISECONDS = 2000;
const PATIENCE_MILLISECONDS = 600_000;

function layOut(connection: Connection): void {
  connection.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT_VERSION}`);
  Directory.create(connection);
}

export class SqliteFile {
  private readonly path: string;

  constructor(private readonly shown: string) {
    this.path = resolve(absolutePath(shown, nodeMachine));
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
      if (!this.hasLayout(connection)) {
        connection.exec('PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL');
        connection.transaction(() => void (this.hasLayout(connection) || layOut(connection))).immediate();
      }
      connection.pragma('journal_mode = WAL');
      connection.exec('BEGIN IMMEDIATE');
      return this.hasLayout(connection);
    } catch (error) {
      if (sqliteCode(error).startsWith('SQLITE_BUSY')) return false;
      throw error;
    }
  }

  /** The connection must be in a transaction, which keeps the file as it is now, whatever writers do. */
  contents(connection: Connection): Contents {
    return this.version(connection) === 1 ? new Version1Contents(connection) : new Directory(connection);
  }

  private hasLayout(connection: Connection): boolean {
    return this.version(connection) !== undefined;
  }

  /** Nothing for an empty database. Refuses one that is not ours, or newer. */
  version(connection: Connection): number | undefined {
    const sql = 'SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version';
    const [id, version, objects] = connection.prepare(sql).raw().get() as number[];
    if (id === 0 && version === 0 && objects === 0) return undefined;
    if (id !== APPLICATION_ID) {
      fail('INVALID_DATABASE_FILE', `${this.shown} is a SQLite file that jsql did not make.`, {
        hint: 'Keep saved tables in a file of their own. To query this one, give it as an input, or use a jdbc:sqlite: URL.',
      });
    }
    if (version > FORMAT_VERSION) {
      fail(
        'INVALID_DATABASE_FILE',
        `${this.shown} has format version ${version}, and this jsql knows only versions up to ${FORMAT_VERSION}.`,
        {
          hint: 'Open it with a newer jsql.',
        },
      );
    }
    if (version < 1) throw new Damage('it has no format version');
    return version;
  }

  private damaged(why: string, cause: unknown): JsqlError {
    const hint = 'Restore it from a copy.';
    return new JsqlError('INVALID_DATABASE_FILE', `The database file ${this.shown} is damaged: ${why}.`, {
      hint,
      cause,
    });
  }

  /** Damage, or what SQLite said, as an error of ours. Any other error passes through. */
  explain(cause: unknown): unknown {
    if (cause instanceof Damage) return this.damaged(cause.message, cause);
    const code = sqliteCode(cause);
    if (!code) return cause;
    if (code.startsWith('SQLITE_CORRUPT')) return this.damaged('SQLite cannot read it', cause);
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
