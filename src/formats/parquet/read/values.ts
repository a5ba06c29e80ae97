/** From stored values to a vector without NULLs. A DECIMAL or BINARY comes out as its storage. */
import { pow10 } from '../../../types/decimal.js';
import { fail } from '../../../types/errors.js';
import { hexText } from '../../../types/number-text.js';
import { decodeUtf8 } from '../../../types/utf8.js';
import { fitsLong, type Long, type Value } from '../../../types/value.js';
import { viewOf, wordsOf } from '../../../vectors/allocate.js';
import { asNumbers, asText } from '../../../vectors/build.js';
import { toValues } from '../../../vectors/read.js';
import {
  booleanVector,
  numberVector,
  valuesVector,
  type NumberVector,
  type TextVector,
  type Vector,
} from '../../../vectors/vector.js';
import { damaged } from '../faults.js';
import { isUtf8 } from '../loops.js';
import { LAST_LEGACY_MICROS, rebaseDays, rebaseMicros, type LegacyCalendar } from './calendar.js';
import type { StoredValues } from './encodings.js';
import type { Leaf } from './schema.js';

const DAY_MICROS = 86_400e6;
const JULIAN_DAY_OF_1970 = 2_440_588;
/** An integer whose upper 32 bits are below this is exact as a double. */
const SAFE_HIGH_WORD = 2 ** 21 - 1;
const FRACTION_DIGITS = { millis: 3, micros: 6, nanos: 9 };

export function toVector(stored: StoredValues, leaf: Leaf, calendar: LegacyCalendar): Vector {
  if (!(stored instanceof Uint8Array)) return fromRanges(stored, leaf);
  if (leaf.physical === 'boolean') return booleanVector(stored);
  const numbers = toNumbers(stored, leaf);
  const { kind } = leaf.type;
  if (leaf.stored === 'time')
    return asText(valuesVector(toValues(numbers).map((time) => timeText(time as Long, leaf))));
  if (kind === 'date' && calendar.dates) return numberVector(numbers.data.map(rebaseDays), null);
  const isLegacy = kind === 'timestamp' && (leaf.physical === 'int96' ? calendar.int96 : calendar.dates);
  if (isLegacy && numbers.data.some((micros) => micros < LAST_LEGACY_MICROS))
    return asNumbers(valuesVector(toValues(numbers).map((micros) => rebaseMicros(micros as Long, calendar.zone))));
  return kind === 'decimal' ? checkDigits(numbers, leaf) : numbers;
}

function toNumbers(plain: Uint8Array, leaf: Leaf): NumberVector {
  const { buffer } = plain;
  const count = plain.length / leaf.width;
  switch (leaf.physical) {
    case 'double':
      return numberVector(new Float64Array(buffer, 0, count), null);
    case 'float':
      return numberVector(new Float64Array(new Float32Array(buffer, 0, count)), null);
    case 'int32': {
      const words = leaf.stored === 'unsigned' ? new Uint32Array(buffer, 0, count) : wordsOf(plain);
      const { kind } = leaf.type;
      const narrow = kind === 'byte' ? new Int8Array(words) : kind === 'short' ? new Int16Array(words) : words;
      return numberVector(new Float64Array(narrow), null);
    }
    case 'int96':
      return fromInt96(plain, count);
    default:
      if (leaf.stored === 'time' || leaf.unit === undefined || leaf.unit === 'micros')
        return fromInt64(plain, count, leaf.stored === 'unsigned');
      return leaf.unit === 'nanos' ? fromNanos(plain, count) : fromMillis(fromInt64(plain, count, false), leaf);
  }
}

/** Fills a vector of integers, of which few are too large for a double. */
class Integers {
  readonly data: Float64Array;
  private wide: NumberVector['wide'] = null;

  constructor(count: number) {
    this.data = new Float64Array(count);
  }

  setExact(row: number, value: bigint): void {
    if (!Number.isSafeInteger((this.data[row] = Number(value)))) (this.wide ??= new Map()).set(row, value);
  }

  vector(): NumberVector {
    return numberVector(this.data, null, this.wide);
  }
}

function fromInt64(plain: Uint8Array, count: number, isUnsigned: boolean): NumberVector {
  const [words, integers] = [wordsOf(plain), new Integers(count)];
  const exact = isUnsigned ? new BigUint64Array(plain.buffer, 0, count) : new BigInt64Array(plain.buffer, 0, count);
  const [{ data }, lowest] = [integers, isUnsigned ? 0 : -SAFE_HIGH_WORD];
  for (let i = 0; i < count; i++) {
    const high = words[2 * i + 1];
    if (high >= lowest && high < SAFE_HIGH_WORD) data[i] = high * 2 ** 32 + (words[2 * i] >>> 0);
    else integers.setExact(i, exact[i]);
  }
  return integers.vector();
}

