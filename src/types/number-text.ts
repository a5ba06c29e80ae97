/** Floating-point numbers as Java 17 writes them: `1.0`, `0.001`, `1.0E-4`, `1.0E7`. */
import { rescale } from './decimal.js';
import { floatOfText } from './float.js';

export function doubleText(value: number): string {
  if (isPlain(value)) return withPoint(String(value));
  if (value === 0 || !Number.isFinite(value)) return specialText(value);
  return largeIntegerText(value, 53) ?? shortestText(value);
}

const FLOAT_DIGITS = 9;

export function floatText(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return specialText(value);
  let digits = 2;
  while (digits < FLOAT_DIGITS && !readsBackAs(value.toPrecision(digits), value)) digits++;
  return largeIntegerText(value, 24) ?? shortestText(toDigits(value, digits));
}

function readsBackAs(text: string, float: number): boolean {
  return floatOfText(Number(text), text) === float;
}

/** A tie goes to the even digit, where `toPrecision` would round it up. */
function toDigits(value: number, digits: number): number {
  const longer = value.toExponential(digits);
  const even = Number(longer) === value ? Number(longer.replace(/([02468])5e/, '$1e')) : value;
  return even !== value && Math.fround(even) === value ? even : Number(value.toPrecision(digits));
}

function shortestText(value: number): string {
  if (isPlain(value)) return withPoint(String(value));
  const shortest = value.toExponential();
  // Java writes two digits at least, and the nearest two: 4.9E-324.
  return scientific(shortest.includes('.') ? shortest : value.toExponential(1));
}

/** An integer below 2^63 that has more bits than its type keeps may get a digit more than it needs: 2.14748365E9. */
function largeIntegerText(value: number, significantBits: number): string | undefined {
  const size = Math.abs(value);
  if (size < 2 ** significantBits || size >= 2 ** 63) return undefined;
  const exact = BigInt(size);
  const lostBits = exact.toString(2).length - significantBits - 2;
  const dropped = Math.floor(Math.max(lostBits, 0) * Math.log10(2));
  const digits = String(rescale(exact, dropped, 0));
  const fraction = digits.slice(1).replace(/0+$/, '') || '0';
  return `${value < 0 ? '-' : ''}${digits[0]}.${fraction}E${digits.length + dropped - 1}`;
}

function isPlain(value: number): boolean {
  const size = Math.abs(value);
  return size >= 1e-3 && size < 1e7;
}

function withPoint(text: string): string {
  return text.includes('.') ? text : `${text}.0`;
}

function specialText(value: number): string {
  if (value !== 0) return String(value);
  return Object.is(value, -0) ? '-0.0' : '0.0';
}

function scientific(exponential: string): string {
  return exponential.replace('e+', 'E').replace('e', 'E');
}

let hexPairs: string[] | undefined;

/** Two upper-case digits for each byte. */
export function hexText(bytes: Uint8Array, separator = ''): string {
  const pairs = (hexPairs ??= Array.from({ length: 256 }, (_, byte) =>
    byte.toString(16).padStart(2, '0').toUpperCase(),
  ));
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += (i > 0 ? separator : '') + pairs[bytes[i]];
  return text;
}
