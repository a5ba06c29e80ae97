/**
 * Validates the tokens of standard JSON. Each function takes an address and gives the one after the token, or 0.
 * The input ends with zero bytes, which no token holds, so nothing here checks for the end.
 */
import { ESCAPES, SPLATS } from './layout';

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const SPACE = 0x20;
export const ZERO = 0x30;
export const MINUS = 0x2d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;
export const COLON = 0x3a;
export const COMMA = 0x2c;
/** Deeper values are left to the general reader, which has the real limit. */
export const MAX_DEPTH = 200;

/** Where the last fault was found. */
export let faultAt: i32 = 0;
/** The address of the last escape that was passed. */
export let lastEscape: i32 = 0;

export function prepareTokens(): void {
  v128.store(SPLATS, i8x16.splat(<i8>QUOTE));
  v128.store(SPLATS, i8x16.splat(<i8>BACKSLASH), 16);
  v128.store(SPLATS, i8x16.splat(<i8>SPACE), 32);
  v128.store(SPLATS, i8x16.splat(0x46), 48);
  v128.store(SPLATS, i8x16.splat(0x76), 64);
  store<u8>(QUOTE, QUOTE, ESCAPES);
  store<u8>(BACKSLASH, BACKSLASH, ESCAPES);
  store<u8>(0x2f, 0x2f, ESCAPES);
  store<u8>(0x62, 0x08, ESCAPES);
  store<u8>(0x66, 0x0c, ESCAPES);
  store<u8>(0x6e, 0x0a, ESCAPES);
  store<u8>(0x72, 0x0d, ESCAPES);
  store<u8>(0x74, 0x09, ESCAPES);
}

export function forgetEscapes(): void {
  lastEscape = 0;
}

export function fault(at: i32): i32 {
  faultAt = at;
  return 0;
}

export function byteAt(at: i32): i32 {
  return <i32>load<u8>(at);
}

export function skipSpace(at: i32): i32 {
  for (;;) {
    const byte = byteAt(at);
    if (byte === SPACE) at += ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(SPLATS, 32))));
    else if (byte === 0x0a || byte === 0x0d || byte === 0x09) at++;
    else break;
  }
  return at;
}

/** Most JSON has no space between tokens, or one. */
export function blank(at: i32): i32 {
  if (byteAt(at) > SPACE) return at;
  return byteAt(at) === SPACE && byteAt(at + 1) > SPACE ? at + 1 : skipSpace(at);
}

/** A bit for each of sixteen bytes that is a quote, a backslash, a control character or not ASCII. */
function specialBytes(at: i32): i32 {
  const bytes = v128.load(at);
  const marks = v128.or(i8x16.eq(bytes, v128.load(SPLATS)), i8x16.eq(bytes, v128.load(SPLATS, 16)));
  return i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, v128.load(SPLATS, 32))));
}

export function nextSpecial(at: i32): i32 {
  let special = inline.always(specialBytes(at));
  while (special === 0) {
    at += 16;
    special = inline.always(specialBytes(at));
  }
  return at + ctz(special);
}

/** `at` is the opening quote. */
export function skipString(at: i32): i32 {
  at = inline.always(nextSpecial(at + 1));
  return byteAt(at) === QUOTE ? at + 1 : skipUnusualString(at);
}

/** `start` is the first special byte. More tend to follow, so they are found 64 bytes at a time. */
export function skipUnusualString(start: i32): i32 {
  let after = start;
  for (let block = start; after !== 0; block = max(block + 64, after)) {
    const low = inline.always(specialBytes(block)) | (inline.always(specialBytes(block + 16)) << 16);
    const high = inline.always(specialBytes(block + 32)) | (inline.always(specialBytes(block + 48)) << 16);
    let specials = (<u64>(<u32>low)) | ((<u64>high) << 32);
    while (specials !== 0) {
      const offset = ctz(specials);
      const at = block + <i32>offset;
      const byte = byteAt(at);
      if (byte === QUOTE) return at + 1;
      if (byte === BACKSLASH) {
        after = inline.always(skipEscape(at));
        // The digits of `\u` are not special.
        specials &= (<u64>-4) << offset;
      } else {
        after = inline.always(skipMultibyte(at));
        specials &= ((<u64>-1) << u64(after - at)) << offset;
      }
      if (after === 0) return fault(at);
    }
  }
  return 0;
}

