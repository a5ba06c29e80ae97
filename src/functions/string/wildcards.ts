/**
 * Matches UTF-8 bytes against a pattern of fixed pieces with anything between them, as LIKE has it. Each piece is
 * taken at the first place where it fits, so nothing is ever tried again.
 */
import { newBytes } from '../../vectors/allocate.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { BOOLEAN_NULL, booleanVector, type BooleanVector, type TextVector } from '../../vectors/vector.js';
import { isContinuation } from './code-points.js';

/** Literal texts, with any one character between each and the next. */
export type Piece = readonly string[];
export type ByteTest = (bytes: Uint8Array, start: number, end: number) => boolean;

const ANY = -1;
const WORD_BITS = 32;

class PieceMatcher {
  /** Bytes, and `ANY` for a whole character. */
  private readonly units: Int16Array;
  private readonly literal: boolean;
  private readonly words: number;
  /** What is read for each byte. */
  private readonly folded: Uint8Array;
  /** For each byte, a bit for each unit that it fits; the row after the last marks the `ANY` units. */
  private masks: Int32Array | undefined;

  constructor(
    piece: Piece,
    private readonly ignoreCase: boolean,
    private readonly checkTime: () => void,
  ) {
    const texts = piece.map(encodeUtf8);
    this.units = new Int16Array(texts.reduce((size, text) => size + text.length + 1, -1)).fill(ANY);
    let at = 0;
    for (const text of texts) {
      this.units.set(text, at);
      at += text.length + 1;
    }
    this.literal = piece.length === 1;
    this.words = Math.ceil(this.units.length / WORD_BITS);
    this.folded = foldTable(ignoreCase);
  }

  /** Where a match that begins at `start` ends, or -1. */
  matchForward(bytes: Uint8Array, start: number, end: number): number {
    const { units, folded } = this;
    let at = start;
    for (let i = 0; i < units.length; i++) {
      if (at === end) return -1;
      if (folded[bytes[at++]] === units[i]) continue;
      if (units[i] !== ANY) return -1;
      while (at < end && isContinuation(bytes[at])) at++;
    }
    return at;
  }

  /** Where a match that ends at `end` begins, or -1. */
  matchBackward(bytes: Uint8Array, start: number, end: number): number {
    const { units, folded } = this;
    let at = end;
    for (let i = units.length - 1; i >= 0; i--) {
      if (at === start) return -1;
      if (folded[bytes[--at]] === units[i]) continue;
      if (units[i] !== ANY) return -1;
      while (at > start && isContinuation(bytes[at])) at--;
    }
    return at;
  }

  /** Where the first match ends, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    if (end - start < this.units.length) return -1;
    const masks = (this.masks ??= this.buildMasks());
    if (this.words > 1) return this.findLong(masks, bytes, start, end);
    if (this.literal && this.units.length > 1) return this.findLiteral(masks, bytes, start, end);
    return this.findShort(masks, bytes, start, end);
  }

  private buildMasks(): Int32Array {
    const { units, words } = this;
    const masks = new Int32Array(257 * words);
    units.forEach((unit, i) => {
      const mark = (byte: number): number => (masks[byte * words + (i >> 5)] |= 1 << i);
      mark(unit === ANY ? 256 : unit);
      if (this.ignoreCase && unit >= 0x61 && unit <= 0x7a) mark(unit - 0x20);
    });
    if (this.literal) return masks;
    for (let byte = 0; byte < 256; byte++) {
      if (isContinuation(byte)) continue;
      for (let word = 0; word < words; word++) masks[byte * words + word] |= masks[256 * words + word];
    }
    return masks;
  }

  /** A literal of n bytes covers one in every n - 1 pairs of neighbours, so only those pairs are looked at. */
  private findLiteral(masks: Int32Array, bytes: Uint8Array, start: number, end: number): number {
    const stride = this.units.length - 1;
    for (let at = start + stride; at < end; at += stride) {
      let places = masks[bytes[at - 1]] & (masks[bytes[at]] >>> 1);
      while (places !== 0) {
        const place = 31 - Math.clz32(places);
        const after = this.matchForward(bytes, at - 1 - place, end);
        if (after >= 0) return after;
        places ^= 1 << place;
      }
    }
    return -1;
  }

