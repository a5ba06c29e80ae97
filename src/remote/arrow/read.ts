/** Arrow's bytes as jsql's vectors. Columns and fields go by position, and Spark's types say what the numbers mean. */
import { RecordBatchReader, type Data } from 'apache-arrow';
import type { DataType, StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { toLong, type Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import type { Batch } from '../../vectors/vector.js';
import { decodeVariant } from '../../types/variant-binary.js';

type Read = (row: number) => Value;

export function readArrow(bytes: Uint8Array, { fields }: StructType): Batch[] {
  try {
    // The copy is aligned, as views of 64-bit numbers need.
    return Array.from(RecordBatchReader.from(new Uint8Array(bytes)), ({ data: { length, children } }) => ({
      length,
      columns: fields.map(({ type }, i) => fromValues(type, range(0, length, reader(children[i], type)))),
    }));
  } catch (cause) {
    return fail('CLUSTER_ERROR', `The rows that Spark sent cannot be read: ${(cause as Error).message}`, { cause });
  }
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

function presentReader(data: Data, type: DataType): Read {
  const { values, valueOffsets, children } = data;
  const view = (): DataView => new DataView(values.buffer, values.byteOffset, values.byteLength);
  // Offsets have 64 bits if the server is set to use large types.
  const offset = (row: number): number => Number(valueOffsets[row]);
  const items = (row: number, read: Read): Value[] => range(offset(row), offset(row + 1), read);
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'boolean':
      return (row) => (values[row >> 3] & (1 << (row & 7))) !== 0;
    case 'byte':
    case 'short':
    case 'int':
    case 'float':
    case 'double':
    case 'date':
    case 'year_month':
      return (row) => values[row];
    case 'long':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time': {
      const longs = view();
      return (row) => toLong(longs.getBigInt64(row * 8, true));
    }
    case 'decimal': {
      const halves = view();
      return (row) => (halves.getBigInt64(row * 16 + 8, true) << 64n) | halves.getBigUint64(row * 16, true);
    }
    case 'calendar_interval': {
      const parts = view();
      return (row) => ({
        months: parts.getInt32(row * 16, true),
        days: parts.getInt32(row * 16 + 4, true),
        micros: toLong(parts.getBigInt64(row * 16 + 8, true) / 1000n),
      });
    }
    case 'string':
      return (row) => decodeUtf8(values, offset(row), offset(row + 1));
    case 'binary':
      return (row) => values.slice(offset(row), offset(row + 1));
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
