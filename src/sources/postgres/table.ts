/** Reads a table or a query of PostgreSQL. No connection outlives a scan, so none keeps the process alive. */
import type { ReadContext } from '../../planner/table.js';
import { batchSource } from '../../vectors/batch-source.js';
import { BatchMaker, changedMeanwhile, customize, schemaOf, selectSql, wantedColumns } from '../jdbc/columns.js';
import type { Reader } from '../jdbc/index.js';
import type { JdbcOptions } from '../jdbc/options.js';
import type { PostgresUrl } from '../jdbc/url.js';
import { Connection, type Rows } from './connection.js';
import { conditionSql } from './filters.js';
import { connectionSettings } from './settings.js';
import { describe, type PostgresColumn } from './types.js';
import { cellReader } from './values.js';

export function postgresReader(url: PostgresUrl, options: JdbcOptions): Reader {
  let known: PostgresColumn[] | undefined;
  const open = (context: ReadContext): Promise<Connection> =>
    Connection.open(connectionSettings(url, options, context), context);
  const columnsNow = async (context: ReadContext): Promise<PostgresColumn[]> => {
    const connection = await open(context);
    try {
      return (known = customize(await describe(connection, options.from, options.preferTimestampNtz), options));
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
        const maker = new BatchMaker(wanted, readers, request, options, context);
        const connection = await open(context);
        try {
          const fetch = connection.cursor(sql, values);
          let asked = maker.rowsWanted;
          for (let next: Promise<Rows> | undefined = fetch(asked); next;) {
            const fetched: Rows = await next;
            const { rows, fields } = fetched;
            if (rows.length > 0 && wanted.some(({ oid }, i) => fields[i].dataTypeID !== oid)) changedMeanwhile(options);
            // The server works on the next rows meanwhile. If that fails, the next turn of the loop says so.
            next = fetched.rows.length < asked ? undefined : fetch((asked = maker.rowsWanted));
            next?.catch(() => {});
            yield maker.make(rows);
            await context.checkpoint();
          }
        } finally {
          connection.close();
        }
      }),
  };
}
