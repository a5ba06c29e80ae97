/** Where and how to connect: from the options, then the URL, then the `PG…` variables. */
import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import { booleanOption, countOption } from '../../json/options.js';
import { fail } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import { reading } from '../files/system-error.js';
import { CONNECTION_NAMES, isAmong, type JdbcOptions } from '../jdbc/options.js';
import type { PostgresUrl } from '../jdbc/url.js';
import { systemUser } from '../system-user.js';

export interface ConnectionSettings {
  readonly client: ClientConfig;
  /** Whether to go on without TLS when the server has none. */
  readonly mayBePlain: boolean;
  /** Run-time parameters for the transaction. */
  readonly parameters: Readonly<Record<string, string>>;
}

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const CONNECT_SECONDS = 10;
/** Node's timers and the server both count milliseconds in 31 bits. */
const MAX_SECONDS = Math.floor(2 ** 31 / 1000);

type Setting = (variable: string | undefined, ...names: string[]) => string | undefined;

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
  const isStrict = booleanOption(setting(undefined, 'ssl')?.replace(/^1$/, 'true') ?? 'false', 'ssl');
  const mode = setting(undefined, 'sslmode') ?? (isStrict ? 'verify-full' : process.env.PGSSLMODE || 'prefer');
  if (!SSL_MODES.includes(mode))
    fail('INVALID_OPTIONS.BAD_VALUE', `\`sslmode\` must be one of ${SSL_MODES.join(', ')}.`);
  const timeout = setting('PGCONNECT_TIMEOUT', 'connectTimeout', 'connect_timeout');
  const server = setting('PGHOST', 'host') ?? 'localhost';
  const searchPath = setting(undefined, 'currentSchema');
  return {
    client: {
      host: server,
      port: portNumber,
      database: setting('PGDATABASE', 'dbname'),
      user: setting('PGUSER', 'user') ?? systemUser(),
      password: setting('PGPASSWORD', 'password'),
      options: setting('PGOPTIONS', 'options'),
      application_name: setting('PGAPPNAME', 'ApplicationName', 'application_name') ?? 'jsql',
      connectionTimeoutMillis:
        1000 *
        (timeout === undefined ? CONNECT_SECONDS : Math.min(countOption(timeout, 'connectTimeout'), MAX_SECONDS)),
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
      ssl: mode !== 'disable' && !server.startsWith('/') && tlsOptions(mode, setting),
    },
    mayBePlain: mode === 'allow' || mode === 'prefer',
    parameters: {
      // The readers of values rest on these four.
      client_encoding: 'UTF8',
      DateStyle: 'ISO',
      extra_float_digits: '3',
      bytea_output: 'hex',
      ...(searchPath && { search_path: searchPath }),
      ...(options.queryTimeout && { statement_timeout: `${Math.min(options.queryTimeout, MAX_SECONDS)}s` }),
    },
  };
}

/** The modes mean what they mean to libpq. */
function tlsOptions(mode: string, setting: Setting): ConnectionOptions {
  const file = (name: string): string | undefined => {
    const path = setting(`PG${name.toUpperCase()}`, name);
    return path === undefined || path === 'system' ? undefined : reading(path, () => readFileSync(path, 'utf8'));
  };
  const ca = file('sslrootcert');
  return {
    ca,
    cert: file('sslcert'),
    key: file('sslkey'),
    rejectUnauthorized: mode.startsWith('verify') || (mode === 'require' && ca !== undefined),
    // Anyone can get a certificate from a public authority, so only a private one makes the name needless.
    ...(mode !== 'verify-full' && ca !== undefined && { checkServerIdentity: () => undefined }),
  };
}
