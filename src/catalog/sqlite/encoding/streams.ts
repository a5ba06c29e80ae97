/**
 * The bytes of one stream, as docs/file-format.md gives them. Saved files hold this encoding, so it changes only with
 * the format's version.
 */
import type { DataType, TypeKind } from '../../../types/data-type.js';
import { toLong, type CalendarInterval, type Value, type Variant } from '../../../types/value.js';
import { newInts } from '../../../vectors/allocate.js';
import { asBinary, asBooleans, asDecimals, asNumbers, asText, isMostlyWide } from '../../../vectors/build.js';
import { nullsOf, toValues, valueAt } from '../../../vectors/read.js';
import {
  BOOLEAN_NULL,
  binaryVector,
  booleanVector,
  decimalVector,
  valuesVector,
  type Nulls,
  type Vector,
} from '../../../vectors/vector.js';
import type { Stream } from '../../table/streams.js';
import { ByteReader, decodeBitmap, encodeBitmap } from './bytes.js';
import { decodeFloats, encodeFloats, type FloatWidth } from './floats.js';
import { decodeInts, decodeLongs, encodeIntegers, encodeLongs } from './integers.js';
import { decodeStrings, encodeStrings } from './strings.js';
import { decodeVariant, encodeVariant } from './variant.js';

/** Every entry has a place, also a NULL one. */
interface LeafEncoding {
  encode(vector: Vector): Uint8Array[];
  decode(input: ByteReader, length: number, nulls: Nulls): Vector;
}

function fromEntries(length: number, nulls: Nulls, value: (row: number) => Value): Vector {
  const values: Value[] = [];
  for (let row = 0; row < length; row++) values.push(nulls !== null && nulls[row] ? null : value(row));
  return valuesVector(values);
}

const INTEGERS: LeafEncoding = { encode: (vector) => encodeLongs(asNumbers(vector)), decode: decodeLongs };

const BOOLEANS: LeafEncoding = {
  encode: (vector) => [encodeBitmap(asBooleans(vector).data, vector.length)],
  decode(input, length, nulls) {
    const data = decodeBitmap(input, length);
    if (nulls) for (let row = 0; row < length; row++) if (nulls[row]) data[row] = BOOLEAN_NULL;
    return booleanVector(data);
  },
};

function floats(width: FloatWidth): LeafEncoding {
  return {
    encode: (vector) => encodeFloats(asNumbers(vector), width),
    decode: (input, length, nulls) => decodeFloats(input, length, nulls, width),
  };
}

/** A value of several 64-bit parts, with a sequence of packed integers for each part. */
function inParts<T extends Value>(
  parts: readonly ((value: T) => number | bigint)[],
  join: (parts: readonly Vector[], row: number) => T,
): LeafEncoding {
  return {
    encode(vector) {
      const values = toValues(vector) as readonly (T | null)[];
      const longs = parts.map((part) => values.map((value) => (value === null ? null : part(value))));
      return longs.flatMap((each) => encodeLongs(asNumbers(valuesVector(each))));
    },
    decode(input, length, nulls) {
      const longs = parts.map(() => decodeLongs(input, length, null));
      return fromEntries(length, nulls, (row) => join(longs, row));
    },
  };
}

/** The low part is signed, so that the high part is 0 for every number that fits 64 bits. */
const WIDE_DECIMALS = inParts<bigint>(
  [(value) => toLong(BigInt.asIntN(64, value)), (value) => toLong((value - BigInt.asIntN(64, value)) >> 64n)],
  joinDecimal,
);

function joinDecimal([lows, highs]: readonly Vector[], row: number): bigint {
  const [low, high] = [BigInt(valueAt(lows, row) as number | bigint), valueAt(highs, row) as number | bigint];
  return high === 0 ? low : (BigInt(high) << 64n) + low;
}

/** The same bytes, without a bigint for each row where doubles hold the values. */
const DECIMALS: LeafEncoding = {
  encode(vector) {
    const unscaled = isMostlyWide(vector) ? undefined : asDecimals(vector).storage;
    if (!unscaled || unscaled.wide !== null) return WIDE_DECIMALS.encode(vector);
    return [...encodeLongs(unscaled), ...encodeIntegers(newInts(vector.length))];
  },
  decode(input, length, nulls) {
    const [lows, highs] = [decodeLongs(input, length, nulls), decodeLongs(input, length, null)];
    if (!highs.data.some((high) => high !== 0)) return decimalVector(lows);
    return fromEntries(length, nulls, (row) => joinDecimal([lows, highs], row));
  },
};

const INTERVALS = inParts<CalendarInterval>(
  [({ months }) => months, ({ days }) => days, ({ micros }) => micros],
  ([months, days, micros], row) =>
    ({ months: valueAt(months, row), days: valueAt(days, row), micros: valueAt(micros, row) }) as CalendarInterval,
);

function asBytes<T extends Value>(encode: (value: T) => Uint8Array, decode: (bytes: Uint8Array) => T): LeafEncoding {
  return {
    encode(vector) {
      const runs = toValues(vector).map((value) => (value === null ? null : encode(value as T)));
      return encodeStrings(asBinary(valuesVector(runs)).storage);
    },
    decode(input, length, nulls) {
      const { bytes, starts, ends } = decodeStrings(input, length, nulls);
      return fromEntries(length, nulls, (row) => decode(bytes.subarray(starts[row], ends[row])));
    },
  };
}

const BINARIES: LeafEncoding = {
  encode: (vector) => encodeStrings(asBinary(vector).storage),
  decode: (input, length, nulls) => binaryVector(decodeStrings(input, length, nulls)),
};

/** A stream whose entries are all NULL is not stored, so VOID needs no encoding. */
type StoredKind = Exclude<TypeKind, 'void' | 'struct' | 'array' | 'map'>;

const LEAVES: Record<StoredKind, LeafEncoding> = {
  boolean: BOOLEANS,
  byte: INTEGERS,
  short: INTEGERS,
  int: INTEGERS,
  long: INTEGERS,
  date: INTEGERS,
  timestamp: INTEGERS,
  timestamp_ntz: INTEGERS,
  year_month: INTEGERS,
  day_time: INTEGERS,
  float: floats(4),
  double: floats(8),
  decimal: DECIMALS,
  calendar_interval: INTERVALS,
  string: { encode: (vector) => encodeStrings(asText(vector)), decode: decodeStrings },
  binary: BINARIES,
  variant: asBytes<Variant>(encodeVariant, decodeVariant),
};

export function encodeStream(stream: Stream, hasNulls: boolean): Uint8Array {
  const nulls = hasNulls ? (stream.form === 'leaf' ? nullsOf(stream.vector) : stream.nulls) : null;
  const parts = nulls ? [encodeBitmap(nulls, stream.length)] : [];
  if (stream.form === 'list') parts.push(...encodeIntegers(stream.offsets));
  if (stream.form === 'leaf') parts.push(...LEAVES[stream.type.kind as StoredKind].encode(stream.vector));
  return Buffer.concat(parts);
}

export function decodeStream(bytes: Uint8Array, type: DataType, length: number, hasNulls: boolean): Stream {
  const input = new ByteReader(bytes);
  const nulls = hasNulls ? decodeBitmap(input, length) : null;
  if (type.kind === 'struct') return { form: 'struct', length, nulls };
  if (type.kind === 'array' || type.kind === 'map')
    return { form: 'list', length, nulls, offsets: decodeInts(input, length + 1) };
  return { form: 'leaf', length, type, vector: LEAVES[type.kind as StoredKind].decode(input, length, nulls) };
}
