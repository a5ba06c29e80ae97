/**
 * Outlines a giant object without holding it. Its parts are the long arrays, and the objects with enough keys to be
 * maps, that are reached through objects alone. Each is cut at commas into slices; the rest is kept with them emptied.
 */
import { withRoom } from '../vectors/allocate.js';
import * as B from './bytes.js';
import { MAX_DEPTH } from './faults.js';
import { topLevelKeys, type JsonOptions } from './options.js';
import { MAX_RECORD_BYTES, type Window } from './window.js';

export interface GiantPart {
  readonly kind: 'array' | 'object';
  /** Where its opening bracket is in the rest. */
  readonly at: number;
  /** The offsets in the input of its opening bracket, the commas between its slices, and its closing bracket. */
  readonly cuts: number[];
  /** The keys that lead to it; none if a later key of the same name hides it. */
  path?: readonly string[];
}

export interface GiantRecord {
  readonly start: number;
  readonly end: number;
  readonly rest: Uint8Array;
  readonly parts: readonly GiantPart[];
}

/** The elements or members between two cuts. The bytes are valid until the slicer goes on. */
export interface Slice {
  readonly part: GiantPart;
  readonly start: number;
  readonly bytes: Uint8Array;
  /** The comma or bracket after it; none if the input ended, or no cut came within the limit. */
  readonly next: number | undefined;
}

/** The offset in the input of an offset in the rest. */
export function inputOffset({ start, parts }: GiantRecord, inRest: number): number {
  const before = parts.filter(({ at }) => at < inRest);
  return before.reduce((offset, { cuts }) => offset + cuts[cuts.length - 1] - cuts[0] - 1, start + inRest);
}

/** Counts brackets and passes over strings. It checks nothing: the reader does that, on the slices and the rest. */
export class Slicer {
  private readonly start: number;
  private readonly parts: GiantPart[] = [];
  private rest: Uint8Array = new Uint8Array(0);
  private restLength = 0;
  /** The offset in the input of the next byte to look at. */
  private cursor: number;
  /** How many brackets are open inside the part that is being sliced. */
  private depth = 0;

  /** The object starts at the window's position. */
  constructor(
    private readonly window: Window,
    private readonly options: JsonOptions,
    private readonly sliceBytes: number,
  ) {
    this.cursor = this.start = window.offset;
  }

  /** What has been outlined so far. */
  get record(): GiantRecord {
    return { start: this.start, end: this.cursor, rest: this.rest.slice(0, this.restLength), parts: this.parts };
  }

  /** Ends with the window's position after the object, or early if the object does not end within the limits. */
  async *slices(): AsyncGenerator<Slice, void> {
    const { window } = this;
    const objects: { part: GiantPart; commas: number }[] = [];
    for (;;) {
      const stop = this.skip();
      this.keep(this.cursor);
      const object = objects[objects.length - 1];
      if (stop === B.OPEN_BRACE) objects.push({ part: this.newPart('object'), commas: 0 });
      else if (stop === B.OPEN_BRACKET) {
        if (!(yield* this.slice(this.newPart('array')))) return;
      } else if (stop === B.COMMA) {
        if (!this.isMap(object.part, ++object.commas)) continue;
        yield this.takeBack(object.part);
        if (!(yield* this.slice(object.part))) return;
      } else if (stop !== undefined) {
        objects.pop();
        if (objects.length === 0) return;
      } else if (this.exhausted(this.restLength)) return this.keep(window.base + window.length);
      else await window.fill();
      // What follows in a record this deep would only be refused by the reader.
      if (objects.length > MAX_DEPTH) return;
    }
  }

  /** For the bracket that has just been kept. */
  private newPart(kind: GiantPart['kind']): GiantPart {
    return { kind, at: this.restLength - 1, cuts: [this.cursor - 1] };
  }

  private isMap({ at }: GiantPart, commas: number): boolean {
    if (commas <= (at === 0 ? topLevelKeys(this.options) : this.options.maxKeys)) return false;
    const holdsPart = this.parts.length > 0 && this.parts[this.parts.length - 1].at > at;
    return this.restLength - at > this.sliceBytes && !holdsPart;
  }

