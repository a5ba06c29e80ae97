/**
 * Cuts the input into records, whatever its layout: values one after another, or the elements of top-level arrays.
 * When the window does not hold enough to decide, the answer is 'more', and the same call is made again after a read.
 */
import * as B from './bytes.js';
import { CAUSES, type JsonFault } from './faults.js';
import { faultInElement, faultInLine, hasElement, readShort } from './lookahead.js';
import type { ArrayNode, JsonNode } from './node.js';
import type { JsonOptions } from './options.js';
import { doomedContainers, readValue } from './reader.js';
import { badRecordEnd, indentOf, isLineBreak, MORE, skipSpace } from './recovery.js';
import { MAX_COMMENT_BYTES } from './repair.js';
import { prefixedRecord, repairRecord, type Origin, type Salvaged } from './salvage.js';
import { skipComments, skipWrapper, WRAPPED } from './surroundings.js';
import type { Window } from './window.js';

/** Where the framing stands, as plain data. */
export interface FrameState {
  /** At the top level, or in a top-level array: before an element, after a good one, or after a bad one. */
  place: 'top' | 'element' | 'separator' | 'damaged';
  /** The array's first element is on the line of its bracket. */
  inline: boolean;
  /** The array's first element is an object. */
  objects: boolean;
}

export const TOP_LEVEL: Readonly<FrameState> = { place: 'top', inline: false, objects: false };

/** Something wrong at an offset of the input. */
export interface Fault {
  readonly offset: number;
  readonly cause: string;
  /** In a pass over a run of inputs: which of them the offset belongs to. */
  readonly part?: number;
}

/** Nodes and ranges point into the window, unless an origin says otherwise. */
export type Frame =
  | { readonly frame: 'value'; readonly node: JsonNode; readonly origin?: Origin }
  /** A short top-level array without objects: values, or one bad record, as the rest of the input decides. */
  | { readonly frame: 'list'; readonly node: ArrayNode; readonly origin?: Origin }
  | { readonly frame: 'bad'; readonly start: number; readonly end: number; readonly fault: Fault };

const RECORD_SEPARATOR = 0x1e;
/** Up to a fault this near, the lines after a torn one are cheap to read again. */
const NEAR_FAULT = 64;

const TORN = 'The record breaks off before its closing bracket. Check that it was written completely.';
const COMMENT = 'JSON allows no comments.';
const OPEN_ARRAY = 'The array is cut off before its closing `]`. Check that the input is complete.';

export class Framer {
  readonly state: FrameState;
  /** How many top-level arrays have been unwrapped. */
  arrays = 0;
  /** Looking ahead may meet a comment twice. */
  private lastRepair = -1;
  /** Whether nothing but blanks and comments came yet. */
  private isFirst: boolean;
  /** The offset of the comma before the next element. */
  private comma = 0;
  private cutOffReported = false;
  /** Torn lines in a row read as if nested. Those that the last fault has ruled out are not read again. Offsets are the input's. */
  private doomed: { readonly starts: ReadonlySet<number>; readonly fault: JsonFault } | undefined;

  constructor(
    private readonly window: Window,
    private readonly options: JsonOptions,
    state: FrameState,
    /** Whether a top-level array is one record. Otherwise its elements are the records. */
    private readonly keepsArrays = false,
    /** The records that were repaired, and the comments, commas and wrappers that were passed over between records. */
    readonly repairs: { count: number; first?: Fault } = { count: 0 },
  ) {
    this.state = { ...state };
    this.isFirst = state === TOP_LEVEL;
  }

  /** Moves the window's position to the start of the next record. A fault on the way costs no record. */
  toRecord(): 'record' | 'more' | 'end' | Fault {
    const { window, state } = this;
    for (;;) {
      window.position = skipSpace(window, window.position);
      const at = this.skipComments(window.position);
      if (at === MORE) return 'more';
      window.position = at;
      if (at === window.length) return window.ended ? this.atEnd() : 'more';
      const outcome = state.place === 'top' ? this.atTopLevel(at) : this.inArray(at);
      if (outcome !== 'more') this.isFirst = false;
      if (outcome) return outcome;
    }
  }

