/** Schema inference: what has been seen at each place of the records. */
import { MAX_PRECISION } from '../types/data-type.js';
import { isExactDouble } from '../types/float.js';
import { decimalOfText, timestampReader } from './atoms.js';
import { integerText, isEmptyString, longOf, sourceText, stringOf, type JsonNode, type ObjectNode } from './node.js';
import type { JsonOptions } from './options.js';

/** The bits of `Shape.kinds`. A null and an empty string set none. */
export const Kind = {
  BOOLEAN: 1,
  LONG: 2,
  DOUBLE: 4,
  STRING: 8,
  OBJECT: 16,
  ARRAY: 32,
  DECIMAL: 64,
  TIMESTAMP: 128,
} as const;

/** Plain data that survives a structured clone. */
export interface Shape {
  kinds: number;
  fields?: Map<string, Shape>;
  /** All the values of the objects here, merged, once they had too many keys. `fields` is then dropped. */
  overflow?: Shape;
  element?: Shape;
  /** The most digits that a `DECIMAL` had before its point. */
  integerDigits?: number;
  /** The most digits that a `DECIMAL` had after its point. */
  scale?: number;
  /** An integer here has no exact DOUBLE. */
  inexact?: boolean;
  /** For a root: how many more bytes of input it takes before `boundShape` is due. */
  credit?: number;
}

export function newShape(): Shape {
  return {
    kinds: 0,
    fields: undefined,
    overflow: undefined,
    element: undefined,
    integerDigits: 0,
    scale: 0,
    inexact: false,
  };
}

/** Widens the shape to cover a value. `keyLimit` bounds the keys of this level; deeper ones follow the options. */
export function observe(
  shape: Shape,
  node: JsonNode,
  bytes: Uint8Array,
  options: JsonOptions,
  keyLimit?: number,
): void {
  addValue(shape, node, bytes, options, keyLimit);
  noteGrowth(shape, node.end - node.start, options, keyLimit);
}

function addValue(
  shape: Shape,
  node: JsonNode,
  bytes: Uint8Array,
  options: JsonOptions,
  keyLimit = options.keyLimit,
): void {
  switch (node.kind) {
    case 'null':
      break;
    case 'true':
    case 'false':
      shape.kinds |= Kind.BOOLEAN;
      break;
    case 'integer':
      observeInteger(shape, node, bytes);
      break;
    case 'fraction':
    case 'nonFinite':
      if (!options.prefersDecimal || !observeDecimal(shape, sourceText(node, bytes))) shape.kinds |= Kind.DOUBLE;
      break;
    case 'string':
      if (isEmptyString(node)) break;
      if (options.prefersDecimal || options.inferTimestamp) observeText(shape, stringOf(node, bytes), options);
      else shape.kinds |= Kind.STRING;
      break;
    case 'array':
      shape.kinds |= Kind.ARRAY;
      for (const item of node.items) addValue((shape.element ??= newShape()), item, bytes, options);
      break;
    case 'object':
      observeObject(shape, node, bytes, options, keyLimit);
  }
}

function observeInteger(shape: Shape, node: JsonNode, bytes: Uint8Array): void {
  const value = longOf(node, bytes);
  if (value !== undefined) shape.kinds |= Kind.LONG;
  else addDecimal(shape, integerText(node, bytes).replace('-', '').length, 0);
  if (typeof value !== 'number') shape.inexact ||= !isExactDouble(value ?? integerText(node, bytes));
}

function observeObject(
  shape: Shape,
  node: ObjectNode,
  bytes: Uint8Array,
  options: JsonOptions,
  keyLimit: number,
): void {
  shape.kinds |= Kind.OBJECT;
  for (let i = 0; i < node.keys.length; i++) {
    addValue(fieldShape(shape, node.keys[i], options, keyLimit), node.items[i], bytes, options);
  }
}

function observeText(shape: Shape, text: string, options: JsonOptions): void {
  if (options.prefersDecimal && !hasNegativeScale(text) && observeDecimal(shape, text)) return;
  shape.kinds |= options.inferTimestamp && timestampReader(options)(text) !== undefined ? Kind.TIMESTAMP : Kind.STRING;
}

