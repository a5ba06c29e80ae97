/** The `pretty` format: each row as an indented JSON object. */
import { decodeUtf8 } from '../types/utf8.js';
import { printableLines } from './escape.js';
import type { Chunks, FormatOptions, Rows } from './format.js';
import { indentJson } from './indent-json.js';
import { jsonLines } from './json.js';
import { painter, type Paint } from './style.js';

/** A string, with the colon that makes it a key, or any other scalar. */
const SCALAR = /("[^"\\]*(?:\\.[^"\\]*)*")(:?)|[\w.+-]+/g;

export async function* pretty(result: Rows, options: FormatOptions): Chunks {
  for await (const lines of jsonLines(result, options)) {
    const indented = indentJson(decodeUtf8(lines));
    const text = options.terminal ? printableLines(indented) : indented;
    yield options.color ? colored(text, painter(true)) : text;
  }
}

function colored(json: string, paint: Paint): string {
  return json.replace(SCALAR, (scalar, string: string | undefined, colon: string) => {
    if (string === undefined) return paint(scalar === 'null' ? 'dim' : 'cyan', scalar);
    return paint(colon ? 'blue' : 'green', string) + colon;
  });
}
