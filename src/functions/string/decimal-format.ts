/** Java's `DecimalFormat` patterns, such as `#,##0.00`, with the symbols of US English. */
import { magnitude, numberToDecimal, parseDecimal, rescale } from '../../types/decimal.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';

export interface DecimalFormat {
  /** The text before and after the digits. */
  readonly positive: readonly [string, string];
  readonly negative: readonly [string, string];
  readonly multiplier: number;
  /** The digits in a group; 0 for no groups. */
  readonly grouping: number;
  readonly minWhole: number;
  readonly maxWhole: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  readonly alwaysPoint: boolean;
  /** The fewest digits of the exponent; 0 for none. */
  readonly exponentDigits: number;
}

/** A double, or an exact number. */
export type Quantity = number | { readonly unscaled: bigint; readonly scale: number };

/** The most that `toExponential` gives. */
const EXACT_DIGITS = 100;
const MAX_PATTERN = 10_000;
const SUBPATTERN = /((?:'[^']*'|[^#0,.;'])*)([#0,.]*)(?:E(0+))?((?:'[^']*'|[^#0,.;'])*)(?:;|$)/y;

function affixText(affix: string): string {
  return affix.replace(/'((?:[^']|'')+)'|''|¤¤?/g, (token, quoted?: string) =>
    quoted === undefined ? { "''": "'", '¤': '$', '¤¤': 'USD' }[token]! : quoted.replaceAll("''", "'"),
  );
}

export function readDecimalFormat(pattern: string): DecimalFormat {
  const invalid = (): never =>
    fail('INVALID_FORMAT', `The number pattern ${quoteValue(pattern)} is not valid.`, {
      hint: "A pattern looks like '#,##0.00'.",
    });
  if (pattern.length > MAX_PATTERN) invalid();
  SUBPATTERN.lastIndex = 0;
  const [, prefix, number, exponent = '', suffix] = SUBPATTERN.exec(pattern) ?? invalid();
  const negative = SUBPATTERN.lastIndex < pattern.length ? (SUBPATTERN.exec(pattern) ?? invalid()) : undefined;
  const [grouped, written, ...extra] = number.split('.');
  let whole = grouped.replaceAll(',', '');
  let fraction = written ?? '';
  // A pattern with a point and no `0` gets one next to the point.
  if (written !== undefined && !number.includes('0')) {
    if (whole === '') fraction = fraction.replace('#', '0');
    else whole = `${whole.slice(1)}0`;
  }
  if (extra.length > 0 || grouped.endsWith(',') || !/^#*0*\.0*#*$/.test(`${whole}.${fraction}`)) invalid();
  const signs = (prefix + suffix).replace(/'[^']*'|[^%‰]/g, '');
  if (signs.length > 1) invalid();
  const positive = [affixText(prefix), affixText(suffix)] as const;
  const distinct = negative && (negative[1] !== prefix || negative[4] !== suffix);
  return {
    positive,
    negative: distinct ? [affixText(negative[1]), affixText(negative[4])] : [`-${positive[0]}`, positive[1]],
    multiplier: signs === '%' ? 100 : signs === '‰' ? 1000 : 1,
    grouping: grouped.includes(',') ? grouped.length - grouped.lastIndexOf(',') - 1 : 0,
    minWhole: whole.replaceAll('#', '').length,
    maxWhole: whole.length,
    minFraction: fraction.replaceAll('#', '').length,
    maxFraction: fraction.length,
    alwaysPoint: written !== undefined && (whole === '' || fraction === ''),
    exponentDigits: exponent.length,
  };
}

export function groupDigits(digits: string, size: number): string {
  let text = digits.slice(0, ((digits.length - 1) % size) + 1);
  for (let at = text.length; at < digits.length; at += size) text += `,${digits.slice(at, at + size)}`;
  return text;
}

/** The unscaled value at a scale. A double that looks like a tie is rounded by its exact value. */
function roundedAt(quantity: Quantity, scale: number): bigint {
  let exact = typeof quantity === 'number' ? numberToDecimal(quantity) : quantity;
  if (typeof quantity === 'number' && exact.scale === scale + 1)
    exact = parseDecimal(quantity.toExponential(EXACT_DIGITS))!;
  return magnitude(rescale(exact.unscaled, exact.scale, scale, 'half_even'));
}

function joinParts(whole: string, fraction: string, minFraction: number, { alwaysPoint }: DecimalFormat): string {
  let length = fraction.length;
  while (length > minFraction && fraction[length - 1] === '0') length--;
  const kept = fraction.slice(0, length).padEnd(minFraction, '0');
  return (whole === '' && kept === '' ? '0' : whole) + (kept !== '' || alwaysPoint ? `.${kept}` : '');
}

function plainDigits(quantity: Quantity, format: DecimalFormat): string {
  const { minWhole, minFraction, maxFraction, grouping } = format;
  const scale = Math.min(
    maxFraction,
    Math.max((typeof quantity === 'number' ? numberToDecimal(quantity) : quantity).scale, 0),
  );
  const digits = String(roundedAt(quantity, scale) || '').padStart(scale + minWhole, '0');
  const whole = digits.slice(0, digits.length - scale);
  return joinParts(
    grouping > 0 ? groupDigits(whole, grouping) : whole,
    digits.slice(whole.length),
    minFraction,
    format,
  );
}

function scientificDigits(quantity: Quantity, format: DecimalFormat): string {
  const { minWhole, maxWhole, minFraction, maxFraction } = format;
  const exact = typeof quantity === 'number' ? numberToDecimal(quantity) : quantity;
  const scale = exact.scale - String(magnitude(exact.unscaled)).length + maxWhole + maxFraction;
  const digits = String(roundedAt(quantity, scale));
  const pointAt = digits.length - scale;
  // With optional whole digits, the exponent is a multiple of their number.
  const engineering = maxWhole > 1 && maxWhole > minWhole;
  const shift = engineering ? Math.floor((pointAt - 1) / maxWhole) * maxWhole : pointAt - minWhole;
  const exponent = digits === '0' ? 0 : shift;
  const width = !engineering ? minWhole : digits === '0' ? 1 : pointAt - exponent;
  const fewest = Math.max(minWhole + minFraction - width, 0);
  const mantissa = joinParts(digits.slice(0, width).padEnd(width, '0'), digits.slice(width), fewest, format);
  return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(format.exponentDigits, '0')}`;
}

export function formatDecimal(given: Quantity, format: DecimalFormat): string {
  if (Number.isNaN(given)) return 'NaN';
  const { multiplier } = format;
  const quantity =
    typeof given === 'number' ? given * multiplier : { ...given, unscaled: given.unscaled * BigInt(multiplier) };
  const negative = typeof quantity === 'number' ? quantity < 0 || Object.is(quantity, -0) : quantity.unscaled < 0n;
  const [prefix, suffix] = negative ? format.negative : format.positive;
  if (quantity === Infinity || quantity === -Infinity) return `${prefix}∞${suffix}`;
  return prefix + (format.exponentDigits > 0 ? scientificDigits : plainDigits)(quantity, format) + suffix;
}
