/**
 * The bytes of one node of one chunk: which rows are NULL, then the other rows' values, little-endian.
 * Files of every earlier release hold this encoding, so it changes only with the format's version.
 */
import { parseDataType } from '../../parser/index.js';
import { newBytes, newDoubles, newInts } from '../../vectors/allocate.js';
import { decodePaddedBase64, encodeBase64 } from '../../types/base64.js';
import { isFloating, STRING, typeName, BOOLEAN, type DataType, type TypeKind } from '../../types/data-type.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { toLong, type CalendarInterval, type Value, type Variant } from '../../types/value.js';
import { scalarVariant, VARIANT_NULL } from '../../types/variant.js';
import { asNumbers, asText, fromValues } from '../../vectors/build.js';
import { concat } from '../../vectors/concat.js';
import { nullsOf, toValues } from '../../vectors/read.js';
import {
  numberVector,
  textVector,
  valuesVector,
  type Nulls,
  type NumberVector,
  type Vector,
} from '../../vectors/vector.js';

const [NO_NULLS, SOME_NULLS, ALL_NULLS] = [0, 1, 2];
const WORD = 2 ** 32;

interface Fixed<T> {
  readonly width: number;
  set(view: DataView, at: number, value: T): void;
  get(view: DataView, at: number): T;
}

const INT32: Fixed<number> = {
  width: 4,
  set: (view, at, value) => view.setInt32(at, value, true),
  get: (view, at) => view.getInt32(at, true),
};
/** Exact within 2^53. The rows beyond are dealt with apart. */
const INT64: Fixed<number> = {
  width: 8,
  set(view, at, value) {
    view.setUint32(at, value >>> 0, true);
    view.setInt32(at + 4, Math.floor(value / WORD), true);
  },
  get: (view, at) => view.getInt32(at + 4, true) * WORD + view.getUint32(at, true),
};

const NUMBERS: Partial<Record<TypeKind, Fixed<number>>> = {
  byte: { width: 1, set: (view, at, value) => view.setInt8(at, value), get: (view, at) => view.getInt8(at) },
  short: {
    width: 2,
    set: (view, at, value) => view.setInt16(at, value, true),
    get: (view, at) => view.getInt16(at, true),
  },
  int: INT32,
  date: INT32,
  year_month: INT32,
  long: INT64,
  timestamp: INT64,
  timestamp_ntz: INT64,
  day_time: INT64,
  float: {
    width: 4,
    set: (view, at, value) => view.setFloat32(at, value, true),
    get: (view, at) => view.getFloat32(at, true),
  },
  double: {
    width: 8,
    set: (view, at, value) => view.setFloat64(at, value, true),
    get: (view, at) => view.getFloat64(at, true),
  },
};

const OTHERS: Partial<Record<TypeKind, Fixed<Value>>> = {
  void: { width: 0, set() {}, get: () => null },
  boolean: {
    width: 1,
    set: (view, at, value) => view.setUint8(at, value ? 1 : 0),
    get: (view, at) => view.getUint8(at) === 1,
  },
  decimal: {
    width: 16,
    set(view, at, value) {
      view.setBigUint64(at, value as bigint, true);
      view.setBigInt64(at + 8, (value as bigint) >> 64n, true);
    },
    get: (view, at) => (view.getBigInt64(at + 8, true) << 64n) + view.getBigUint64(at, true),
  },
  calendar_interval: {
    width: 16,
    set(view, at, value) {
      const { months, days, micros } = value as CalendarInterval;
      view.setInt32(at, months, true);
      view.setInt32(at + 4, days, true);
      view.setBigInt64(at + 8, BigInt(micros), true);
    },
    get: (view, at) => ({
      months: view.getInt32(at, true),
      days: view.getInt32(at + 4, true),
      micros: toLong(view.getBigInt64(at + 8, true)),
    }),
  },
};

type VariantJson =
  null | boolean | string | [type: string, text: string] | { keys?: readonly string[]; items: VariantJson[] };

function variantToJson(variant: Variant): VariantJson {
  if (variant.variant !== 'scalar')
    return { keys: variant.variant === 'object' ? variant.keys : undefined, items: variant.items.map(variantToJson) };
  const { type, value } = variant;
  if (value === null || typeof value === 'boolean' || typeof value === 'string') return value;
  return [
    typeName(type),
    value instanceof Uint8Array ? encodeBase64(value) : Object.is(value, -0) ? '-0' : String(value),
  ];
}

const scalarTypes = new Map<string, DataType>();

function variantFromJson(json: VariantJson): Variant {
  if (json === null) return VARIANT_NULL;
  if (typeof json !== 'object') return scalarVariant(typeof json === 'string' ? STRING : BOOLEAN, json);
  if (!Array.isArray(json)) {
    const items = json.items.map(variantFromJson);
    return json.keys ? { variant: 'object', keys: json.keys, items } : { variant: 'array', items };
  }
  const [name, text] = json;
  const type = scalarTypes.get(name) ?? parseDataType(name);
  scalarTypes.set(name, type);
  if (type.kind === 'binary') return scalarVariant(type, decodePaddedBase64(text) ?? null);
  return scalarVariant(
    type,
    isFloating(type) ? Number(text) : type.kind === 'decimal' ? BigInt(text) : toLong(BigInt(text)),
  );
}

