/** `x IN (a, b, …)`. */
import { newBytes } from '../../vectors/allocate.js';
import { compareRanges, hashKey, type HashKey } from '../../types/compare.js';
import { asNullable, BOOLEAN, type DataType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { toValues } from '../../vectors/read.js';
import { BOOLEAN_NULL, booleanVector, type TextVector, type Vector } from '../../vectors/vector.js';
import { sameStructure } from '../cast/rules.js';
import { castTo, commonType, unify } from '../coercion.js';
import { or } from '../control.js';
import { scalar, type Call, type FunctionDefinition, type Kernel } from '../definition.js';
import type { Expr } from '../expr.js';
import { checkOrderable, equality } from './comparison.js';
import { markNulls } from './kernels.js';

function unifyItems({ args, settings }: Call): Expr[] {
  const types = args.map((arg) => arg.type);
  const onlyNamesDiffer = !commonType(types, settings) && types.every((type) => sameStructure(type, types[0]));
  const unified = onlyNamesDiffer
    ? args.map((arg) => castTo(arg, asNullable(types[0]), settings))
    : unify(args, settings, 'The values of `IN`');
  checkOrderable('in', unified[0].type);
  return unified;
}

function isFixed(expr: Expr): boolean {
  return expr.kind === 'literal' || (expr.kind === 'cast' && isFixed(expr.child));
}

/** A fixed value is tested against one item after another, so that none past its match is evaluated, or fails. */
function untilFirstMatch(call: Call): Expr | undefined {
  if (call.args.length < 2 || !isFixed(call.args[0])) return undefined;
  const [value, ...items] = unifyItems(call);
  return anyOf(items.map((item) => call.call('=', value, item)));
}

function anyOf(tests: readonly Expr[]): Expr {
  const half = tests.length >> 1;
  return half === 0 ? tests[0] : or(anyOf(tests.slice(0, half)), anyOf(tests.slice(half)));
}

/** Marks with 1 the rows whose value is in the list. */
type Search = (input: Vector) => Uint8Array;

function searchFor(list: readonly Value[], type: DataType): Search {
  const keys = new Set<HashKey>(list.map(hashKey));
  const unscaled = new Set(type.kind === 'decimal' ? list.map((value) => (value === null ? NaN : Number(value))) : []);
  const texts = type.kind === 'string' ? textSearch(list.filter((value) => typeof value === 'string')) : undefined;
  return (input) => {
    if (texts && input.form === 'text') return texts(input);
    const out = newBytes(input.length);
    if (input.form === 'number' && input.wide === null) {
      for (let i = 0; i < out.length; i++) out[i] = +keys.has(input.data[i]);
    } else if (input.form === 'decimal' && input.storage.wide === null) {
      for (let i = 0; i < out.length; i++) out[i] = +unscaled.has(input.storage.data[i]);
    } else toValues(input).forEach((value, i) => (out[i] = +keys.has(hashKey(value))));
    return out;
  };
}

function hashRange(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
  return hash;
}

function textSearch(list: readonly string[]): (input: TextVector) => Uint8Array {
  const mask = 2 ** Math.ceil(Math.log2(list.length * 4 + 1)) - 1;
  const buckets = Array.from({ length: mask + 1 }, (): Uint8Array[] => []);
  let longest = 0;
  for (const bytes of list.map(encodeUtf8)) {
    buckets[hashRange(bytes, 0, bytes.length) & mask].push(bytes);
    longest = Math.max(longest, bytes.length);
  }
  return ({ bytes, starts, ends, length }) => {
    const out = newBytes(length);
    for (let i = 0; i < length; i++) {
      if (ends[i] - starts[i] > longest) continue;
      for (const wanted of buckets[hashRange(bytes, starts[i], ends[i]) & mask]) {
        if (compareRanges(bytes, starts[i], ends[i], wanted, 0, wanted.length) === 0) out[i] = 1;
      }
    }
    return out;
  };
}

/** For a list of constants. They are looked at in each batch, since a parameter is one too. */
function constantListKernel(type: DataType): Kernel {
  let known: { list: readonly Value[]; search: Search } | undefined;
  return ([input, ...items], length) => {
    const list: Value[] = [];
    for (const item of items) {
      if (item.form !== 'constant') return undefined;
      list.push(item.value);
    }
    if (!known?.list.every((value, i) => Object.is(value, list[i]))) known = { list, search: searchFor(list, type) };
    const out = known.search(input);
    if (list.includes(null)) for (let i = 0; i < length; i++) out[i] ||= BOOLEAN_NULL;
    return booleanVector(markNulls(out, input));
  };
}

export const membershipFunction: FunctionDefinition = scalar({
  names: ['in'],
  signature: 'x, value, ...',
  summary: '`x IN (value, ...)`: whether x equals one of the values. With no match, a NULL among them gives NULL.',
  example: { sql: "'b' IN ('a', 'b')", result: 'true' },
  params: ['any'],
  rest: 'any',
  seesNulls: true,
  display: ([x, ...list]) => `(${x} IN (${list.join(', ')}))`,
  rewrite: untilFirstMatch,
  rewriteKeepsName: true,
  returns: (call) => ({ type: BOOLEAN, args: unifyItems(call) }),
  row: ({ args }) => {
    const equal = equality(args[0].type);
    return (x: Value, ...list: Value[]) => {
      if (x === null) return list.length === 0 ? false : null;
      return list.some((value) => equal(x, value)) || (list.includes(null) ? null : false);
    };
  },
  batch: ({ args }) => (args.length > 1 ? constantListKernel(args[0].type) : undefined),
});
