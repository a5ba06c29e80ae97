/** Looks through bytes without parsing them. Each function may read 16 bytes past its end. */
import { sameText } from './text';
import { BACKSLASH, byteAt, hexValue } from './tokens';

const LOWER_U = 0x75;

/**
 * The first address from `from` on that has the needle, or a `\u` escape whose code unit is marked in the table at
 * `units`; `end` if there is none. Both are picked out by two of their bytes, sixteen places at a time.
 */
export function findCandidate(from: i32, end: i32, needle: i32, length: i32, units: i32): i32 {
  const first = i8x16.splat(<i8>byteAt(needle));
  const last = i8x16.splat(<i8>byteAt(needle + length - 1));
  const backslash = i8x16.splat(<i8>BACKSLASH);
  const lowerU = i8x16.splat(<i8>LOWER_U);
  for (; from < end; from += 16) {
    const bytes = v128.load(from);
    const plain = v128.and(i8x16.eq(bytes, first), i8x16.eq(v128.load(from + length - 1), last));
    const escaped = v128.and(i8x16.eq(bytes, backslash), i8x16.eq(v128.load(from, 1), lowerU));
    for (let places = i8x16.bitmask(v128.or(plain, escaped)); places !== 0; places &= places - 1) {
      const at = from + ctz(places);
      if (sameText(at, needle, length) || isMarkedEscape(at, units)) return min(at, end);
    }
  }
  return end;
}

function isMarkedEscape(at: i32, units: i32): bool {
  const unit = byteAt(at) === BACKSLASH && byteAt(at + 1) === LOWER_U ? hexValue(at + 2) : -1;
  return unit >= 0 && byteAt(units + unit) !== 0;
}

export function countByte(from: i32, end: i32, byte: i32): i32 {
  const wanted = i8x16.splat(<i8>byte);
  let count = 0;
  for (; from + 16 <= end; from += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(from), wanted)));
  for (; from < end; from++) count += i32(byteAt(from) === byte);
  return count;
}
