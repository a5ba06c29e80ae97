/** Schema inference: the type that covers a shape, and what that type loses. */
import {
  arrayType,
  BOOLEAN,
  decimalType,
  DOUBLE,
  field,
  LONG,
  mapType,
  MAX_PRECISION,
  MIXED,
  STRING,
  structType,
  TIMESTAMP,
  UNTYPED,
  type DataType,
  type Field,
} from '../types/data-type.js';
import { inField, inMap, type Loss } from './losses.js';
import type { JsonOptions } from './options.js';
import { countPlaces, Kind, MAX_WIDE_PLACES, mergeShapes, newShape, type Shape } from './shape.js';

const NUMBERS = Kind.LONG | Kind.DOUBLE | Kind.DECIMAL;
const TEXTS = Kind.STRING | Kind.TIMESTAMP;
/** The digits that Spark reserves for a BIGINT among decimals. */
const LONG_DIGITS = 20;

/** `maxKeys` is for this level; deeper ones follow the options. */
export function shapeType(shape: Shape, options: JsonOptions, maxKeys?: number): DataType {
  const type = keptType(shape, options, maxKeys);
  if (type) return type;
  if (shape.kinds === Kind.OBJECT) return structType([]);
  return shape.kinds === Kind.ARRAY && shape.element?.kinds === Kind.OBJECT ? arrayType(structType([])) : STRING;
}

/** `undefined` for a place that is left out of the schema. */
function keptType(shape: Shape, options: JsonOptions, maxKeys = options.maxKeys): DataType | undefined {
  const { kinds } = shape;
  if (kinds === 0) return options.dropFieldIfAllNull ? undefined : UNTYPED;
  if (kinds === Kind.OBJECT) return objectType(shape, options, maxKeys);
  if (kinds === Kind.ARRAY) {
    const element = keptType(shape.element ?? newShape(), options);
    return element && arrayType(element);
  }
  if (kinds === Kind.TIMESTAMP) return TIMESTAMP;
  if ((kinds & ~(options.primitivesAsString ? TEXTS | NUMBERS | Kind.BOOLEAN : TEXTS)) === 0) return STRING;
  if (kinds === Kind.BOOLEAN) return BOOLEAN;
  return (kinds & ~NUMBERS) === 0 ? numberType(shape) : MIXED;
}

function numberType({ kinds, integerDigits = 0, scale = 0 }: Shape): DataType {
  if (kinds === Kind.LONG) return LONG;
  const precision = Math.max(integerDigits, kinds & Kind.LONG ? LONG_DIGITS : 0) + scale;
  return kinds & Kind.DOUBLE || precision > MAX_PRECISION ? DOUBLE : decimalType(precision, scale);
}

function objectType(shape: Shape, options: JsonOptions, maxKeys: number): DataType | undefined {
  const values = mapValues(shape, options, maxKeys);
  if (values) {
    const value = keptType(values, options);
    return value && mapType(STRING, value);
  }
  const fields: Field[] = [];
  for (const [name, child] of shape.fields ?? []) {
    const type = name !== '' || options.lossless ? keptType(child, options) : undefined;
    if (type) fields.push(field(name, type));
  }
  if (fields.length === 0 && (options.dropFieldIfAllNull || !options.lossless)) return undefined;
  return structType(inKeyOrder(fields, options));
}

/** `fields` are in the order in which they were first seen. */
export function inKeyOrder(fields: Field[], { keyOrder }: JsonOptions): Field[] {
  return keyOrder === 'file' ? fields : fields.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The values of the objects at a place, merged, if those are a MAP. They are a STRUCT if a MAP would lose anything. */
function mapValues(shape: Shape, options: JsonOptions, maxKeys: number): Shape | undefined {
  const { overflow, fields } = shape;
  if (overflow || !fields || fields.size <= maxKeys) return overflow;
  const values = newShape();
  for (const child of fields.values()) mergeShapes(values, child, options);
  return countPlaces(shape) > MAX_WIDE_PLACES || lossesOf(values, options).next().done ? values : undefined;
}

/** The places whose type does not keep their values as they are. */
export function* lossesOf(shape: Shape, options: JsonOptions, maxKeys = options.maxKeys): Generator<Loss, void> {
  if (shape.kinds === Kind.ARRAY) yield* lossesOf(shape.element ?? newShape(), options);
  else if (shape.kinds === Kind.OBJECT) yield* objectLosses(shape, options, maxKeys);
  else {
    const type = keptType(shape, options);
    if (type === MIXED) yield { kind: 'mixed', path: [] };
    else if (type === DOUBLE && shape.inexact) yield { kind: 'rounded', path: [] };
  }
}

function* objectLosses(shape: Shape, options: JsonOptions, maxKeys: number): Generator<Loss, void> {
  const values = mapValues(shape, options, maxKeys);
  if (values) for (const loss of lossesOf(values, options)) yield inMap(loss);
  else
    for (const [key, child] of shape.fields ?? [])
      for (const loss of lossesOf(child, options)) yield inField(key, loss);
}
