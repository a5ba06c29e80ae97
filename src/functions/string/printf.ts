/** The format strings of Java's `Formatter`, such as `%-8s` and `%,.2f`. */
import { briefType } from '../../types/brief.js';
import { isFloating, isHeldAsLong, type DataType } from '../../types/data-type.js';
import { decimalScientificText, decimalText, magnitude, numberToDecimal, rescale } from '../../types/decimal.js';
import { fail, unsupported } from '../../types/errors.js';
import { doubleText, floatText } from '../../types/number-text.js';
import type { Long, Value } from '../../types/value.js';
import { quoteValue } from '../../types/quote.js';
import { groupDigits } from './decimal-format.js';

interface Specifier {
  readonly source: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

/** Writes a part of the result from the arguments of a row. */
export type Part = (values: readonly Value[]) => string;

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)([1-9]\d*)?(?:\.(\d+))?([a-zA-Z%]?)|[^%]+/g;
/** The flags that each conversion takes; a `.` stands for a precision. */
const ALLOWED: Readonly<Record<string, string>> = {
  s: '-.',
  b: '-.',
  c: '-',
  d: '-+ 0,(',
  o: '-#0',
  x: '-#0',
  e: '-#+ 0(.',
  f: '-#+ 0,(.',
  g: '-+ 0,(.',
  a: '-#+ 0',
  '%': '-',
  n: '',
};
const BITS: Readonly<Record<string, number>> = { byte: 8, short: 16, int: 32, date: 32, year_month: 32 };

function invalid(source: string, cause: string, hint?: string): never {
  return fail('INVALID_FORMAT', `The format ${quoteValue(source)} ${cause}.`, { hint });
}

/** As in Spark, a date, a timestamp or an interval is written as the number that holds it. */
function plainText(value: Value, type: DataType): string {
  if (value === null) return 'null';
  switch (type.kind) {
    case 'double':
      return doubleText(value as number);
    case 'float':
      return floatText(value as number);
    case 'decimal':
      return decimalScientificText(value as bigint, type.scale);
    case 'array':
      return `[${(value as Value[]).map((item) => plainText(item, type.element)).join(',')}]`;
    case 'struct':
      return `[${(value as Value[]).map((item, i) => plainText(item, type.fields[i].type)).join(',')}]`;
    default:
      if (typeof value === 'object') unsupported(`Formatting ${briefType(type)}`, { hint: 'Cast it to STRING first.' });
      return String(value);
  }
}

function signed(digits: string, negative: boolean, { flags, width }: Specifier, radix = ''): string {
  const brackets = negative && flags.includes('(');
  const before = (brackets ? '(' : negative ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '')) + radix;
  const after = brackets ? ')' : '';
  return before + digits.padStart(flags.includes('0') ? width - before.length - after.length : 0, '0') + after;
}

function integerText(value: bigint, bits: number, specifier: Specifier): string {
  const { flags, conversion } = specifier;
  if (conversion === 'd') {
    const digits = String(magnitude(value));
    return signed(flags.includes(',') ? groupDigits(digits, 3) : digits, value < 0n, specifier);
  }
  const [radix, prefix] = conversion === 'x' ? [16, '0x'] : [8, '0'];
  return signed(BigInt.asUintN(bits, value).toString(radix), false, specifier, flags.includes('#') ? prefix : '');
}

/** Java rounds the shortest decimal form of the double, half up. */
function fixedDigits(value: number, places: number, flags: string): string {
  const { unscaled, scale } = numberToDecimal(value);
  const kept = Math.max(Math.min(places, scale), 0);
  const [whole, fraction = ''] = decimalText(rescale(unscaled, scale, kept), kept).split('.');
  const point = places > 0 || flags.includes('#') ? '.' : '';
  return (flags.includes(',') ? groupDigits(whole, 3) : whole) + point + fraction.padEnd(places, '0');
}

function significantDigits(value: number, count: number): { digits: string; exponent: number } {
  const { unscaled, scale } = numberToDecimal(value);
  const dropped = Math.max(String(unscaled).length - count, 0);
  const digits = String(rescale(unscaled, dropped, 0));
  return {
    digits: digits.slice(0, count).padEnd(count, '0'),
    exponent: value === 0 ? 0 : digits.length + dropped - scale - 1,
  };
}

function hexadecimalDigits(value: number): string {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const exponent = Number(bits >> 52n);
  const fraction = BigInt.asUintN(52, bits).toString(16).padStart(13, '0').replace(/0+$/, '') || '0';
  return exponent > 0 ? `1.${fraction}p${exponent - 1023}` : `0.${fraction}p${value === 0 ? 0 : -1022}`;
}

