/** `= != <=> < <= > >=` and `between`. */
import { comparatorFor } from '../../types/compare.js';
import { briefType } from '../../types/brief.js';
import {
  BOOLEAN,
  DOUBLE,
  isIntegral,
  isNumeric,
  isOrderable,
  LONG,
  sameType,
  type DataType,
} from '../../types/data-type.js';
import { rescale } from '../../types/decimal.js';
import type { Settings } from '../../types/settings.js';
import { fitsLong, toLong, type Value } from '../../types/value.js';
import { nullsOf } from '../../vectors/read.js';
import { booleanVector } from '../../vectors/vector.js';
import { typeMismatch } from '../checks.js';
import { castTo, comparable } from '../coercion.js';
import { and, not, or } from '../control.js';
import { macro, scalar, type Call, type FunctionDefinition, type Kernel, type ScalarFunction } from '../definition.js';
import { childrenOf, literal, someExpr, type Expr } from '../expr.js';
import { infix, refuseOperands } from '../operator/operands.js';
import { flip, markNulls, vectorTest } from './kernels.js';

export function checkOrderable(name: string, type: DataType): void {
  if (isOrderable(type)) return;
  const hint = type.kind === 'variant' ? 'Cast the VARIANT to the type that it holds.' : undefined;
  typeMismatch('INVALID_ORDERING_TYPE', `\`${name}\` cannot compare values of type ${briefType(type)}.`, hint);
}

function sides(call: Call, [left, right]: readonly Expr[]): [Expr, Expr] {
  const both = comparable(left, right, call.settings) ?? refuseOperands(call, 'two values of a common type');
  checkOrderable(call.name, both[0].type);
  return both;
}

/** A double tells a decimal of so few digits from every integer that it does not equal. */
const EXACT_DIGITS = 15;

/** The two arguments of a call, coerced as for `=`. */
export function equalitySides(call: Call): [Expr, Expr] {
  const { args, settings } = call;
  const types = args.map((arg) => arg.type);
  const number = types.find(isNumeric);
  if (number && !settings.ansi && types.some((type) => type.kind === 'boolean'))
    return castBoth(args, number, settings);
  const fitsDouble = types.some((type) => type.kind === 'decimal' && type.precision <= EXACT_DIGITS);
  return fitsDouble && types.some(isIntegral) ? castBoth(args, DOUBLE, settings) : sides(call, args);
}

function castBoth([left, right]: readonly Expr[], type: DataType, settings: Settings): [Expr, Expr] {
  return [castTo(left, type, settings), castTo(right, type, settings)];
}

/** An integer is compared with a decimal literal as with the integer next to it: `n > 1.5` is `n > 1`. */
function wholeBound(bound: Expr, other: Expr, rounding: 'floor' | 'ceil'): Expr {
  if (bound.kind !== 'literal' || bound.type.kind !== 'decimal' || bound.value === null) return bound;
  const whole = rescale(bound.value as bigint, bound.type.scale, 0, rounding);
  return isIntegral(other.type) && fitsLong(whole) ? literal(toLong(whole), LONG) : bound;
}

type Ordering = '<' | '<=' | '>' | '>=';

const HOLDS: Readonly<Record<Ordering, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** The sign of a decimal literal that is beyond every BIGINT, if it is compared with an integer. Otherwise 0. */
function beyondIntegers(bound: Expr, other: Expr): number {
  if (bound.kind !== 'literal' || bound.type.kind !== 'decimal' || bound.value === null) return 0;
  const value = bound.value as bigint;
  const outer = rescale(value, bound.type.scale, 0, value < 0n ? 'floor' : 'ceil');
  return isIntegral(other.type) && !fitsLong(outer) ? Math.sign(Number(outer)) : 0;
}

/** Spark settles such a comparison without reading the integer, and so also where that is NULL. */
function settled(call: Call, symbol: Ordering): Expr | undefined {
  const [a, b] = call.args;
  const order = beyondIntegers(a, b) - beyondIntegers(b, a);
  if (order === 0) return undefined;
  const holds = HOLDS[symbol](order);
  // The integer stays mentioned: it may be the aggregate that makes the query give one row.
  const integer = call.call('isnull', isIntegral(a.type) ? a : b);
  return { ...(holds ? or : and)(literal(holds, BOOLEAN), integer), display: String(holds) };
}

function orderingKernel(symbol: Ordering, type: DataType): Kernel | undefined {
  const less = vectorTest(type, 'less');
  if (!less) return undefined;
  return ([left, right]) => {
    const out = symbol === '<' || symbol === '>=' ? less(left, right) : less(right, left);
    return out && booleanVector(markNulls(markNulls(symbol.endsWith('=') ? flip(out) : out, left), right));
  };
}

function ordering(symbol: Ordering, relation: string, example: ScalarFunction['example']): FunctionDefinition {
  const roundsUp = symbol === '<' || symbol === '>=';
  return scalar({
    names: [symbol],
    signature: 'a, b',
    summary: `Whether a is ${relation} b. Strings order by code point, and NaN is above every other number.`,
    example,
    params: ['any', 'any'],
    display: infix(symbol),
    rewrite: (call) => settled(call, symbol),
    returns: (call) => {
      const [a, b] = call.args;
      const bounds = [wholeBound(a, b, roundsUp ? 'floor' : 'ceil'), wholeBound(b, a, roundsUp ? 'ceil' : 'floor')];
      return { type: BOOLEAN, args: sides(call, bounds) };
    },
    row: ({ args }) => {
      const [compare, holds] = [comparatorFor(args[0].type), HOLDS[symbol]];
      return (a: Value, b: Value) => holds(compare(a, b));
    },
    batch: ({ args }) => orderingKernel(symbol, args[0].type),
  });
}

