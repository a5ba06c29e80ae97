/** JSON Lines, one JSON array, and raw lines. */
import { jsonLinesWriter } from '../json/write-batch.js';
import { rawLinesWriter } from '../json/write-raw.js';
import { decodeUtf8 } from '../types/utf8.js';
import { valueAt } from '../vectors/read.js';
import type { Chunks, FormatOptions, Rows } from './format.js';

export function jsonLines(result: Rows, options: FormatOptions): AsyncGenerator<Uint8Array, void> {
  return lines(jsonLinesWriter, result, options);
}

export function rawLines(result: Rows, options: FormatOptions): Chunks {
  return lines(rawLinesWriter, result, options);
}

async function* lines(
  writer: typeof jsonLinesWriter,
  { schema, settings, batches, encoding }: Rows,
  { json }: FormatOptions,
): AsyncGenerator<Uint8Array, void> {
  const write = writer(schema, { timeZone: settings.timeZone, keepNulls: true, ...json });
  for await (const batch of batches)
    if (batch.length > 0) yield encoding ? (valueAt(batch.columns[0], 0) as Uint8Array) : write(batch);
}

/** A row on each line. After a failure the array stays open, so that no reader takes it for the whole result. */
export async function* jsonArray(result: Rows, options: FormatOptions): Chunks {
  let before = '[\n';
  for await (const chunk of jsonLines(result, options)) {
    yield before + decodeUtf8(chunk, 0, chunk.length - 1).replaceAll('\n', ',\n');
    before = ',\n';
  }
  yield before === '[\n' ? '[]\n' : '\n]\n';
}
