/** Looks past a value, or into an array, to tell JSON from text that starts like it. */
import * as B from './bytes.js';
import { CAUSES, unexpected, type JsonFault } from './faults.js';
import type { JsonNode } from './node.js';
import type { JsonOptions } from './options.js';
import { readValue } from './reader.js';
import { indentOf, isLineBreak, skipInLine, skipSpace } from './recovery.js';
import type { Window } from './window.js';

/** How far ahead the framing looks to tell a line of JSON from a line of text that starts like one. */
const SHORT_LINE = 64 * 1024;
const VALUES_CHECKED = 8;
const TEXT_LINE = 'The line starts with a JSON value, but goes on with text that is not JSON.';

/** Whether a value and a comma stand at `start`, before the fault. */
export function hasElement(window: Window, start: number, fault: number, options: JsonOptions): boolean {
  const first = readValue(window.bytes, start, fault, options);
  const next = 'node' in first ? skipSpace(window, first.end) : window.length;
  return next < window.length && window.bytes[next] === B.COMMA;
}

export function readShort(
  window: Window,
  at: number,
  options: JsonOptions,
): { node: JsonNode; end: number } | JsonFault | 'long' | 'more' {
  const { bytes, length, ended } = window;
  const read = readValue(bytes, at, Math.min(length, at + SHORT_LINE), options);
  if ('node' in read || !read.truncated) return read;
  return length >= at + SHORT_LINE ? 'long' : ended ? read : 'more';
}

/** A line that starts with a scalar or a list is JSON only if it goes on as JSON: `200 OK` is text. */
export function faultInLine(window: Window, node: JsonNode, options: JsonOptions): JsonFault | undefined {
  const { bytes, length, ended } = window;
  const unfinished = ended ? undefined : { fault: CAUSES.cutOff, offset: length, truncated: true };
  if (indentOf(window, node.start) < 0) return node.end === length ? unfinished : undefined;
  for (let [end, count] = [node.end, 0]; count < VALUES_CHECKED; count++) {
    const at = skipInLine(window, end);
    if (at === length) return unfinished;
    const byte = bytes[at];
    if (isLineBreak(byte) || (byte === B.SLASH && options.allowComments)) break;
    if (node.kind === 'array' && options.repair !== 'off' && ';/`'.includes(String.fromCharCode(byte))) break;
    if (byte === B.COMMA && node.kind === 'array') break;
    const next = readShort(window, at, options);
    if (next === 'long') break;
    if (next === 'more') return unfinished;
    if ('fault' in next || (at === end && byte === B.MINUS)) return { fault: TEXT_LINE, offset: at, truncated: false };
    end = next.end;
  }
  return undefined;
}

/** A number that touches the end of the input may have lost digits, and one that touches text is no number. */
export function faultInElement(window: Window, node: JsonNode): JsonFault | undefined {
  const { bytes, length, ended } = window;
  const number = node.kind === 'integer' || node.kind === 'fraction';
  if (node.end === length) return number || !ended ? unexpected(bytes, length, length, ']') : undefined;
  const next = bytes[node.end];
  const delimited = B.isBlank(next) || next === B.COMMA || next === B.CLOSE_BRACKET || next === B.SLASH;
  return delimited || node.kind === 'array' ? undefined : unexpected(bytes, node.end, length, ']');
}
