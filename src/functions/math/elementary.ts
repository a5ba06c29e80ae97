/** Powers, logarithms and trigonometry, over DOUBLE. */
import { DOUBLE, INT, LONG } from '../../types/data-type.js';
import { times } from '../../types/datetime/micros.js';
import type { Long } from '../../types/value.js';
import { scalar, type FunctionDefinition, type ScalarFunction } from '../definition.js';
import { literal, type CallExpr } from '../expr.js';
import { foldKernel, unaryKernel } from '../operator/kernels.js';

const IN_LOWER_CASE = new Set(['ceiling', 'ln', 'pow', 'rint', 'sign']);

/** Spark names the columns of most of these functions in upper case. */
export function mathDisplay(args: readonly string[], { name }: CallExpr): string {
  return `${IN_LOWER_CASE.has(name) ? name : name.toUpperCase()}(${args.join(', ')})`;
}

/** The example is an argument and its result. */
function unary(
  name: string,
  summary: string,
  [x, result]: [string, string],
  compute: (x: number) => number,
): FunctionDefinition {
  return scalar({
    ...ofOneNumber(name, summary, x, result),
    row: () => compute,
    batch: () =>
      unaryKernel(DOUBLE, (out, data) => {
        for (let i = 0; i < out.length; i++) out[i] = compute(data[i]);
      }),
  });
}

function logarithm(
  name: string,
  summary: string,
  [x, result]: [string, string],
  compute: (x: number) => number,
  bound = 0,
): FunctionDefinition {
  return scalar({
    ...ofOneNumber(name, `${summary} NULL unless x is above ${bound}.`, x, result),
    row: () => (value: number) => (value <= bound ? null : compute(value)),
  });
}

function ofOneNumber(name: string, summary: string, x: string, result: string): Omit<ScalarFunction, 'kind' | 'row'> {
  const example = { sql: `${name}(${x})`, result };
  return {
    names: [name],
    signature: 'x',
    summary,
    example,
    params: [DOUBLE],
    returns: DOUBLE,
    mayGiveNull: true,
    display: mathDisplay,
  };
}

function constant(name: string, summary: string, value: number): FunctionDefinition {
  return scalar({
    names: [name],
    signature: '',
    summary,
    example: { sql: `${name}()`, result: String(value) },
    params: [],
    returns: DOUBLE,
    display: mathDisplay,
    row: () => () => value,
  });
}

/** V8 and Java share one algorithm, but V8 skips it at 1, where it is a unit too high in the last place. */
function exp(x: number): number {
  return x === 1 ? Math.E + 2 * Number.EPSILON : Math.exp(x);
}

function cosh(x: number): number {
  return Math.abs(x) === 1 ? 0.5 * exp(1) + 0.5 / exp(1) : Math.cosh(x);
}

function roundHalfEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

const scratch = new DataView(new ArrayBuffer(8));

