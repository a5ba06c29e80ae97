/** Rounds to FLOAT once. The nearest double may lie just halfway between two floats where the number itself does not. */
import { parseDecimal, pow10 } from './decimal.js';

/** Shifted by this much, any number halfway between two floats is whole. */
const WHOLE_BITS = 150n;

/** `exact` gives the number that `double` is nearest to, if it has digits. It is called only for a tie. */
export function nearestFloat(double: number, exact: () => { unscaled: bigint; scale: number } | undefined): number {
  const float = Math.fround(double);
  const other = 2 * double - float;
  const number = Number.isFinite(other) && other !== float && Math.fround(other) === other ? exact() : undefined;
  if (!number) return float;
  const excess = (number.unscaled << WHOLE_BITS) - BigInt(double * 2 ** Number(WHOLE_BITS)) * pow10(number.scale);
  return excess === 0n ? float : excess > 0n ? Math.max(float, other) : Math.min(float, other);
}

/** For the text that `double` was read from, which may have blanks around it and a letter for its type. */
export function floatOfText(double: number, text: string): number {
  return nearestFloat(double, () => parseDecimal(text.trim().replace(/[df]$/i, '')));
}

/** Whether a DOUBLE holds every digit of an integer, which may be given as its text. */
export function isExactDouble(integer: bigint | string): boolean {
  const nearest = Number(integer);
  return Number.isFinite(nearest) && BigInt(nearest) === BigInt(integer);
}
