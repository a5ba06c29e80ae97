/** What the values of a leaf column mean, from its physical type and its annotation. The types are Spark's. */
import * as types from '../../../types/data-type.js';
import type { DataType } from '../../../types/data-type.js';
import { damaged } from '../faults.js';
import { Converted, Logical, type PhysicalType } from '../spec.js';
import type { Struct } from '../thrift.js';

export type TimeUnit = 'millis' | 'micros' | 'nanos';

export interface LeafType {
  readonly type: DataType;
  /** How stored values differ from those of the type, if they do. */
  readonly stored?: 'unsigned' | 'uuid' | 'float16' | 'time';
  readonly unit?: TimeUnit;
}

const UNITS: readonly TimeUnit[] = ['millis', 'micros', 'nanos'];
const UNANNOTATED: Record<PhysicalType, DataType> = {
  boolean: types.BOOLEAN,
  int32: types.INT,
  int64: types.LONG,
  int96: types.TIMESTAMP,
  float: types.FLOAT,
  double: types.DOUBLE,
  bytes: types.BINARY,
  fixed: types.BINARY,
};

/** `element` is a SchemaElement. An annotation that is unknown, or does not suit the physical type, is passed over. */
export function leafType(element: Struct, physical: PhysicalType, width: number): LeafType {
  const logical = element.struct(10);
  const converted = element.number(6) ?? -1;
  const is = (kind: number, ...old: number[]): boolean => (logical ? logical.choice === kind : old.includes(converted));
  const details = logical?.struct(logical.choice);
  const isInteger = physical === 'int32' || physical === 'int64';
  const unit = (isMillis: boolean): TimeUnit =>
    details ? (UNITS[(details.struct(2)?.choice ?? 0) - 1] ?? damaged('a time has no unit')) : UNITS[isMillis ? 0 : 1];

  if (is(Logical.decimal, Converted.decimal) && (isInteger || physical === 'bytes' || physical === 'fixed'))
    return decimal(details?.number(2) ?? element.count(8), details?.number(1) ?? element.number(7) ?? 0);
  if (isInteger && is(Logical.time, Converted.timeMillis, Converted.timeMicros))
    return { type: types.STRING, stored: 'time', unit: unit(converted === Converted.timeMillis) };
  if (isInteger && logical?.choice === Logical.integer)
    return integer(physical, details?.number(1), details?.flag(2) !== false);
  if (isInteger && converted >= Converted.uint8 && converted <= Converted.int64)
    return integer(physical, 8 << ((converted - Converted.uint8) % 4), converted >= Converted.int8);
  if (physical === 'int32' && is(Logical.date, Converted.date)) return { type: types.DATE };
  if (physical === 'int64' && is(Logical.timestamp, Converted.timestampMillis, Converted.timestampMicros)) {
    const type = details?.flag(1) === false ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
    return { type, unit: unit(converted === Converted.timestampMillis) };
  }
  const isText =
    is(Logical.string, Converted.utf8) || is(Logical.enum, Converted.enum) || is(Logical.json, Converted.json);
  if (physical === 'bytes' && isText) return { type: types.STRING };
  if (physical === 'fixed' && width === 16 && is(Logical.uuid)) return { type: types.STRING, stored: 'uuid' };
  if (physical === 'fixed' && width === 2 && is(Logical.float16)) return { type: types.FLOAT, stored: 'float16' };
  if (physical === 'fixed' && width === 12 && converted === Converted.interval)
    return { type: types.CALENDAR_INTERVAL };
  return { type: UNANNOTATED[physical] };
}

/** A precision that no DECIMAL has is refused only when a query reads the column. */
function decimal(precision: number, scale: number): LeafType {
  if (precision < 1 || scale < 0 || scale > precision) damaged('a decimal has an impossible precision or scale');
  return { type: types.decimalType(precision, scale) };
}

/** An unsigned integer gets the next wider type. */
function integer(physical: PhysicalType, bits: number | undefined, isSigned: boolean): LeafType {
  if (physical === 'int64')
    return isSigned ? { type: types.LONG } : { type: types.decimalType(20, 0), stored: 'unsigned' };
  const size = bits === 8 ? 0 : bits === 16 ? 1 : 2;
  const widths = [types.BYTE, types.SHORT, types.INT, types.LONG];
  return isSigned ? { type: widths[size] } : { type: widths[size + 1], stored: 'unsigned' };
}

/** The type that Spark has noted for a column, where Parquet has no annotation for it. */
export function withSparkType(leaf: LeafType, noted: unknown): LeafType {
  const { kind } = leaf.type;
  if (typeof noted !== 'string') return leaf;
  if (noted === 'void') return { type: types.VOID };
  if (kind === 'binary' && /^(string|(var)?char\()/.test(noted)) return { type: types.STRING };
  const [, start, end = start] = /^interval (year|month|day|hour|minute|second)(?: to (\w+))?$/.exec(noted) ?? [];
  if (kind === 'int' && /^(year|month)$/.test(start) && /^(year|month)$/.test(end))
    return { type: { kind: 'year_month', start, end } as DataType };
  if (kind === 'long' && [start, end].every((unit) => /^(day|hour|minute|second)$/.test(unit)))
    return { type: { kind: 'day_time', start, end } as DataType };
  return leaf;
}
