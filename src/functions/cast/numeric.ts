/** Casts among numbers and BOOLEAN. */
import { INT, isFloating, type DataType, type DecimalType } from '../../types/data-type.js';
import {
  decimalText,
  decimalToNumber,
  fitsPrecision,
  numberToDecimal,
  pow10,
  rescale,
  roundToUnscaled,
} from '../../types/decimal.js';
import { nearestFloat } from '../../types/float.js';
import { bitWidth, integralRange, truncateToLong, wrapIntegral } from '../../types/integral.js';
import { doubleText } from '../../types/number-text.js';
import { toLong, type Long, type Value } from '../../types/value.js';
import type { CastMode } from '../expr.js';
import { castOverflow, decimalOverflow } from './failures.js';
import { decimalHolds } from './rules.js';

export function numericCaster(from: DataType, to: DataType, mode: CastMode): (value: never) => Value {
  if (to.kind === 'boolean') return (value: Long) => value !== 0 && value !== 0n;
  if (from.kind === 'boolean') {
    const cast = numericCaster(INT, to, mode) as (value: number) => Value;
    return (value: boolean) => cast(Number(value));
  }
  if (to.kind === 'decimal') return decimalCaster(from, to, mode);
  if (to.kind === 'double')
    return from.kind === 'decimal' ? (value: bigint) => decimalToNumber(value, from.scale) : Number;
  if (to.kind === 'float') {
    const scale = from.kind === 'decimal' ? from.scale : 0;
    return (value: number | bigint) =>
      typeof value === 'number'
        ? Math.fround(value)
        : nearestFloat(decimalToNumber(value, scale), () => ({ unscaled: value, scale }));
  }
  if (isFloating(from)) return floatingToIntegral(to, mode);
  const narrow = narrower(to, mode);
  return from.kind === 'decimal' ? (value: bigint) => narrow(toLong(rescale(value, from.scale, 0, 'down'))) : narrow;
}

/** Rounds half up to the scale of the type. */
export function toDecimal(unscaled: bigint, scale: number, to: DecimalType, mode: CastMode): bigint | null {
  const result = rescale(unscaled, scale, to.scale);
  return fitsPrecision(result, to.precision) ? result : decimalOverflow(decimalText(unscaled, scale), to, mode);
}

function decimalCaster(from: DataType, to: DecimalType, mode: CastMode): (value: never) => Value {
  if (from.kind === 'decimal') return (value: bigint) => toDecimal(value, from.scale, to, mode);
  if (!isFloating(from)) {
    return to.scale === 0 && decimalHolds(to, from) ? BigInt : (value: Long) => toDecimal(BigInt(value), 0, to, mode);
  }
  const limit = Number(pow10(to.precision));
  return (value: number) => {
    const rounded = roundToUnscaled(value, to.scale);
    if (Math.abs(rounded) < limit) return BigInt(rounded);
    if (!Number.isFinite(value)) return null;
    const { unscaled, scale } = numberToDecimal(value);
    return toDecimal(unscaled, scale, to, mode);
  };
}

function narrower(to: DataType, mode: CastMode): (value: Long) => Long | null {
  const [least, most] = integralRange(to);
  const bits = bitWidth(to);
  return (value) => {
    if (value >= least && value <= most) return value;
    return mode === 'legacy' ? wrapIntegral(value, bits) : castOverflow(String(value), to, mode);
  };
}

function floatingToIntegral(to: DataType, mode: CastMode): (value: number) => Long | null {
  if (mode !== 'legacy') {
    const [least, most] = integralRange(to).map(Number);
    return (value) => {
      const whole = Math.trunc(value);
      return whole >= least && whole <= most ? truncateToLong(whole) : castOverflow(doubleText(value), to, mode);
    };
  }
  const bits = bitWidth(to);
  if (bits === 64) return truncateToLong;
  // Java stops at the ends of INT, and then wraps to a smaller type.
  const [least, most] = integralRange(INT).map(Number);
  return (value) => wrapIntegral(truncateToLong(Math.max(least, Math.min(value, most))), bits);
}

/** The bytes of an integer, highest first. */
export function integralBytes(value: Long, from: DataType): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, BigInt(value));
  return bytes.slice(8 - bitWidth(from) / 8);
}