function highHalf(x: number): number {
  scratch.setFloat64(0, x);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

/** Splits the squares to keep their low bits, as Java does. `Math.hypot` often differs from it in the last digit. */
function hypotenuse(x: number, y: number): number {
  const long = Math.max(Math.abs(x), Math.abs(y));
  const short = Math.min(Math.abs(x), Math.abs(y));
  if (!(short > 1e-150 && long < 1e150)) return Math.hypot(x, y);
  const gap = long - short;
  if (gap > short) {
    const high = highHalf(long);
    return Math.sqrt(high * high + (short * short + (long - high) * (long + high)));
  }
  const [high, shortHigh] = [highHalf(2 * long), highHalf(short)];
  return Math.sqrt(high * shortHigh + (gap * gap + (high * (short - shortHigh) + (2 * long - high) * short)));
}

const LARGEST_FACTORIAL = 20;

/** What the nearest double leaves of π. */
const PI_REST = 1.2246467991473532e-16;

/** Java and Node reflect an angle left of the y axis in this way. Chromium's `Math.atan2` may differ in the last digit. */
function arcTangent(y: number, x: number): number {
  const slope = Math.abs(y / x);
  if (!(x < 0 && slope > 0 && slope < 2 ** 53)) return Math.atan2(y, x);
  return Math.sign(y) * (Math.PI - (Math.atan(slope) - PI_REST));
}

export const elementaryFunctions: readonly FunctionDefinition[] = [
  constant('e', 'The base of the natural logarithm.', Math.E),
  constant('pi', 'The ratio of a circle to its diameter.', Math.PI),
  unary('sqrt', 'The square root; NaN below zero.', ['6.25', '2.5'], Math.sqrt),
  unary('cbrt', 'The cube root.', ['-125', '-5.0'], Math.cbrt),
  unary('exp', 'e to the power x.', ['2', '7.38905609893065'], exp),
  unary('expm1', '`exp(x) - 1`, precise for a small x.', ['1e-20', '1.0E-20'], Math.expm1),
  logarithm('ln', 'The natural logarithm.', ['2', '0.6931471805599453'], Math.log),
  logarithm('log10', 'The logarithm to base 10.', ['1000', '3.0'], Math.log10),
  logarithm('log2', 'The logarithm to base 2.', ['1024', '10.0'], (x) => Math.log(x) / Math.LN2),
  logarithm('log1p', '`ln(1 + x)`, precise for a small x.', ['1e-20', '1.0E-20'], Math.log1p, -1),
  unary('sin', 'The sine of x radians.', ['pi() / 2', '1.0'], Math.sin),
  unary('cos', 'The cosine of x radians.', ['pi()', '-1.0'], Math.cos),
  unary('tan', 'The tangent of x radians.', ['0.5', '0.5463024898437905'], Math.tan),
  unary('cot', '`1 / tan(x)`.', ['0.5', '1.830487721712452'], (x) => 1 / Math.tan(x)),
  unary('sec', '`1 / cos(x)`.', ['pi()', '-1.0'], (x) => 1 / Math.cos(x)),
  unary('csc', '`1 / sin(x)`.', ['pi() / 2', '1.0'], (x) => 1 / Math.sin(x)),
  unary('asin', 'The angle with this sine, in radians.', ['1', '1.5707963267948966'], Math.asin),
  unary('acos', 'The angle with this cosine, in radians.', ['-1', '3.141592653589793'], Math.acos),
  unary('atan', 'The angle with this tangent, in radians.', ['1', '0.7853981633974483'], Math.atan),
  unary('sinh', 'The hyperbolic sine.', ['1', '1.1752011936438014'], Math.sinh),
  unary('cosh', 'The hyperbolic cosine.', ['2', '3.7621956910836314'], cosh),
  unary('tanh', 'The hyperbolic tangent.', ['100', '1.0'], Math.tanh),
  unary('asinh', 'The inverse of `sinh`.', ['1', '0.881373587019543'], Math.asinh),
  unary('acosh', 'The inverse of `cosh`.', ['2', '1.3169578969248166'], Math.acosh),
  unary('atanh', 'The inverse of `tanh`.', ['1', 'Infinity'], (x) => 0.5 * (Math.log1p(x) - Math.log1p(-x))),
  unary('degrees', 'Radians as degrees.', ['pi() / 2', '90.0'], (x) => x * (180 / Math.PI)),
  unary('radians', 'Degrees as radians.', ['90', '1.5707963267948966'], (x) => x * (Math.PI / 180)),
  unary('rint', 'The nearest whole number, as a DOUBLE. A tie goes to the even one.', ['6.5', '6.0'], roundHalfEven),
  scalar({
    names: ['signum', 'sign'],
    signature: 'x',
    summary: '-1.0, 0.0 or 1.0, by the sign of a number or an interval.',
    example: { sql: 'signum(-7)', result: '-1.0' },
    params: [[DOUBLE, 'year_month', 'day_time']],
    returns: DOUBLE,
    mayGiveNull: true,
    display: mathDisplay,
    row: () => (x: Long) => Math.sign(Number(x)),
  }),
  scalar({
    names: ['log'],
    signature: '[base, ]x',
    summary: 'The logarithm to a base, which is e unless given. NULL unless both are above 0.',
    example: { sql: 'log(4, 16)', result: '2.0' },
    params: [DOUBLE, DOUBLE],
    optional: 1,
    mayGiveNull: true,
    returns: ({ args }) => ({
      type: DOUBLE,
      args: args.length === 1 ? [{ ...literal(Math.E, DOUBLE), display: 'E()' }, args[0]] : args,
    }),
    display: mathDisplay,
    row: () => (base: number, x: number) => (base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base)),
  }),
  scalar({
    names: ['power', 'pow'],
    signature: 'x, y',
    summary: 'x to the power y.',
    example: { sql: 'power(9, 0.5)', result: '3.0' },
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: mathDisplay,
    row: () => Math.pow,
    batch: () => foldKernel(DOUBLE, Math.pow),
  }),
  scalar({
    names: ['atan2'],
    signature: 'y, x',
    summary: 'The angle of the point (x, y) from the x axis, in radians.',
    example: { sql: 'atan2(1, 0)', result: '1.5707963267948966' },
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: mathDisplay,
    row: () => (y: number, x: number) => arcTangent(y + 0, x + 0),
  }),
  scalar({
    names: ['hypot'],
    signature: 'x, y',
    summary: 'The distance of the point (x, y) from the origin.',
    example: { sql: 'hypot(5, 12)', result: '13.0' },
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: mathDisplay,
    row: () => hypotenuse,
  }),
  scalar({
    names: ['factorial'],
    signature: 'n',
    summary: 'The product of the integers from 1 to n. NULL unless n is from 0 to 20.',
    example: { sql: 'factorial(6)', result: '720' },
    params: [INT],
    returns: LONG,
    mayGiveNull: true,
    row: () => (n: number) => {
      if (n < 0 || n > LARGEST_FACTORIAL) return null;
      let product: Long = 1;
      for (let factor = 2; factor <= n; factor++) product = times(product, factor);
      return product;
    },
  }),
];
