/** Casts of whole vectors to and from DECIMAL. */
import { isFloating, isIntegral, type DataType, type DecimalType } from '../../types/data-type.js';
import { EXACT_POWERS, roundToUnscaled } from '../../types/decimal.js';
import { safeRange } from '../../types/integral.js';
import { newDoubles } from '../../vectors/allocate.js';
import { asNumbers } from '../../vectors/build.js';
import { numberVector, type Vector } from '../../vectors/vector.js';
import { numbersOf, settleIntegers, unscaledRows } from '../operator/numbers.js';
import { rescaleAll, toDecimals } from '../operator/unscaled.js';
import { readPlainNumbers } from './plain-numbers.js';

type CastKernel = (vector: Vector) => Vector | undefined;

export function toDecimalKernel(from: DataType, to: DecimalType): CastKernel | undefined {
  if (from.kind === 'string')
    return (vector) =>
      vector.form === 'text' ? fromDoubles(readPlainNumbers(vector, true), vector.nulls, to) : undefined;
  if (isFloating(from)) {
    return (vector) => {
      const { data, nulls } = asNumbers(vector);
      return fromDoubles(data, nulls, to);
    };
  }
  if (from.kind !== 'decimal' && !isIntegral(from)) return undefined;
  return (vector) => {
    const numbers = from.kind === 'decimal' ? unscaledRows(vector) : numbersOf(asNumbers(vector));
    const scale = from.kind === 'decimal' ? from.scale : 0;
    return numbers && toDecimals(rescaleAll(numbers.data, scale, to.scale), numbers.nulls, to);
  };
}

/** A double is rounded as its digits are written, so this also serves text of up to 15 digits. */
function fromDoubles(data: Float64Array, nulls: Uint8Array | null, to: DecimalType): Vector | undefined {
  const out = newDoubles(data.length);
  for (let row = 0; row < out.length; row++) out[row] = roundToUnscaled(data[row], to.scale);
  return toDecimals(out, nulls, to);
}

export function fromDecimalKernel({ scale }: DecimalType, to: DataType): CastKernel | undefined {
  if (to.kind === 'double' && scale < EXACT_POWERS.length) {
    return (vector) => {
      const unscaled = unscaledRows(vector);
      if (!unscaled) return undefined;
      const [{ data, nulls }, power, out] = [unscaled, EXACT_POWERS[scale], newDoubles(vector.length)];
      for (let row = 0; row < out.length; row++) out[row] = data[row] / power;
      return numberVector(out, nulls);
    };
  }
  if (!isIntegral(to)) return undefined;
  const [least, most] = safeRange(to);
  return (vector) => {
    const unscaled = unscaledRows(vector);
    if (!unscaled) return undefined;
    const out = rescaleAll(unscaled.data, scale, 0, 'down');
    return settleIntegers(out, unscaled.nulls, least, most) ? numberVector(out, unscaled.nulls) : undefined;
  };
}
