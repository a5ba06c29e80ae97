/** `USING jdbc`. The code of each database loads on first use. */
import type { OptionList } from '../../parser/statement.js';
import type { StructType } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import type { Table } from '../../planner/table.js';
import { lazyTable } from '../lazy.js';
import { jdbcOptions } from './options.js';
import { isPostgresUrl, parsePostgresUrl, sqlitePath } from './url.js';
import type { Reader } from './columns.js';

export function jdbcTable(pairs: OptionList, schema: StructType | undefined): Table {
  const options = jdbcOptions(pairs, schema);
  const { url = 'postgresql://' } = options;
  const file = sqlitePath(url);
  if (file !== undefined) {
    const load = async (): Promise<Reader> => (await import('../sqlite/table.js')).sqliteReader(file, options);
    return lazyTable(`SQLite ${file} ${options.shown}`, load);
  }
  if (!isPostgresUrl(url)) {
    const kind = /^(?:jdbc:)?[a-z\d]+:(?=\/\/)|^jdbc:[a-z\d]+:/i.exec(url)?.[0];
    unsupported(kind ? `A URL that starts with ${kind}` : 'This URL', {
      hint: 'The option `url` starts with jdbc:postgresql://, postgres:// or jdbc:sqlite:.',
    });
  }
  const parsed = parsePostgresUrl(url);
  const load = async (): Promise<Reader> => (await import('../postgres/table.js')).postgresReader(parsed, options);
  return lazyTable(`PostgreSQL ${options.shown}`, load);
}
