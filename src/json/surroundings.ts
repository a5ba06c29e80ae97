/** Recognises text that stands around JSON: comments, the wrapper of a whole document, and the prefix of a log line. */
import { indexOfBytes } from '../types/bytes.js';
import { decodeUtf8 } from '../types/utf8.js';
import * as B from './bytes.js';
import type { JsonSyntax } from './options.js';
import { readValue } from './reader.js';
import { lineEnd, MORE, skipSpace } from './recovery.js';
import { repairValue } from './repair.js';
import type { Window } from './window.js';

const LONGEST_WRAPPER = 256;
/** A value that is no longer than this is checked to be all that its assignment holds. */
const SHORT_DOCUMENT = 64 * 1024;

const FENCE = /^(?:`{3,}|~{3,})[\w-]*[ \t]*$/;
/** A fence on the line of the document, and the guard against cross-site inclusion. */
const OPENER = /^(?:`{3,}(?:json\w*)?[ \t]*(?=[{[])|\)\]\}',?)/i;
const ASSIGNMENT =
  /^(?:(?:export )?(?:var|let|const) [\w$]+|window(?:\.[\w$]+)+|module\.exports)[ \t]*=[ \t]*(?=[{[]|$)/;

const COMMENT_CLOSER = Uint8Array.of(B.STAR, B.SLASH);
const FIRST_BYTES = new Set([...'`~;)velcwm'].map((character) => character.charCodeAt(0)));

export const WRAPPED = 'Text stands around the JSON.';

/** Passes over comments and the blanks after them, or gives `MORE`. An open or longer `/*` is no comment. */
export function skipComments(window: Window, at: number, maxBytes: number): number {
  const { bytes, length, ended } = window;
  while (at < length && bytes[at] === B.SLASH) {
    if (at + 1 === length) return ended ? at : MORE;
    let end = at;
    if (bytes[at + 1] === B.SLASH) end = lineEnd(window, at);
    else if (bytes[at + 1] === B.STAR) {
      const closer = indexOfBytes(bytes.subarray(0, Math.min(length, at + maxBytes)), COMMENT_CLOSER, at + 2);
      end = closer >= 0 ? closer + 2 : ended || length >= at + maxBytes ? at : MORE;
    }
    if (end === MORE || end === at) return end;
    at = skipSpace(window, end);
  }
  return at;
}

/** The end of the wrapper at `at`; `at` itself if there is none; or `MORE`. `isFirst` says that no record came yet. */
export function skipWrapper(window: Window, at: number, isFirst: boolean, syntax: JsonSyntax): number {
  const { bytes, length, ended } = window;
  if (!FIRST_BYTES.has(bytes[at]) || (!isFirst && B.isWordByte(bytes[at]))) return at;
  if (bytes[at] === B.SEMICOLON) {
    const closes = bytes[at - 1] === B.CLOSE_BRACE || bytes[at - 1] === B.CLOSE_BRACKET;
    return closes ? ifNothingFollows(window, at + 1, at + 1, at) : at;
  }
  const end = lineEnd(
    { bytes, length: Math.min(length, at + LONGEST_WRAPPER), ended: ended || length >= at + LONGEST_WRAPPER },
    at,
  );
  if (end === MORE) return MORE;
  const line = decodeUtf8(bytes, at, end);
  if (FENCE.test(line)) return end;
  if (!isFirst) return at;
  const assignment = ASSIGNMENT.exec(line)?.[0];
  return assignment
    ? skipAssignment(window, at, at + assignment.length, syntax)
    : at + (OPENER.exec(line)?.[0].length ?? 0);
}

/** A line of a script or a log may start so too, but then something follows the value. */
function skipAssignment(window: Window, at: number, after: number, syntax: JsonSyntax): number {
  const { bytes, length, ended } = window;
  const start = skipSpace(window, after);
  if (start === length) return ended ? at : MORE;
  if (bytes[start] !== B.OPEN_BRACE && bytes[start] !== B.OPEN_BRACKET) return at;
  const limit = Math.min(length, start + SHORT_DOCUMENT);
  const strict = readValue(bytes, start, limit, syntax);
  const read = 'fault' in strict ? repairValue(bytes, start, limit, syntax) : strict;
  if ('fault' in read) return !read.truncated ? at : limit === start + SHORT_DOCUMENT || ended ? after : MORE;
  return ifNothingFollows(
    window,
    read.end < length && bytes[read.end] === B.SEMICOLON ? read.end + 1 : read.end,
    after,
    at,
  );
}

function ifNothingFollows(window: Window, from: number, then: number, otherwise: number): number {
  return skipSpace(window, from) < window.length ? otherwise : window.ended ? then : MORE;
}

/**
 * In a line from `start` to `end`: where an object with a quoted key starts, or -1. Only the first counts, and only
 * if the text before it is not JSON that holds it, so that a part of a torn record never passes for a record.
 */
export function findPrefixedObject(window: Window, start: number, end: number): number {
  const line = window.bytes.subarray(0, end);
  for (let at = line.indexOf(B.OPEN_BRACE, start); at >= 0; at = line.indexOf(B.OPEN_BRACE, at + 1)) {
    const next = line[skipSpace(window, at + 1)];
    if (next !== B.QUOTE && next !== B.APOSTROPHE) continue;
    return /(?:\[|["']\s*:|[\]}]\s*,)\s*$/.test(decodeUtf8(line, Math.max(start, at - 16), at)) ? -1 : at;
  }
  return -1;
}
