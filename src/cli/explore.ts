/** `.find` and `.diff`, whose results are printed like those of queries. */
import { diffSchemas } from '../session/explore/diff.js';
import { findText } from '../session/explore/find.js';
import { answer } from '../session/statements/command.js';
import { LONG, type StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { UsageError } from './arguments.js';
import { relationOf, unquoted, usageError, wordsOf } from './dot-arguments.js';
import { relationNames } from './relations.js';
import type { Shell } from './shell.js';

export async function find(shell: Shell, argument: string, signal: AbortSignal | undefined): Promise<void> {
  const [written, ...given] = wordsOf(argument);
  const text = unquoted(written);
  const names = await relationNames(shell);
  const usage = usageError('.find TEXT [VIEW]', 'Put a text with blanks in quotes.');
  if (text === '' || given.length > 1) throw usage;
  if (given.length + names.length === 0)
    throw new UsageError('There is no view to search. Name a file after the text, or stdin.');
  await shell.show(signal, async (options) => {
    const rows: Value[][] = [];
    for (const view of given.length > 0 ? given : names) {
      for (const { path, count, first } of await findText(text, relationOf(view, names), shell.engine, options))
        rows.push([unquoted(view), path, count, first]);
    }
    return answer(['view', 'path', ['count', LONG], 'first'], rows);
  });
}

export async function diff(shell: Shell, argument: string, signal: AbortSignal | undefined): Promise<void> {
  const { engine } = shell;
  const words = wordsOf(argument);
  if (words.length !== 2) throw usageError('.diff A B', 'Each is a view or a file. Put a path with blanks in quotes.');
  const names = await relationNames(shell);
  await shell.show(signal, async (options) => {
    const schemaOf = (word: string): Promise<StructType> =>
      engine.schema({ query: { kind: 'from', relation: relationOf(word, names) }, names: engine.names() }, options);
    return answer(
      ['path', 'change', 'before', 'after'],
      diffSchemas(await schemaOf(words[0]), await schemaOf(words[1])),
    );
  });
}
