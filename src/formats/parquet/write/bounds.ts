/** The least and the greatest value of a column chunk, as its statistics hold them. */
import { isFloating } from '../../../types/data-type.js';
import { viewOf } from '../../../vectors/allocate.js';
import { findBounds } from '../loops.js';
import type { WrittenLeaf } from './schema.js';

/** A longer bound is left out, so that the footer stays small. */
const MAX_BOUND_BYTES = 256;
const SIGN = 0x80;

export type Bounds = readonly [least: Uint8Array, greatest: Uint8Array];

export function boundsOf(plain: Uint8Array, { type, physical, width }: WrittenLeaf): Bounds | null {
  if (plain.length === 0) return null;
  if (physical === 'boolean')
    return [Uint8Array.of(Number(!plain.includes(0))), Uint8Array.of(Number(plain.includes(1)))];
  const offsets = physical === 'fixed' ? boundsOfDecimals(plain, width) : findBounds(plain, width, isFloating(type));
  if (!offsets) return null;
  const [least, greatest] = offsets.map((at) =>
    width > 0 ? plain.slice(at, at + width) : plain.slice(at + 4, at + 4 + viewOf(plain).getInt32(at, true)),
  );
  // The specification wants a zero to cover both of its signs.
  if (isFloating(type) && isZero(least)) least[width - 1] = SIGN;
  if (isFloating(type) && isZero(greatest)) greatest[width - 1] = 0;
  return Math.max(least.length, greatest.length) > MAX_BOUND_BYTES ? null : [least, greatest];
}

function isZero(float: Uint8Array): boolean {
  return float.every((byte, i) => byte === 0 || (byte === SIGN && i === float.length - 1));
}

/** They are big-endian, so that only the first byte is signed. */
function boundsOfDecimals(plain: Uint8Array, width: number): [number, number] {
  const compare = (a: number, b: number): number => {
    let i = 0;
    while (i < width - 1 && plain[a + i] === plain[b + i]) i++;
    return i === 0 ? (plain[a] ^ SIGN) - (plain[b] ^ SIGN) : plain[a + i] - plain[b + i];
  };
  let [least, greatest] = [0, 0];
  for (let at = width; at < plain.length; at += width) {
    if (compare(at, least) < 0) least = at;
    else if (compare(at, greatest) > 0) greatest = at;
  }
  return [least, greatest];
}
