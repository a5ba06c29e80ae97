/** Casts of whole vectors. A kernel declines a batch that holds a value for the per-row cast to judge. */
import { newBytes, newDoubles } from '../../vectors/allocate.js';
import { isFloating, isIntegral, isNested, sameType, type DataType } from '../../types/data-type.js';
import { safeRange } from '../../types/integral.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { binaryVector, constantVector, numberVector, type NumberVector, type Vector } from '../../vectors/vector.js';
import type { CastMode } from '../expr.js';
import { datetimeCastKernel } from './datetime.js';
import { fromDecimalKernel, toDecimalKernel } from './decimal-kernels.js';
import { stringCaster } from './from-string.js';
import { readPlainNumbers } from './plain-numbers.js';
import { everyPart, numericRank } from './rules.js';
import { toTextKernel } from './text-kernels.js';
import { variantCastKernel } from './variant-kernels.js';

type CastKernel = (vector: Vector) => Vector | undefined;

/** Whether each value is held in the same way before and after the cast. */
export function keepsValues(from: DataType, to: DataType): boolean {
  if (isNested(from)) return everyPart(from, to, keepsValues);
  if (from.kind === 'decimal' && to.kind === 'decimal')
    return from.scale === to.scale && from.precision <= to.precision;
  const widens = numericRank(from) >= 0 && numericRank(from) < numericRank(to);
  return sameType(from, to) || (widens && from.kind !== 'long' && to.kind !== 'float');
}

export function castKernel(from: DataType, to: DataType, mode: CastMode, timeZone: string): CastKernel | undefined {
  if (from.kind === 'void') return (vector) => constantVector(null, vector.length);
  if (keepsValues(from, to)) return (vector) => vector;
  if (from.kind === 'array' && to.kind === 'array') {
    const elements = castKernel(from.element, to.element, mode, timeZone);
    return elements && ((vector) => castElements(vector, elements));
  }
  if (from.kind === 'variant') return variantCastKernel(to, timeZone);
  if (to.kind === 'string') return toTextKernel(from, timeZone);
  if (to.kind === 'decimal') return toDecimalKernel(from, to);
  if (from.kind === 'decimal') return fromDecimalKernel(from, to);
  if (from.kind === 'string' && to.kind === 'binary')
    return (vector) => (vector.form === 'text' ? binaryVector(vector) : undefined);
  if (!isIntegral(to) && !isFloating(to)) return datetimeCastKernel(from, to, mode, timeZone);
  if (from.kind === 'string') return to.kind === 'float' ? undefined : textKernel(to, mode);
  if (!isIntegral(from) && !isFloating(from)) return undefined;
  return (vector) => (vector.form === 'number' ? castNumbers(vector, to) : undefined);
}

function castElements(vector: Vector, kernel: CastKernel): Vector | undefined {
  if (vector.form !== 'list') return undefined;
  const child = kernel(vector.child);
  return child && { ...vector, child };
}

function castNumbers({ data, nulls, wide, length }: NumberVector, to: DataType): Vector | undefined {
  if (to.kind === 'double') return numberVector(data, nulls);
  const result = newDoubles(length);
  if (to.kind === 'float') {
    if (wide !== null) return undefined;
    for (let row = 0; row < length; row++) result[row] = Math.fround(data[row]);
    return numberVector(result, nulls);
  }
  const [least, most] = safeRange(to);
  for (let row = 0; row < length; row++) {
    const whole = Math.trunc(data[row]) + 0;
    if (whole >= least && whole <= most) result[row] = whole;
    else if (nulls === null || nulls[row] === 0) return undefined;
  }
  return numberVector(result, nulls);
}

function textKernel(to: DataType, mode: CastMode): CastKernel {
  const readAnyText = stringCaster(to, mode === 'ansi' ? 'try' : mode);
  const fractions = to.kind === 'double';
  const [least, most] = fractions ? [-Infinity, Infinity] : safeRange(to);
  return (vector) => {
    if (vector.form !== 'text') return undefined;
    const { bytes, starts, ends, length } = vector;
    const data = readPlainNumbers(vector, fractions);
    let nulls = vector.nulls;
    for (let row = 0; row < length; row++) {
      if ((data[row] >= least && data[row] <= most) || (nulls !== null && nulls[row] !== 0)) continue;
      const value = readAnyText(decodeUtf8(bytes, starts[row], ends[row]));
      if (typeof value === 'number') data[row] = value;
      else if (value !== null || mode === 'ansi') return undefined;
      else {
        if (nulls === null || nulls === vector.nulls) nulls = nulls?.slice() ?? newBytes(length);
        nulls[row] = 1;
      }
    }
    return numberVector(data, nulls);
  };
}