function floatingDigits(value: number, { conversion, flags, precision = 6 }: Specifier): string {
  if (conversion === 'a') return hexadecimalDigits(value);
  if (conversion === 'f') return fixedDigits(value, precision, flags);
  const count = conversion === 'e' ? precision + 1 : Math.max(precision, 1);
  const { digits, exponent } = significantDigits(value, count);
  if (conversion === 'g' && exponent >= -4 && exponent < count) return fixedDigits(value, count - exponent - 1, flags);
  const point = count > 1 || flags.includes('#') ? '.' : '';
  return `${digits[0]}${point}${digits.slice(1)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function floatingText(value: number, specifier: Specifier): string {
  if (Number.isNaN(value)) return 'NaN';
  const negative = value < 0 || Object.is(value, -0);
  if (!Number.isFinite(value)) return signed('Infinity', negative, { ...specifier, width: 0 });
  return signed(
    floatingDigits(Math.abs(value), specifier),
    negative,
    specifier,
    specifier.conversion === 'a' ? '0x' : '',
  );
}

function convert(value: Value, type: DataType, specifier: Specifier): string {
  const { source, conversion, precision } = specifier;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (conversion === 's' || value === null) return plainText(value, type).slice(0, precision).toWellFormed();
  const wantsFloating = 'efga'.includes(conversion);
  const isInteger = isHeldAsLong(type) || type.kind in BITS;
  if (wantsFloating ? !isFloating(type) : !isInteger) {
    invalid(
      source,
      `cannot write ${briefType(type)}`,
      `Cast the argument to ${wantsFloating ? 'DOUBLE' : 'an integer'}, or use %s.`,
    );
  }
  if (wantsFloating) return floatingText(value as number, specifier);
  if (conversion !== 'c') return integerText(BigInt(value as Long), BITS[type.kind] ?? 64, specifier);
  const code = Number(value);
  if (isHeldAsLong(type) || code < 0 || code > 0x10ffff) invalid(source, 'needs a code point of type INT');
  return String.fromCodePoint(code).toWellFormed();
}

function checkSpecifier({ source, flags, width, precision, conversion }: Specifier): void {
  if (conversion === 't' || conversion === 'h' || (conversion === 'a' && precision !== undefined)) {
    unsupported(`The format ${quoteValue(source)}`, { hint: conversion === 't' ? 'Use `date_format`.' : undefined });
  }
  const allowed = ALLOWED[conversion];
  if (allowed === undefined || /[DOFN]$/.test(source))
    invalid(source, 'is no known conversion', 'Write %% for a percent sign.');
  const given = [...flags, ...(precision === undefined ? [] : ['.'])];
  const clashes = ['-0', '+ '].some(([one, other]) => flags.includes(one) && flags.includes(other));
  if (clashes || given.some((flag, i) => !allowed.includes(flag) || given.indexOf(flag) < i)) {
    invalid(source, 'has a flag or a precision that does not suit it');
  }
  if (width === 0 && /[-0]/.test(flags)) invalid(source, 'needs a width');
  if (width > 0 && conversion === 'n') invalid(source, 'takes no width');
}

/** `checkSize` is given each width and precision. */
export function readFormat(format: string, types: readonly DataType[], checkSize: (size: number) => void): Part[] {
  let next = 0;
  let previous = -1;
  return Array.from(format.matchAll(SPECIFIER), ([source, position, flags, width, precision, letter]): Part => {
    if (letter === undefined) return () => source;
    const specifier: Specifier = {
      source,
      flags: flags.replace('<', ''),
      width: Number(width ?? 0),
      precision: precision === undefined ? undefined : Number(precision),
      conversion: letter.toLowerCase(),
    };
    checkSpecifier(specifier);
    checkSize(Math.max(specifier.width, specifier.precision ?? 0));
    const justify = (text: string): string =>
      flags.includes('-') ? text.padEnd(specifier.width) : text.padStart(specifier.width);
    if (letter === '%' || letter === 'n') return () => justify(letter === 'n' ? '\n' : '%');
    if (Number(position) === 0)
      fail('INVALID_PARAMETER_VALUE.ZERO_INDEX', 'A format counts its arguments from `%1$`, not from `%0$`.');
    const index = flags.includes('<') ? previous : position === undefined ? next++ : Number(position) - 1;
    if (types[index] === undefined) invalid(source, 'has no argument');
    previous = index;
    return (values) => {
      const text = convert(values[index], types[index], specifier);
      return justify(letter === specifier.conversion ? text : text.toUpperCase());
    };
  });
}
