/** Reads the usual spellings of numbers, dates and times. Each function gives NaN for any other text. */
import { POWERS, SPLATS } from './layout';
import { byteAt } from './records';

/** From the host: the double that is nearest to the text, whose decimal mark may be a comma. */
declare function parseDouble(start: i32, end: i32): f64;

const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
/** A double holds every integer of so many digits. */
export const EXACT_DIGITS = 15;

/** Whether the last timestamp named no zone. */
export let isLocal = false;

export function prepareNumbers(): void {
  for (let i = 0, power: f64 = 1; i <= EXACT_DIGITS; i++, power *= 10) store<f64>(POWERS + i * 8, power);
  v128.store(SPLATS, i8x16.splat(<i8>(0x80 - ZERO)));
  v128.store(SPLATS, i8x16.splat(-128 + 10), 16);
}

/** A bit for each of the 16 bytes at this address that is no digit, and for all that follow them. */
function nonDigits(at: i32): i32 {
  // The sum makes the digits the ten lowest signed bytes.
  return ~i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), v128.load(SPLATS)), v128.load(SPLATS, 16)));
}

/** The end of the digits that start at `at`. */
function skipDigits(at: i32, end: i32): i32 {
  let count = 16;
  for (; count === 16 && at < end; at += count) count = ctz(inline.always(nonDigits(at)));
  return min(at, end);
}

/** The value of one to eight digits. It has no branch to mispredict. */
function wordValue(at: i32, count: i32): i64 {
  const digits = (load<u64>(at) << u64(64 - 8 * count)) & (((<u64>0x0f0f0f0f) << 32) | 0x0f0f0f0f);
  const pairs = (digits * 10 + (digits >> 8)) & (((<u64>0x00ff00ff) << 32) | 0x00ff00ff);
  const fours = (pairs * 100 + (pairs >> 16)) & (((<u64>0xffff) << 32) | 0xffff);
  return <i64>((fours * 10000 + (fours >> 32)) & 0xffffffff);
}

/** One to `EXACT_DIGITS` digits. */
function digitsValue(at: i32, end: i32): f64 {
  if (end - at <= 8) return <f64>inline.always(wordValue(at, end - at));
  return <f64>(wordValue(at, end - at - 8) * 100000000 + wordValue(end - 8, 8));
}

/** A leading zero makes a code rather than a number. Without `isWanted`, the value has no meaning. */
export function integerOf(start: i32, end: i32, maxDigits: i32, isWanted: bool): f64 {
  const first = start + i32(byteAt(start) === MINUS);
  if (<u32>(end - first - 1) >= <u32>maxDigits || inline.always(skipDigits(first, end)) !== end) return NaN;
  if (i32(byteAt(first) === ZERO) & i32(end - first > 1)) return NaN;
  if (!isWanted) return 0;
  const magnitude = inline.always(digitsValue(first, end));
  return select<f64>(magnitude, 0 - magnitude, first === start);
}

export function doubleOf(start: i32, end: i32, mark: i32, isWanted: bool): f64 {
  const first = start + i32(byteAt(start) === MINUS);
  const point = inline.always(skipDigits(first, end));
  if (<u32>(point - first - 1) >= <u32>EXACT_DIGITS || (byteAt(first) === ZERO && point - first > 1)) return NaN;
  let decimals = 0;
  if (point < end) {
    decimals = end - point - 1;
    if (byteAt(point) !== mark || decimals === 0 || inline.always(skipDigits(point + 1, end)) !== end) return NaN;
  }
  if (!isWanted) return 0;
  if (point - first + decimals > EXACT_DIGITS) return parseDouble(start, end);
  const power = load<f64>(POWERS + decimals * 8);
  const fraction = decimals === 0 ? 0 : inline.always(digitsValue(point + 1, end));
  // Every step but the division is exact, so the result is rounded once.
  const magnitude = (inline.always(digitsValue(first, point)) * power + fraction) / power;
  return first === start ? magnitude : -magnitude;
}

/** `true` or `false` in any case, as 1 or 0. */
export function booleanOf(start: i32, end: i32): f64 {
  const word = load<i32>(start) | 0x20202020;
  const isTrue = i32(end - start === 4) & i32(word === 0x65757274);
  const isFalse = i32(end - start === 5) & i32(word === 0x736c6166) & i32((byteAt(start + 4) | 0x20) === 0x65);
  return isTrue | isFalse ? <f64>isTrue : NaN;
}

/** The caller has seen that they are digits. */
function twoDigits(at: i32): u32 {
  return <u32>(byteAt(at) * 10 + byteAt(at + 1) - 11 * ZERO);
}

/** The days since 1970 of the `yyyy-MM-dd` at this address. */
export function dateAt(at: i32, isWanted: bool): f64 {
  if ((inline.always(nonDigits(at)) & 0b1111111111) !== 0b0010010000) return NaN;
  const year = inline.always(twoDigits(at)) * 100 + inline.always(twoDigits(at + 2));
  const month = inline.always(twoDigits(at + 5));
  const day = inline.always(twoDigits(at + 8));
  if (byteAt(at + 4) !== MINUS || byteAt(at + 7) !== MINUS || year - 1 >= 9999 || month - 1 >= 12) return NaN;
  if (day - 1 >= 28) {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    if (day - 1 >= (month === 2 ? 28 + u32(isLeap) : 30 + ((month + (month >> 3)) & 1))) return NaN;
  }
  if (!isWanted) return 0;
  // Years that start in March have their leap day last.
  const years = year - u32(month <= 2);
  const months = select<u32>(month + 9, month - 3, month <= 2);
  return <f64>(<i32>(365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day) - 719469);
}

/** The seconds of the `HH:mm` at this address. */
function clockAt(at: i32, hourLimit: u32): f64 {
  if ((inline.always(nonDigits(at)) & 0b11111) !== 0b00100) return NaN;
  const hour = inline.always(twoDigits(at));
  const minute = inline.always(twoDigits(at + 3));
  return hour < hourLimit && minute < 60 && byteAt(at + 2) === COLON ? <f64>(hour * 3600 + minute * 60) : NaN;
}

/** The microseconds of `yyyy-MM-dd HH:mm:ss`, with a fraction and an offset if it has them. */
export function timestampOf(start: i32, end: i32, isWanted: bool): f64 {
  if (end - start < 19 || byteAt(start + 16) !== COLON || (inline.always(nonDigits(start + 17)) & 0b11) !== 0)
    return NaN;
  const second = inline.always(twoDigits(start + 17));
  if ((byteAt(start + 10) !== 0x54 && byteAt(start + 10) !== 0x20) || second >= 60) return NaN;
  let seconds = inline.always(dateAt(start, isWanted)) * 86400 + inline.always(clockAt(start + 11, 24)) + <f64>second;
  let at = start + 19;
  let micros: f64 = 0;
  if (at < end && byteAt(at) === DOT) {
    const first = at + 1;
    at = inline.always(skipDigits(first, end));
    if (<u32>(at - first - 1) >= 9) return NaN;
    const count = min(at - first, 6);
    micros = <f64>inline.always(wordValue(first, count)) * load<f64>(POWERS + (6 - count) * 8);
  }
  isLocal = at === end;
  const sign = byteAt(at);
  if (end - at === 6 && (sign === PLUS || sign === MINUS)) seconds += clockAt(at + 1, 18) * (sign === PLUS ? -1 : 1);
  else if (!isLocal && (end - at !== 1 || sign !== 0x5a)) return NaN;
  // Further from 1970, a double no longer holds every microsecond.
  return abs(seconds) < 9e9 ? seconds * 1e6 + micros : NaN;
}
