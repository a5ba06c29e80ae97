/** Finds the record in text that the strict reader refuses: by repairing it, or by parting it from a prefix. */
import * as B from './bytes.js';
import type { JsonFault } from './faults.js';
import type { JsonNode } from './node.js';
import type { JsonOptions } from './options.js';
import { readValue } from './reader.js';
import { indentOf, isLineBreak, lineEnd, MORE, skipInLine } from './recovery.js';
import { mayRepair, repairValue } from './repair.js';
import { findPrefixedObject } from './surroundings.js';
import type { Window } from './window.js';

/** Where a salvaged record stands in the window. */
export interface Origin {
  readonly start: number;
  readonly end: number;
  /** What its node points into: the window's bytes, or the repaired text. */
  readonly bytes: Uint8Array;
  /** Where the text before it on its line starts. */
  readonly prefix?: number;
}

export interface Salvaged {
  readonly node: JsonNode;
  readonly origin: Origin;
  /** The first fault, if the record was repaired. */
  readonly repaired?: JsonFault;
}

type Outcome = Salvaged | 'more' | undefined;

/** The record at the window's position, which has this fault. */
export function repairRecord(window: Window, fault: JsonFault, inArray: boolean, options: JsonOptions): Outcome {
  const { bytes, length, ended, position: start } = window;
  // A word alone on a line is text.
  const isContainer = bytes[start] === B.OPEN_BRACE || bytes[start] === B.OPEN_BRACKET;
  if (!(inArray || isContainer) || !mayRepair(bytes, length, fault)) return undefined;
  const read = repairValue(bytes, start, length, options);
  if ('fault' in read) return read.truncated && !ended ? 'more' : undefined;
  const next = skipInLine(window, read.end);
  if (next === length && !ended) return 'more';
  if (next < length && !mayFollow(bytes[next], inArray)) return undefined;
  return { node: read.node, origin: { start, end: read.end, bytes: read.bytes }, repaired: fault };
}

/** A line that goes on with words only mentions what it starts with. */
function mayFollow(byte: number, inArray: boolean): boolean {
  return isLineBreak(byte) || (inArray ? ',]/' : ',;/`{').includes(String.fromCharCode(byte));
}

/** The object that ends the line at the window's position. */
export function prefixedRecord(window: Window, options: JsonOptions): Outcome {
  const { bytes, position } = window;
  const indent = indentOf(window, position);
  if (indent < 0) return undefined;
  const limit = lineEnd(window, position);
  if (limit === MORE) return 'more';
  const start = findPrefixedObject(window, position, limit);
  if (start <= position) return undefined;
  const strict = readValue(bytes, start, limit, options);
  const repaired = 'fault' in strict && options.repair !== 'off' ? strict : undefined;
  const read = repaired ? repairValue(bytes, start, limit, options) : { bytes, ...strict };
  if ('fault' in read || skipInLine(window, read.end) < limit) return undefined;
  return { node: read.node, origin: { start, end: read.end, bytes: read.bytes, prefix: position - indent }, repaired };
}
