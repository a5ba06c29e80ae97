/** Where a record with a syntax fault ends, judged by its brackets, its lines and their indentation. */
import { compareRanges } from '../types/compare.js';
import * as B from './bytes.js';
import { LOOK_BEHIND, type Window } from './window.js';

/** The answer when the bytes in the window do not tell yet. */
export const MORE = -1;

const LONGEST_OPENING = 64;

export function isLineBreak(byte: number): boolean {
  return byte === B.LINE_FEED || byte === B.RETURN;
}

function isIndent(byte: number): boolean {
  return byte === B.SPACE || byte === B.TAB;
}

function opens(byte: number): boolean {
  return byte === B.OPEN_BRACE || byte === B.OPEN_BRACKET;
}

function closes(byte: number): boolean {
  return byte === B.CLOSE_BRACE || byte === B.CLOSE_BRACKET;
}

/** Whether a value may come after this byte, inside an object or an array. */
function expectsValue(byte: number): boolean {
  return byte === B.COMMA || byte === B.COLON || byte === B.OPEN_BRACKET;
}

export function skipInLine({ bytes, length }: Window, from: number): number {
  while (from < length && isIndent(bytes[from])) from++;
  return from;
}

export function skipSpace({ bytes, length }: Window, from: number): number {
  while (from < length && B.isBlank(bytes[from])) from++;
  return from;
}

export function lineEnd({ bytes, length, ended }: Pick<Window, 'bytes' | 'length' | 'ended'>, from: number): number {
  while (from < length && !isLineBreak(bytes[from])) from++;
  return from < length || ended ? from : MORE;
}

/** How many blanks stand between the start of the line and this byte; -1 when there is something else. */
export function indentOf({ bytes }: Window, at: number): number {
  let start = at;
  while (start > 0 && at - start < LOOK_BEHIND && isIndent(bytes[start - 1])) start--;
  return start === 0 || at - start === LOOK_BEHIND || isLineBreak(bytes[start - 1]) ? at - start : -1;
}

/** The end of the bad record at the window's position, whose parse stopped at `fault`; or `MORE`. */
export function badRecordEnd(window: Window, fault: number, inArray: boolean): number {
  const { bytes, length, position: start } = window;
  if (!inArray && bytes[start] !== B.OPEN_BRACE) return lineEnd(window, start);
  const lines = new Continuation(window, fault);
  const opening = inArray ? openingLength(window) : 0;
  const open: number[] = [];
  let inString = false;
  for (let i = start; i < length; i++) {
    const byte = bytes[i];
    if (isLineBreak(byte)) {
      if (open.length === 0) return i;
      const next = skipSpace(window, i);
      if (next === length) return window.ended ? i : MORE;
      if (!lines.continues(i, next, inString)) return i;
      inString = false;
      i = next - 1;
    } else if (byte === B.COMMA && (inString || open.at(-1) === B.OPEN_BRACE)) {
      // An object cannot start here. If one does, and starts as this element did, it is the next element.
      if (opening === 0 || i < fault - LONGEST_OPENING) continue;
      const next = skipInLine(window, i + 1);
      if (next + opening > length && !window.ended) return MORE;
      if (next + opening > length) continue;
      if (compareRanges(bytes, start, start + opening, bytes, next, next + opening) === 0) return i;
    } else if (byte === B.QUOTE) inString = !inString;
    else if (inString) {
      if (byte === B.BACKSLASH && !isLineBreak(bytes[i + 1])) i++;
    } else if (opens(byte)) open.push(byte);
    else if (open.length === 0) {
      if (inArray && i > start && (byte === B.COMMA || byte === B.CLOSE_BRACKET)) return i;
    } else if (closes(byte)) {
      // A brace also closes the arrays that were left open inside its object.
      if (byte === B.CLOSE_BRACE) while (open.length > 1 && open.at(-1) === B.OPEN_BRACKET) open.pop();
      if (byte === B.CLOSE_BRACE || open.at(-1) === B.OPEN_BRACKET) open.pop();
      if (open.length > 0 || i < fault) continue;
      const next = skipInLine(window, i + 1);
      if (next < length && bytes[next] === B.OPEN_BRACE) return i + 1;
    }
  }
  return window.ended ? length : MORE;
}

/** The length of an object's text up to the end of its first key; 0 for anything else. */
function openingLength({ bytes, length, position }: Window): number {
  if (bytes[position] !== B.OPEN_BRACE) return 0;
  const head = bytes.subarray(position, Math.min(length, position + LONGEST_OPENING));
  const first = head.indexOf(B.QUOTE);
  return first < 0 ? 0 : head.indexOf(B.QUOTE, first + 1) + 1;
}

/** Tells the further lines of a broken document from the records that follow a torn line. */
class Continuation {
  private readonly indent: number;
  private second = true;
  /** A document on several lines that has no indentation to go by. */
  private flat = false;

  constructor(
    private readonly window: Window,
    private readonly fault: number,
  ) {
    this.indent = Math.max(0, indentOf(window, window.position));
  }

  /** Whether the line whose first byte is at `next`, after the break at `lineBreak`, belongs to the record. */
  continues(lineBreak: number, next: number, inString: boolean): boolean {
    const { bytes } = this.window;
    const byte = bytes[next];
    const deeper = indentOf(this.window, next) > this.indent;
    if (this.second) {
      this.second = false;
      const last = bytes[lineBreak - 1];
      const goesOn = byte === B.QUOTE ? last === B.OPEN_BRACE || expectsValue(last) : byte === B.COMMA || closes(byte);
      this.flat = !deeper && !inString && goesOn;
      return this.flat || (deeper && (byte !== B.OPEN_BRACE || next < this.fault));
    }
    if (deeper || !opens(byte)) return true;
    return this.flat && (next < this.fault || expectsValue(bytes[lineBreak - 1]));
  }
}
