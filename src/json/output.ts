/** A growing buffer that JSON scalars are written into as bytes, with no strings on the common paths. */
import { viewOf, withRoom } from '../vectors/allocate.js';
import { escapeJsonUnit, floatingJson } from '../types/json-text.js';
import { writeUtf8 } from '../types/utf8.js';
import { BACKSLASH, MINUS, POINT, QUOTE, SPACE, specialBytes, ZERO } from './bytes.js';

/** Enough for any number with its punctuation, and for the overshoot of writing four bytes at a time. */
export const SCALAR_ROOM = 48;

const FOUR_DIGITS = 10_000;
const EIGHT_DIGITS = 100_000_000;

/** The four ASCII digits of a number below 10,000, as a little-endian word. */
function fourDigits(value: number): number {
  const high = (value * 5243) >> 19;
  const pairs = high | ((value - high * 100) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - tens * 10) << 8) | 0x30303030;
}

/** Each method writes at `at` and gives the offset after it. The caller has reserved `SCALAR_ROOM` there. */
export class JsonOutput {
  bytes = new Uint8Array(1024);
  view = viewOf(this.bytes);

  reserve(size: number): void {
    if (size > this.bytes.length) this.grow(size);
  }

  private grow(size: number): void {
    this.bytes = withRoom(this.bytes, size);
    this.view = viewOf(this.bytes);
  }

  /** Text that is JSON already. */
  raw(text: string, at: number): number {
    this.reserve(at + text.length * 3 + SCALAR_ROOM);
    return writeUtf8(text, this.bytes, at);
  }

  /** Any safe integer. */
  integer(value: number, at: number): number {
    if (value < 0) {
      this.bytes[at++] = MINUS;
      value = -value;
    }
    if (value < EIGHT_DIGITS) return this.natural(value | 0, at);
    const high = Math.floor(value / EIGHT_DIGITS);
    return this.padded((value - high * EIGHT_DIGITS) | 0, this.natural(high | 0, at));
  }

  /** A number below 10^8, without leading zeros. */
  private natural(value: number, at: number): number {
    const high = (value / FOUR_DIGITS) | 0;
    const lead = high > 0 ? high : value;
    const length = lead < 100 ? (lead < 10 ? 1 : 2) : lead < 1000 ? 3 : 4;
    this.view.setInt32(at, fourDigits(lead) >> (32 - 8 * length), true);
    if (high === 0) return at + length;
    this.view.setInt32(at + length, fourDigits(value - high * FOUR_DIGITS), true);
    return at + length + 4;
  }

  /** A number below 10^8, as eight digits. */
  private padded(value: number, at: number): number {
    const high = (value / FOUR_DIGITS) | 0;
    this.view.setInt32(at, fourDigits(high), true);
    this.view.setInt32(at + 4, fourDigits(value - high * FOUR_DIGITS), true);
    return at + 8;
  }

  double(value: number, at: number): number {
    const size = Math.abs(value);
    const scaled = Math.round(size * EIGHT_DIGITS);
    // A decimal of at most 15 digits that reads back as the value is its shortest text. Other sizes take an exponent.
    const isShort = size < 1e7 && (size >= 1e-3 || Object.is(value, 0)) && scaled / EIGHT_DIGITS === size;
    if (!isShort) return this.raw(floatingJson(value), at);
    const { bytes } = this;
    if (value < 0) bytes[at++] = MINUS;
    const whole = size | 0;
    const point = this.natural(whole, at);
    bytes[point] = POINT;
    let end = this.padded((scaled - whole * EIGHT_DIGITS) | 0, point + 1);
    while (end > point + 2 && bytes[end - 1] === ZERO) end--;
    return end;
  }

  /** A range of UTF-8, in quotes. `words` views the same bytes as `source`. */
  string(source: Uint8Array, words: DataView, from: number, end: number, at: number): number {
    this.reserve(at + (end - from) + SCALAR_ROOM);
    const { bytes, view } = this;
    bytes[at++] = QUOTE;
    if (end + 4 > source.length) return this.escaping(source, from, end, at);
    for (; from + 4 <= end; from += 4, at += 4) {
      const word = words.getInt32(from, true);
      if (specialBytes(word) !== 0) return this.escaping(source, from, end, at);
      view.setInt32(at, word, true);
    }
    const left = end - from;
    const word = words.getInt32(from, true);
    if ((specialBytes(word) & ~(-1 << (8 * left))) !== 0) return this.escaping(source, from, end, at);
    view.setInt32(at, word, true);
    bytes[at + left] = QUOTE;
    return at + left + 1;
  }

  /** The rest of a string, a byte at a time. */
  private escaping(source: Uint8Array, from: number, end: number, at: number): number {
    this.reserve(at + 2 * (end - from) + SCALAR_ROOM);
    let { bytes } = this;
    for (; from < end; from++) {
      const byte = source[from];
      if (byte >= SPACE) {
        if (byte === QUOTE || byte === BACKSLASH) bytes[at++] = BACKSLASH;
        bytes[at++] = byte;
      } else {
        this.reserve(at + 2 * (end - from) + 2 * SCALAR_ROOM);
        ({ bytes } = this);
        at = writeUtf8(escapeJsonUnit(String.fromCharCode(byte)), bytes, at);
      }
    }
    bytes[at] = QUOTE;
    return at + 1;
  }
}