/** Writes the head, then `width` bytes for each row that is not NULL, and leaves `extra` bytes at the end. */
function writeRows(
  vector: Vector,
  width: number,
  extra: number,
  write: (view: DataView, at: number, row: number) => void,
): Uint8Array {
  const { length } = vector;
  const nulls = nullsOf(vector);
  let present = length;
  if (nulls) for (let row = 0; row < length; row++) if (nulls[row]) present--;
  const head = present === length ? NO_NULLS : present === 0 ? ALL_NULLS : SOME_NULLS;
  let at = 1 + (head === SOME_NULLS ? Math.ceil(length / 8) : 0);
  const bytes = new Uint8Array(at + present * width + extra);
  const view = new DataView(bytes.buffer);
  bytes[0] = head;
  for (let row = 0; row < length && present > 0; row++) {
    if (nulls?.[row]) bytes[1 + (row >> 3)] |= 1 << (row & 7);
    else {
      write(view, at, row);
      at += width;
    }
  }
  return bytes;
}

/** A struct, an array or a map must be in its natural form. */
export function encodeStream(vector: Vector, type: DataType): Uint8Array {
  if (vector.form === 'struct') return writeRows(vector, 0, 0, () => {});
  if (vector.form === 'list' || vector.form === 'map') {
    const { offsets } = vector;
    return writeRows(vector, 4, 0, (view, at, row) => INT32.set(view, at, offsets[row + 1] - offsets[row]));
  }
  const [number, other] = [NUMBERS[type.kind], OTHERS[type.kind]];
  if (number) {
    const numbers = asNumbers(vector);
    const { data, wide } = numbers;
    return writeRows(numbers, number.width, 0, (view, at, row) => {
      const exact = wide?.get(row);
      if (exact === undefined) number.set(view, at, data[row]);
      else view.setBigInt64(at, exact, true);
    });
  }
  if (type.kind === 'string') {
    const text = asText(concat(STRING, [asText(vector)]));
    const bytes = writeRows(text, 4, text.bytes.length, (view, at, row) =>
      INT32.set(view, at, text.ends[row] - text.starts[row]),
    );
    bytes.set(text.bytes, bytes.length - text.bytes.length);
    return bytes;
  }
  const values = toValues(vector);
  if (other) return writeRows(vector, other.width, 0, (view, at, row) => other.set(view, at, values[row]));
  const blobs = values.map((value) =>
    value === null
      ? new Uint8Array()
      : value instanceof Uint8Array
        ? value
        : encodeUtf8(JSON.stringify(variantToJson(value as Variant))),
  );
  return Buffer.concat([writeRows(vector, 4, 0, (view, at, row) => INT32.set(view, at, blobs[row].length)), ...blobs]);
}

/** Reads the head of a stream. Whatever reads past the end throws a RangeError. */
export class StreamReader {
  readonly view: DataView;
  readonly nulls: Nulls = null;
  at = 1;

  constructor(
    readonly bytes: Uint8Array,
    readonly length: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const head = this.view.getUint8(0);
    if (head === NO_NULLS) return;
    if (head > ALL_NULLS) throw new RangeError('unknown head');
    const nulls = (this.nulls = newBytes(length).fill(1));
    if (head === ALL_NULLS) return;
    for (let row = 0; row < length; row++) nulls[row] = (this.view.getUint8(1 + (row >> 3)) >> (row & 7)) & 1;
    this.at += Math.ceil(length / 8);
  }

  next<T>(fixed: Fixed<T>): T {
    const value = fixed.get(this.view, this.at);
    this.at += fixed.width;
    return value;
  }
}

/** The running sum of the rows' lengths, from 0. */
export function readLengths(input: StreamReader): Int32Array {
  const { length, nulls } = input;
  const offsets = newInts(length + 1);
  for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + (nulls?.[row] ? 0 : input.next(INT32));
  return offsets;
}

function decodeNumbers(input: StreamReader, fixed: Fixed<number>): NumberVector {
  const { length, nulls, view } = input;
  const data = newDoubles(length);
  let wide: NumberVector['wide'] = null;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    data[row] = input.next(fixed);
    if (fixed === INT64 && Math.abs(data[row]) > Number.MAX_SAFE_INTEGER)
      (wide ??= new Map()).set(row, view.getBigInt64(input.at - fixed.width, true));
  }
  return numberVector(data, nulls, wide);
}

export function decodeLeaf(input: StreamReader, type: DataType): Vector {
  const { length, nulls } = input;
  const rows = (value: (row: number) => Value): Value[] =>
    Array.from({ length }, (_, row) => (nulls?.[row] ? null : value(row)));
  const [number, other] = [NUMBERS[type.kind], OTHERS[type.kind]];
  if (number) return decodeNumbers(input, number);
  if (other)
    return fromValues(
      type,
      rows(() => input.next(other)),
    );
  const offsets = readLengths(input);
  const bytes = input.bytes.subarray(input.at);
  if (bytes.length !== offsets[length]) throw new RangeError('wrong length');
  if (type.kind === 'string') return textVector(bytes, offsets.subarray(0, length), offsets.subarray(1), nulls);
  const blob = (row: number): Uint8Array => bytes.subarray(offsets[row], offsets[row + 1]);
  return valuesVector(
    rows(type.kind === 'binary' ? blob : (row) => variantFromJson(JSON.parse(decodeUtf8(blob(row))) as VariantJson)),
  );
}
