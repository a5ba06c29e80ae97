/** JSON Lines, and one JSON array. */
import { jsonLinesWriter } from '../json/write-batch.js';
import { decodeUtf8 } from '../types/utf8.js';
import { valueAt } from '../vectors/read.js';
import type { Chunks, FormatOptions, Rows } from './format.js';

export async function* jsonLines(
  { schema, settings, batches, encoding }: Rows,
  { json }: FormatOptions,
): AsyncGenerator<Uint8Array, void> {
  const write = jsonLinesWriter(schema, { timeZone: settings.timeZone, keepNulls: true, ...json });
  for await (const batch of batches)
    if (batch.length > 0) yield encoding ? (valueAt(batch.columns[0], 0) as Uint8Array) : write(batch);
}

/** A row on each line. After a failure the array stays open, so that no reader takes it for the whole result. */
export async function* jsonArray(result: Rows, options: FormatOptions): Chunks {
  let before = '[\n';
  for await (const lines of jsonLines(result, options)) {
    yield before + decodeUtf8(lines, 0, lines.length - 1).replaceAll('\n', ',\n');
    before = ',\n';
  }
  yield before === '[\n' ? '[]\n' : '\n]\n';
}