  /** Makes the members that have been kept, up to the comma after them, the first slice of their object. */
  private takeBack(part: GiantPart): Slice {
    const bytes = this.rest.subarray(part.at + 1, this.restLength - 1);
    this.restLength = part.at + 1;
    this.parts.push(part);
    part.cuts.push(this.cursor - 1);
    return { part, start: part.cuts[0] + 1, bytes, next: B.COMMA };
  }

  /** Slices up to the part's closing bracket, which is left for the rest, and tells whether there is one. */
  private async *slice(part: GiantPart): AsyncGenerator<Slice, boolean> {
    const { window } = this;
    for (;;) {
      const stop = this.skip(window.offset + this.sliceBytes);
      if (stop === undefined && !this.exhausted(0)) {
        await window.fill();
        continue;
      }
      const closed = stop !== undefined && stop !== B.COMMA;
      if (closed && part.cuts.length === 1) return true;
      if (part.cuts.length === 1) this.parts.push(part);
      const end = stop === undefined ? window.length : this.cursor - 1 - window.base;
      part.cuts.push(window.base + end);
      yield {
        part,
        start: window.offset,
        bytes: window.bytes.subarray(window.position, end),
        next: stop,
      };
      if (stop === undefined) return false;
      window.position = closed ? end : end + 1;
      if (!closed) continue;
      // The loop over the objects meets the closing brace itself.
      if (part.kind === 'object') this.cursor--;
      return true;
    }
  }

  private exhausted(held: number): boolean {
    return this.window.ended || held + this.window.pending >= MAX_RECORD_BYTES;
  }

  /** Moves the bytes from the window's position up to an offset into the rest. */
  private keep(offset: number): void {
    const { window } = this;
    const bytes = window.bytes.subarray(window.position, offset - window.base);
    this.rest = withRoom(this.rest, this.restLength + bytes.length);
    this.rest.set(bytes, this.restLength);
    this.restLength += bytes.length;
    window.position += bytes.length;
  }

  /**
   * Moves the cursor past the next bracket or comma, and gives it. Inside a part, for which `cutFrom` is given, only
   * its closing bracket counts, and a comma of its own from that offset on.
   */
  private skip(cutFrom?: number): number | undefined {
    const { bytes, length, base } = this.window;
    const { allowSingleQuotes, allowComments } = this.options;
    const inPart = cutFrom !== undefined;
    const firstCut = inPart ? Math.min(cutFrom - base, length) | 0 : 0;
    let { depth } = this;
    let at = (this.cursor - base) | 0;
    let stop: number | undefined;
    while (at < length && stop === undefined) {
      const byte = bytes[at];
      let next = at + 1;
      if (byte === B.QUOTE || (byte === B.APOSTROPHE && allowSingleQuotes)) {
        while (next < length && bytes[next] !== byte) next += bytes[next] === B.BACKSLASH ? 2 : 1;
        if (next++ >= length) break;
      } else if (byte === B.COMMA) {
        if (at >= firstCut && depth === 0) stop = byte;
      } else if (byte === B.OPEN_BRACE || byte === B.OPEN_BRACKET) {
        if (inPart) depth++;
        else stop = byte;
      } else if (byte === B.CLOSE_BRACE || byte === B.CLOSE_BRACKET) {
        if (depth === 0) stop = byte;
        else depth--;
      } else if (byte === B.SLASH && allowComments) {
        next = commentEnd(bytes, at, length);
        if (next >= length) break;
      }
      at = next;
    }
    this.depth = depth;
    this.cursor = base + at;
    return stop;
  }
}

function commentEnd(bytes: Uint8Array, start: number, length: number): number {
  let at = start + 2;
  if (bytes[start + 1] === B.SLASH) {
    while (at < length && bytes[at] !== B.LINE_FEED && bytes[at] !== B.RETURN) at++;
    return at;
  }
  if (bytes[start + 1] !== B.STAR) return start + 1;
  while (at < length && (bytes[at] !== B.STAR || bytes[at + 1] !== B.SLASH)) at++;
  return at + 2;
}
