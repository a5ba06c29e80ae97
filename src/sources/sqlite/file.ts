/** A SQLite file that is open, read-only, in the reader process. */
import { realpathSync, statSync } from 'node:fs';
import type { ReadContext } from '../../planner/table.js';
import { fail, JsqlError } from '../../types/errors.js';
import { withoutControls } from '../../types/quote.js';
import { localPath } from '../../platform/node/local-path.js';
import { readError, reading } from '../../storage/read-error.js';
import { driverMissing } from './driver.js';
import { ReaderProcess } from './reader-process.js';
import { FILE_CHANGED, NO_DRIVER, type Cell, type Declaration, type Failure, type Row } from './reader/protocol.js';

/** A bundler may leave `import.meta.url` empty, or fix it to a folder of the machine that built the program. */
function importers(): string[] {
  return [import.meta.url, typeof __filename === 'string' ? __filename : '', process.argv[1]].filter(Boolean);
}

function isSystemError({ code }: Failure): boolean {
  return /^E[A-Z]+$/.test(code);
}

/** Whether SQLite's message is about a collation that only the file's application defines. */
export function lacksCollation(message: string): boolean {
  return message.startsWith('no such collation sequence');
}

function explain(cause: Failure, label: string): JsqlError {
  if (cause.code === NO_DRIVER) return driverMissing(cause);
  if (cause.code === FILE_CHANGED)
    return new JsqlError('CONCURRENT_CHANGE', `The SQLite file ${label} changed while it was read.`, {
      hint: 'Run the query again. Only a user who owns the file and may write to its folder can lock it while it is not in use.',
    });
  if (isSystemError(cause)) return readError(cause, label);
  const text = withoutControls(cause.message);
  return new JsqlError('FAILED_JDBC.UNCLASSIFIED', `Cannot read the SQLite file ${label}: ${text}.`, {
    hint: lacksCollation(text)
      ? 'Use the option `query`, and select each such column as `name COLLATE BINARY AS name`.'
      : undefined,
    cause,
  });
}

/** What SQLite said, if the error is one of `SqliteFile`. */
export function sqliteMessage(error: unknown): string {
  return ((error as Error).cause as Failure | undefined)?.message ?? '';
}

/** SQLite keeps the log beside the file that a link leads to. */
export function realPath(label: string): string {
  return reading(label, () => realpathSync(localPath(label)));
}

let handles = 0;

export class SqliteFile {
  private readonly reader = ReaderProcess.acquire();
  private readonly handle = handles++;
  private isBusy = false;

  private constructor(
    readonly label: string,
    private readonly context: ReadContext | undefined,
  ) {}

  static async open(label: string, context?: ReadContext): Promise<SqliteFile> {
    const path = realPath(label);
    if (!reading(label, () => statSync(path)).isFile())
      fail('FAILED_JDBC.CONNECTION', `${label} is not a SQLite file.`);
    const file = new SqliteFile(label, context);
    try {
      await file.wait(file.reader.call('open', file.handle, path, importers()));
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  columns(sql: string): Promise<Declaration[]> {
    return this.wait(this.reader.call('columns', this.handle, sql));
  }

  /** Gives a function that fetches the next rows. It ends the file's previous cursor. */
  async cursor(sql: string, values: readonly Cell[] = []): Promise<(count: number) => Promise<Row[]>> {
    await this.wait(this.reader.call('start', this.handle, sql, values));
    return (count) => this.wait(this.reader.call('fetch', this.handle, count));
  }

  async all(sql: string): Promise<Row[]> {
    return (await this.cursor(sql))(Infinity);
  }

  /** Tables and views, without SQLite's own and those behind a virtual table. */
  async tableNames(): Promise<string[]> {
    const rows = await this.all(`SELECT name FROM pragma_table_list
      WHERE schema = 'main' AND type <> 'shadow' AND name NOT GLOB 'sqlite_*' ORDER BY name`);
    return rows.map(([name]) => name as string);
  }

  close(): Promise<void> {
    return this.reader.release(this.reader.call('close', this.handle), this.isBusy);
  }

  private wait<T>(request: Promise<T>): Promise<T> {
    this.isBusy = true;
    const answer = request
      .catch((cause: Failure) => Promise.reject(explain(cause, this.label)))
      .finally(() => (this.isBusy = false));
    return this.context?.wait(answer) ?? answer;
  }
}

export async function withSqliteFile<T>(
  label: string,
  context: ReadContext | undefined,
  use: (file: SqliteFile) => Promise<T>,
): Promise<T> {
  const file = await SqliteFile.open(label, context);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** Looks at the first bytes of a file without opening it in this process. */
export async function hasSqliteHeader(label: string): Promise<boolean> {
  const path = realpathSync(label);
  const reader = ReaderProcess.acquire();
  try {
    return await reader.call('isDatabase', path);
  } catch (cause) {
    if (isSystemError(cause as Failure)) return false;
    throw explain(cause as Failure, label);
  } finally {
    await reader.release();
  }
}
