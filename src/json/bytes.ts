/** The bytes that JSON's syntax is made of. */
export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
export const LOWER_E = 0x65;

/** The first four bytes of each literal, as a little-endian word. */
export const NULL_WORD = 0x6c6c756e;
export const TRUE_WORD = 0x65757274;
export const FALS_WORD = 0x736c6166;

/** What may follow a backslash, apart from `u`. */
export const SIMPLE_ESCAPES = '"\\/bfnrt';

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === LINE_FEED || byte === RETURN || byte === TAB;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= 0x39;
}

export function isHexDigit(byte: number): boolean {
  return isDigit(byte) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);
}

/** `e` or `E`. */
export function isExponentMark(byte: number): boolean {
  return (byte | 0x20) === LOWER_E;
}

/** An ASCII letter or digit, `_` or `$`. */
export function isWordByte(byte: number): boolean {
  return ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a) || isDigit(byte) || byte === 0x5f || byte === 0x24;
}

export const INVALID_UTF8 = 0;
export const CUT_UTF8 = -1;

/** The length of the UTF-8 sequence that starts with a byte above 0x7f, `INVALID_UTF8` or `CUT_UTF8`. */
export function sequenceLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return INVALID_UTF8;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and code points past U+10FFFF.
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let i = 1; i < length; i++, low = 0x80, high = 0xbf) {
    if (at + i >= end) return CUT_UTF8;
    if (bytes[at + i] < low || bytes[at + i] > high) return INVALID_UTF8;
  }
  return length;
}

/**
 * Looks at four bytes at once for those that end or escape a string: quotes, backslashes and control characters.
 * The result is 0 if there is none; otherwise its lowest set bit is the top bit of the first, in little-endian order.
 */
export function specialBytes(word: number): number {
  const control = word - 0x20202020;
  const quote = (word ^ 0x22222222) - 0x01010101;
  const backslash = (word ^ 0x5c5c5c5c) - 0x01010101;
  return (control | quote | backslash) & ~word & 0x80808080;
}
