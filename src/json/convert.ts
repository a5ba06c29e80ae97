/** Turns JSON into values of a given type by Spark's rules, which are not those of CAST. */
import type { ArrayType, DataType, MapType, StructType } from '../types/data-type.js';
import { fits64, SECOND, times } from '../types/datetime/micros.js';
import { parseDecimal } from '../types/decimal.js';
import { nearestFloat } from '../types/float.js';
import type { Value } from '../types/value.js';
import { textReader } from './atoms.js';
import {
  doubleOf,
  isEmptyString,
  isNumberNode,
  longOf,
  sourceText,
  stringOf,
  unquotedText,
  type JsonNode,
} from './node.js';
import type { JsonOptions } from './options.js';
import { variantOf } from './variant.js';

/** Told of each value that does not fit the type at its place. */
export type Mismatch = (node: JsonNode, type: DataType) => void;

/** Gives `undefined` for a value that is lost, which takes the arrays and maps around it along. */
type Convert = (node: JsonNode, bytes: Uint8Array, mismatch: Mismatch) => Value | undefined;

/** A value that does not fit makes the nearest struct field NULL, or the whole result if there is none. */
export function converter(
  type: DataType,
  options: JsonOptions,
): (node: JsonNode, bytes: Uint8Array, mismatch: Mismatch) => Value {
  const convert = nullableConverter(type, options);
  return (node, bytes, mismatch) => convert(node, bytes, mismatch) ?? null;
}

function nullableConverter(type: DataType, options: JsonOptions): Convert {
  if (type.kind === 'variant') return variantConverter(type, options);
  const container = type.kind === 'array' ? 'array' : type.kind === 'map' || type.kind === 'struct' ? 'object' : '';
  const convert = presentConverter(type, options);
  return (node, bytes, mismatch) => {
    if (node.kind === 'null') return null;
    const value = convert(node, bytes, mismatch);
    // A container of the right kind has already reported the part of it that did not fit.
    if (value !== undefined || node.kind === container) return value;
    if (options.lossless && isEmptyString(node)) return null;
    mismatch(node, type);
    return undefined;
  };
}

function presentConverter(type: DataType, options: JsonOptions): Convert {
  switch (type.kind) {
    case 'struct':
      return structConverter(type, options);
    case 'array':
      return arrayConverter(type, options);
    case 'map':
      return mapConverter(type, options);
    case 'string':
      if (!options.lossless) return unquotedText;
      return (node, bytes) => (node.kind === 'string' ? stringOf(node, bytes) : sourceText(node, bytes));
    case 'boolean':
      return ({ kind }) => (kind === 'true' ? true : kind === 'false' ? false : undefined);
    default: {
      const fromText = textReader(type, options);
      const fromNumber = numberConverter(type, options);
      return (node, bytes) => {
        if (node.kind === 'string') return fromText(stringOf(node, bytes));
        return isNumberNode(node) ? fromNumber(node, bytes) : undefined;
      };
    }
  }
}

type FromNumber = (node: JsonNode, bytes: Uint8Array) => Value | undefined;

function numberConverter(type: DataType, options: JsonOptions): FromNumber {
  switch (type.kind) {
    case 'byte': {
      // Spark also takes 128 to 255, as unsigned bytes.
      const read = boundedInteger(-128, 255);
      return (node, bytes) => {
        const value = read(node, bytes);
        return value === undefined ? undefined : (value << 24) >> 24;
      };
    }
    case 'short':
      return boundedInteger(-(2 ** 15), 2 ** 15 - 1);
    case 'int':
      return boundedInteger(-(2 ** 31), 2 ** 31 - 1);
    case 'long':
      return (node, bytes) => (node.kind === 'integer' ? longOf(node, bytes) : undefined);
    case 'float':
      return (node, bytes) => nearestFloat(doubleOf(node, bytes), () => parseDecimal(sourceText(node, bytes)));
    case 'double':
      return doubleOf;
    case 'decimal': {
      const read = textReader(type, options);
      return (node, bytes) => read(sourceText(node, bytes));
    }
    case 'timestamp':
      return (node, bytes) => {
        const seconds = node.kind === 'integer' ? longOf(node, bytes) : undefined;
        const micros = seconds === undefined ? undefined : times(seconds, SECOND);
        return micros !== undefined && fits64(micros) ? micros : undefined;
      };
    default:
      return () => undefined;
  }
}

function boundedInteger(min: number, max: number): (node: JsonNode, bytes: Uint8Array) => number | undefined {
  return (node, bytes) => {
    const value = node.kind === 'integer' ? longOf(node, bytes) : undefined;
    return typeof value === 'number' && value >= min && value <= max ? value : undefined;
  };
}

function structConverter({ fields }: StructType, options: JsonOptions): Convert {
  const indexes = new Map(fields.map(({ name }, index) => [name, index]));
  const converters = fields.map((each) => nullableConverter(each.type, options));
  const nulls: Value[] = fields.map(() => null);
  return (node, bytes, mismatch) => {
    if (node.kind !== 'object') return undefined;
    const row = nulls.slice();
    for (let i = 0; i < node.keys.length; i++) {
      const index = indexes.get(node.keys[i]);
      if (index === undefined) continue;
      const value = converters[index](node.items[i], bytes, mismatch);
      if (value !== undefined) row[index] = value;
    }
    return row;
  };
}

function itemsConverter(
  type: DataType,
  options: JsonOptions,
): (items: readonly JsonNode[], bytes: Uint8Array, mismatch: Mismatch) => Value[] | undefined {
  const convert = nullableConverter(type, options);
  return (items, bytes, mismatch) => {
    const values: Value[] = [];
    for (const item of items) {
      const value = convert(item, bytes, mismatch);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  };
}

function arrayConverter({ element }: ArrayType, options: JsonOptions): Convert {
  const convert = itemsConverter(element, options);
  return (node, bytes, mismatch) => (node.kind === 'array' ? convert(node.items, bytes, mismatch) : undefined);
}

function mapConverter({ value }: MapType, options: JsonOptions): Convert {
  const convert = itemsConverter(value, options);
  return (node, bytes, mismatch) => {
    if (node.kind !== 'object') return undefined;
    const values = convert(node.items, bytes, mismatch);
    if (!values) return undefined;
    const { keys } = node;
    if (keys.length < 2 || new Set(keys).size === keys.length) return { keys, values };
    const last = new Map(keys.map((key, i) => [key, values[i]]));
    return { keys: [...last.keys()], values: [...last.values()] };
  };
}

/** JSON's null is a variant too. Spark refuses a repeated key, where a file keeps the last. */
function variantConverter(type: DataType, options: JsonOptions): Convert {
  return (node, bytes, mismatch) => {
    let repeated = false;
    const variant = variantOf(node, bytes, () => (repeated = true));
    if (!repeated || options.lossless) return variant;
    mismatch(node, type);
    return undefined;
  };
}
