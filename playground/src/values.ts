/** Types and values as text. */
import type { DataType, Field, Row } from 'jsql';

/** The rows of a query, each with a value for each field. */
export interface Result {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly unknown[])[];
}

const NUMBERS = ['byte', 'short', 'int', 'long', 'float', 'double', 'decimal'];
const SQL_NAMES: Readonly<Record<string, string>> = { byte: 'tinyint', short: 'smallint', long: 'bigint' };

export function toResult(fields: readonly Field[], objects: readonly Row[]): Result {
  // An object lists keys such as "2024" first, so values are found by name. A repeated name has a suffix.
  const names = new Set(fields.map(({ name }) => name));
  const renamed = Object.keys(objects[0] ?? {}).filter((key) => !names.has(key));
  const keys = fields.map(({ name }) => (names.delete(name) ? name : (renamed.shift() as string)));
  return { fields, rows: objects.map((object) => keys.map((key) => object[key])) };
}

export function isNumeric({ kind }: DataType): boolean {
  return NUMBERS.includes(kind);
}

export function typeLabel(type: DataType): string {
  return type.kind === 'array' ? `${typeLabel(type.element)}[]` : (SQL_NAMES[type.kind] ?? type.kind);
}

export function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Uint8Array);
}

export function entriesOf(value: object): [unknown, unknown][] {
  return value instanceof Map || Array.isArray(value) ? [...value.entries()] : Object.entries(value);
}

/** One line, which is cut after about `room` characters. */
export function textOf(value: unknown, room = 200): string {
  if (value instanceof Uint8Array)
    return `0x${Array.from(value.subarray(0, room), hex).join('')}${value.length > room ? '…' : ''}`;
  if (!isNested(value)) return cut(String(value), room).replace(/\r\n?|\n/g, '↵');
  let text = '';
  for (const [key, item] of entriesOf(value)) {
    if (text) text += ', ';
    if (text.length >= room) return `${Array.isArray(value) ? '[' : '{'}${text}…`;
    text += `${Array.isArray(value) ? '' : `${textOf(key)}: `}${textOf(item, room - text.length)}`;
  }
  return Array.isArray(value) ? `[${text}]` : `{${text}}`;
}

export function cut(text: string, room: number): string {
  return text.length > room ? `${text.slice(0, room)}…` : text;
}

function hex(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}
