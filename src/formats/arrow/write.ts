/** jsql's vectors as Arrow's bytes. */
import * as arrow from 'apache-arrow';
import { uniqueNames } from '../../json/write.js';
import { concatBytes } from '../../types/bytes.js';
import { BINARY, structType, type DataType, type StructType } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import {
  fitsLong,
  type CalendarInterval,
  type Long,
  type MapValue,
  type Value,
  type Variant,
} from '../../types/value.js';
import { encodeVariant } from '../../types/variant-binary.js';
import { toRows } from '../../vectors/read.js';
import type { Batch } from '../../vectors/vector.js';

type List = readonly Value[];

interface Layout {
  readonly type: arrow.DataType;
  readonly data?: ArrayBufferView;
  readonly valueOffsets?: Int32Array;
  readonly child?: arrow.Data;
  readonly children?: arrow.Data[];
}

function recordBatch(schema: StructType, batches: readonly Batch[]): arrow.RecordBatch {
  const data = column(schema, batches.flatMap(toRows)) as arrow.Data<arrow.Struct>;
  return new arrow.RecordBatch(new arrow.Schema(data.type.children), data);
}

/** An IPC stream of one record batch. */
export function writeArrow(schema: StructType, batches: readonly Batch[]): Uint8Array {
  return arrow.RecordBatchStreamWriter.writeAll([recordBatch(schema, batches)]).toUint8Array(true);
}

/** An IPC stream with a record batch for each batch. The library confuses columns of one name, so they are numbered. */
export async function writeArrowStream({ fields }: StructType, batches: AsyncIterable<Batch>): Promise<Uint8Array> {
  const names = uniqueNames(fields.map(({ name }) => name));
  const schema = structType(fields.map((each, i) => ({ ...each, name: names[i] })));
  const writer = new arrow.RecordBatchStreamWriter().reset(undefined, recordBatch(schema, []).schema);
  for await (const batch of batches) if (batch.length > 0) writer.write(recordBatch(schema, [batch]));
  return writer.finish().toUint8Array(true);
}

function bits(values: List, test: (value: Value) => boolean): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 64) * 8);
  values.forEach((value, row) => (bytes[row >> 3] |= Number(test(value)) << (row & 7)));
  return bytes;
}

function offsets(parts: readonly { readonly length: number }[]): Int32Array {
  const ends = new Int32Array(parts.length + 1);
  parts.forEach(({ length }, row) => (ends[row + 1] = ends[row] + length));
  return ends;
}

function build(values: List, parts: Layout): arrow.Data {
  const nullCount = values.filter((value) => value === null).length;
  const nullBitmap = bits(values, (value) => value !== null);
  return arrow.makeData({ ...parts, length: values.length, nullCount, nullBitmap } as never);
}

function column(type: DataType, values: List): arrow.Data {
  return build(values, layout(type, values));
}

function bytesLayout(type: arrow.DataType, parts: readonly Uint8Array[]): Layout {
  return { type, valueOffsets: offsets(parts), data: concatBytes(parts) };
}

function structLayout(children: arrow.Data[], name: (index: number, type: arrow.DataType) => arrow.Field): Layout {
  return { type: new arrow.Struct(children.map((child, i) => name(i, child.type))), children };
}

/** Two 64-bit words for each row, the low one first. */
function wide(values: List, bitsOf: (value: never) => bigint): Uint32Array {
  const words = values.flatMap((value) =>
    value === null ? [0n, 0n] : [bitsOf(value as never), bitsOf(value as never) >> 64n],
  );
  return new Uint32Array(BigUint64Array.from(words).buffer);
}

function intervalBits({ months, days, micros }: CalendarInterval): bigint {
  const nanos = BigInt(micros) * 1000n;
  if (!fitsLong(nanos)) unsupported('In Arrow, an interval whose hours come to more than 292 years');
  return (nanos << 64n) | (BigInt(days >>> 0) << 32n) | BigInt(months >>> 0);
}