  /** Takes the record at the position. `known` is its fault, if that has been found already. */
  take(known?: JsonFault): Frame | 'more' {
    const { window, options } = this;
    const top = this.state.place === 'top';
    const prefixed = top && options.prefix ? prefixedRecord(window, options) : undefined;
    if (prefixed) return this.salvage(prefixed);
    const read = known ?? this.doomedFault() ?? readValue(window.bytes, window.position, window.length, options);
    if ('fault' in read) {
      const repaired = options.repair === 'off' ? undefined : repairRecord(window, read, !top, options);
      return repaired ? this.salvage(repaired) : this.reject(read);
    }
    const { node } = read;
    if (node.kind !== 'object') {
      const fault = top ? faultInLine(window, node, options) : faultInElement(window, node);
      if (fault) return this.reject(fault);
    }
    return this.frameOf(node);
  }

  private frameOf(node: JsonNode, origin?: Origin): Frame {
    this.window.position = (origin ?? node).end;
    this.passed();
    if (this.state.place !== 'top' || node.kind !== 'array' || !this.unwraps()) return { frame: 'value', node, origin };
    this.arrays++;
    return { frame: 'list', node, origin };
  }

  private salvage(found: Salvaged | 'more'): Frame | 'more' {
    if (found === 'more') return found;
    if (found.repaired) this.noteRepair(this.window.base + found.repaired.offset, found.repaired.fault);
    return this.frameOf(found.node, found.origin);
  }

  private noteRepair(offset: number, cause: string): void {
    if (offset <= this.lastRepair) return;
    this.lastRepair = offset;
    this.repairs.count++;
    this.repairs.first ??= { offset, cause };
  }

  /** Notes that the position has been moved to the end of a good record. */
  passed(): void {
    if (this.state.place !== 'top') this.state.place = 'separator';
  }

  private doomedFault(): JsonFault | undefined {
    const { doomed, window } = this;
    if (!doomed?.starts.has(window.offset)) return undefined;
    return { ...doomed.fault, offset: doomed.fault.offset - window.base };
  }

  private noteDoomed(fault: JsonFault): void {
    const { bytes, position, length, base } = this.window;
    const starts = doomedContainers(bytes, position, length, this.options).map((start) => base + start);
    this.doomed = { starts: new Set(starts), fault: { ...fault, offset: base + fault.offset } };
  }

  private unwraps(): boolean {
    return !this.keepsArrays && this.options.singleVariantColumn === undefined;
  }

  private skipComments(from: number): number {
    const { window, options } = this;
    const skips = options.allowComments || options.repair !== 'off';
    if (!skips || from === window.length || window.bytes[from] !== B.SLASH) return from;
    const at = skipComments(window, from, options.allowComments ? Infinity : MAX_COMMENT_BYTES);
    // More comments may follow, and count as the same repair.
    if (at === window.length && !window.ended) return MORE;
    if (at > from && !options.allowComments) this.noteRepair(window.base + from, COMMENT);
    return at;
  }

  private atEnd(): 'end' | Fault {
    const { state, window } = this;
    const open = state.place === 'element' || state.place === 'separator';
    state.place = 'top';
    const cause = this.reportCutOff() ?? (open ? OPEN_ARRAY : undefined);
    return cause === undefined ? 'end' : { offset: window.offset, cause };
  }

  private reportCutOff(): string | undefined {
    if (this.cutOffReported) return undefined;
    this.cutOffReported = true;
    return this.window.source?.cutOff;
  }

  /** These steps give nothing when they have moved on and the search goes on. */
  private atTopLevel(at: number): 'record' | 'more' | undefined {
    const { window } = this;
    const { bytes } = window;
    const byte = bytes[at];
    if (byte === B.OPEN_BRACE) return 'record';
    const prefixed = byte === B.OPEN_BRACKET && this.options.prefix && prefixedRecord(window, this.options);
    if (prefixed) return prefixed === 'more' ? prefixed : 'record';
    if (byte === B.OPEN_BRACKET && this.unwraps()) return this.atBracket(at);
    if (byte === RECORD_SEPARATOR || (byte === B.COMMA && indentOf(window, at) < 0)) window.position++;
    // Files that were joined keep their byte-order marks.
    else if (byte === 0xef && at + 2 < window.length && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) {
      window.position += 3;
    } else return this.options.repair === 'off' ? 'record' : this.atWrapper(at);
    return undefined;
  }

