/** Writes a line for each value of one column. A string is written as it is, and anything else as JSON. */
import { LINE_FEED } from './bytes.js';
import { jsonWriter, type WriteOptions } from './write.js';
import type { StructType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { encodeUtf8 } from '../types/utf8.js';
import { asText } from '../vectors/build.js';
import { toValues } from '../vectors/read.js';
import type { Batch, TextVector } from '../vectors/vector.js';

const NULL = encodeUtf8('null');

/** Each call gives bytes of its own, with a line feed after every row. */
export function rawLinesWriter({ fields }: StructType, options: WriteOptions): (batch: Batch) => Uint8Array {
  if (fields.length !== 1) {
    fail('INVALID_OPTIONS', `The raw format writes one column, but the result has ${fields.length}.`, {
      hint: 'Select `_raw` for the records as they were written, or join the columns with struct(…) or concat_ws(…).',
    });
  }
  if (fields[0].type.kind === 'string') return ({ columns }) => textLines(asText(columns[0]));
  const write = jsonWriter(fields[0].type, options);
  return ({ columns }) =>
    encodeUtf8(toValues(columns[0]).reduce((text: string, value) => `${text}${write(value)}\n`, ''));
}

function textLines({ length, bytes, starts, ends, nulls }: TextVector): Uint8Array {
  let size = length;
  for (let row = 0; row < length; row++) size += nulls?.[row] ? NULL.length : ends[row] - starts[row];
  const lines = new Uint8Array(size);
  for (let row = 0, at = 0; row < length; row++) {
    const start = starts[row];
    // Records that still lie on consecutive lines are copied in one piece.
    while (!nulls && starts[row + 1] === ends[row] + 1 && bytes[ends[row]] === LINE_FEED) row++;
    const text = nulls?.[row] ? NULL : bytes.subarray(start, ends[row]);
    lines.set(text, at);
    at += text.length;
    lines[at++] = LINE_FEED;
  }
  return lines;
}
