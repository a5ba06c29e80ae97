/** One connection to PostgreSQL, in a read-only transaction. Every wait ends if it is lost or the query is stopped. */
import { connect as connectSocket, type Socket } from 'node:net';
import pg from 'pg';
import Cursor from 'pg-cursor';
import { JsqlError } from '../../types/errors.js';
import { withoutControls } from '../../types/quote.js';
import type { ReadContext } from '../../planner/table.js';
import { filedPassword } from './password-file.js';
import type { ConnectionSettings } from './settings.js';

export type Row = (string | null)[];

export interface Rows {
  readonly rows: Row[];
  readonly fields: readonly pg.FieldDef[];
}

/** Every value stays the text that the server sent. */
const AS_TEXT = { rowMode: 'array', types: { getTypeParser: () => (text: string) => text } } as const;
const CANCEL_REQUEST = 80_877_102;
const CANCEL_MILLISECONDS = 2000;
const NO_TLS = 'The server does not support SSL connections';
const NO_PASSWORD = 'it wants a password';
const MAX_FETCH = 2 ** 31 - 1;
const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host is not known',
  EAI_AGAIN: 'the name of the host could not be looked up',
  ENOENT: 'there is no such socket',
};

export class Connection {
  private readonly client: pg.Client;
  /** Rejects what is being waited for. pg-cursor alone would wait forever for some lost connections. */
  private interrupt: ((error: unknown) => void) | undefined;
  private failure: unknown;
  private isConnected = false;
  private isClosed = false;

  private constructor(
    config: pg.ClientConfig,
    private readonly context: ReadContext,
  ) {
    const filed = async (): Promise<string> => filedPassword(config) || Promise.reject(new Error(NO_PASSWORD));
    this.client = new pg.Client({ ...config, password: config.password ?? filed });
    this.client.on('error', this.stop);
  }

  static async open(settings: ConnectionSettings, context: ReadContext): Promise<Connection> {
    await context.checkpoint();
    const connection = new Connection(settings.client, context);
    try {
      await connection.wait(connection.client.connect());
      connection.isConnected = true;
      const sets = Object.entries(settings.parameters).map(
        ([name, value]) => `pg_catalog.set_config('${name}', ${pg.escapeLiteral(value)}, true)`,
      );
      await connection.wait(connection.client.query(`BEGIN READ ONLY; SELECT ${sets.join(', ')}`));
      return connection;
    } catch (error) {
      connection.close();
      const hasNoTls = ((error as Error).cause as Error | undefined)?.message === NO_TLS;
      if (!hasNoTls || !settings.mayBePlain) throw error;
      return Connection.open({ ...settings, client: { ...settings.client, ssl: false } }, context);
    }
  }

  /** The extended protocol takes one statement only, whatever the text holds. */
  query(text: string, values: unknown[] = []): Promise<Rows> {
    const config = { text, values, queryMode: 'extended', ...AS_TEXT };
    return this.wait(this.client.query<Row>(config));
  }

  /** Gives a function that fetches the next rows. Fewer than were asked for are the last. */
  cursor(text: string, values: unknown[]): (count: number) => Promise<Rows> {
    const cursor = this.client.query(new Cursor<Row>(text, values, AS_TEXT));
    const read = (count: number): Promise<Rows> =>
      new Promise((resolve, reject) =>
        cursor.read(Math.min(count, MAX_FETCH), (error, rows, result) =>
          error ? reject(error) : resolve({ rows, fields: result?.fields ?? [] }),
        ),
      );
    return (count) => this.wait(read(count));
  }

  /** Never waits for the server, which rolls the transaction back. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.interrupt && this.failure === undefined) {
      if (this.isConnected) this.cancel();
      this.stop(new Error('it was closed'));
    }
    void this.client.end();
    if (this.failure !== undefined || !this.isConnected) this.client.connection.stream.destroy();
  }

  private readonly stop = (reason: unknown): void => {
    this.failure ??= reason;
    this.interrupt?.(this.failure);
  };

  private wait<T>(work: Promise<T>): Promise<T> {
    this.holdProcess(true);
    const answer = new Promise<T>((resolve, reject) => {
      this.interrupt = reject;
      work.then(resolve, reject);
      if (this.failure !== undefined) reject(this.failure);
    })
      .catch((error: unknown) => Promise.reject(this.explain(error)))
      .finally(() => {
        this.interrupt = undefined;
        this.holdProcess(false);
      });
    return this.context.wait(answer).catch((error: unknown) => {
      this.close();
      throw error;
    });
  }

  /** Only a wait keeps the process alive, so a reader that walks away from its rows does not. */
  private holdProcess(holds: boolean): void {
    if (this.isConnected && !this.isClosed) (this.client.connection.stream as Socket)[holds ? 'ref' : 'unref']();
  }

  /** A server that is busy does not notice a closed connection. It has to be told through another. */
  private cancel(): void {
    const { host, port, processID, secretKey } = this.client as pg.Client & { processID: number; secretKey: number };
    const request = Buffer.alloc(16);
    [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, i) => request.writeInt32BE(word, 4 * i));
    const socket = connectSocket(host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host, port });
    socket.on('error', () => {}).setTimeout(CANCEL_MILLISECONDS, () => socket.destroy());
    socket.resume().end(request);
  }

  private explain(cause: unknown): JsqlError {
    const { code = '', message, hint, severity } = cause as pg.DatabaseError;
    const server = `PostgreSQL at ${this.client.host}:${this.client.port}`;
    const text = NETWORK_CAUSES[code] ?? withoutControls(message).replace(/\.$/, '');
    if (!this.isConnected) {
      const isPassword = message === NO_PASSWORD || code === '28P01';
      return new JsqlError('FAILED_JDBC.CONNECTION', `Cannot connect to ${server}: ${text}.`, {
        hint: isPassword ? 'Give the password in the option `password` or the variable PGPASSWORD.' : undefined,
        cause,
      });
    }
    if (severity === undefined || /^(08|57P)/.test(code))
      return new JsqlError('FAILED_JDBC.CONNECTION', `The connection to ${server} was lost: ${text}.`, { cause });
    const condition = code === '42P01' ? 'TABLE_OR_VIEW_NOT_FOUND' : 'FAILED_JDBC.UNCLASSIFIED';
    return new JsqlError(condition, `${server} says: ${text}.`, { hint: hint && withoutControls(hint), cause });
  }
}
