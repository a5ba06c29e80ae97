/** The values that number, string and binary literals spell. */
import {
  BYTE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  MAX_PRECISION,
  SHORT,
  typeSql,
  type DataType,
} from '../types/data-type.js';
import { fail, type Span } from '../types/errors.js';
import { floatOfText } from '../types/float.js';
import { fitsLong, toLong, type Value } from '../types/value.js';

export interface TypedValue {
  readonly value: Value;
  readonly type: DataType;
}

const MAX_FLOAT = 3.4028234663852886e38;
const INTEGRAL_SUFFIXES: Record<string, [type: DataType, bits: number]> = {
  y: [BYTE, 8],
  s: [SHORT, 16],
  l: [LONG, 64],
};

function outOfRange(type: DataType, at: Span): never {
  return fail('INVALID_NUMERIC_LITERAL_RANGE', `This number is outside the range of ${typeSql(type)}.`, { at });
}

/** `text` is a number token in lower case, with a minus sign if it has one. */
export function numberValue(text: string, at: Span): TypedValue {
  if (/^-?\d{1,9}$/.test(text)) return { value: Number(text) | 0, type: INT };
  if (text.endsWith('bd')) return decimalValue(text.slice(0, -2), at);
  const suffix = text.slice(-1);
  const body = text.slice(0, -1);
  if (suffix in INTEGRAL_SUFFIXES) {
    const [type, bits] = INTEGRAL_SUFFIXES[suffix];
    const value = Math.abs(Number(body)) < 1e20 ? BigInt(body) : outOfRange(type, at);
    return BigInt.asIntN(bits, value) === value ? { value: toLong(value), type } : outOfRange(type, at);
  }
  if (suffix === 'f') {
    const value = Number(body);
    return Math.abs(value) <= MAX_FLOAT ? { value: floatOfText(value, body), type: FLOAT } : outOfRange(FLOAT, at);
  }
  if (suffix === 'd' || text.includes('e')) {
    const value = Number(suffix === 'd' ? body : text);
    return Number.isFinite(value) ? { value, type: DOUBLE } : outOfRange(DOUBLE, at);
  }
  const decimal = decimalValue(text, at);
  if (text.includes('.') || !fitsLong(decimal.value)) return decimal;
  return { value: toLong(decimal.value), type: BigInt.asIntN(32, decimal.value) === decimal.value ? INT : LONG };
}

function decimalValue(text: string, at: Span): { value: bigint; type: DataType } {
  const [mantissa, exponent = '0'] = text.split('e');
  const [whole, fraction = ''] = mantissa.replace('-', '').split('.');
  const digits = (whole + fraction).replace(/^0+/, '') || '0';
  const places = fraction.length - Number(exponent);
  const scale = Math.max(places, 0);
  const precision = Math.max(digits.length + scale - places, scale);
  if (!(precision <= MAX_PRECISION)) {
    fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `This number has more than ${MAX_PRECISION} digits.`, {
      at,
      hint: 'With the suffix D it is a DOUBLE.',
    });
  }
  const magnitude = BigInt(digits + '0'.repeat(scale - places));
  return { value: text.startsWith('-') ? -magnitude : magnitude, type: decimalType(precision, scale) };
}

/** `\%` and `\_` keep their backslash, for LIKE. */
const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};
const ESCAPE = /\\(?:u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[01][0-7]{2}|[^])|''|""/g;

export function stringValue(image: string): string {
  const [quote] = image;
  if (quote === 'r' || quote === 'R') return image.slice(2, -1);
  return image.slice(1, -1).replace(ESCAPE, (escape) => {
    if (escape[0] !== '\\') return escape[0] === quote ? quote : escape;
    if (escape.length === 2) return ESCAPES[escape[1]] ?? escape[1];
    return String.fromCodePoint(escape.length === 4 ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16));
  });
}

export function binaryValue(hex: string, at: Span): Uint8Array {
  if (/[^\da-f]/i.test(hex)) fail('INVALID_TYPED_LITERAL', 'A binary literal takes only hexadecimal digits.', { at });
  const digits = hex.length % 2 === 0 ? hex : `0${hex}`;
  return Uint8Array.from({ length: digits.length / 2 }, (_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}
