/** Reads a table or a query of PostgreSQL. No connection outlives a scan, so none keeps the process alive. */
import type { ReadContext } from '../../planner/table.js';
import { JsqlError } from '../../types/errors.js';
import { batchSource } from '../../vectors/batch-source.js';
import {
  BatchMaker,
  changedMeanwhile,
  customize,
  schemaOf,
  selectSql,
  wantedColumns,
  type Reader,
} from '../jdbc/columns.js';
import { fetchBatches } from '../jdbc/fetch.js';
import type { JdbcOptions } from '../jdbc/options.js';
import type { PostgresUrl } from '../jdbc/url.js';
import { Connection, type Row } from './connection.js';
import { ArrayDimensions } from './dimensions.js';
import { conditionSql } from './filters.js';
import { connectionSettings } from './settings.js';
import { describe, type PostgresColumn } from './types.js';
import { cellReader } from './values.js';

export function postgresReader(url: PostgresUrl, options: JdbcOptions): Reader {
  let known: PostgresColumn[] | undefined;
  const dimensions = new ArrayDimensions(options.from);
  const open = (context: ReadContext): Promise<Connection> =>
    Connection.open(connectionSettings(url, options, context), context);
  const columnsNow = async (context: ReadContext): Promise<PostgresColumn[]> => {
    const connection = await open(context);
    try {
      return (known = customize(await describe(connection, options, dimensions), options));
    } finally {
      connection.close();
    }
  };
  return {
    schema: async (context) => schemaOf(await columnsNow(context)),
    scan: (request, context) =>
      batchSource(async function* () {
        const wanted = wantedColumns(known ?? (await columnsNow(context)), request, options);
        const values: unknown[] = [];
        const bind = (value: unknown): string => `$${values.push(value)}`;
        const sql = selectSql(wanted, request, options, (filter, column) => conditionSql(filter, column, bind));
        const readers = wanted.map((column) => cellReader(column, context));
        const maker = new BatchMaker(wanted, readers, options, context);
        const connection = await open(context);
        try {
          const cursor = await connection.cursor(sql, values);
          const fetch = async (count: number): Promise<Row[]> => {
            const { rows, fields } = await cursor(count);
            if (wanted.some(({ oid }, i) => fields[i].dataTypeID !== oid)) changedMeanwhile(options);
            // pg's result object outlives the young generation, and would take the rows with it into the old one.
            return rows.splice(0);
          };
          yield* fetchBatches(fetch, maker, context);
        } catch (error) {
          // An array may not have fitted, because its column was empty when its dimensions were looked up.
          if (error instanceof JsqlError && error.condition === 'CAST_INVALID_INPUT') dimensions.forget();
          throw error;
        } finally {
          connection.close();
        }
      }),
  };
}
