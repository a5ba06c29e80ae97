/** A JSON value as the reader gives it: structure and byte ranges. Scalars are decoded only when they are needed. */
import { escapeJsonUnit, floatingJson, quoteJson } from '../types/json-text.js';
import { decodeUtf8 } from '../types/utf8.js';
import { fitsLong, toLong, type Long } from '../types/value.js';
import { MINUS, ZERO } from './bytes.js';

interface Ranged {
  readonly start: number;
  readonly end: number;
}

/** `fraction` is a number with a point or an exponent; `nonFinite` is a bare NaN or infinity. */
export interface ScalarNode extends Ranged {
  readonly kind: 'null' | 'true' | 'false' | 'integer' | 'fraction' | 'nonFinite';
}

/** Its range includes the quotes. */
export interface StringNode extends Ranged {
  readonly kind: 'string';
  readonly escaped: boolean;
}

export interface ArrayNode extends Ranged {
  readonly kind: 'array';
  readonly items: readonly JsonNode[];
}

/** In document order, with repeated keys kept. */
export interface ObjectNode extends Ranged {
  readonly kind: 'object';
  readonly keys: readonly string[];
  readonly items: readonly JsonNode[];
}

export type JsonNode = ScalarNode | StringNode | ArrayNode | ObjectNode;

/** Up to this many bytes, an integer is exact in a double. */
const SHORT_INTEGER = 15;

export const NON_FINITE: ReadonlyMap<string, number> = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['+Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
]);

export function isNumberNode({ kind }: JsonNode): boolean {
  return kind === 'integer' || kind === 'fraction' || kind === 'nonFinite';
}

export function isEmptyString(node: JsonNode): boolean {
  return node.kind === 'string' && node.end - node.start === 2;
}

export function sourceText(node: JsonNode, bytes: Uint8Array): string {
  return decodeUtf8(bytes, node.start, node.end);
}

const ESCAPE = /\\(u[0-9a-fA-F]{4}|[^])/g;
const ESCAPED: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const LONE_SURROGATE = /\p{Surrogate}/gu;

function unescapeOne(_: string, code: string): string {
  return code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code);
}

/** Half a surrogate pair has no UTF-8 form, and becomes `?` as in Spark. */
export function stringOf(node: StringNode, bytes: Uint8Array): string {
  const raw = decodeUtf8(bytes, node.start + 1, node.end - 1);
  if (!node.escaped) return raw;
  const text = raw.replace(ESCAPE, unescapeOne);
  return text.isWellFormed() ? text : text.replace(LONE_SURROGATE, '?');
}

/** The digits of an `integer` node, with its sign and without leading zeros. */
export function integerText(node: JsonNode, bytes: Uint8Array): string {
  const negative = bytes[node.start] === MINUS;
  let first = node.start + Number(negative);
  while (bytes[first] === ZERO && first + 1 < node.end) first++;
  return `${negative && bytes[first] !== ZERO ? '-' : ''}${decodeUtf8(bytes, first, node.end)}`;
}

/** The value of an `integer` node, if it fits 64 bits. */
export function longOf(node: JsonNode, bytes: Uint8Array): Long | undefined {
  const { start, end } = node;
  if (end - start <= SHORT_INTEGER) {
    const negative = bytes[start] === MINUS;
    let value = 0;
    for (let at = negative ? start + 1 : start; at < end; at++) value = value * 10 + (bytes[at] - ZERO);
    return negative ? 0 - value : value;
  }
  const text = integerText(node, bytes);
  if (text.length > 20) return undefined;
  const value = BigInt(text);
  return fitsLong(value) ? toLong(value) : undefined;
}

/** The value of any number node. */
export function doubleOf(node: JsonNode, bytes: Uint8Array): number {
  if (node.kind === 'integer' && node.end - node.start <= SHORT_INTEGER) return longOf(node, bytes) as number;
  const text = sourceText(node, bytes);
  return node.kind === 'nonFinite' ? (NON_FINITE.get(text) as number) : Number(text);
}

function doubleText(node: JsonNode, bytes: Uint8Array): string {
  return floatingJson(doubleOf(node, bytes));
}

/** The value written again as Spark's functions write it: no white space, and by default fractions spelt as doubles. */
export function compactJson(node: JsonNode, bytes: Uint8Array, fractionText = doubleText): string {
  switch (node.kind) {
    case 'string':
      return quoteJson(stringOf(node, bytes));
    case 'integer':
      return integerText(node, bytes);
    case 'fraction':
      return fractionText(node, bytes);
    case 'nonFinite':
      return doubleText(node, bytes);
    case 'array':
      return `[${node.items.map((item) => compactJson(item, bytes, fractionText)).join(',')}]`;
    case 'object':
      return `{${node.items.map((item, i) => `${quoteJson(node.keys[i])}:${compactJson(item, bytes, fractionText)}`).join(',')}}`;
    default:
      return node.kind;
  }
}

/** Where Spark writes JSON again, it mostly gives characters past U+FFFF, such as emoji, as two escapes. */
export function escapeSurrogates(json: string): string {
  return json.replace(/[\ud800-\udfff]/g, escapeJsonUnit);
}

/** A string without its quotes, and anything else as compact JSON. */
export function unquotedText(node: JsonNode, bytes: Uint8Array): string {
  return node.kind === 'string' ? stringOf(node, bytes) : escapeSurrogates(compactJson(node, bytes));
}

/** The keys and indexes that lead from a value to the innermost one at an offset. */
export function pathTo(root: JsonNode, offset: number): { parent: ArrayNode | ObjectNode; index: number }[] {
  const steps = [];
  for (let parent = root; parent.start < offset && 'items' in parent && parent.items.length > 0;) {
    let [index, after] = [0, parent.items.length];
    while (after - index > 1) {
      const middle = (index + after) >> 1;
      if (parent.items[middle].start <= offset) index = middle;
      else after = middle;
    }
    steps.push({ parent, index });
    parent = parent.items[index];
  }
  return steps;
}