/** Rounds down, in two steps of a long division. */
function fromNanos(plain: Uint8Array, count: number): NumberVector {
  const [words, integers] = [wordsOf(plain), new Integers(count)];
  for (let i = 0; i < count; i++) {
    const high = Math.floor(words[2 * i + 1] / 1000);
    const low = Math.floor(((words[2 * i + 1] - high * 1000) * 2 ** 32 + (words[2 * i] >>> 0)) / 1000);
    if (Math.abs(high) < SAFE_HIGH_WORD) integers.data[i] = high * 2 ** 32 + low;
    else integers.setExact(i, (BigInt(high) << 32n) + BigInt(low));
  }
  return integers.vector();
}

function fromMillis({ data, wide }: NumberVector, { name }: Leaf): NumberVector {
  const integers = new Integers(data.length);
  for (let i = 0; i < data.length; i++) {
    if (Number.isSafeInteger((integers.data[i] = data[i] * 1000))) continue;
    const micros = (wide?.get(i) ?? BigInt(data[i])) * 1000n;
    if (!fitsLong(micros)) fail('DATETIME_OVERFLOW', `The column \`${name}\` has a time that no TIMESTAMP can hold.`);
    integers.setExact(i, micros);
  }
  return integers.vector();
}

/** Nanoseconds of the day, and a Julian day. Spark lets the sum wrap around, both when it writes and when it reads. */
function fromInt96(plain: Uint8Array, count: number): NumberVector {
  const [words, integers] = [wordsOf(plain), new Integers(count)];
  for (let i = 0; i < count; i++) {
    const days = words[3 * i + 2] - JULIAN_DAY_OF_1970;
    const micros = Math.trunc((words[3 * i + 1] * 2 ** 32 + (words[3 * i] >>> 0)) / 1000);
    if (Math.abs(days) < 100_000 && Math.abs(micros) < DAY_MICROS) integers.data[i] = days * DAY_MICROS + micros;
    else {
      const sum = BigInt(days) * BigInt(DAY_MICROS) + viewOf(plain).getBigInt64(12 * i, true) / 1000n;
      integers.setExact(i, BigInt.asIntN(64, sum));
    }
  }
  return integers.vector();
}

function timeText(time: Long, { unit = 'micros' }: Leaf): string {
  const perSecond = 10 ** FRACTION_DIGITS[unit];
  if (typeof time !== 'number' || time < 0 || time > 86_400 * perSecond) damaged('a time of day is out of range');
  const seconds = Math.floor(time / perSecond);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  );
  return parts.join(':') + `.${String(time % perSecond).padStart(FRACTION_DIGITS[unit], '0')}`.replace(/\.?0*$/, '');
}

function fromRanges(ranges: TextVector, leaf: Leaf): Vector {
  const { bytes, starts, ends } = ranges;
  const each = (read: (value: Uint8Array) => Value): Vector =>
    valuesVector(Array.from(starts, (start, i) => read(bytes.subarray(start, ends[i]))));
  if (leaf.stored === 'uuid') return asText(each(uuidText));
  if (leaf.stored === 'float16') return asNumbers(each(([low, high]) => fromFloat16(low | (high << 8))));
  switch (leaf.type.kind) {
    case 'decimal':
      return checkDigits(fromBigEndian(ranges), leaf);
    case 'calendar_interval':
      return each((value) => {
        const [months, days, millis] = [0, 4, 8].map((at) => viewOf(value).getUint32(at, true));
        return { months: months | 0, days: days | 0, micros: millis * 1000 };
      });
    case 'string':
      return isText(ranges) ? ranges : asText(each((value) => decodeUtf8(value)));
    default:
      return ranges;
  }
}

/** Whether every value is UTF-8. Other bytes become U+FFFD. */
function isText({ bytes, starts }: TextVector): boolean {
  for (let i = 0; i < starts.length; i++) if (starts[i] < bytes.length && bytes[starts[i]] >> 6 === 2) return false;
  return isUtf8(bytes);
}

function uuidText(bytes: Uint8Array): string {
  return hexText(bytes)
    .toLowerCase()
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function fromFloat16(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

function fromBigEndian({ bytes, starts, ends, length }: TextVector): NumberVector {
  const integers = new Integers(length);
  for (let i = 0; i < length; i++) {
    let value = ends[i] > starts[i] && bytes[starts[i]] > 127 ? -1 : 0;
    let at = starts[i];
    for (; at < ends[i] && Math.abs(value) < 2 ** 44; at++) value = value * 256 + bytes[at];
    integers.data[i] = value;
    if (at === ends[i]) continue;
    if (ends[i] - at > 16) damaged('a decimal has more digits than its type');
    let exact = BigInt(value);
    for (; at < ends[i]; at++) exact = (exact << 8n) + BigInt(bytes[at]);
    integers.setExact(i, exact);
  }
  return integers.vector();
}

/** Arithmetic relies on the precision. */
function checkDigits(unscaled: NumberVector, { type, name }: Leaf): NumberVector {
  const limit = pow10(type.kind === 'decimal' ? type.precision : 0);
  const [{ data, wide }, rough] = [unscaled, Number(limit)];
  for (let i = 0; i < data.length; i++) {
    if (Math.abs(data[i]) < rough) continue;
    const exact = wide?.get(i) ?? data[i];
    if (exact >= limit || exact <= -limit) damaged(`a decimal of the column \`${name}\` has more digits than its type`);
  }
  return unscaled;
}
