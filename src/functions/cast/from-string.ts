/** Casts from STRING to numbers and BOOLEAN. */
import { isFloating, MAX_PRECISION, type DataType, type DecimalType } from '../../types/data-type.js';
import { parseDecimal } from '../../types/decimal.js';
import { floatOfText } from '../../types/float.js';
import { integralRange } from '../../types/integral.js';
import { toLong, type Long, type Value } from '../../types/value.js';
import type { CastMode } from '../expr.js';
import { invalidInput, tooManyDigits } from './failures.js';
import { toDecimal } from './numeric.js';

export function stringCaster(to: DataType, mode: CastMode): (text: string) => Value {
  if (to.kind === 'decimal') return (text) => readDecimal(text, to, mode);
  const read = to.kind === 'boolean' ? readBoolean : isFloating(to) ? floatingReader(to) : integralReader(to, mode);
  return (text) => read(text) ?? invalidInput(text, to, mode);
}

/** It is blank only around an integer or a boolean. */
const DELETE = 0x7f;

/** Drops spaces and the control characters below them from both ends. */
function trim(text: string, alsoBlank?: number): string {
  const isBlank = (index: number): boolean => text.charCodeAt(index) <= 0x20 || text.charCodeAt(index) === alsoBlank;
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

const TRUE_WORDS = ['true', 't', 'yes', 'y', '1'];
const FALSE_WORDS = ['false', 'f', 'no', 'n', '0'];

function readBoolean(text: string): boolean | undefined {
  const word = trim(text, DELETE).toLowerCase();
  return TRUE_WORDS.includes(word) ? true : FALSE_WORDS.includes(word) ? false : undefined;
}

const INTEGER = /^([+-]?)(\d+)$/;
/** Without ANSI a fraction is allowed, and dropped. */
const INTEGER_WITH_FRACTION = /^([+-]?)(?=[\d.])(\d*)(?:\.\d*)?$/;

export function integralReader(to: DataType, mode: CastMode): (text: string) => Long | undefined {
  const syntax = mode === 'legacy' ? INTEGER_WITH_FRACTION : INTEGER;
  const [least, most] = integralRange(to);
  return (text) => {
    const match = syntax.exec(trim(text, DELETE));
    if (!match) return undefined;
    const digits = match[1] + (match[2] || '0');
    const rough = Number(digits) + 0;
    if (Math.abs(rough) > 1e19) return undefined;
    const value = Number.isSafeInteger(rough) ? rough : toLong(BigInt(digits));
    return value >= least && value <= most ? value : undefined;
  };
}

const FLOATING = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const HEX_FLOATING = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

function floatingReader(to: DataType): (text: string) => number | undefined {
  if (to.kind === 'double') return readDouble;
  return (text) => {
    const value = readDouble(text);
    return value === undefined ? undefined : floatOfText(value, text);
  };
}

export function readDouble(padded: string): number | undefined {
  const text = trim(padded);
  const plain = FLOATING.exec(text);
  if (plain) return Number(plain[1]);
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (text.toLowerCase() === 'nan' || text === '+NaN' || text === '-NaN') return NaN;
  const hex = HEX_FLOATING.exec(text);
  if (!hex) return undefined;
  const [, sign, whole, fraction = '', exponent] = hex;
  const digits = parseInt(whole + fraction, 16);
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since the power of two alone may be out of range where the number is not.
  const size = digits && digits * 2 ** Math.floor(power / 2) * 2 ** Math.ceil(power / 2);
  return sign === '-' ? -size : size;
}

function readDecimal(text: string, to: DecimalType, mode: CastMode): bigint | null {
  const parsed = parseDecimal(trim(text));
  if (!parsed) return invalidInput(text, to, mode);
  if (parsed.precision - parsed.scale > MAX_PRECISION) return tooManyDigits(text, mode);
  return toDecimal(parsed.unscaled, parsed.scale, to, mode);
}
