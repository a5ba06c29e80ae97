/** Checks of what callers pass, for those whom no compiler stops. */
import { parseDataType, parseSchema } from '../parser/index.js';
import { typeSql, type DataType } from '../types/data-type.js';
import { fail } from '../types/errors.js';

export function badArgument(what: string, wanted: string, value: unknown): never {
  const isShown = value === null || ['undefined', 'number', 'boolean'].includes(typeof value);
  const kind = Array.isArray(value) ? 'an array' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
  const given = typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : isShown ? String(value) : kind;
  return fail('INVALID_ARGUMENT', `${what} must be ${wanted}, not ${given}.`);
}

export function checkText(value: unknown, what: string): string {
  return typeof value === 'string' ? value : badArgument(what, 'a string', value);
}

export function checkTexts(values: unknown, what: string): string[] {
  return [values].flat().map((value) => checkText(value, what));
}

export function checkCount(value: unknown, what: string, least = 0): number {
  const fits = Number.isSafeInteger(value) && (value as number) >= least;
  return fits ? (value as number) : badArgument(what, `a whole number from ${least} up`, value);
}

export function checkFraction(value: unknown, what: string): number {
  return typeof value === 'number' && value >= 0 && value <= 1
    ? value
    : badArgument(what, 'a number from 0 to 1', value);
}

export function checkFunction<T>(value: T, what: string): T {
  return typeof value === 'function' ? value : badArgument(what, 'a function', value);
}

export function checkEntries<T>(value: Readonly<Record<string, T>>, what: string): [string, T][] {
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Map);
  return isRecord ? Object.entries(value) : badArgument(what, 'a plain object', value);
}

/** The type of one column, as SQL text or as an object. */
export function columnType(type: string | DataType): DataType {
  if (typeof type === 'string') return parseDataType(type);
  if (typeof type?.kind !== 'string')
    badArgument('A type', 'text such as `bigint`, or one such as types.LongType()', type);
  // The parser knows which types there are, and the limits of a decimal.
  parseDataType(typeSql(type));
  return structuredClone(type);
}

export function typeOf(schema: string | DataType): DataType {
  if (typeof schema === 'string') return parseSchema(schema);
  return typeof schema?.kind === 'string'
    ? structuredClone(schema)
    : badArgument('A schema', 'text such as `id BIGINT`, or the result of schema()', schema);
}
