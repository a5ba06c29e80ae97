/** Writes values as JSON text. */
import { encodeBase64 } from '../types/base64.js';
import type { DataType, MapType, StructType } from '../types/data-type.js';
import { daysOf, timeOfDay } from '../types/datetime/calendar.js';
import { intervalText } from '../types/datetime/interval.js';
import { SECOND } from '../types/datetime/micros.js';
import { patternFormatter } from '../types/datetime/pattern.js';
import { dateText, twoDigits } from '../types/datetime/text.js';
import { offsetAt, offsetText, toLocal } from '../types/datetime/zone.js';
import { decimalText, magnitude } from '../types/decimal.js';
import { escapeJsonUnit, floatingJson, quoteJson } from '../types/json-text.js';
import type { Long, MapValue, Value, Variant } from '../types/value.js';
import { variantJson } from '../types/variant-text.js';

export { quoteJson };

/** The kinds of text that the engine can write on its threads. */
export type RowEncoding = 'jsonl' | 'raw';

export interface WriteOptions {
  readonly timeZone: string;
  /** Whether struct fields that are NULL are written. Those of arrays and maps always are. */
  readonly keepNulls: boolean;
  /**
   * Writes as `to_json` does: timestamps cut to the millisecond, tiny decimals with an exponent, repeated field names
   * repeated, and map keys as Spark holds them inside.
   */
  readonly asSpark?: boolean;
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  readonly timestampNTZFormat?: string;
  readonly pretty?: boolean;
  readonly sortKeys?: boolean;
  readonly writeNonAsciiCharacterAsCodePoint?: boolean;
}

type Write = (value: Value) => string;

/** NULL gives `null`. The text is always valid JSON: NaN and the infinities become strings. */
export function jsonWriter(type: DataType, options: WriteOptions): Write {
  const write = writer(type, options, '\n');
  if (!options.writeNonAsciiCharacterAsCodePoint) return write;
  return (value) => write(value).replace(/[^\0-\x7f]/g, escapeJsonUnit);
}

/** A repeated name gets a suffix that no other name has: `id`, `id_1`. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const suffixes = new Map<string, number>();
  return names.map((name) => {
    let suffix = suffixes.get(name);
    suffixes.set(name, suffix ?? 1);
    if (suffix === undefined) return name;
    while (taken.has(`${name}_${suffix}`)) suffix++;
    suffixes.set(name, suffix);
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}

/** `margin` is the line break and indentation of this depth, for `pretty`. */
function writer(type: DataType, options: WriteOptions, margin: string): Write {
  const write = presentWriter(type, options, margin);
  return (value) => (value === null ? 'null' : write(value));
}

function presentWriter(type: DataType, options: WriteOptions, margin: string): Write {
  switch (type.kind) {
    case 'struct':
      return structWriter(type, options, margin);
    case 'map':
      return mapWriter(type, options, margin);
    case 'array': {
      const element = writer(type.element, options, margin);
      return (value) => {
        const items = (value as readonly Value[]).map(element);
        if (!options.pretty) return `[${items.join(',')}]`;
        return items.length === 0 ? '[ ]' : `[ ${items.join(', ')} ]`;
      };
    }
    case 'string':
      return quoteJson as Write;
    case 'float':
    case 'double': {
      const { kind } = type;
      return (value) => floatingJson(value as number, kind);
    }
    case 'decimal':
      return (value) => (options.asSpark ? javaDecimalText : decimalText)(value as bigint, type.scale);
    case 'binary':
      return (value) => `"${encodeBase64(value as Uint8Array)}"`;
    case 'variant':
      return (value) => variantJson(value as Variant, options.timeZone);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeWriter(type.kind, options);
    case 'year_month':
    case 'day_time':
    case 'calendar_interval':
      return (value) => quoteJson(intervalText(value, type, 'ansi'));
    default:
      return String;
  }
}

function objectText(members: readonly string[], { pretty }: WriteOptions, margin: string): string {
  if (!pretty) return `{${members.join(',')}}`;
  return members.length === 0 ? '{ }' : `{${margin}  ${members.join(`,${margin}  `)}${margin}}`;
}

