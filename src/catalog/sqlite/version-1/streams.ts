/** Reads a stream of format version 1: which entries are NULL, then the values of the others, little-endian. */
import type { DataType, TypeKind } from '../../../types/data-type.js';
import { toLong, type Value } from '../../../types/value.js';
import { newBytes, newDoubles, newInts } from '../../../vectors/allocate.js';
import { fromValues } from '../../../vectors/build.js';
import {
  numberVector,
  textVector,
  valuesVector,
  type Nulls,
  type NumberVector,
  type Vector,
} from '../../../vectors/vector.js';
import type { Stream } from '../../table/streams.js';
import { Damage } from '../contents.js';
import { decodeVariant } from '../encoding/variant.js';

const [NO_NULLS, ALL_NULLS] = [0, 2];

interface Fixed<T> {
  readonly width: number;
  get(view: DataView, at: number): T;
}

const INT32: Fixed<number> = { width: 4, get: (view, at) => view.getInt32(at, true) };
/** Exact within 2^53. The rows beyond are dealt with apart. */
const INT64: Fixed<number> = {
  width: 8,
  get: (view, at) => view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true),
};

const NUMBERS: Partial<Record<TypeKind, Fixed<number>>> = {
  byte: { width: 1, get: (view, at) => view.getInt8(at) },
  short: { width: 2, get: (view, at) => view.getInt16(at, true) },
  int: INT32,
  date: INT32,
  year_month: INT32,
  long: INT64,
  timestamp: INT64,
  timestamp_ntz: INT64,
  day_time: INT64,
  float: { width: 4, get: (view, at) => view.getFloat32(at, true) },
  double: { width: 8, get: (view, at) => view.getFloat64(at, true) },
};

const OTHERS: Partial<Record<TypeKind, Fixed<Value>>> = {
  void: { width: 0, get: () => null },
  boolean: { width: 1, get: (view, at) => view.getUint8(at) === 1 },
  decimal: { width: 16, get: (view, at) => (view.getBigInt64(at + 8, true) << 64n) + view.getBigUint64(at, true) },
  calendar_interval: {
    width: 16,
    get: (view, at) => ({
      months: view.getInt32(at, true),
      days: view.getInt32(at + 4, true),
      micros: toLong(view.getBigInt64(at + 8, true)),
    }),
  },
};

/** Reads the head of a stream. Whatever reads past the end throws a RangeError. */
class StreamReader {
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
function readLengths(input: StreamReader): Int32Array {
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

function decodeLeaf(input: StreamReader, type: DataType): Vector {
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
  return valuesVector(rows(type.kind === 'binary' ? blob : (row) => decodeVariant(blob(row))));
}

export function decodeStream(bytes: Uint8Array, type: DataType, length: number): Stream {
  try {
    const input = new StreamReader(bytes, length);
    const { nulls } = input;
    if (type.kind === 'struct') return { form: 'struct', length, nulls };
    if (type.kind === 'array' || type.kind === 'map')
      return { form: 'list', length, nulls, offsets: readLengths(input) };
    return { form: 'leaf', length, type, vector: decodeLeaf(input, type) };
  } catch (cause) {
    throw cause instanceof RangeError || cause instanceof SyntaxError
      ? new Damage('some rows are unreadable', { cause })
      : cause;
  }
}