/** Two NULLs are equal. */
export function equality(type: DataType): (a: Value, b: Value) => boolean {
  if (type.kind === 'string' || type.kind === 'decimal') return (a, b) => a === b;
  const compare = comparatorFor(type);
  return (a, b) => compare(a, b) === 0;
}

export function equalKernel(type: DataType): Kernel | undefined {
  const equal = vectorTest(type, 'equal');
  if (!equal) return undefined;
  return ([left, right]) => {
    const out = equal(left, right);
    return out && booleanVector(markNulls(markNulls(out, left), right));
  };
}

function nullSafeKernel(type: DataType): Kernel | undefined {
  const equal = vectorTest(type, 'equal');
  if (!equal) return undefined;
  return ([left, right], length) => {
    const out = equal(left, right);
    if (!out) return undefined;
    const [a, b] = [nullsOf(left), nullsOf(right)];
    for (let i = 0; (a !== null || b !== null) && i < length; i++) {
      const absent = (a?.[i] ?? 0) + (b?.[i] ?? 0);
      if (absent > 0) out[i] = absent - 1;
    }
    return booleanVector(out);
  };
}

function between(call: Call): Expr {
  const [value, low, high] = call.args;
  const tests = [call.call('>=', value, low), call.call('<=', value, high)] as const;
  if (tests.some((test) => test.kind !== 'call')) return and(...tests);
  const [[subject, from], [again, to]] = tests.map(childrenOf);
  // A computed value may be costly or random, so it is worked out once.
  const once = someExpr(value, (part) => part.kind === 'call') && sameType(subject.type, again.type);
  return once ? call.call('in_range', subject, from, to) : and(...tests);
}

export const comparisonFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['='],
    signature: 'a, b',
    summary: 'Whether the two are equal; NULL if either is NULL. NaN equals NaN.',
    example: { sql: 'array(1, 2) = array(1, 2)', result: 'true' },
    params: ['any', 'any'],
    display: infix('='),
    returns: (call) => ({ type: BOOLEAN, args: equalitySides(call) }),
    row: ({ args }) => equality(args[0].type),
    batch: ({ args }) => equalKernel(args[0].type),
  }),
  macro({
    names: ['=='],
    signature: 'a, b',
    summary: 'The same as `a = b`.',
    example: { sql: "'a' == 'A'", result: 'false' },
    params: ['any', 'any'],
    display: ([a, b]) => `(${a} = ${b})`,
    expand: (call) => call.call('=', ...call.args),
  }),
  macro({
    names: ['!=', '<>'],
    signature: 'a, b',
    summary: 'Whether the two differ; NULL if either is NULL.',
    example: { sql: "'a' != 'A'", result: 'true' },
    params: ['any', 'any'],
    display: ([a, b]) => `(NOT (${a} = ${b}))`,
    expand: (call) => not(call.call('=', ...call.args)),
  }),
  scalar({
    names: ['<=>'],
    signature: 'a, b',
    summary: 'Whether the two are equal, where NULL equals NULL and nothing else.',
    example: { sql: '7 <=> NULL', result: 'false' },
    params: ['any', 'any'],
    seesNulls: true,
    display: infix('<=>'),
    returns: (call) => ({ type: BOOLEAN, args: equalitySides(call), nullable: false }),
    row: ({ args }) => equality(args[0].type),
    batch: ({ args }) => nullSafeKernel(args[0].type),
  }),
  macro({
    names: ['equal_null'],
    signature: 'a, b',
    summary: 'The same as `a <=> b`.',
    example: { sql: 'equal_null(7, NULL)', result: 'false' },
    params: ['any', 'any'],
    expand: (call) => call.call('<=>', ...call.args),
  }),
  ordering('<', 'below', { sql: "'Z' < 'a'", result: 'true' }),
  ordering('<=', 'at most', { sql: '7 <= 7.0', result: 'true' }),
  ordering('>', 'above', { sql: "double('NaN') > 1e308", result: 'true' }),
  ordering('>=', 'at least', { sql: 'array(1, 2) >= array(1, 3)', result: 'false' }),
  macro({
    names: ['between'],
    signature: 'x, low, high',
    summary: '`x BETWEEN low AND high`: whether x is at least low and at most high.',
    example: { sql: '7 BETWEEN 1 AND 7', result: 'true' },
    params: ['any', 'any', 'any'],
    named: [{ name: 'input' }, { name: 'lower' }, { name: 'upper' }],
    expand: between,
  }),
  scalar({
    names: ['in_range'],
    internal: true,
    signature: 'x, low, high',
    summary: '`BETWEEN` over three values of one type.',
    example: { sql: 'abs(-7) BETWEEN 1 AND 7', result: 'true' },
    params: ['any', 'any', 'any'],
    seesNulls: true,
    returns: BOOLEAN,
    row: ({ args }) => {
      const compare = comparatorFor(args[0].type);
      return (x: Value, low: Value, high: Value) => {
        if (x === null) return null;
        if ((low !== null && compare(x, low) < 0) || (high !== null && compare(x, high) > 0)) return false;
        return low === null || high === null ? null : true;
      };
    },
    batch: ({ args }) => rangeKernel(args[0].type),
  }),
];

function rangeKernel(type: DataType): Kernel | undefined {
  const less = vectorTest(type, 'less');
  if (!less) return undefined;
  return ([x, low, high], length) => {
    const out = nullsOf(low) || nullsOf(high) ? undefined : less(x, low);
    const above = out && less(high, x);
    if (!out || !above) return undefined;
    for (let i = 0; i < length; i++) out[i] = (out[i] | above[i]) ^ 1;
    return booleanVector(markNulls(out, x));
  };
}