/** The places of the keys, in the order in which they are written. */
function keyOrder(keys: readonly string[], { sortKeys }: WriteOptions): number[] {
  const order = keys.map((_, index) => index);
  return sortKeys ? order.sort((a, b) => (keys[a] < keys[b] ? -1 : Number(keys[a] > keys[b]))) : order;
}

function keyText(key: string, { pretty }: WriteOptions): string {
  return `${quoteJson(key)}${pretty ? ' : ' : ':'}`;
}

function structWriter({ fields }: StructType, options: WriteOptions, margin: string): Write {
  const given = fields.map((each) => each.name);
  const names = options.asSpark ? given : uniqueNames(given);
  const members = keyOrder(names, options).map((index) => ({
    index,
    key: keyText(names[index], options),
    write: writer(fields[index].type, options, `${margin}  `),
  }));
  return (value) => {
    const row = value as readonly Value[];
    const texts: string[] = [];
    for (const { index, key, write } of members) {
      if (row[index] !== null || options.keepNulls) texts.push(key + write(row[index]));
    }
    return objectText(texts, options, margin);
  };
}

function mapWriter(type: MapType, options: WriteOptions, margin: string): Write {
  const keyName = options.asSpark ? internalText(type.key, options) : keyNamer(type.key, options);
  const write = writer(type.value, options, `${margin}  `);
  return (value) => {
    const { keys, values } = value as MapValue;
    const names = keys.map(keyName);
    const texts = keyOrder(names, options).map((index) => keyText(names[index], options) + write(values[index]));
    return objectText(texts, options, margin);
  };
}

/** A key that is no string is named by its JSON text. */
function keyNamer(type: DataType, options: WriteOptions): Write {
  if (type.kind === 'string') return String;
  const write = writer(type, { ...options, pretty: false }, '');
  return (key) => {
    const text = write(key);
    return text.startsWith('"') ? (JSON.parse(text) as string) : text;
  };
}

/** Spark names a key by its inner form, in which a date is a count of days and a struct is a list. */
function internalText(type: DataType, options: WriteOptions): Write {
  switch (type.kind) {
    case 'array':
    case 'struct': {
      const parts = (type.kind === 'array' ? [type.element] : type.fields.map((each) => each.type)).map((each) =>
        internalText(each, options),
      );
      const part = (value: Value, i: number): string => (value === null ? 'null' : parts[i % parts.length](value));
      return (key) => `[${(key as readonly Value[]).map(part).join(',')}]`;
    }
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'year_month':
    case 'day_time':
      return String;
    default:
      return keyNamer(type, options);
  }
}

/** Java gives a decimal below 10^-6 an exponent. */
function javaDecimalText(unscaled: bigint, scale: number): string {
  const digits = String(magnitude(unscaled));
  const exponent = digits.length - 1 - scale;
  if (exponent >= -6) return decimalText(unscaled, scale);
  return `${decimalText(unscaled, digits.length - 1)}E${exponent}`;
}

function datetimeWriter(kind: 'date' | 'timestamp' | 'timestamp_ntz', options: WriteOptions): Write {
  const { timeZone, asSpark = false } = options;
  const patterns = {
    date: options.dateFormat,
    timestamp: options.timestampFormat,
    timestamp_ntz: options.timestampNTZFormat,
  };
  const pattern = patterns[kind];
  if (pattern !== undefined) {
    const format = patternFormatter(pattern, kind, timeZone);
    return (value) => quoteJson(format(value as Long));
  }
  if (kind === 'date') return (value) => `"${dateText(value as number)}"`;
  if (kind === 'timestamp_ntz') return (value) => `"${isoText(value as Long, asSpark)}"`;
  return (value) => {
    const offset = offsetAt(value as Long, timeZone);
    const zone = offset === 0 ? 'Z' : offsetText(offset);
    return `"${isoText(toLocal(value as Long, timeZone), asSpark)}${asSpark ? zone.slice(0, 6) : zone}"`;
  };
}

function isoText(localMicros: Long, millisOnly: boolean): string {
  const micros = timeOfDay(localMicros);
  const seconds = Math.floor(micros / SECOND);
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map(twoDigits).join(':');
  const fraction = String(micros % SECOND).padStart(6, '0');
  return `${dateText(daysOf(localMicros))}T${clock}.${millisOnly || micros % 1000 === 0 ? fraction.slice(0, 3) : fraction}`;
}
