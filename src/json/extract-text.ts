/** Makes a column of strings out of what `locatePaths` found, as ranges of the input wherever that is possible. */
import { newBytes, newInts, withRoom } from '../vectors/allocate.js';
import { writeUtf8 } from '../types/utf8.js';
import { textVector, type Nulls, type TextVector } from '../vectors/vector.js';
import * as B from './bytes.js';
import { Found, type Located } from './extract.js';
import { unquotedText, type JsonNode } from './node.js';
import { STANDARD_SYNTAX } from './options.js';
import { readValue } from './reader.js';

export interface TextStyle {
  /** Whether a string keeps its quotes and escapes. */
  readonly quoted: boolean;
  /** Whether JSON's null gives the text `null`, rather than NULL. */
  readonly nullAsText: boolean;
  /** Whether numbers and containers are written as `unquotedText` writes them, rather than as they stand. */
  readonly respelt: boolean;
}

/** `general` gives the result of a row that is `Found.UNKNOWN`. */
export function locatedText(
  { bytes, length }: TextVector,
  located: Located,
  { quoted, nullAsText, respelt }: TextStyle,
  general: (row: number) => string | null,
): TextVector {
  const starts = newInts(length);
  const ends = newInts(length);
  let nulls: Nulls = null;
  let rewritten: (string | undefined)[] | undefined;
  for (let row = 0; row < length; row++) {
    const kind = located.kinds[row];
    const trim = kind === Found.STRING && !quoted ? 1 : 0;
    const start = located.starts[row] + trim;
    let end = located.ends[row] - trim;
    if (kind === Found.NUMBER && respelt) end = respeltNumberEnd(bytes, start, end);
    else if (kind === Found.CONTAINER && respelt && !isCompact(bytes, start, end)) end = REWRITE;
    else if (kind === Found.ESCAPED_STRING && !quoted) end = REWRITE;

    let text: string | null | undefined;
    if (kind === Found.NOTHING || (kind === Found.NULL && !nullAsText)) text = null;
    else if (kind === Found.UNKNOWN) text = general(row);
    else if (end === REWRITE) text = unquotedText(locatedNode(bytes, located, row), bytes);

    if (text === null) (nulls ??= newBytes(length))[row] = 1;
    else if (text !== undefined) (rewritten ??= new Array<string | undefined>(length))[row] = text;
    else {
      starts[row] = start;
      ends[row] = end;
    }
  }
  const ranges = textVector(bytes, starts, ends, nulls);
  return rewritten ? withRewritten(ranges, rewritten) : ranges;
}

/** Reads a value that was found, and so is known to be valid. */
export function locatedNode(bytes: Uint8Array, { starts, ends }: Located, row: number): JsonNode {
  return (readValue(bytes, starts[row], ends[row], STANDARD_SYNTAX) as { node: JsonNode }).node;
}

function withRewritten(ranges: TextVector, rewritten: readonly (string | undefined)[]): TextVector {
  const { bytes, starts, ends, length } = ranges;
  const offsets = newInts(length + 1);
  let joined = newBytes(length * 8);
  for (let row = 0, at = 0; row < length; row++) {
    const text = rewritten[row];
    joined = withRoom(joined, at + (text === undefined ? ends[row] - starts[row] : text.length * 3));
    if (text !== undefined) at = writeUtf8(text, joined, at);
    else for (let from = starts[row]; from < ends[row]; from++) joined[at++] = bytes[from];
    offsets[row + 1] = at;
  }
  return textVector(joined, offsets.subarray(0, length), offsets.subarray(1), ranges.nulls);
}

const REWRITE = -1;
/** A decimal of this many digits survives the way through a double. */
const EXACT_DIGITS = 15;

/** Where the number's text as Spark spells it ends, if it is the same but for trailing zeros; otherwise `REWRITE`. */
function respeltNumberEnd(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === B.MINUS ? start + 1 : start;
  let point = first;
  while (point < end && B.isDigit(bytes[point])) point++;
  if (point === end) return first > start && bytes[first] === B.ZERO ? REWRITE : end;
  for (let at = point; at < end; at++) if (B.isExponentMark(bytes[at])) return REWRITE;
  while (end > point + 2 && bytes[end - 1] === B.ZERO) end--;
  // Below 0.001 and from 10,000,000 on, a double is written with an exponent.
  const tiny =
    end > point + 4 &&
    bytes[first] === B.ZERO &&
    bytes[point + 1] === B.ZERO &&
    bytes[point + 2] === B.ZERO &&
    bytes[point + 3] === B.ZERO;
  return tiny || point - first > 7 || end - first - 1 > EXACT_DIGITS ? REWRITE : end;
}

const FOUR_BYTE_LEAD = 0xf0;

/** Whether valid JSON is surely as `unquotedText` would write it. */
function isCompact(bytes: Uint8Array, at: number, end: number): boolean {
  while (at < end) {
    const start = at++;
    const byte = bytes[start];
    if (byte === B.QUOTE) {
      for (; bytes[at] !== B.QUOTE; at++) if (bytes[at] === B.BACKSLASH || bytes[at] >= FOUR_BYTE_LEAD) return false;
      at++;
    } else if (byte === B.MINUS || B.isDigit(byte)) {
      while (B.isDigit(bytes[at]) || bytes[at] === B.POINT || B.isExponentMark(bytes[at])) at++;
      if (respeltNumberEnd(bytes, start, at) !== at) return false;
    } else if (byte <= B.SPACE) return false;
  }
  return true;
}
