/** The types of SQLite's columns. A declared type binds no value there, so each value is checked as it is read. */
import {
  BINARY,
  BOOLEAN,
  DATE,
  decimalType,
  DOUBLE,
  LONG,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type DataType,
} from '../../types/data-type.js';
import { doubleText } from '../../types/number-text.js';
import type { ReadContext, ScanFilter } from '../../planner/table.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { toLong } from '../../types/value.js';
import { isSendable, operandsOf, type CellReader, type Column } from '../jdbc/columns.js';
import { quoteName } from '../jdbc/options.js';
import { textReader } from '../jdbc/text.js';
import type { Cell } from './reader/protocol.js';

/** The type that a declaration settles, by SQLite's rules of affinity where they apply. */
export function declaredType(declared: string): DataType | undefined {
  if (/INT/i.test(declared)) return LONG;
  if (/CHAR|CLOB|TEXT|JSON/i.test(declared)) return STRING;
  if (/BLOB/i.test(declared)) return BINARY;
  if (/REAL|FLOA|DOUB/i.test(declared)) return DOUBLE;
  if (/^BOOL/i.test(declared)) return BOOLEAN;
  const digits = /^(?:DECIMAL|NUMERIC)\s*\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/i.exec(declared);
  const [precision, scale] = [Number(digits?.[1]), Number(digits?.[2] ?? 0)];
  return precision > 0 && precision <= MAX_PRECISION && scale <= precision ? decimalType(precision, scale) : undefined;
}

/** The column, without a collation that only its application may know. */
function bytewise(name: string): string {
  return `${quoteName(name)} COLLATE BINARY`;
}

/** An aggregate that lists the kinds of a column's values, for `observedType`. */
export function kindsSql(name: string): string {
  const column = bytewise(name);
  const isWide = `${column} NOT BETWEEN -${Number.MAX_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER}`;
  return `group_concat(DISTINCT CASE typeof(${column})
    WHEN 'null' THEN NULL
    WHEN 'integer' THEN iif(${isWide}, 'wide', 'integer')
    WHEN 'text' THEN iif(${column} GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*', iif(length(${column}) = 10, 'date', 'time'), 'text')
    ELSE typeof(${column}) END)`;
}

/** Selects the values that SQLite would not write just so. Adding no days turns a day that does not exist into another. */
export function doubtfulDatesSql(name: string, from: string): string {
  const column = bytewise(name);
  const differs = ['%F %T', '%F', '%FT%R:%fZ'].map(
    (form) => `${column} IS NOT strftime('${form}', ${column}, '+0 days')`,
  );
  return `SELECT ${column} FROM ${from} WHERE ${differs.join(' AND ')}`;
}

/** The type that holds every value of a column whose declaration settles none. */
export function observedType(declared: string, kinds: readonly string[], preferNtz: boolean): DataType {
  const within = (...allowed: string[]): boolean => kinds.every((kind) => allowed.includes(kind));
  if (/^DATE$/i.test(declared) && within('date')) return DATE;
  if (/^(DATE|TIMESTAMP)/i.test(declared) && within('date', 'time')) return preferNtz ? TIMESTAMP_NTZ : TIMESTAMP;
  if (kinds.length === 0) return STRING;
  if (within('integer', 'wide')) return LONG;
  if (within('integer', 'real')) return DOUBLE;
  return kinds.includes('blob') ? BINARY : STRING;
}

/** SQLite's binary JSON arrives as text. */
export function selectedSql(name: string, declared: string): string | undefined {
  const column = quoteName(name);
  if (!/JSON/i.test(declared)) return undefined;
  return `iif(typeof(${column}) = 'blob' AND json_valid(${column}, 8), json(${column}), ${column})`;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function textOf(cell: Cell): string | undefined {
  if (typeof cell !== 'object') return typeof cell === 'number' ? doubleText(cell) : String(cell);
  try {
    return strictUtf8.decode(cell);
  } catch {
    return undefined;
  }
}

export function cellReader({ name, type, isCustom }: Column, context: ReadContext): CellReader<Cell> {
  if (type.kind === 'binary')
    return (cell) => (typeof cell === 'object' ? new Uint8Array(cell) : encodeUtf8(String(textOf(cell))));
  if (type.kind === 'long' && !isCustom) return (cell) => (typeof cell === 'bigint' ? toLong(cell) : undefined);
  if (type.kind === 'double' && !isCustom) {
    return (cell) =>
      typeof cell === 'number'
        ? cell
        : typeof cell === 'bigint' && BigInt(Number(cell)) === cell
          ? Number(cell)
          : undefined;
  }
  const read = textReader(type, name, context);
  return (cell) => {
    const text = textOf(cell);
    return text === undefined ? undefined : read(text);
  };
}

const MOST_OPERANDS = 500;

/**
 * SQLite orders numbers before text, and text before BLOBs. A value of another kind than its column's always passes,
 * so that it is converted, or refused, as it is without the filter.
 */
export function conditionSql(
  filter: ScanFilter,
  { name, type }: Column,
  bind: (value: Cell) => string,
  comparesBytes: boolean,
): string | undefined {
  const column = comparesBytes ? bytewise(name) : quoteName(name);
  if (filter.test === 'isNull' || filter.test === 'isNotNull')
    return `${column} IS ${filter.test === 'isNull' ? '' : 'NOT '}NULL`;
  const operands = operandsOf(filter) as readonly Cell[];
  if (operands.length > MOST_OPERANDS) return undefined;
  const test = (values: readonly Cell[]): string => `${column} ${filter.test} (${values.map(bind).join(', ')})`;
  if (type.kind === 'long') return `${test(operands.map((value) => BigInt(value as number)))} OR ${column} >= ''`;
  if (type.kind === 'double' && !operands.some(Number.isNaN)) return `${test(operands)} OR ${column} >= ''`;
  // Equal bytes are equal under every collation. Their order is not the same.
  if (type.kind === 'string' && ['=', 'in'].includes(filter.test) && (operands as string[]).every(isSendable))
    return `${test(operands)} OR ${column} < '' OR ${column} >= x''`;
  return undefined;
}
