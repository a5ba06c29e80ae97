/** FLOAT and DOUBLE. Most were short decimals in their source, and are smaller and quicker to read as scaled integers. */
import { EXACT_POWERS } from '../../../types/decimal.js';
import { newBytes, newDoubles, viewOf } from '../../../vectors/allocate.js';
import { numberVector, type Nulls, type NumberVector } from '../../../vectors/vector.js';
import type { ByteReader } from './bytes.js';
import { decodeLongs, encodeLongs } from './integers.js';

/** The first byte is the scale, or `IEEE`. */
const IEEE = 255;
const MAX_SCALE = 9;

export type FloatWidth = 4 | 8;

function unscale(integer: number, power: number, width: FloatWidth): number {
  return width === 4 ? Math.fround(integer / power) : integer / power;
}

/** Nothing unless every value comes back exactly, which -0, NaN and the infinities do not. */
function scaled(
  { data, nulls, length }: NumberVector,
  power: number,
  width: FloatWidth,
  target: Float64Array,
): NumberVector | undefined {
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row]) continue;
    const integer = (target[row] = Math.round(data[row] * power));
    if (!Number.isSafeInteger(integer) || Object.is(integer, -0) || unscale(integer, power, width) !== data[row])
      return undefined;
  }
  return numberVector(target, nulls);
}

export function encodeFloats(vector: NumberVector, width: FloatWidth): Uint8Array[] {
  const { data, nulls, length } = vector;
  const target = newDoubles(length);
  for (let scale = 0; scale <= MAX_SCALE; scale++) {
    const integers = scaled(vector, EXACT_POWERS[scale], width, target);
    if (integers) return [Uint8Array.of(scale), ...encodeLongs(integers)];
  }
  const bytes = newBytes(length * width);
  const view = viewOf(bytes);
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row]) continue;
    if (width === 4) view.setFloat32(4 * row, data[row], true);
    else view.setFloat64(8 * row, data[row], true);
  }
  return [Uint8Array.of(IEEE), bytes];
}

export function decodeFloats(input: ByteReader, length: number, nulls: Nulls, width: FloatWidth): NumberVector {
  const scale = input.byte();
  if (scale !== IEEE) {
    const { data } = decodeLongs(input, length, nulls);
    for (let row = 0, power = EXACT_POWERS[scale]; row < length; row++) data[row] = unscale(data[row], power, width);
    return numberVector(data, nulls);
  }
  const [view, data] = [input.view(length * width), newDoubles(length)];
  if (width === 4) for (let row = 0; row < length; row++) data[row] = view.getFloat32(4 * row, true);
  else for (let row = 0; row < length; row++) data[row] = view.getFloat64(8 * row, true);
  return numberVector(data, nulls);
}
