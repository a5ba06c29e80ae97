/** `types`: the builders of schemas, under PySpark's names. Each gives plain data, as `schema()` does. */
import * as t from '../types/data-type.js';
import { badArgument, checkText, columnType } from './checks.js';

function simple(type: t.DataType): () => t.DataType {
  return (...args: unknown[]) =>
    args.length > 0 ? badArgument('The argument of this type', 'left out', args[0]) : { ...type };
}

/** VOID */
export const NullType: () => t.DataType = simple(t.VOID);
/** BOOLEAN */
export const BooleanType: () => t.DataType = simple(t.BOOLEAN);
/** TINYINT */
export const ByteType: () => t.DataType = simple(t.BYTE);
/** SMALLINT */
export const ShortType: () => t.DataType = simple(t.SHORT);
/** INT */
export const IntegerType: () => t.DataType = simple(t.INT);
/** BIGINT */
export const LongType: () => t.DataType = simple(t.LONG);
/** FLOAT */
export const FloatType: () => t.DataType = simple(t.FLOAT);
/** DOUBLE */
export const DoubleType: () => t.DataType = simple(t.DOUBLE);
/** STRING */
export const StringType: () => t.DataType = simple(t.STRING);
/** BINARY */
export const BinaryType: () => t.DataType = simple(t.BINARY);
/** DATE */
export const DateType: () => t.DataType = simple(t.DATE);
/** TIMESTAMP */
export const TimestampType: () => t.DataType = simple(t.TIMESTAMP);
/** TIMESTAMP_NTZ */
export const TimestampNTZType: () => t.DataType = simple(t.TIMESTAMP_NTZ);
/** INTERVAL YEAR TO MONTH */
export const YearMonthIntervalType: () => t.DataType = simple(t.YEAR_MONTH);
/** INTERVAL DAY TO SECOND */
export const DayTimeIntervalType: () => t.DataType = simple(t.DAY_TIME);
/** INTERVAL */
export const CalendarIntervalType: () => t.DataType = simple(t.CALENDAR_INTERVAL);
/** VARIANT */
export const VariantType: () => t.DataType = simple(t.VARIANT);

/** DECIMAL, with so many digits in all and so many after the point. */
export function DecimalType(precision = 10, scale = 0): t.DataType {
  return columnType(t.decimalType(precision, scale));
}

/** ARRAY */
export function ArrayType(element: t.DataType | string, containsNull = true): t.DataType {
  return t.arrayType(columnType(element), containsNull);
}

/** MAP */
export function MapType(key: t.DataType | string, value: t.DataType | string, valueContainsNull = true): t.DataType {
  return t.mapType(columnType(key), columnType(value), valueContainsNull);
}

/** A column, or a field of a struct. */
export function StructField(name: string, type: t.DataType | string, nullable = true): t.Field {
  return t.field(checkText(name, 'The name of a field'), columnType(type), nullable);
}

/** A STRUCT, or the schema of a table. */
export function StructType(fields: readonly t.Field[] = []): t.StructType {
  if (!Array.isArray(fields)) badArgument('The fields', 'an array of StructField(…)', fields);
  return t.structType(fields.map((each) => StructField(each?.name, each?.type, each?.nullable)));
}
