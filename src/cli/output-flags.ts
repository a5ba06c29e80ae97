/** The flags that shape the output. Each suits only some formats, and a flag that has no effect gets a warning. */
import type { Warning } from '../types/warning.js';
import type { Arguments } from './arguments.js';

/** `to_json` takes these, so the reader knows their names, but neither it nor the output has a use for them. */
const ONLY_FOR_TO_JSON = /^(pretty|sortKeys|writeNonAsciiCharacterAsCodePoint)$/i;

/** The flags that were given and that a result in this format ignores. */
export function idleFlags(args: Arguments, format: string, toFile: boolean): Warning[] {
  const isSeparated = format === 'csv' || format === 'tsv';
  const isJson = ['jsonl', 'json', 'pretty', 'raw'].includes(format);
  const showsSome = !toFile && (format === 'table' || format === 'show');
  const target = `${toFile ? 'a file in the' : 'the'} ${format} format`;
  const messages = [
    args.header === false &&
      !isSeparated &&
      format !== 'hive' &&
      `--no-header has no effect on ${target}. It is for csv and tsv.`,
    args.escapeFormulas === false &&
      !isSeparated &&
      `--no-escape-formulas has no effect on ${target}. It is for csv and tsv.`,
    args.keepNulls === false &&
      !isJson &&
      `--no-nulls, or ignoreNullFields, has no effect on ${target}. It is for jsonl, json, pretty and raw.`,
    args.maxRows !== undefined &&
      args.maxRows < Infinity &&
      !showsSome &&
      `--max-rows has no effect on ${target}, which gets every row. Use LIMIT.`,
    ...args.readerOptions
      .filter(([name]) => ONLY_FOR_TO_JSON.test(name))
      .map(([name]) => `--option ${name} has no effect on the output. Use to_json(value, map('${name}', 'true')).`),
  ];
  return messages.flatMap((message) => (message ? [{ condition: 'OPTION_IGNORED', message }] : []));
}
