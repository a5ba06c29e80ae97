/** Writing results to files. Load this by a dynamic import. */
import type { StatementOf } from '../../parser/statement.js';
import { optionValue } from '../../sources/open.js';
import { fail } from '../../types/errors.js';
import type { Command } from '../statements/command.js';
import { writeDirectory } from './directory.js';

export { writeDirectory };
export { fileFormat, writeFile } from './file.js';

export async function insertDirectory(
  { path, format, options, query }: StatementOf<'insertDirectory'>,
  command: Command,
): Promise<void> {
  const { engine, names } = command;
  engine.checkAccess('Writing files');
  const option = optionValue(options, 'path');
  if ((path === undefined) === (option === undefined))
    fail('INVALID_OPTIONS', 'INSERT OVERWRITE DIRECTORY needs one path, after DIRECTORY or as the option `path`.');
  await writeDirectory(String(path ?? option), await engine.runNow({ query, names }, command.options), {
    format,
    options: options.filter(([key]) => key.toLowerCase() !== 'path'),
    mode: 'overwrite',
    partitionBy: [],
    warn: engine.options.onWarning,
  });
}
