/** Reads a table or a query of a SQLite file, which is opened read-only for as long as each scan lasts. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fail, JsqlError } from '../../types/errors.js';
import { withoutControls } from '../../types/quote.js';
import { didYouMean } from '../../types/suggest.js';
import { batchSource } from '../../vectors/batch-source.js';
import { localPath } from '../files/listing.js';
import { reading } from '../files/system-error.js';
import { BatchMaker, customize, schemaOf, selectSql, wantedColumns, type Column } from '../jdbc/columns.js';
import type { Reader } from '../jdbc/index.js';
import type { JdbcOptions } from '../jdbc/options.js';
import { connect, sqliteCode, type Connection } from './driver.js';
import { cellReader, conditionSql, declaredType, kindsSql, observedType, selectedSql, type Cell } from './types.js';

function readError(error: unknown, file: string): unknown {
  // better-sqlite3 throws a RangeError for SQL that holds several statements, or a parameter.
  if (error instanceof JsqlError || !(sqliteCode(error) || error instanceof RangeError)) return error;
  const text = withoutControls((error as Error).message);
  return new JsqlError('FAILED_JDBC.UNCLASSIFIED', `Cannot read the SQLite file ${file}: ${text}.`, { cause: error });
}

function open(file: string): Connection {
  const path = resolve(localPath(file));
  if (!reading(file, () => statSync(path)).isFile()) fail('FAILED_JDBC.CONNECTION', `${file} is not a SQLite file.`);
  return connect(path, { readonly: true, fileMustExist: true });
}

export function withSqliteFile<T>(file: string, use: (connection: Connection) => T): T {
  let connection: Connection | undefined;
  try {
    return use((connection = open(file)));
  } catch (error) {
    throw readError(error, file);
  } finally {
    connection?.close();
  }
}

/** Tables and views, without SQLite's own and those behind a virtual table. */
export function tableNames(connection: Connection): string[] {
  const sql = `SELECT name FROM pragma_table_list
    WHERE schema = 'main' AND type <> 'shadow' AND name NOT GLOB 'sqlite_*' ORDER BY name`;
  return connection.prepare<[], string>(sql).pluck().all();
}

function declarations(
  connection: Connection,
  file: string,
  { from }: JdbcOptions,
): { name: string; declared: string }[] {
  try {
    return connection
      .prepare(`SELECT * FROM ${from}`)
      .columns()
      .map(({ name, type }) => ({ name, declared: type ?? '' }));
  } catch (cause) {
    const missing = /^no such table: ([^]*)/.exec((cause as Error).message)?.[1];
    if (missing === undefined) throw cause;
    return fail('TABLE_OR_VIEW_NOT_FOUND', `The SQLite file ${file} has no table \`${withoutControls(missing)}\`.`, {
      hint: didYouMean(missing, tableNames(connection)),
      cause,
    });
  }
}

function describe(connection: Connection, file: string, options: JdbcOptions): Column[] {
  const columns = declarations(connection, file, options);
  const unsettled = columns.filter(({ declared }) => !declaredType(declared));
  const sql = `SELECT ${unsettled.map(({ name }) => kindsSql(name)).join(', ')} FROM ${options.from}`;
  const kinds = unsettled.length === 0 ? [] : (connection.prepare(sql).raw().get() as (string | null)[]);
  const typed = columns.map((column): Column => {
    const { name, declared } = column;
    const type =
      declaredType(declared) ??
      observedType(declared, kinds[unsettled.indexOf(column)]?.split(',') ?? [], options.preferTimestampNtz);
    return { name, type, sql: selectedSql(name, declared) };
  });
  return customize(typed, options);
}

/** Changes when the file or its log does. */
function versionOf(path: string): string {
  const stats = [path, `${path}-wal`].map((each) => statSync(each, { throwIfNoEntry: false }));
  return stats.map((each) => each?.size && `${each.ino}:${each.size}:${each.mtimeMs}:${each.ctimeMs}`).join();
}

export function sqliteReader(file: string, options: JdbcOptions): Reader {
  let known: { version: string; columns: Column[] } | undefined;
  const columnsNow = (): Column[] =>
    withSqliteFile(file, (connection) => {
      const version = versionOf(connection.name);
      if (known?.version !== version) known = { version, columns: describe(connection, file, options) };
      return known.columns;
    });
  return {
    schema: async () => schemaOf(columnsNow()),
    scan: (request, context) =>
      batchSource(async function* () {
        const wanted = wantedColumns(known?.columns ?? columnsNow(), request, options);
        const values: Cell[] = [];
        const bind = (value: Cell): string => (values.push(value), '?');
        const sql = selectSql(wanted, request, options, (filter, column) => conditionSql(filter, column, bind));
        const readers = wanted.map((column) => cellReader(column, context));
        const maker = new BatchMaker(wanted, readers, request, options, context);
        let connection: Connection | undefined;
        try {
          connection = open(file);
          let rows: (Cell | null)[][] = [];
          for (const row of connection.prepare<[Cell[]], (Cell | null)[]>(sql).raw().safeIntegers().iterate(values)) {
            if (rows.push(row) < maker.rowsWanted) continue;
            yield maker.make(rows);
            rows = [];
            await context.checkpoint();
          }
          yield maker.make(rows);
        } catch (error) {
          throw readError(error, file);
        } finally {
          connection?.close();
        }
      }),
  };
}
