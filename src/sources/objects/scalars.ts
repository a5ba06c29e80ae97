/** From one JavaScript value to the value of a type that has no parts. */
import { caster } from '../../functions/cast/index.js';
import { encodeBase64 } from '../../types/base64.js';
import { briefType } from '../../types/brief.js';
import { isIntegral, isNumeric, STRING, TIMESTAMP, type DataType } from '../../types/data-type.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { toLong, type Long, type Value, type Variant } from '../../types/value.js';
import { objectVariant, scalarVariant, VARIANT_NULL } from '../../types/variant.js';
import { inferType } from './infer.js';
import { JsKind, kindOf, MAX_DEPTH, plain, tooDeep } from './kinds.js';

const KIND_NAMES = new Map<number, string>([
  [JsKind.DATE, 'A Date'],
  [JsKind.BYTES, 'A Uint8Array'],
  [JsKind.ARRAY, 'An array'],
  [JsKind.MAP, 'A Map'],
  [JsKind.OBJECT, 'An object'],
]);

export function misfit(value: unknown, type: DataType, path: string): never {
  const text = typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : undefined;
  const shown = KIND_NAMES.get(kindOf(value)) ?? `The value ${text ?? String(value)}`;
  return fail('CANNOT_ACCEPT_OBJECT_IN_TYPE', `${shown} does not fit the type ${briefType(type)} of ${path}.`);
}

function microsOf(date: Date): Long {
  const milliseconds = date.getTime();
  if (Number.isNaN(milliseconds)) fail('CANNOT_ACCEPT_OBJECT_IN_TYPE', 'An invalid Date is not a timestamp.');
  return Number.isSafeInteger(milliseconds * 1000) ? milliseconds * 1000 : toLong(BigInt(milliseconds) * 1000n);
}

/** As JSON, but that a string or a date at the top has no quotes. */
function textOf(value: unknown, depth: number): string {
  if (depth > MAX_DEPTH) tooDeep();
  const inner = (item: unknown): string => textOf(plain(item), depth + 1);
  const quoted = (text: string): string => (depth === 0 ? text : JSON.stringify(text));
  switch (kindOf(value)) {
    case JsKind.NULL:
      return 'null';
    case JsKind.STRING:
      return quoted(value as string);
    case JsKind.DATE:
      microsOf(value as Date);
      return quoted((value as Date).toISOString());
    case JsKind.BYTES:
      return quoted(encodeBase64(value as Uint8Array));
    case JsKind.ARRAY:
      return `[${Array.from(value as unknown[], inner).join()}]`;
    case JsKind.MAP:
    case JsKind.OBJECT:
      return `{${entriesOf(value as object)
        .map(([key, item]) => `${JSON.stringify(textOf(key, 0))}:${inner(item)}`)
        .join()}}`;
    default:
      return typeof value === 'number' && !Number.isFinite(value) ? quoted(String(value)) : String(value);
  }
}

export function entriesOf(value: object): [unknown, unknown][] {
  return value instanceof Map ? [...value] : Object.entries(value).filter(([, item]) => typeof item !== 'function');
}

function variantOf(value: unknown, settings: Settings, depth: number): Variant {
  if (depth > MAX_DEPTH) tooDeep();
  const inner = (item: unknown): Variant => variantOf(plain(item), settings, depth + 1);
  const kind = kindOf(value);
  if (kind === JsKind.NULL) return VARIANT_NULL;
  if (kind === JsKind.ARRAY) return { variant: 'array', items: Array.from(value as unknown[], inner) };
  if (kind < JsKind.ARRAY) {
    const type = inferType(value);
    return scalarVariant(type, scalarConverter(type, 'a VARIANT', settings)(value));
  }
  const entries = entriesOf(value as object);
  return objectVariant(
    entries.map(([key]) => textOf(key, 0)),
    entries.map(([, item]) => inner(item)),
    () => {},
  );
}

/** The function takes a `plain` value that is not NULL. `path` names the place, for errors. */
export function scalarConverter(type: DataType, path: string, settings: Settings): (value: unknown) => Value {
  const other = castingConverter(type, path, settings);
  switch (type.kind) {
    case 'string':
      return (value) => (typeof value === 'string' ? value : textOf(value, 0));
    case 'long':
      // Adding zero turns -0 into 0.
      return (value) => (Number.isSafeInteger(value) ? (value as number) + 0 : other(value));
    case 'double':
      return (value) => (typeof value === 'number' ? value : other(value));
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? value : other(value));
    case 'binary':
      return (value) => (kindOf(value) === JsKind.BYTES ? new Uint8Array(value as Uint8Array) : other(value));
    case 'timestamp':
      return (value) => (kindOf(value) === JsKind.DATE ? microsOf(value as Date) : other(value));
    case 'variant':
      return (value) => variantOf(value, settings, 0);
    default:
      return other;
  }
}

/** Strings and numbers are read as CAST reads text, and a Date is cast in the session's zone. */
function castingConverter(type: DataType, path: string, settings: Settings): (value: unknown) => Value {
  let fromText: ((text: Value) => Value) | undefined;
  let fromInstant: ((micros: Value) => Value) | undefined;
  return (value) => {
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    if (kindOf(value) === JsKind.DATE && (type.kind === 'date' || type.kind === 'timestamp_ntz')) {
      return (fromInstant ??= caster(TIMESTAMP, type, 'ansi', settings))(microsOf(value as Date));
    }
    const fits = isNumber ? isNumeric(type) : typeof value === 'string' && type.kind !== 'void';
    if (!fits) misfit(value, type, path);
    const text = isIntegral(type) && Number.isInteger(value) ? String(BigInt(value as number)) : String(value);
    try {
      return (fromText ??= caster(STRING, type, 'ansi', settings))(text);
    } catch (error) {
      if (error instanceof JsqlError) misfit(value, type, path);
      throw error;
    }
  };
}
