/** The values of number tokens that have been validated. */
import { EXACT_POWERS, POWER_RANGE, POWERS } from './layout';
import { byteAt, MINUS, nonDigits, skipDigits, ZERO } from './tokens';

/** From the host: the double that is nearest to the text. */
declare function parseDouble(start: i32, end: i32): f64;
/** From the host: whether a double holds every digit of the integer. */
declare function isExactDouble(start: i32, end: i32): bool;
/** From the host: fills in the entry of POWERS. */
declare function fillPower(exponent: i32): void;

export function prepareNumbers(): void {
  for (let i = 0, power: f64 = 1; i <= 22; i++, power *= 10) store<f64>(EXACT_POWERS + i * 8, power);
}

function eightTimes(byte: u64): u64 {
  return byte * (((<u64>0x01010101) << 32) | 0x01010101);
}

/** The value of the first one to eight bytes of a word, which are digits. It has no branch to mispredict. */
function wordValue(word: u64, count: i32): u64 {
  const digits = (word << u64(64 - 8 * count)) & inline.always(eightTimes(0x0f));
  const pairs = (digits * 10 + (digits >> 8)) & (((<u64>0x00ff00ff) << 32) | 0x00ff00ff);
  const fours = (pairs * 100 + (pairs >> 16)) & (((<u64>0xffff) << 32) | 0xffff);
  return (fours * 10000 + (fours >> 32)) & 0xffffffff;
}

/** One to 19 digits. */
function magnitudeOf(start: i32, end: i32): u64 {
  const leading = ((end - start - 1) & 7) + 1;
  let value = inline.always(wordValue(load<u64>(start), leading));
  for (let at = start + leading; at < end; at += 8)
    value = value * 100000000 + inline.always(wordValue(load<u64>(at), 8));
  return value;
}

export function digitCount(start: i32, end: i32): i32 {
  return end - start - i32(byteAt(start) === MINUS);
}

export function fitsLong(start: i32, end: i32): bool {
  const digits = digitCount(start, end);
  if (digits !== 19) return digits < 19;
  return magnitudeOf(end - 19, end) <= <u64>i64.MAX_VALUE + u64(byteAt(start) === MINUS);
}

export function longOf(start: i32, end: i32): i64 {
  const isNegative = byteAt(start) === MINUS;
  const magnitude = <i64>inline.always(magnitudeOf(start + i32(isNegative), end));
  return isNegative ? -magnitude : magnitude;
}

/** Whether a double holds every digit of an integer token. */
export function fitsDouble(start: i32, end: i32): bool {
  const digits = digitCount(start, end);
  // 2^53 has sixteen digits, and starts with a 9.
  if (digits < 16 || (digits === 16 && byteAt(end - 16) < ZERO + 9)) return true;
  if (digits > 19) return isExactDouble(start, end);
  const magnitude = magnitudeOf(end - digits, end);
  return clz(magnitude) + ctz(magnitude) >= 64 - 53;
}

/** For NaN, a token with a fraction or an exponent, or one too long for 64 bits. */
export function doubleOf(start: i32, end: i32): f64 {
  const isNegative = byteAt(start) === MINUS;
  const first = start + i32(isNegative);
  const length = end - first;
  const marks = inline.always(nonDigits(first));
  const point = ctz(marks);
  if (length > 9) return longDoubleOf(start, end);
  if (((byteAt(first + point) ^ 0x2e) | (ctz(marks & (marks - 1)) ^ length)) !== 0) return longDoubleOf(start, end);
  // Up to eight digits around a point, which is left out. Both numbers are exact, so the division rounds once.
  const before = (u64(1) << u64(8 * point)) - 1;
  const digits = (load<u64>(first) & before) | (load<u64>(first + 1) & ~before);
  const value =
    <f64>(<i32>inline.always(wordValue(digits, length - 1))) / load<f64>(EXACT_POWERS + (length - 1 - point) * 8);
  return isNegative ? -value : value;
}

function longDoubleOf(start: i32, end: i32): f64 {
  if (byteAt(start) === 0x4e) return NaN;
  const isNegative = byteAt(start) === MINUS;
  const first = start + i32(isNegative);
  const point = skipDigits(first);
  const at = byteAt(point) === 0x2e ? skipDigits(point + 1) : point;
  const decimals = max(at - point - 1, 0);
  // The zero of "0." counts for nothing.
  if (point - first - i32(byteAt(first) === ZERO) + decimals > 19) return parseDouble(start, end);
  let significand = magnitudeOf(first, point);
  if (decimals > 0)
    significand = significand * <u64>load<f64>(EXACT_POWERS + decimals * 8) + magnitudeOf(point + 1, at);
  let exponent = -decimals;
  if (at < end) {
    if (end - at > 5) return parseDouble(start, end);
    exponent += <i32>longOf(at + 1 + i32(byteAt(at + 1) === 0x2b), end);
  }
  const magnitude = scaled(significand, exponent);
  return magnitude < 0 ? parseDouble(start, end) : isNegative ? -magnitude : magnitude;
}

/** The double that is nearest to significand × 10^exponent, or -1 where that takes more precision to tell. */
function scaled(significand: u64, exponent: i32): f64 {
  if (significand === 0) return 0;
  if (significand <= (<u64>1) << 53 && abs(exponent) <= 22) {
    // Both are exact, so one operation rounds once.
    const power = load<f64>(EXACT_POWERS + abs(exponent) * 8);
    return exponent < 0 ? <f64>significand / power : <f64>significand * power;
  }
  if (abs(exponent) > POWER_RANGE) return -1;
  const entry = POWERS + (exponent + POWER_RANGE) * 16;
  if (load<u64>(entry) === 0) fillPower(exponent);
  const shift = clz(significand);
  // The power is cut off after 64 bits, so the true product's upper half is this or one more.
  const upper = upperProduct(significand << shift, load<u64>(entry));
  const extraBits = 10 + (upper >> 63);
  const extra = upper & (((<u64>1) << extraBits) - 1);
  const half = (<u64>1) << (extraBits - 1);
  if (extra === half || extra === half - 1) return -1;
  const biased = load<i32>(entry, 8) + 64 + <i32>extraBits - <i32>shift + 1075;
  // The leading bit adds one to the exponent, and a carry out of the rounding one more.
  return reinterpret<f64>(((<u64>(biased - 1)) << 52) + (upper >> extraBits) + u64(extra > half));
}

function upperProduct(a: u64, b: u64): u64 {
  const low: u64 = 0xffffffff;
  const middle = (a >> 32) * (b & low) + (((a & low) * (b & low)) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (((a & low) * (b >> 32) + (middle & low)) >> 32);
}