function layout(type: DataType, values: List): Layout {
  const numbers = values as readonly number[];
  const longs = (): BigInt64Array => BigInt64Array.from(values, (value) => BigInt((value ?? 0) as Long));
  switch (type.kind) {
    case 'void':
      return { type: new arrow.Null() };
    case 'boolean':
      return { type: new arrow.Bool(), data: bits(values, Boolean) };
    case 'byte':
      return { type: new arrow.Int8(), data: Int8Array.from(numbers) };
    case 'short':
      return { type: new arrow.Int16(), data: Int16Array.from(numbers) };
    case 'int':
      return { type: new arrow.Int32(), data: Int32Array.from(numbers) };
    case 'float':
      return { type: new arrow.Float32(), data: Float32Array.from(numbers) };
    case 'double':
      return { type: new arrow.Float64(), data: Float64Array.from(numbers) };
    case 'date':
      return { type: new arrow.DateDay(), data: Int32Array.from(numbers) };
    case 'year_month':
      return { type: new arrow.IntervalYearMonth(), data: Int32Array.from(numbers) };
    case 'long':
      return { type: new arrow.Int64(), data: longs() };
    case 'timestamp':
    case 'timestamp_ntz':
      return { type: new arrow.TimestampMicrosecond(type.kind === 'timestamp' ? 'UTC' : null), data: longs() };
    case 'day_time':
      return { type: new arrow.DurationMicrosecond(), data: longs() };
    case 'decimal':
      return { type: new arrow.Decimal(type.scale, type.precision, 128), data: wide(values, BigInt) };
    case 'calendar_interval':
      return { type: new arrow.IntervalMonthDayNano(), data: new Int32Array(wide(values, intervalBits).buffer) };
    case 'string':
      return bytesLayout(
        new arrow.Utf8(),
        values.map((value) => encodeUtf8((value ?? '') as string)),
      );
    case 'binary':
      return bytesLayout(
        new arrow.Binary(),
        values.map((value) => (value ?? new Uint8Array()) as Uint8Array),
      );
    case 'variant': {
      const encoded = values.map((value) => (value === null ? undefined : encodeVariant(value as Variant)));
      const parts = (['value', 'metadata'] as const).map((part) =>
        column(
          BINARY,
          encoded.map((each) => each?.[part] ?? new Uint8Array()),
        ),
      );
      // The mark on the second field is how Spark tells a variant from a struct.
      return structLayout(
        parts,
        (i, part) => new arrow.Field(i ? 'metadata' : 'value', part, false, new Map(i ? [['variant', 'true']] : [])),
      );
    }
    case 'array': {
      const lists = values.map((value) => (value ?? []) as List);
      const child = column(type.element, lists.flat());
      return {
        type: new arrow.List(new arrow.Field('element', child.type, type.containsNull)),
        valueOffsets: offsets(lists),
        child,
      };
    }
    case 'map': {
      const maps = values.map((value) => (value ?? { keys: [], values: [] }) as MapValue);
      const keys = maps.flatMap((map) => map.keys);
      const parts = [
        column(type.key, keys),
        column(
          type.value,
          maps.flatMap((map) => map.values),
        ),
      ];
      const child = build(
        keys,
        structLayout(parts, (i, part) => new arrow.Field(i ? 'value' : 'key', part, i === 1 && type.valueContainsNull)),
      );
      return {
        type: new arrow.Map_(new arrow.Field('entries', child.type, false) as never),
        valueOffsets: offsets(maps.map((map) => map.keys)),
        child,
      };
    }
    case 'struct': {
      const { fields } = type;
      const children = fields.map((each, i) =>
        column(
          each.type,
          values.map((value) => (value as List | null)?.[i] ?? null),
        ),
      );
      return structLayout(children, (i, part) => new arrow.Field(fields[i].name, part, fields[i].nullable));
    }
  }
}
