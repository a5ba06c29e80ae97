/** One connection to PostgreSQL, in a read-only transaction. Every wait ends if it is lost or the query is stopped. */
import type { Socket } from 'node:net';
import pg from 'pg';
import type { ReadContext } from '../../planner/table.js';
import { cancelStatement } from './cancel.js';
import { connect } from './connect.js';
import { serverName, sqlState, statementError } from './errors.js';
import type { ConnectionSettings } from './settings.js';
import { currentOffset, serverZone } from './time-zone.js';
import type { Encryption } from './tls.js';

export type Row = (string | null)[];

export interface Rows {
  readonly rows: Row[];
  readonly fields: readonly pg.FieldDef[];
}

/** Every value stays the text that the server sent. */
const AS_TEXT = { rowMode: 'array', types: { getTypeParser: () => (text: string) => text } } as const;
const MAX_FETCH = 2 ** 31 - 1;
const INVALID_PARAMETER_VALUE = '22023';
/** A process that is killed sends no cancel request. From version 14 on, a server on Linux can notice by itself. */
const WATCH_CLIENT = `SELECT pg_catalog.set_config('client_connection_check_interval', '1s', true)
  WHERE pg_catalog.current_setting('client_connection_check_interval', true) = '0' AND pg_catalog.version() LIKE '%linux%'`;

export class Connection {
  /** Why the connection was lost. pg's own error for a later statement does not say. */
  private failure: unknown;
  private isBusy = false;
  private isClosed = false;

  private constructor(
    private readonly client: pg.Client,
    private readonly encryption: Encryption,
    private readonly server: string,
    private readonly context: ReadContext,
  ) {
    client.on('error', (error) => (this.failure ??= error));
  }

  static async open(settings: ConnectionSettings, context: ReadContext): Promise<Connection> {
    const { client, encryption } = await connect(settings, context);
    const connection = new Connection(client, encryption, serverName(settings.client), context);
    try {
      await connection.begin(settings);
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  /** The extended protocol takes one statement only, whatever the text holds. */
  query(text: string, values: unknown[] = []): Promise<Rows> {
    const config = { text, values, queryMode: 'extended', ...AS_TEXT };
    return this.wait(this.client.query<Row>(config));
  }

  /**
   * Gives a function that fetches the next rows. Each fetch is a statement of its own, so the server's
   * `statement_timeout` does not count the pauses of a slow reader.
   */
  async cursor(text: string, values: unknown[]): Promise<(count: number) => Promise<Rows>> {
    await this.query(`DECLARE jsql_rows NO SCROLL CURSOR FOR ${text}`, values);
    return (count) => this.query(`FETCH ${Math.min(count, MAX_FETCH)} FROM jsql_rows`);
  }

  /** The rows of a query that jsql can do without. There are none if it fails on the server or takes too long. */
  async tryQuery(text: string, milliseconds: number): Promise<Row[]> {
    await this.run(`SAVEPOINT trial; SET LOCAL statement_timeout = ${milliseconds}`);
    const { rows } = await this.query(text).catch((error: unknown) => {
      if (this.isClosed || !sqlState(error)) throw error;
      return { rows: [] };
    });
    await this.run('ROLLBACK TO trial');
    return rows;
  }

  /** Never waits for the server, which rolls the transaction back. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    const end = (): void => void this.client.end();
    // A pooler such as PgBouncer forwards a cancel request only while the client that it names is connected.
    if (this.isBusy) void cancelStatement(this.client, this.encryption).then(end);
    else end();
  }

  /** The parameters last for the transaction only, so a pooler's next client does not inherit them. */
  private async begin({ parameters, timeZone }: ConnectionSettings): Promise<void> {
    const beginSql = (zone: string | undefined): string => {
      const sets = Object.entries({ ...parameters, ...(zone && { TimeZone: zone }) }).map(
        ([name, value]) => `pg_catalog.set_config('${name}', ${pg.escapeLiteral(value)}, true)`,
      );
      return `BEGIN READ ONLY; SELECT ${sets.join(', ')}; ${WATCH_CLIENT}`;
    };
    if (timeZone === undefined) return this.run(beginSql(undefined));
    try {
      await this.run(beginSql(serverZone(timeZone)));
    } catch (error) {
      if (sqlState(error) !== INVALID_PARAMETER_VALUE) throw error;
      await this.run(`ROLLBACK; ${beginSql(currentOffset(timeZone))}`);
      const message = `${this.server} does not know the time zone ${serverZone(timeZone)}, and uses that zone's present offset for all dates.`;
      this.context.warn({ condition: 'INVALID_TIMEZONE', message });
    }
  }

  /** Runs statements of our own. */
  private async run(statements: string): Promise<void> {
    await this.wait(this.client.query(statements));
  }

  private wait<T>(work: Promise<T>): Promise<T> {
    this.setBusy(true);
    const answer = work
      .catch((error: unknown) => Promise.reject(statementError(this.server, this.failure ?? error)))
      .finally(() => this.setBusy(false));
    return this.context.wait(answer).catch((error: unknown) => {
      // The query was stopped while the server was working.
      if (this.isBusy) this.close();
      throw error;
    });
  }

  /** Only a wait keeps the process alive, so a reader that walks away from its rows does not. */
  private setBusy(isBusy: boolean): void {
    this.isBusy = isBusy;
    (this.client.connection.stream as Socket)[isBusy ? 'ref' : 'unref']();
  }
}