  /** Shift-and: bit i of the state says that the first i + 1 units match up to here. */
  private findShort(masks: Int32Array, bytes: Uint8Array, start: number, end: number): number {
    const last = 1 << (this.units.length - 1);
    const any = masks[256];
    for (let at = start, state = 0; at < end; at++) {
      const byte = bytes[at];
      state = (((state << 1) | 1) & masks[byte]) | (isContinuation(byte) ? state & any : 0);
      if (state & last) return afterCharacter(bytes, at, end);
    }
    return -1;
  }

  /** The same, with a state of several words. */
  private findLong(masks: Int32Array, bytes: Uint8Array, start: number, end: number): number {
    const { words } = this;
    const last = 1 << (this.units.length - 1);
    const state = new Int32Array(words);
    for (let at = start; at < end; at++) {
      if ((at & 0x3ff) === 0) this.checkTime();
      const row = bytes[at] * words;
      const inside = isContinuation(bytes[at]);
      for (let word = 0, carry = 1; word < words; word++) {
        const before = state[word];
        state[word] = (((before << 1) | carry) & masks[row + word]) | (inside ? before & masks[256 * words + word] : 0);
        carry = before >>> 31;
      }
      if (state[words - 1] & last) return afterCharacter(bytes, at, end);
    }
    return -1;
  }
}

function afterCharacter(bytes: Uint8Array, inside: number, end: number): number {
  let at = inside + 1;
  while (at < end && isContinuation(bytes[at])) at++;
  return at;
}

const foldTables: Uint8Array[] = [];

function foldTable(ignoreCase: boolean): Uint8Array {
  const fold = (_: unknown, byte: number): number => (ignoreCase && byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);
  return (foldTables[Number(ignoreCase)] ??= Uint8Array.from({ length: 256 }, fold));
}

function isEmpty(piece: Piece): boolean {
  return piece.length === 1 && piece[0] === '';
}

/** With `ignoreCase`, the pieces are in lower case and the text's ASCII letters may be in either. */
export function wildcardTest(pieces: readonly Piece[], ignoreCase: boolean, checkTime: () => void): ByteTest {
  const matcher = (piece: Piece): PieceMatcher => new PieceMatcher(piece, ignoreCase, checkTime);
  const head = matcher(pieces[0]);
  if (pieces.length === 1) return (bytes, start, end) => head.matchForward(bytes, start, end) === end;
  const tail = matcher(pieces.at(-1)!);
  const middle = pieces
    .slice(1, -1)
    .filter((piece) => !isEmpty(piece))
    .map(matcher);
  if (middle.length === 1 && isEmpty(pieces[0]) && isEmpty(pieces.at(-1)!)) {
    const [only] = middle;
    return (bytes, start, end) => only.find(bytes, start, end) >= 0;
  }
  return (bytes, start, end) => {
    let at = head.matchForward(bytes, start, end);
    if (at < 0) return false;
    const limit = tail.matchBackward(bytes, at, end);
    if (limit < 0) return false;
    for (let i = 0; i < middle.length && at >= 0; i++) at = middle[i].find(bytes, at, limit);
    return at >= 0;
  };
}

export function testEach({ bytes, starts, ends, nulls, length }: TextVector, test: ByteTest): BooleanVector {
  const data = newBytes(length);
  for (let row = 0; row < length; row++) {
    data[row] = nulls !== null && nulls[row] ? BOOLEAN_NULL : test(bytes, starts[row], ends[row]) ? 1 : 0;
  }
  return booleanVector(data);
}

/** The masks of a piece take a kilobyte and more, so a longer pattern is matched as a string. */
export const MAX_KERNEL_PATTERN = 1024;
