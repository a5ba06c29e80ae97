/** A result as text, in each of the command's formats. */
import type { RowEncoding } from '../json/write.js';
import { fail } from '../types/errors.js';
import { quoteValue } from '../types/quote.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Chunks, FormatOptions, Formatter, Rows } from './format.js';
import { jsonArray, jsonLines, rawLines } from './json.js';
import { printableLines } from './escape.js';

export type { FormatOptions };

export const FORMATS: readonly string[] = 'table jsonl json pretty raw csv tsv markdown vertical show hive'.split(' ');

/** These spell out control characters wherever they are sent. */
const FOR_READING = ['table', 'vertical', 'show'];

/** What the engine may write on its threads for this format. */
export function encodingOf(format: string): RowEncoding | undefined {
  return format === 'raw' ? 'raw' : ['jsonl', 'json', 'pretty'].includes(format) ? 'jsonl' : undefined;
}

async function formatter(format: string): Promise<Formatter> {
  switch (format) {
    case 'jsonl':
      return jsonLines;
    case 'json':
      return jsonArray;
    case 'pretty':
      return (await import('./pretty.js')).pretty;
    case 'raw':
      return rawLines;
    case 'table':
      return (await import('./table.js')).table;
    case 'csv':
    case 'tsv':
      return (await import('./csv.js'))[format];
    case 'markdown':
    case 'vertical':
    case 'show':
    case 'hive':
      return (await import('./plain.js'))[format];
    default:
      return fail('INVALID_OPTIONS', `There is no format ${quoteValue(format)}.`, {
        hint: `The formats are ${FORMATS.join(', ')}.`,
      });
  }
}

/** Gives text as the rows arrive. Each chunk of bytes is whole UTF-8, and belongs to the caller. */
export async function* formatResult(format: string, result: Rows, options: FormatOptions = {}): Chunks {
  const chunks = (await formatter(format))(result, options);
  // `pretty` spells them out itself, before it adds its colours.
  if (!options.terminal || format === 'pretty' || FOR_READING.includes(format)) return yield* chunks;
  for await (const chunk of chunks) yield printableLines(typeof chunk === 'string' ? chunk : decodeUtf8(chunk));
}
