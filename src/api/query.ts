import type { ActionOptions, Row } from './actions.js';
import { checkEntries } from './checks.js';
import type { TableInput } from './inputs.js';
import { checkOptionNames, SESSION_OPTIONS, type SessionOptions } from './options.js';
import type { Parameters } from './parameters.js';
import { createSession } from './session.js';

/** What `query` takes: the options of a session, and these. */
export interface QueryOptions extends SessionOptions, Pick<ActionOptions, 'signal'> {
  /** The tables that the SQL may read, by name. */
  readonly tables?: Readonly<Record<string, TableInput>>;
  /** The values of `:name` or `?`. */
  readonly params?: Parameters;
}

/**
 * Runs one statement in a session of its own, and gives its rows.
 *
 * @example
 * await query('SELECT name FROM users WHERE age > :min', { tables: { users }, params: { min: 30 } });
 */
export async function query<T = Row>(sql: string, options: QueryOptions = {}): Promise<T[]> {
  checkOptionNames(options, [...SESSION_OPTIONS, 'tables', 'params', 'signal']);
  const { tables = {}, params, signal, ...rest } = options;
  const session = createSession(rest);
  try {
    for (const [name, rows] of checkEntries(tables, '`tables`'))
      session.createDataFrame(rows).createOrReplaceTempView(name);
    return await session.sql<T>(sql, params).collect({ signal });
  } finally {
    await session.close();
  }
}
