/**
 * The steps of DECIMAL kernels, on unscaled doubles. A product or sum of safe integers is exact if it is itself a safe integer,
 * so each step checks that, and a batch that fails is left to the per-row code.
 */
import type { DecimalType } from '../../types/data-type.js';
import { EXACT_POWERS, type Rounding } from '../../types/decimal.js';
import { newDoubles } from '../../vectors/allocate.js';
import { decimalVector, numberVector, type Nulls, type Vector } from '../../vectors/vector.js';
import { settleIntegers, type Numbers } from './numbers.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** Past the exact powers, any product but 0 is unsafe and any quotient is below a half, whatever the power is. */
function powerOfTen(exponent: number): number {
  return EXACT_POWERS[Math.min(exponent, EXACT_POWERS.length - 1)];
}

/** The values times a power of ten; `undefined` if one is then not exact. */
export function raise(numbers: Numbers, exponent: number): Numbers | undefined {
  if (exponent === 0) return numbers;
  const { data, mask, nulls } = numbers;
  const [out, power] = [newDoubles(data.length), powerOfTen(exponent)];
  for (let i = 0; i < out.length; i++) out[i] = data[i] * power;
  return settleIntegers(out, nulls, -MAX_SAFE, MAX_SAFE) ? { data: out, mask, nulls } : undefined;
}

/** As `divideRounded`, for a dividend that is a safe integer. */
export function roundedQuotient(dividend: number, divisor: number, rounding: Rounding): number {
  const quotient = Math.trunc(dividend / divisor);
  const rest = Math.abs(dividend - quotient * divisor);
  if (rest === 0 || rounding === 'down') return quotient;
  const step = dividend < 0 === divisor < 0 ? 1 : -1;
  if (rounding === 'floor') return step < 0 ? quotient - 1 : quotient;
  if (rounding === 'ceil') return step > 0 ? quotient + 1 : quotient;
  const excess = 2 * rest - Math.abs(divisor);
  return excess > 0 || (excess === 0 && (rounding === 'half_up' || quotient % 2 !== 0)) ? quotient + step : quotient;
}

/** Safe integers moved from one scale to another, in a fresh array. `toDecimals` checks that they are still exact. */
export function rescaleAll(data: Float64Array, from: number, to: number, rounding: Rounding = 'half_up'): Float64Array {
  const [out, power] = [newDoubles(data.length), powerOfTen(Math.abs(to - from))];
  if (to >= from) for (let i = 0; i < out.length; i++) out[i] = data[i] * power;
  else for (let i = 0; i < out.length; i++) out[i] = roundedQuotient(data[i], power, rounding);
  return out;
}

/** Makes fresh doubles a vector of the type, or gives `undefined` if one is inexact or has too many digits. */
export function toDecimals(out: Float64Array, nulls: Nulls, { precision }: DecimalType): Vector | undefined {
  const most = Math.min(powerOfTen(precision) - 1, MAX_SAFE);
  return settleIntegers(out, nulls, -most, most) ? decimalVector(numberVector(out, nulls)) : undefined;
}

/** As `toDecimals`, for results that have another scale than the type. */
export function fitDecimals(out: Float64Array, nulls: Nulls, scale: number, type: DecimalType): Vector | undefined {
  if (scale === type.scale) return toDecimals(out, nulls, type);
  if (!settleIntegers(out, nulls, -MAX_SAFE, MAX_SAFE)) return undefined;
  return toDecimals(rescaleAll(out, scale, type.scale), nulls, type);
}