/** A string such as `1e3` stays a string in Spark. */
function hasNegativeScale(text: string): boolean {
  const [, fraction = '', exponent] = /(?:\.(\d*))?e\+?(\d+)$/i.exec(text.slice(-2 * MAX_PRECISION)) ?? [];
  return Number(exponent) > fraction.length;
}

function observeDecimal(shape: Shape, text: string): boolean {
  const decimal = decimalOfText(text);
  if (!decimal || Math.max(decimal.precision, decimal.scale) > MAX_PRECISION) return false;
  addDecimal(shape, decimal.precision - decimal.scale, decimal.scale);
  return true;
}

function addDecimal(shape: Shape, integerDigits: number, scale: number): void {
  shape.kinds |= Kind.DECIMAL;
  shape.integerDigits = Math.max(shape.integerDigits ?? 0, integerDigits);
  shape.scale = Math.max(shape.scale ?? 0, scale);
}

/** The shape that takes the values under a key. */
function fieldShape(shape: Shape, key: string, options: JsonOptions, keyLimit: number): Shape {
  if (shape.overflow) return shape.overflow;
  const fields = (shape.fields ??= new Map<string, Shape>());
  let child = fields.get(key);
  if (child) return child;
  if (fields.size >= keyLimit) return overflowOf(shape, options);
  fields.set(key, (child = newShape()));
  return child;
}

function overflowOf(shape: Shape, options: JsonOptions): Shape {
  const overflow = (shape.overflow ??= newShape());
  for (const child of shape.fields?.values() ?? []) addShape(overflow, child, options);
  shape.fields = undefined;
  return overflow;
}

/** Widens `into` to cover `other`, which is neither changed nor shared. The order of merging makes no difference. */
export function mergeShapes(into: Shape, other: Shape, options: JsonOptions, keyLimit?: number): void {
  noteGrowth(into, PLACE_BYTES * addShape(into, other, options, keyLimit), options, keyLimit);
}

/** Gives the number of places in `other`. */
function addShape(into: Shape, other: Shape, options: JsonOptions, keyLimit = options.keyLimit): number {
  let places = 1;
  into.kinds |= other.kinds;
  if (other.inexact) into.inexact = true;
  if (other.kinds & Kind.DECIMAL) addDecimal(into, other.integerDigits ?? 0, other.scale ?? 0);
  if (other.element) places += addShape((into.element ??= newShape()), other.element, options);
  if (other.overflow) places += addShape(overflowOf(into, options), other.overflow, options);
  for (const [key, child] of other.fields ?? [])
    places += addShape(fieldShape(into, key, options, keyLimit), child, options);
  return places;
}

/**
 * An object with more than `maxKeys` keys keeps them apart only while it has at most this many places below it. That
 * bounds the memory for keys under keys, and keeps such an object within the kernel's nodes.
 */
export const MAX_WIDE_PLACES = 100_000;
/** The least JSON text that makes a place, as `"k":1,` does. */
const PLACE_BYTES = 6;

/** Infinite for a shape that has overflowed, so that the count never falls and the order of the input cannot matter. */
export function countPlaces({ fields, overflow, element }: Shape): number {
  let count = overflow ? Infinity : 1 + (element ? countPlaces(element) : 0);
  for (const child of fields?.values() ?? []) count += countPlaces(child);
  return count;
}

/** A walk over the whole shape is costly, so it waits until the input since the last one could have doubled it. */
function noteGrowth(root: Shape, bytes: number, options: JsonOptions, keyLimit: number | undefined): void {
  root.credit = (root.credit ?? PLACE_BYTES * MAX_WIDE_PLACES) - bytes;
  if (root.credit < 0) boundShape(root, options, keyLimit);
}

/** Merges the values of each object that is past `MAX_WIDE_PLACES`. That saves memory, and changes no type. */
export function boundShape(root: Shape, options: JsonOptions, keyLimit?: number): void {
  let visited = 0;
  const visit = (shape: Shape, maxKeys = options.maxKeys): void => {
    visited++;
    if (shape.fields && shape.fields.size > maxKeys && countPlaces(shape) > MAX_WIDE_PLACES) overflowOf(shape, options);
    if (shape.element) visit(shape.element);
    if (shape.overflow) visit(shape.overflow);
    for (const child of shape.fields?.values() ?? []) visit(child);
  };
  visit(root, keyLimit);
  root.credit = PLACE_BYTES * Math.max(visited, MAX_WIDE_PLACES);
}
