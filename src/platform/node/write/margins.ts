/** An edit of a JSON file in place keeps what stands around its records, which `_raw` does not hold. */
import { open } from 'node:fs/promises';
import type { Encoder } from '../../../formats/write/encoder.js';
import { LINE_FEED, OPEN_BRACKET, RETURN } from '../../../json/bytes.js';
import type { Warning } from '../../../types/warning.js';

/** How far into each end of the file its margins are sought. */
const PROBE_BYTES = 64 * 1024;

const HEAD = /^(?:\xef\xbb\xbf)?(?:[ \t\r\n]|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?=[{[][^\0])/;
/** Only a comment that starts its line is sure to be outside every string. */
const TAIL = /(?<![ \t\r\n])(?:[ \t\r]|\n(?:[ \t]*\/\/.*(?!.))?)*$/;

const ARRAY_REPLACED: Warning = {
  condition: 'LAYOUT_CHANGED',
  message:
    'The file held a JSON array, and now has a line for each row. To edit an array as one document, read it with ' +
    "read_json(path, singleVariantColumn => 'v'), and select its `_raw`.",
};

interface Margins {
  /** A byte-order mark, white space and comments, as Latin-1. */
  readonly head: string;
  readonly tail: string;
  readonly hasCrlf: boolean;
  readonly isArray: boolean;
}

/** Wraps an encoder of raw lines. It is left as it is unless the file holds JSON in UTF-8. */
export async function keepingMargins(
  encoder: Encoder,
  path: string,
  warn: (warning: Warning) => void,
): Promise<Encoder> {
  const margins = await marginsOf(path);
  return margins ? { ...encoder, encode: (rows) => withMargins(encoder.encode(rows), margins, warn) } : encoder;
}

async function marginsOf(path: string): Promise<Margins | undefined> {
  const file = await open(path);
  try {
    const read = async (position: number): Promise<string> => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(PROBE_BYTES), 0, PROBE_BYTES, position);
      return buffer.toString('latin1', 0, bytesRead);
    };
    const [first, last] = [await read(0), await read(Math.max(0, (await file.stat()).size - PROBE_BYTES))];
    const head = HEAD.exec(first)?.[0];
    if (head === undefined) return undefined;
    const tail = TAIL.exec(last)?.[0] ?? '\n';
    return {
      head,
      tail,
      isArray: first[head.length] === '[',
      hasCrlf: (first + last).includes('\r\n') && !/[^\r]\n/.test(first),
    };
  } finally {
    await file.close();
  }
}

/** Each chunk ends with a line feed. It is held back, because the tail stands for the last one. */
async function* withMargins(
  chunks: AsyncIterable<Uint8Array>,
  margins: Margins,
  warn: (warning: Warning) => void,
): AsyncGenerator<Uint8Array, void> {
  const { head, tail, hasCrlf } = margins;
  let isFirst = true;
  for await (const chunk of chunks) {
    if (isFirst && margins.isArray && chunk[0] !== OPEN_BRACKET) warn(ARRAY_REPLACED);
    yield Buffer.from(isFirst ? head : hasCrlf ? '\r\n' : '\n', 'latin1');
    yield hasCrlf ? withCrlf(chunk.subarray(0, -1)) : chunk.subarray(0, -1);
    isFirst = false;
  }
  if (!isFirst) yield Buffer.from(tail, 'latin1');
}

function withCrlf(text: Uint8Array): Uint8Array {
  const result = new Uint8Array(2 * text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === LINE_FEED && text[at - 1] !== RETURN) result[length++] = RETURN;
    result[length++] = text[at];
  }
  return result.subarray(0, length);
}
