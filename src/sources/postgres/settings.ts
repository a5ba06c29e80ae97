/** Where and how to connect: from the options, then the URL, then the `PG…` variables. */
import type { ClientConfig } from 'pg';
import { countOption } from '../../json/options.js';
import { fail } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import { CONNECTION_NAMES, isAmong, type JdbcOptions } from '../jdbc/options.js';
import type { PostgresUrl } from '../jdbc/url.js';
import { systemUser } from '../../platform/node/user.js';
import { encryptionsToTry, type Encryption, type Setting } from './tls.js';

export interface ConnectionSettings {
  readonly client: ClientConfig;
  readonly encryptions: readonly Encryption[];
  /** The session's zone, unless the user chose one for the server. */
  readonly timeZone: string | undefined;
  /** Run-time parameters for the transaction. */
  readonly parameters: Readonly<Record<string, string>>;
}

const CONNECT_SECONDS = 10;
/** Node's timers and the server both count milliseconds in 31 bits. */
const MAX_SECONDS = Math.floor(2 ** 31 / 1000);

export function connectionSettings(url: PostgresUrl, options: JdbcOptions, context: ReadContext): ConnectionSettings {
  if (url.parameters.some(([name]) => !isAmong(name, CONNECTION_NAMES))) {
    const message = `The URL has parameters that are ignored. Only these are used: ${CONNECTION_NAMES.join(', ')}.`;
    context.warn({ condition: 'INVALID_OPTIONS', message });
  }
  const { host, port, database: dbname, user, password } = url;
  const pairs = [...Object.entries({ host, port, dbname, user, password }), ...url.parameters, ...options.connection];
  const setting: Setting = (variable, ...names) =>
    pairs.findLast(([name, value]) => value && isAmong(name, names))?.[1] ??
    ((variable && process.env[variable]) || undefined);
  const portNumber = Number(setting('PGPORT', 'port') ?? 5432);
  if (!Number.isInteger(portNumber) || portNumber < 1 || portNumber > 65_535)
    fail('INVALID_JDBC_URL', 'The port of PostgreSQL must be a number from 1 to 65535.');
  const timeout = setting('PGCONNECT_TIMEOUT', 'connectTimeout', 'connect_timeout');
  const server = setting('PGHOST', 'host') ?? 'localhost';
  const searchPath = setting(undefined, 'currentSchema');
  const serverOptions = setting('PGOPTIONS', 'options');
  return {
    client: {
      host: server,
      port: portNumber,
      database: setting('PGDATABASE', 'dbname'),
      user: setting('PGUSER', 'user') ?? systemUser(),
      password: setting('PGPASSWORD', 'password'),
      options: serverOptions,
      application_name: setting('PGAPPNAME', 'ApplicationName', 'application_name') ?? 'jsql',
      connectionTimeoutMillis:
        1000 *
        (timeout === undefined ? CONNECT_SECONDS : Math.min(countOption(timeout, 'connectTimeout'), MAX_SECONDS)),
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
    },
    encryptions: encryptionsToTry(server, setting),
    timeZone: /\btimezone=/i.test(serverOptions ?? '') ? undefined : context.settings.timeZone,
    parameters: {
      // The readers of values rest on these four.
      client_encoding: 'UTF8',
      DateStyle: 'ISO',
      extra_float_digits: '3',
      bytea_output: 'hex',
      // The planner would otherwise assume that only a tenth of a cursor's rows are fetched.
      cursor_tuple_fraction: '1',
      // The transaction is idle whenever the reader of the rows pauses.
      idle_in_transaction_session_timeout: '0',
      ...(searchPath && { search_path: searchPath }),
      ...(options.queryTimeout && { statement_timeout: `${Math.min(options.queryTimeout, MAX_SECONDS)}s` }),
    },
  };
}
