/** What kinds of JavaScript values there are, as inference and conversion both see them. */
import { fail } from '../../types/errors.js';

export const JsKind = {
  NULL: 0,
  BOOLEAN: 1,
  INTEGER: 2,
  DOUBLE: 4,
  /** A `bigint` past 64 bits. */
  HUGE: 8,
  STRING: 16,
  DATE: 32,
  BYTES: 64,
  ARRAY: 128,
  MAP: 256,
  OBJECT: 512,
} as const;

export const MAX_DEPTH = 500;

/** What an object stands for: its `toJSON()`, or an array for a Set or a typed array of numbers. */
export function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value.constructor === Object || Array.isArray(value)) return value;
  if (isDate(value) || value instanceof Map || isBytes(value)) return value;
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof Set || ArrayBuffer.isView(value)) return Array.from(value as Iterable<unknown>);
  if (value instanceof Promise) {
    fail('CANNOT_INFER_SCHEMA_FOR_TYPE', 'A promise is not a value.', { hint: 'Await it first.' });
  }
  return 'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON() : value;
}

export function arePlainObjects(values: readonly unknown[]): values is readonly object[] {
  for (let i = 0; i < values.length; i++) if (values[i]?.constructor !== Object) return false;
  return true;
}

function tagOf(value: object): string {
  return Object.prototype.toString.call(value);
}

// These two go by the tag, so that objects of another realm count too.
function isDate(value: object): boolean {
  return value instanceof Date || tagOf(value) === '[object Date]';
}

function isBytes(value: object): boolean {
  return ArrayBuffer.isView(value) && tagOf(value) === '[object Uint8Array]';
}

/** For a value that is `plain`. Functions and symbols are NULL, as `undefined` is. */
export function kindOf(value: unknown): number {
  if (typeof value === 'string') return JsKind.STRING;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? JsKind.INTEGER : JsKind.DOUBLE;
  if (typeof value === 'boolean') return JsKind.BOOLEAN;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? JsKind.INTEGER : JsKind.HUGE;
  if (typeof value !== 'object' || value === null) return JsKind.NULL;
  if (value.constructor === Object) return JsKind.OBJECT;
  if (Array.isArray(value)) return JsKind.ARRAY;
  if (value instanceof Map) return JsKind.MAP;
  return isDate(value) ? JsKind.DATE : isBytes(value) ? JsKind.BYTES : JsKind.OBJECT;
}

export function tooDeep(): never {
  return fail('CYCLIC_OBJECT', `An object contains itself, or is nested more than ${MAX_DEPTH} levels deep.`, {
    hint: 'Leave out the property that leads back, or give a schema that does not name it.',
  });
}
