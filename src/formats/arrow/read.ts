/** Arrow's bytes as jsql's vectors. Columns and fields go by position, and Spark's types say what the numbers mean. */
import {
  IntervalUnit,
  RecordBatchReader,
  TimeUnit,
  Type,
  Vector,
  type Data,
  type Interval,
  type Timestamp,
} from 'apache-arrow';
import type { DataType, StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { fitsLong, toLong, type Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import type { Batch } from '../../vectors/vector.js';
import { decodeVariant } from '../../types/variant-binary.js';

type Read = (row: number) => Value;

const MILLISECONDS_PER_DAY = 86_400_000n;

/** The batches of an IPC stream whose types are known. */
export function readArrow(bytes: Uint8Array, schema: StructType): Batch[] {
  // The copy is aligned, as views of 64-bit numbers need.
  return Array.from(RecordBatchReader.from(new Uint8Array(bytes)), ({ data }) =>
    readBatch(data, schema, 0, data.length),
  );
}

/** A range of the rows of a record batch. */
export function readBatch({ children }: Data, { fields }: StructType, start: number, end: number): Batch {
  const columns = fields.map(({ type }, i) => fromValues(type, range(start, end, reader(children[i], type))));
  return { length: end - start, columns };
}

function range(start: number, end: number, read: Read): Value[] {
  const values: Value[] = [];
  for (let row = start; row < end; row++) values.push(read(row));
  return values;
}

function reader(data: Data, type: DataType): Read {
  const read = presentReader(data, type);
  return data.nullCount === 0 ? read : (row) => (data.getValid(row) ? read(row) : null);
}

/** The entries of a dictionary are converted once, although every batch refers to it. */
const dictionaries = new WeakMap<object, Value[]>();

function dictionaryReader({ values, dictionary }: Data, type: DataType): Read {
  if (!dictionary) return () => null;
  const entries =
    dictionaries.get(dictionary) ?? dictionary.data.flatMap((part) => range(0, part.length, reader(part, type)));
  dictionaries.set(dictionary, entries);
  return (row) => entries[Number(values[row])];
}

function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

function microsReader({ values, type }: Data): Read {
  const nanosPerUnit = 1000n ** BigInt(TimeUnit.NANOSECOND - (type as Timestamp).unit);
  return (row) => {
    const micros = floorDivide(values[row] * nanosPerUnit, 1000n);
    return fitsLong(micros) ? toLong(micros) : fail('ARITHMETIC_OVERFLOW', `A value of Arrow's ${type} is too large.`);
  };
}

/** Signed numbers of any count of 32-bit words, the lowest first. */
function decimalReader({ values, stride, type }: Data): Read {
  if (type.typeId === Type.Int) return (row) => values[row];
  return (row) => {
    let bits = 0n;
    for (let word = stride - 1; word >= 0; word--) bits = (bits << 32n) | BigInt(values[row * stride + word]);
    return BigInt.asIntN(32 * stride, bits);
  };
}

function intervalReader({ values, type }: Data): Read {
  if ((type as Interval).unit === IntervalUnit.DAY_TIME)
    return (row) => ({ months: 0, days: values[2 * row], micros: values[2 * row + 1] * 1000 });
  const parts = new DataView(values.buffer, values.byteOffset, values.byteLength);
  return (row) => ({
    months: parts.getInt32(row * 16, true),
    days: parts.getInt32(row * 16 + 4, true),
    micros: toLong(parts.getBigInt64(row * 16 + 8, true) / 1000n),
  });
}

/** Arrow's own getter, for the layouts that are rare. */
function getter(data: Data): Read {
  const vector = new Vector([data]);
  return (row) => vector.get(row);
}

function presentReader(data: Data, type: DataType): Read {
  if (data.typeId === Type.Dictionary) return dictionaryReader(data, type);
  const { values, valueOffsets, children, stride } = data;
  // Offsets have 64 bits in the large types, and the types of a fixed size have none.
  const offset = (row: number): number => (valueOffsets ? Number(valueOffsets[row]) : row * stride);
  const items = (row: number, read: Read): Value[] => range(offset(row), offset(row + 1), read);
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'boolean':
      // Unlike other values, bits are not cut off at the start of a slice.
      return (row) => (values[(data.offset + row) >> 3] & (1 << ((data.offset + row) & 7))) !== 0;
    case 'byte':
    case 'short':
    case 'int':
    case 'double':
    case 'year_month':
      return (row) => values[row];
    case 'float':
      return values.BYTES_PER_ELEMENT === 2 ? getter(data) : (row) => values[row];
    case 'date':
      return values.BYTES_PER_ELEMENT === 8
        ? (row) => Number(floorDivide(values[row], MILLISECONDS_PER_DAY))
        : (row) => values[row];
    case 'long':
      return (row) => toLong(BigInt(values[row]));
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      return microsReader(data);
    case 'decimal':
      return decimalReader(data);
    case 'calendar_interval':
      return intervalReader(data);
    case 'string':
      return data.typeId === Type.Utf8View ? getter(data) : (row) => decodeUtf8(values, offset(row), offset(row + 1));
    case 'binary':
      return data.typeId === Type.BinaryView ? getter(data) : (row) => values.slice(offset(row), offset(row + 1));
    case 'variant': {
      const [value, metadata] = children.map((child) => reader(child, { kind: 'binary' }));
      return (row) => decodeVariant(value(row) as Uint8Array, metadata(row) as Uint8Array);
    }
    case 'array': {
      const element = reader(children[0], type.element);
      return (row) => items(row, element);
    }
    case 'map': {
      const [key, value] = [type.key, type.value].map((part, i) => reader(children[0].children[i], part));
      return (row) => ({ keys: items(row, key), values: items(row, value) });
    }
    case 'struct': {
      const fields = type.fields.map((each, i) => reader(children[i], each.type));
      return (row) => fields.map((read) => read(row));
    }
  }
}
