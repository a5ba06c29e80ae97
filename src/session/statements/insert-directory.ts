/** INSERT OVERWRITE DIRECTORY. */
import { optionValue, withoutOptions } from '../../formats/options.js';
import type { StatementOf } from '../../parser/statement.js';
import { fail } from '../../types/errors.js';
import type { Command } from './command.js';

export function insertDirectory(
  { path, format, options, query }: StatementOf<'insertDirectory'>,
  command: Command,
): Promise<void> {
  const { engine, names } = command;
  const option = optionValue(options, 'path');
  if ((path === undefined) === (option === undefined))
    fail('INVALID_OPTIONS', 'INSERT OVERWRITE DIRECTORY needs one path, after DIRECTORY or as the option `path`.');
  const folder = { format, options: withoutOptions(options, ['path']), mode: 'overwrite', partitionBy: [] } as const;
  return engine.backend.writeFolder(String(path ?? option), { query, names }, folder, command.options);
}
