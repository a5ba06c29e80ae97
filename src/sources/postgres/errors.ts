/** The errors of pg, as errors of ours. */
import type pg from 'pg';
import { JsqlError } from '../../types/errors.js';
import { withoutControls } from '../../types/quote.js';

export const NO_TLS = 'The server does not support SSL connections';
export const NO_PASSWORD = 'it wants a password';

const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host is not known',
  EAI_AGAIN: 'the name of the host could not be looked up',
  ENOENT: 'there is no such socket',
};

export function serverName({ host, port }: pg.ClientConfig): string {
  return `PostgreSQL at ${host}:${port}`;
}

export function reasonOf(cause: unknown): string {
  const { code = '', message } = cause as pg.DatabaseError;
  return NETWORK_CAUSES[code] ?? withoutControls(message.trim()).replace(/\.$/, '');
}

/** The server's SQLSTATE behind an error of ours. */
export function sqlState(error: unknown): string | undefined {
  const cause = (error as Error).cause as pg.DatabaseError | undefined;
  return cause?.severity && cause.code;
}

/** `causes` has the failure of each attempt. */
export function connectError(server: string, causes: readonly unknown[]): JsqlError {
  const all = causes as readonly pg.DatabaseError[];
  // That the server has no TLS matters only if nothing else was tried.
  const telling = all.length > 1 ? all.filter(({ message }) => message !== NO_TLS) : all;
  const reasons = [...new Set(telling.map(reasonOf))].join('; and then: ');
  const isPassword = telling.some(({ message, code }) => message === NO_PASSWORD || code === '28P01');
  return new JsqlError('FAILED_JDBC.CONNECTION', `Cannot connect to ${server}: ${reasons}.`, {
    hint: isPassword ? 'Give the password in the option `password` or the variable PGPASSWORD.' : undefined,
    cause: telling[0],
  });
}

export function statementError(server: string, cause: unknown): JsqlError {
  const { code = '', hint, severity } = cause as pg.DatabaseError;
  const reason = reasonOf(cause);
  if (severity === undefined || /^(08|57P)/.test(code))
    return new JsqlError('FAILED_JDBC.CONNECTION', `The connection to ${server} was lost: ${reason}.`, { cause });
  const condition = code === '42P01' ? 'TABLE_OR_VIEW_NOT_FOUND' : 'FAILED_JDBC.UNCLASSIFIED';
  return new JsqlError(condition, `${server} says: ${reason}.`, { hint: hint && withoutControls(hint), cause });
}
