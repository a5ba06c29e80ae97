/** Columns that come from the names of `key=value` folders. */
import { caster } from '../functions/cast/index.js';
import { comparatorFor } from '../types/compare.js';
import {
  DATE,
  decimalType,
  DOUBLE,
  field,
  INT,
  LONG,
  MAX_PRECISION,
  sameType,
  STRING,
  TIMESTAMP,
  typeSql,
  VOID,
  type DataType,
  type Field,
} from '../types/data-type.js';
import { parseDate, parseTimestampNtz } from '../types/datetime/text.js';
import { decimalFor, parseDecimal } from '../types/decimal.js';
import { fail } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import type { Condition, ScanFilter } from '../planner/table.js';
import { fitsLong, type Value } from '../types/value.js';

export interface Partitions {
  readonly fields: readonly Field[];
  /** For each input, a value for each field. */
  readonly values: readonly (readonly Value[])[];
}

export const NULL_NAME = '__HIVE_DEFAULT_PARTITION__';

function unescape(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function splitName(folder: string): { name: string; text: string | null } {
  const equals = folder.indexOf('=');
  const text = folder.slice(equals + 1);
  return { name: unescape(folder.slice(0, equals)), text: text === NULL_NAME || text === '' ? null : unescape(text) };
}

function typeOfText(text: string | null): DataType {
  if (text === null) return VOID;
  if (/^[+-]?\d+$/.test(text) && fitsLong(BigInt(text))) return (Number(text) | 0) === Number(text) ? INT : LONG;
  const decimal = parseDecimal(text);
  if (decimal?.scale === 0 && decimal.precision <= MAX_PRECISION) return decimalType(decimal.precision, 0);
  if (parseDecimal(text.replace(/[df]$/i, '')) || /^[+-]?(NaN|Infinity)$/.test(text)) return DOUBLE;
  if (/^\d{4}-\d\d-\d\d$/.test(text) && parseDate(text) !== undefined) return DATE;
  const timestamp = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d)?$/.test(text) && parseTimestampNtz(text) !== undefined;
  return timestamp ? TIMESTAMP : STRING;
}

/** A type that loses nothing of either, or else STRING. */
function widen(a: DataType, b: DataType): DataType {
  if (a.kind === 'void' || sameType(a, b)) return b;
  if (b.kind === 'void') return a;
  const within = (...kinds: string[]): boolean => kinds.includes(a.kind) && kinds.includes(b.kind);
  if (within('int', 'long')) return LONG;
  if (within('int', 'double')) return DOUBLE;
  if (within('date', 'timestamp')) return TIMESTAMP;
  if (!within('int', 'long', 'decimal')) return STRING;
  return decimalType(Math.max(decimalFor(a).precision, decimalFor(b).precision), 0);
}

/** A field of `given` with a column's name decides its type. An input outside the folders has NULLs. */
export function findPartitions(
  inputs: readonly { readonly label: string; readonly partition: readonly string[] }[],
  given: readonly Field[],
  settings: Settings,
): Partitions {
  if (inputs.every(({ partition }) => partition.length === 0))
    return { fields: [], values: new Array<Value[]>(inputs.length).fill([]) };
  const fold = (name: string): string => (settings.caseSensitive ? name : name.toLowerCase());
  const parts = inputs.map(({ partition }) => partition.map(splitName));
  const first = parts.findIndex((each) => each.length > 0);
  const keys = parts.map((each) => each.map(({ name }) => fold(name)).join('/'));
  const other = keys.findIndex((each) => each !== '' && each !== keys[first]);
  if (other >= 0) {
    const [a, b] = [inputs[first].label, inputs[other].label];
    fail('CONFLICTING_PARTITION_COLUMN_NAMES', `${a} and ${b} lie in \`key=value\` folders with different keys.`, {
      hint: 'Read them as separate tables, or set the option `recursiveFileLookup` to true to ignore the folder names.',
    });
  }
  const columns = (parts[first] ?? []).map(({ name }, index) => {
    const texts = parts.map((each) => each[index]?.text ?? null);
    const column =
      given.find((each) => fold(each.name) === fold(name)) ?? field(name, texts.map(typeOfText).reduce(widen));
    const cast = column.type.kind === 'void' ? undefined : caster(STRING, column.type, 'try', settings);
    const values = texts.map((text, input) => {
      if (text === null || !cast) return null;
      const where = `The folder value '${text}' of ${inputs[input].label}`;
      return cast(text) ?? fail('INVALID_PARTITION_VALUE', `${where} is not of type ${typeSql(column.type)}.`);
    });
    return { column, values };
  });
  return {
    fields: columns.map(({ column }) => column),
    values: inputs.map((_, input) => columns.map(({ values }) => values[input])),
  };
}

/** Whether rows with these partition values can pass the filters. */
export function mayPass(fields: readonly Field[], values: readonly Value[], filters: readonly ScanFilter[]): boolean {
  return filters.every((filter) => {
    const index = fields.findIndex(({ name }) => name === filter.column);
    return index < 0 || passes(filter, values[index], fields[index].type);
  });
}

function passes(filter: ScanFilter, value: Value, type: DataType): boolean {
  if (value === null) return filter.test === 'isNull';
  const compare = comparatorFor(type);
  if (filter.test === 'in') return filter.values.some((each) => compare(value, each) === 0);
  if (!('value' in filter)) return filter.test === 'isNotNull';
  const order = compare(value, filter.value);
  return filter.test.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
}

/** Whether a column compares with a literal just as it does with that literal cast to the column's type. */
function comparesAsColumn({ kind }: DataType, literal: DataType): boolean {
  if (kind === 'int' || kind === 'long') return ['int', 'long', 'string'].includes(literal.kind);
  return (kind === 'string' || kind === 'date') && (literal.kind === kind || literal.kind === 'string');
}

/** The filters that the conditions on these columns stand for, where that is certain. */
export function filtersOf(
  conditions: readonly Condition[],
  fields: readonly Field[],
  settings: Settings,
): ScanFilter[] {
  const fold = (name: string): string => (settings.caseSensitive ? name : name.toLowerCase());
  return conditions.flatMap(({ column: written, test, values: literals }): ScanFilter[] => {
    const found = fields.find(({ name }) => fold(name) === fold(written));
    if (!found || !literals.every(({ type }) => comparesAsColumn(found.type, type) && sameType(type, literals[0].type)))
      return [];
    const values = literals.map(({ value, type }) =>
      value === null ? null : caster(type, found.type, 'try', settings)(value),
    );
    if (values.includes(null)) return [];
    return [test === '=' ? { test: 'in', column: found.name, values } : { test, column: found.name, value: values[0] }];
  });
}
