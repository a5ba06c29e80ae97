import { EXACT_POWERS } from '../../types/decimal.js';
import { newDoubles } from '../../vectors/allocate.js';
import type { TextVector } from '../../vectors/vector.js';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** So many digits are exact in a double, and one division then rounds correctly. */
const EXACT_DIGITS = 15;

/** Reads the likes of `-12` and `3.50`. Any other row gets NaN. */
export function readPlainNumbers({ bytes, starts, ends, length }: TextVector, fractions: boolean): Float64Array {
  const data = newDoubles(length);
  for (let row = 0; row < length; row++) {
    const end = ends[row];
    const negative = starts[row] < end && bytes[starts[row]] === MINUS;
    const start = negative ? starts[row] + 1 : starts[row];
    let value = 0;
    let point = -1;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (bytes[at] === POINT && point < 0 && fractions) point = at;
      else break;
    }
    const digits = end - start - (point < 0 ? 0 : 1);
    if (point >= 0 && digits <= EXACT_DIGITS) value /= EXACT_POWERS[end - point - 1];
    if (negative) value = fractions ? -value : 0 - value;
    data[row] = at < end || digits === 0 || digits > EXACT_DIGITS ? NaN : value;
  }
  return data;
}