  private atWrapper(at: number): 'record' | 'more' | undefined {
    const { window } = this;
    const end = skipWrapper(window, at, this.isFirst, this.options);
    if (end === MORE || end === at) return end === MORE ? 'more' : 'record';
    this.noteRepair(window.offset, WRAPPED);
    window.position = end;
    return undefined;
  }

  /** Enters the array, unless it is a short list or a line of text such as `[info] ready`. */
  private atBracket(at: number): 'record' | 'more' | undefined {
    const { window, state } = this;
    const { bytes, length } = window;
    const first = this.skipComments(skipSpace(window, at + 1));
    if (first === MORE || (first === length && !window.ended)) return 'more';
    if (first === length) return 'record';
    const inline = !bytes.subarray(at, first).some(isLineBreak);
    const objects = bytes[first] === B.OPEN_BRACE;
    const whole = objects ? 'long' : readShort(window, at, this.options);
    if (whole === 'more') return whole;
    if (whole !== 'long') {
      const streams =
        'node' in whole
          ? (whole.node as ArrayNode).items.some((item) => item.kind === 'object')
          : !inline || hasElement(window, first, whole.offset, this.options);
      if (!streams) return 'record';
    }
    window.position = first;
    this.arrays++;
    Object.assign(state, { place: 'element', inline, objects });
    return undefined;
  }

  private inArray(at: number): 'record' | Fault | undefined {
    const { window, state } = this;
    const { place } = state;
    const byte = window.bytes[at];
    const { offset } = window;
    if (byte === B.COMMA || byte === B.CLOSE_BRACKET) {
      window.position++;
      state.place = byte === B.COMMA ? 'element' : 'top';
      const { comma } = this;
      this.comma = offset;
      if (place !== 'element') return undefined;
      if (byte === B.COMMA) return { offset, cause: 'Two commas have no value between them. Remove one.' };
      if (this.options.repair === 'off') return { offset: comma, cause: CAUSES.trailingComma };
      this.noteRepair(comma, CAUSES.trailingComma);
      return undefined;
    }
    if (place === 'element' && byte !== B.OPEN_BRACKET) return 'record';
    // At the start of a line, a new array or record shows that the line of the last one was torn.
    const restarts = (byte === B.OPEN_BRACKET && state.objects) || (place === 'separator' && state.inline);
    if (restarts && indentOf(window, at) === 0) {
      state.place = 'top';
      const lineBreak = window.bytes[at - 2] === B.RETURN ? 2 : 1;
      return place === 'damaged' ? undefined : { offset: offset - lineBreak, cause: OPEN_ARRAY };
    }
    state.place = 'element';
    const startsValue = byte === B.OPEN_BRACE || byte === B.OPEN_BRACKET || byte === B.QUOTE || B.isDigit(byte);
    if (place !== 'separator' || !startsValue) return 'record';
    return { offset, cause: 'A comma is missing between two elements of the array.' };
  }

  private reject(found: JsonFault): Frame | 'more' {
    const { window, state } = this;
    const { bytes, position: start } = window;
    if (found.truncated && !window.ended) return 'more';
    const inArray = state.place !== 'top';
    const end = badRecordEnd(window, found.offset, inArray);
    if (end === MORE) return 'more';
    if (found.offset > end + NEAR_FAULT && !this.doomed?.starts.has(window.offset)) this.noteDoomed(found);
    const fault = { offset: window.base + Math.min(found.offset, end), cause: this.causeOf(found, end) };
    const indent = indentOf(window, start);
    if (inArray) {
      const torn = end < window.length && isLineBreak(bytes[end]) && bytes[end - 1] !== B.CLOSE_BRACE;
      state.place = torn && state.inline && indent < 0 ? 'top' : 'damaged';
    }
    window.position = end;
    return { frame: 'bad', start: inArray ? start : start - Math.max(indent, 0), end, fault };
  }

  /** The cause of a bad record that ends at `end`. */
  private causeOf({ fault, offset, truncated }: JsonFault, end: number): string {
    const { window } = this;
    if (truncated && skipSpace(window, end) === window.length) return this.reportCutOff() ?? fault;
    if (offset > end) return TORN;
    const encoding = window.source?.encoding;
    if (fault !== CAUSES.invalidUtf8 || encoding === undefined) return fault;
    return `The bytes are not valid ${encoding}. Name their encoding with the option \`encoding\`.`;
  }
}
