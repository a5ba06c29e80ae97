/**
 * The changes of a number's type that need no rewrite. Each keeps every value exactly, so a chunk can be converted in
 * one step from the type that it was written with, however many changes came in between.
 */
import { isIntegral, type DataType, type TypeKind } from '../../types/data-type.js';
import { rescale } from '../../types/decimal.js';
import { toValues } from '../../vectors/read.js';
import { valuesVector, type Vector } from '../../vectors/vector.js';

const WIDER_KINDS: Partial<Record<TypeKind, readonly TypeKind[]>> = {
  byte: ['short', 'int', 'long', 'float', 'double'],
  short: ['int', 'long', 'float', 'double'],
  int: ['long', 'double'],
  float: ['double'],
};
const WHOLE_DIGITS: Partial<Record<TypeKind, number>> = { byte: 3, short: 5, int: 10, long: 19 };

/** Whether `to` holds every value of `from`. */
export function widens(from: DataType, to: DataType): boolean {
  if (to.kind !== 'decimal') return WIDER_KINDS[from.kind]?.includes(to.kind) ?? false;
  const wholeDigits = from.kind === 'decimal' ? from.precision - from.scale : WHOLE_DIGITS[from.kind];
  return wholeDigits !== undefined && to.scale >= scaleOf(from) && to.precision - to.scale >= wholeDigits;
}

function scaleOf(type: DataType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

export function widenNumber(value: number | bigint, from: DataType, to: DataType): number | bigint {
  return to.kind === 'decimal' ? rescale(BigInt(value), scaleOf(from), to.scale) : value;
}

/** Integers and floating-point numbers share one form of vector, so only a change to DECIMAL takes any work. */
export function widenVector(vector: Vector, from: DataType, to: DataType): Vector {
  if (to.kind !== 'decimal' || (!isIntegral(from) && scaleOf(from) === to.scale)) return vector;
  const values = toValues(vector) as readonly (number | bigint | null)[];
  return valuesVector(values.map((value) => (value === null ? null : widenNumber(value, from, to))));
}
