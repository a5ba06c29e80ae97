/** Spark's ordering and equality of values. */
import type { DataType } from './data-type.js';
import type { CalendarInterval, MapValue, Value, Variant } from './value.js';

export type Comparator = (a: Value, b: Value) => number;

/** By code point, which is the order of UTF-8 bytes and not that of JavaScript's `<`. */
function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return x < 0xd800 || y < 0xd800 ? x - y : surrogatesLast(x) - surrogatesLast(y);
  }
  return a.length - b.length;
}

function surrogatesLast(unit: number): number {
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** NaN equals itself and is above everything else; the two zeros are equal. */
export function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  return compareRanges(a, 0, a.length, b, 0, b.length);
}

export function compareRanges(a: Uint8Array, i: number, aEnd: number, b: Uint8Array, j: number, bEnd: number): number {
  for (; i < aEnd && j < bEnd; i++, j++) if (a[i] !== b[j]) return a[i] - b[j];
  return aEnd - i - (bEnd - j);
}

/** Orders two values of an orderable type. NULL comes first, at any depth. */
export function comparatorFor(type: DataType): Comparator {
  const compare = presentComparator(type);
  return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
}

/** Orders values as one key of `ORDER BY` does. */
export function sortComparator(type: DataType, order: { descending: boolean; nullsFirst: boolean }): Comparator {
  const compare = presentComparator(type);
  const [sign, nullSign] = [order.descending ? -1 : 1, order.nullsFirst ? 1 : -1];
  return (a, b) =>
    a === null || b === null ? nullSign * (Number(b === null) - Number(a === null)) : sign * compare(a, b);
}

function presentComparator(type: DataType): Comparator {
  switch (type.kind) {
    case 'string':
      return compareStrings as Comparator;
    case 'binary':
      return compareBytes as Comparator;
    case 'array': {
      const element = comparatorFor(type.element);
      return listComparator(() => element);
    }
    case 'struct': {
      const fields = type.fields.map((each) => comparatorFor(each.type));
      return listComparator((index) => fields[index]);
    }
    case 'map':
    case 'variant':
    case 'calendar_interval':
      // These have no order in SQL. This one serves equality.
      return (a, b) => compareStrings(valueKey(a), valueKey(b));
    default:
      return compareNumbers as Comparator;
  }
}

function listComparator(at: (index: number) => Comparator): Comparator {
  return (left, right) => {
    const a = left as readonly Value[];
    const b = right as readonly Value[];
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = at(i)(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

export type HashKey = string | number | bigint | boolean | null;

/** A key for a `Map` or `Set`: two values of one type have the same key exactly when they group together. */
export function hashKey(value: Value): HashKey {
  return typeof value === 'object' && value !== null ? valueKey(value) : value;
}

/** Text that is the same for two values of one type exactly when they group together. */
export function valueKey(value: Value): string {
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Uint8Array) return `<${value.join()}>`;
  if (Array.isArray(value)) return `[${value.map(valueKey).join()}]`;
  const held = value as MapValue | CalendarInterval | Variant;
  if ('months' in held) return `${held.months}:${held.days}:${held.micros}`;
  if (!('variant' in held)) return entriesKey(held.keys, held.values);
  if (held.variant === 'scalar')
    return `${held.type.kind}${'scale' in held.type ? held.type.scale : ''}:${valueKey(held.value)}`;
  return held.variant === 'array' ? valueKey(held.items) : entriesKey(held.keys, held.items);
}

function entriesKey(keys: readonly Value[], values: readonly Value[]): string {
  const entries = keys.map((key, i) => `${valueKey(key)}=${valueKey(values[i])}`);
  return `{${entries.sort().join()}}`;
}

/** A key for any plain data, such as an expression. Places in the SQL text do not count. */
export function dataKey(data: unknown): string {
  return JSON.stringify(data, (key, value: unknown) => {
    if (key === 'at') return undefined;
    if (Object.is(value, -0)) return '-0n';
    return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? `${value}n` : value;
  });
}
