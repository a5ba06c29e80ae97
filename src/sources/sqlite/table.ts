/** Reads a table or a query of a SQLite file, which is opened read-only for as long as each scan lasts. */
import { statSync } from 'node:fs';
import type { ReadContext, ScanRequest } from '../../planner/table.js';
import { batchSource } from '../../vectors/batch-source.js';
import { BatchMaker, schemaOf, selectSql, wantedColumns, type Column, type Reader } from '../jdbc/columns.js';
import { fetchBatches, type Fetch } from '../jdbc/fetch.js';
import type { JdbcOptions } from '../jdbc/options.js';
import { describe } from './describe.js';
import { lacksCollation, realPath, SqliteFile, sqliteMessage, withSqliteFile } from './file.js';
import type { Cell } from './reader/protocol.js';
import { cellReader, conditionSql } from './types.js';

/** Changes when the file or its log does. */
function versionOf(path: string): string {
  const stats = [path, `${path}-wal`].map((each) => statSync(each, { throwIfNoEntry: false }));
  return stats.map((each) => each?.size && `${each.ino}:${each.size}:${each.mtimeMs}:${each.ctimeMs}`).join();
}

/** Filters compare under a column's own collation, which its indexes have, unless only the application knows it. */
async function openCursor(
  file: SqliteFile,
  wanted: readonly Column[],
  request: ScanRequest,
  options: JdbcOptions,
): Promise<Fetch<Cell>> {
  const start = (comparesBytes: boolean): Promise<Fetch<Cell>> => {
    const values: Cell[] = [];
    const bind = (value: Cell): string => (values.push(value), '?');
    const sql = selectSql(wanted, request, options, (filter, column) =>
      conditionSql(filter, column, bind, comparesBytes),
    );
    return file.cursor(sql, values);
  };
  try {
    return await start(false);
  } catch (error) {
    if (!lacksCollation(sqliteMessage(error))) throw error;
    return start(true);
  }
}

export function sqliteReader(label: string, options: JdbcOptions): Reader {
  let known: { version: string; columns: Column[] } | undefined;
  const columnsNow = async (context: ReadContext): Promise<Column[]> => {
    const version = versionOf(realPath(label));
    if (known?.version !== version)
      known = { version, columns: await withSqliteFile(label, context, (file) => describe(file, options, context)) };
    return known.columns;
  };
  return {
    schema: async (context) => schemaOf(await columnsNow(context)),
    scan: (request, context) =>
      batchSource(async function* () {
        const wanted = wantedColumns(known?.columns ?? (await columnsNow(context)), request, options);
        const readers = wanted.map((column) => cellReader(column, context));
        const maker = new BatchMaker(wanted, readers, options, context);
        const file = await SqliteFile.open(label, context);
        try {
          yield* fetchBatches(await openCursor(file, wanted, request, options), maker, context);
        } finally {
          await file.close();
        }
      }),
  };
}