export function hexValue(at: i32): i32 {
  let value = 0;
  for (let i = 0; i < 4; i++) {
    const byte = byteAt(at + i);
    const letter = (byte | 0x20) - 0x61;
    if (<u32>(byte - ZERO) < 10) value = (value << 4) | (byte - ZERO);
    else if (<u32>letter < 6) value = (value << 4) | (letter + 10);
    else return -1;
  }
  return value;
}

/** What a one-letter escape stands for, or 0. */
export function escapedByte(letter: i32): i32 {
  return <i32>load<u8>(letter, ESCAPES);
}

function skipEscape(at: i32): i32 {
  lastEscape = at;
  const letter = byteAt(at + 1);
  if (escapedByte(letter) !== 0) return at + 2;
  return letter === 0x75 && hexValue(at + 2) >= 0 ? at + 6 : 0;
}

/** One character of well-formed UTF-8: no overlong form, no surrogate, nothing past U+10FFFF. */
function skipMultibyte(at: i32): i32 {
  const word = load<i32>(at);
  const first = word & 0xff;
  const second = (word >>> 8) & 0xff;
  if ((word & 0xc0e0) === 0x80c0) return first >= 0xc2 ? at + 2 : 0;
  if ((word & 0xc0c0f0) === 0x8080e0)
    return (first === 0xe0 && second < 0xa0) || (first === 0xed && second > 0x9f) ? 0 : at + 3;
  if ((word & 0xc0c0c0f8) !== <i32>0x808080f0 || first > 0xf4) return 0;
  return (first === 0xf0 && second < 0x90) || (first === 0xf4 && second > 0x8f) ? 0 : at + 4;
}

/** A bit for each of sixteen bytes that is no digit, and one more. Adding 0x46 moves the digits to 0x76 and up. */
export function nonDigits(at: i32): i32 {
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), v128.load(SPLATS, 48)), v128.load(SPLATS, 64))) | 0x10000;
}

/** There may be none. */
export function skipDigits(at: i32): i32 {
  let run: i32;
  do {
    run = ctz(inline.always(nonDigits(at)));
    at += run;
  } while (run === 16);
  return at;
}

/** The sign and the digits before any point. `marks` are the `nonDigits` at `start`. */
export function skipInteger(start: i32, marks: i32): i32 {
  const sign = i32(byteAt(start) === MINUS);
  const first = start + sign;
  let end = start + ctz(marks & ~sign);
  if (end === start + 16) end = inline.always(skipDigits(end));
  return end === first || (end > first + 1 && byteAt(first) === ZERO) ? fault(first) : end;
}

export function startsFraction(at: i32): bool {
  return byteAt(at) === 0x2e || (byteAt(at) | 0x20) === 0x65;
}

/** What follows the integer part of the number at `start`. A short number needs no second look at the input. */
export function skipFraction(start: i32, marks: i32, at: i32): i32 {
  if (byteAt(at) === 0x2e) {
    let end = at < start + 16 ? at + 1 + ctz(marks >>> (at + 1 - start)) : at + 1;
    if (end >= start + 16) end = inline.always(skipDigits(end));
    if (end === at + 1) return fault(end);
    at = end;
  }
  return (byteAt(at) | 0x20) === 0x65 ? skipExponent(at + 1) : at;
}

function skipExponent(at: i32): i32 {
  const first = at + i32(byteAt(at) === MINUS || byteAt(at) === 0x2b);
  const end = skipDigits(first);
  return end === first ? fault(end) : end;
}

export const TRUE_WORD = 0x65757274;
export const NULL_WORD = 0x6c6c756e;

/** `true`, `false` or `null`. */
export function skipWord(at: i32): i32 {
  const word = load<i32>(at);
  if (word === TRUE_WORD || word === NULL_WORD) return at + 4;
  return word === 0x736c6166 && byteAt(at + 4) === 0x65 ? at + 5 : fault(at);
}
