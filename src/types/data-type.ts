/** Spark's data types, as plain data. */

export interface SimpleType {
  readonly kind:
    | 'void'
    | 'boolean'
    | 'byte'
    | 'short'
    | 'int'
    | 'long'
    | 'float'
    | 'double'
    | 'binary'
    | 'date'
    | 'timestamp'
    | 'timestamp_ntz'
    | 'calendar_interval'
    | 'variant';
}

export interface StringType {
  readonly kind: 'string';
  /** Inference met values of several kinds here. */
  readonly mixed?: true;
  /** Inference met nothing here but null and `""`, so the type says nothing about the data. */
  readonly untyped?: true;
}

export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

export type YearMonthUnit = 'year' | 'month';
export type DayTimeUnit = 'day' | 'hour' | 'minute' | 'second';

export interface YearMonthType {
  readonly kind: 'year_month';
  readonly start: YearMonthUnit;
  readonly end: YearMonthUnit;
}

export interface DayTimeType {
  readonly kind: 'day_time';
  readonly start: DayTimeUnit;
  readonly end: DayTimeUnit;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

/** A column, or a field of a struct. */
export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
}

/** The type of a struct, and the schema of a table. */
export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
}

/** A type of Spark SQL, as plain data. `kind` tells which. */
export type DataType =
  SimpleType | StringType | DecimalType | YearMonthType | DayTimeType | ArrayType | MapType | StructType;

export type TypeKind = DataType['kind'];

export const VOID: DataType = { kind: 'void' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const BYTE: DataType = { kind: 'byte' };
export const SHORT: DataType = { kind: 'short' };
export const INT: DataType = { kind: 'int' };
export const LONG: DataType = { kind: 'long' };
export const FLOAT: DataType = { kind: 'float' };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const MIXED: DataType = { kind: 'string', mixed: true };
export const UNTYPED: DataType = { kind: 'string', untyped: true };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' };
export const CALENDAR_INTERVAL: DataType = { kind: 'calendar_interval' };
export const VARIANT: DataType = { kind: 'variant' };
export const YEAR_MONTH: YearMonthType = { kind: 'year_month', start: 'year', end: 'month' };
export const DAY_TIME: DayTimeType = { kind: 'day_time', start: 'day', end: 'second' };

export const MAX_PRECISION = 38;

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function arrayType(element: DataType, containsNull = true): ArrayType {
  return { kind: 'array', element, containsNull };
}

export function mapType(key: DataType, value: DataType, valueContainsNull = true): MapType {
  return { kind: 'map', key, value, valueContainsNull };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: 'struct', fields };
}

export function field(name: string, type: DataType, nullable = true): Field {
  return { name, type, nullable };
}

export function isIntegral({ kind }: DataType): boolean {
  return kind === 'int' || kind === 'long' || kind === 'short' || kind === 'byte';
}

export function isFloating({ kind }: DataType): boolean {
  return kind === 'double' || kind === 'float';
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === 'decimal';
}

export function isDatetime({ kind }: DataType): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz';
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
}

export function isUntyped(type: DataType): boolean {
  return type.kind === 'string' && type.untyped === true;
}

/** Whether values of the type are held as a `Long`. */
export function isHeldAsLong({ kind }: DataType): boolean {
  return kind === 'long' || kind === 'timestamp' || kind === 'timestamp_ntz' || kind === 'day_time';
}

export function childTypes(type: DataType): readonly DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((each) => each.type) : [];
}

/** Whether the type, or any type inside it, passes the test. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || childTypes(type).some((child) => containsType(child, test));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, ({ kind }) => kind === 'map' || kind === 'variant' || kind === 'calendar_interval');
}

/** Equality that ignores nullability. */
export function sameType(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind === 'array') return b.kind === 'array' && sameType(a.element, b.element);
  if (a.kind === 'map') return b.kind === 'map' && sameType(a.key, b.key) && sameType(a.value, b.value);
  if (a.kind !== 'struct') return a.kind === b.kind && typeName(a) === typeName(b);
  return (
    b.kind === 'struct' &&
    a.fields.length === b.fields.length &&
    a.fields.every(({ name, type }, i) => name === b.fields[i].name && sameType(type, b.fields[i].type))
  );
}

/** The same type with NULL allowed at every depth. */
export function asNullable(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(asNullable(type.element));
  if (type.kind === 'map') return mapType(asNullable(type.key), asNullable(type.value));
  if (type.kind === 'struct') return structType(type.fields.map((each) => field(each.name, asNullable(each.type))));
  return type;
}

/** The same type with each STRING in it replaced, in the order in which the type is spelt. */
export function mapStrings(type: DataType, change: (type: StringType) => DataType): DataType {
  const inner = (part: DataType): DataType => mapStrings(part, change);
  if (type.kind === 'array') return { ...type, element: inner(type.element) };
  if (type.kind === 'map') return { ...type, key: inner(type.key), value: inner(type.value) };
  if (type.kind === 'struct') return structType(type.fields.map((each) => ({ ...each, type: inner(each.type) })));
  return type.kind === 'string' ? change(type) : type;
}

/** The same type without the mark `untyped`, for a place that text from elsewhere may reach. */
export function asTyped(type: DataType): DataType {
  return mapStrings(type, (each) => (each.untyped ? STRING : each));
}

const SQL_NAMES: Partial<Record<TypeKind, string>> = {
  byte: 'tinyint',
  short: 'smallint',
  long: 'bigint',
  calendar_interval: 'interval',
};

/** The lower-case name that `typeof` and `dtypes()` give: `array<struct<a:bigint>>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'year_month':
    case 'day_time':
      return type.start === type.end ? `interval ${type.start}` : `interval ${type.start} to ${type.end}`;
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map((each) => `${each.name}:${typeName(each.type)}`).join(',')}>`;
    default:
      return SQL_NAMES[type.kind] ?? type.kind;
  }
}

/** The type as SQL spells it: `ARRAY<STRUCT<a: BIGINT>>`. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${typeSql(type.element)}>`;
    case 'map':
      return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map(fieldSql).join(', ')}>`;
    default:
      return typeName(type).toUpperCase();
  }
}

function fieldSql({ name, type, nullable }: Field): string {
  return `${quoteIfNeeded(name)}: ${typeSql(type)}${nullable ? '' : ' NOT NULL'}`;
}

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function quoteIfNeeded(name: string): string {
  return /^[a-zA-Z_]\w*$/.test(name) ? name : quoteName(name);
}
