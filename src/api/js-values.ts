/** From vectors and values to what JavaScript callers get. */
import { uniqueNames } from '../json/write.js';
import { isNested, type DataType, type MapType, type StructType } from '../types/data-type.js';
import { timestampNtzText } from '../types/datetime/text.js';
import { decimalText, decimalToNumber, magnitude, numberToDecimal, pow10 } from '../types/decimal.js';
import { DEFAULT_SETTINGS } from '../types/settings.js';
import { textWriter } from '../types/value-text.js';
import type { Long, Value, Variant } from '../types/value.js';
import { plainVariant } from '../types/variant.js';
import { asList, asMap, asStruct } from '../vectors/build.js';
import { toValues } from '../vectors/read.js';
import { valuesVector, type Batch, type Nulls, type Vector } from '../vectors/vector.js';

type ColumnReader = (vector: Vector) => readonly unknown[];
type ValueReader = (value: Value) => unknown;

/** Gives the rows of a batch as objects. */
export function rowReader<Row>(schema: StructType, exact: boolean): (batch: Batch) => Row[] {
  const read = objectReader(schema, exact);
  return ({ columns, length }) => read(columns, length, null) as Row[];
}

export function valueReader(type: DataType, exact: boolean): ValueReader {
  if (isNested(type)) {
    const read = columnReader(type, exact);
    return (value) => read(valuesVector([value]))[0];
  }
  const read = scalarReader(type, exact);
  return read ? (value) => (value === null ? null : read(value)) : (value) => value;
}

function objectReader(
  { fields }: StructType,
  exact: boolean,
): (columns: readonly Vector[], length: number, nulls: Nulls) => unknown[] {
  const names = uniqueNames(fields.map(({ name }) => name));
  const readers = fields.map(({ type }) => columnReader(type, exact));
  // A copy has every key as its own already, so that assigning to `__proto__` sets data.
  // Parsed, the template holds its values inline and is quicker to copy.
  const template = JSON.parse(`{${names.map((name) => `${JSON.stringify(name)}:null`).join()}}`) as Record<
    string,
    unknown
  >;
  return (columns, length, nulls) => {
    const objects: (Record<string, unknown> | null)[] = [];
    for (let row = 0; row < length; row++) objects.push(nulls !== null && nulls[row] ? null : { ...template });
    for (let i = 0; i < names.length; i++) {
      const name = names[i];
      const values = readers[i](columns[i]);
      for (let row = 0; row < length; row++) {
        const object = objects[row];
        if (object !== null) object[name] = values[row];
      }
    }
    return objects;
  };
}

function eachRange<T>(
  { offsets, nulls, length }: { offsets: Int32Array; nulls: Nulls; length: number },
  make: (start: number, end: number) => T,
): (T | null)[] {
  const results: (T | null)[] = [];
  for (let row = 0; row < length; row++)
    results.push(nulls !== null && nulls[row] ? null : make(offsets[row], offsets[row + 1]));
  return results;
}

function columnReader(type: DataType, exact: boolean): ColumnReader {
  if (type.kind === 'map') return mapReader(type, exact);
  if (type.kind === 'struct') {
    const read = objectReader(type, exact);
    return (vector) => {
      const { children, length, nulls } = asStruct(vector, type);
      return read(children, length, nulls);
    };
  }
  if (type.kind === 'array') {
    const read = columnReader(type.element, exact);
    return (vector) => {
      const list = asList(vector, type);
      const items = read(list.child);
      return eachRange(list, (start, end) => items.slice(start, end));
    };
  }
  const read = scalarReader(type, exact);
  return read ? (vector) => toValues(vector).map((value) => (value === null ? null : read(value))) : toValues;
}

function mapReader(type: MapType, exact: boolean): ColumnReader {
  const [readKeys, readValues] = [columnReader(type.key, exact), columnReader(type.value, exact)];
  return (vector) => {
    const map = asMap(vector, type);
    const values = readValues(map.values);
    const entries = readKeys(map.keys).map((key, i): [unknown, unknown] => [key, values[i]]);
    const hasNames = type.key.kind === 'string' || type.key.kind === 'void';
    return eachRange(map, (start, end) =>
      hasNames ? Object.fromEntries(entries.slice(start, end)) : new Map(entries.slice(start, end)),
    );
  };
}

/** `undefined` where the value is right as it is. */
function scalarReader(type: DataType, exact: boolean): ValueReader | undefined {
  switch (type.kind) {
    case 'long':
      return exact ? (value) => BigInt(value as Long) : undefined;
    case 'decimal':
      return (value) => (exact ? decimalText : decimalOrText)(value as bigint, type.scale);
    case 'timestamp':
      return (value) => (exact ? isoText : dateOf)(value as Long);
    case 'binary':
      return (value) => new Uint8Array(value as Uint8Array);
    case 'variant':
      return (value) =>
        plainVariant(value as Variant, (scalar, own) => valueReader(own, exact && own.kind === 'timestamp')(scalar));
    case 'date':
    case 'timestamp_ntz':
    case 'year_month':
    case 'day_time':
    case 'calendar_interval':
      return textWriter(type, 'cast', DEFAULT_SETTINGS);
    default:
      return undefined;
  }
}

/** Every decimal of this many digits survives the way through a double. */
const SAFE_DIGITS = 15;

function decimalOrText(unscaled: bigint, scale: number): number | string {
  const number = decimalToNumber(unscaled, scale);
  if (magnitude(unscaled) < pow10(SAFE_DIGITS)) return number;
  const back = numberToDecimal(number);
  const shift = scale - back.scale;
  const isSame = shift >= 0 && back.unscaled * pow10(shift) === unscaled;
  return isSame && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : decimalText(unscaled, scale);
}

function isoText(micros: Long): string {
  const [time, fraction = ''] = timestampNtzText(micros).split('.');
  return `${time.replace(' ', 'T')}.${fraction.padEnd(6, '0')}Z`;
}

/** The few timestamps beyond the range of a Date are given as text. */
function dateOf(micros: Long): Date | string {
  const whole =
    typeof micros === 'number'
      ? (micros - (((micros % 1000) + 1000) % 1000)) / 1000
      : Number((micros < 0n ? micros - 999n : micros) / 1000n);
  const date = new Date(whole);
  return Number.isNaN(date.getTime()) ? isoText(micros) : date;
}

const readers = new WeakMap<StructType, (batch: Batch) => unknown[]>();

/** @internal A prepared query has the same schema for each run. A schema belongs to one session, and so to one choice of `exact`. */
export function readerFor<T>(schema: StructType, exact: boolean): (batch: Batch) => T[] {
  let read = readers.get(schema);
  if (!read) readers.set(schema, (read = rowReader(schema, exact)));
  return read as (batch: Batch) => T[];
}
