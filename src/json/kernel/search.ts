/** Looks through bytes without parsing them. Each function may read a little past its end. */
import { SPLATS } from './layout';
import { sameText } from './text';
import { BACKSLASH, byteAt, hexValue } from './tokens';

const LOWER_U = 0x75;
const LOWER_X = 0x78;
const UPPER_U = 0x55;

/**
 * The first address from `from` on that has the needle, or a `\u` escape whose code unit is marked in the table at
 * `units`; `end` if there is none. Both are picked out by two of their bytes, 32 places at a time.
 */
export function findCandidate(from: i32, end: i32, needle: i32, length: i32, units: i32): i32 {
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + length - 1);
  const backslash = v128.load(SPLATS, 16);
  const lowerCase = v128.load(SPLATS, 32);
  const lowerT = i8x16.splat(<i8>(LOWER_U - 1));
  const gap = length - 1;
  for (; from < end; from += 32) {
    const low = v128.or(
      inline.always(pairsAt(from, first, gap, last)),
      inline.always(escapesAt(from, backslash, lowerCase, lowerT)),
    );
    const high = v128.or(
      inline.always(pairsAt(from + 16, first, gap, last)),
      inline.always(escapesAt(from + 16, backslash, lowerCase, lowerT)),
    );
    if (!v128.any_true(v128.or(low, high))) continue;
    for (let places = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); places !== 0; places &= places - 1) {
      const at = from + ctz(places);
      if (inline.always(sameText(at, needle, length)) || inline.always(isMarkedEscape(at, units))) return min(at, end);
    }
  }
  return end;
}

/** Which of sixteen places have one byte, and another so many bytes later. */
function pairsAt(at: i32, one: v128, gap: i32, another: v128): v128 {
  return v128.and(i8x16.eq(v128.load(at), one), i8x16.eq(v128.load(at + gap), another));
}

/** Which of sixteen places have a backslash before a letter that follows `t` in the alphabet. */
function escapesAt(at: i32, backslash: v128, lowerCase: v128, lowerT: v128): v128 {
  return v128.and(i8x16.eq(v128.load(at), backslash), i8x16.gt_s(v128.or(v128.load(at, 1), lowerCase), lowerT));
}

/** Python's escapes, which a repair reads, all count as marked. */
function isMarkedEscape(at: i32, units: i32): bool {
  if (byteAt(at) !== BACKSLASH) return false;
  const letter = byteAt(at + 1);
  if (letter !== LOWER_U) return letter === LOWER_X || letter === UPPER_U;
  const unit = inline.always(hexValue(at + 2));
  return unit >= 0 && byteAt(units + unit) !== 0;
}

export function countByte(from: i32, end: i32, byte: i32): i32 {
  const wanted = i8x16.splat(<i8>byte);
  let count = 0;
  for (; from + 64 <= end; from += 64) {
    const low =
      i8x16.bitmask(i8x16.eq(v128.load(from), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(from, 16), wanted)) << 16);
    const high =
      i8x16.bitmask(i8x16.eq(v128.load(from, 32), wanted)) |
      (i8x16.bitmask(i8x16.eq(v128.load(from, 48), wanted)) << 16);
    count += popcnt(low) + popcnt(high);
  }
  for (; from < end; from++) count += i32(byteAt(from) === byte);
  return count;
}
