/** Guesses where a record starts in the middle of an input, from how the first records are set apart. */
import * as B from './bytes.js';
import type { FrameState } from './framer.js';
import type { JsonOptions } from './options.js';
import { Scanner } from './scanner.js';
import { memorySource } from '../types/byte-source.js';

/** What stands around the opening brace of each record. */
export interface Boundary {
  readonly pattern: Uint8Array;
  /** Where the brace is in the pattern. */
  readonly brace: number;
  readonly state: FrameState;
}

const MAX_GAP = 64;

/** `undefined` if the head has no second object to learn from. */
export async function learnBoundary(head: Uint8Array, options: JsonOptions): Promise<Boundary | undefined> {
  const request = {
    options,
    infer: false,
    end: head.indexOf(B.OPEN_BRACE) + 1,
    giantBytes: Infinity,
    kernelBytes: Infinity,
  };
  const { stop, objects } = await new Scanner(() => memorySource(head), request).run();
  const start = stop.offset;
  const previousEnd = head.lastIndexOf(B.CLOSE_BRACE, start);
  if (objects === 0 || head[start] !== B.OPEN_BRACE || start - previousEnd > MAX_GAP) return undefined;
  const lineBreak = head.lastIndexOf(B.LINE_FEED, start);
  // Records on lines of their own are known by their indent. Others need their first key too.
  const keyEnd = head.indexOf(B.QUOTE, head.indexOf(B.QUOTE, start) + 1);
  const [from, to] =
    lineBreak > previousEnd ? [lineBreak, start] : [previousEnd, Math.max(start, Math.min(keyEnd, start + MAX_GAP))];
  return { pattern: head.slice(from, to + 1), brace: start - from, state: stop.state };
}

/** The offset of a likely start of a record, or -1. */
export function findBoundary(bytes: Uint8Array, { pattern, brace }: Boundary): number {
  for (let at = bytes.indexOf(pattern[0]); at >= 0; at = bytes.indexOf(pattern[0], at + 1)) {
    if (!pattern.every((byte, i) => bytes[at + i] === byte)) continue;
    const closing = pattern[0] === B.LINE_FEED ? -1 : enclosingEnd(bytes, at + brace);
    if (closing < 0) return at + brace;
    at = closing;
  }
  return -1;
}

/** Where the array or object ends that holds the value at `start`; -1 if that is not in sight, as for a record. */
function enclosingEnd(bytes: Uint8Array, start: number): number {
  for (let at = start, depth = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === B.QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== B.QUOTE; at++) if (bytes[at] === B.BACKSLASH) at++;
    } else if (byte === B.OPEN_BRACE || byte === B.OPEN_BRACKET) depth++;
    else if ((byte === B.CLOSE_BRACE || byte === B.CLOSE_BRACKET) && --depth < 0) return at;
  }
  return -1;
}
