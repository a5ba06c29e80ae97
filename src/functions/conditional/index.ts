import { newInts } from '../../vectors/allocate.js';
import { BOOLEAN, DOUBLE, FLOAT, INT } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { asBooleans } from '../../vectors/build.js';
import { take } from '../../vectors/select.js';
import { caster } from '../cast/index.js';
import { keepsValues } from '../cast/kernels.js';
import { unexpectedInput } from '../checks.js';
import { castTo, coerce, unify } from '../coercion.js';
import { caseWhen, coalesce } from '../control.js';
import { macro, scalar, type Call, type FunctionDefinition, type Kernel } from '../definition.js';
import { literal, type CallExpr, type Expr } from '../expr.js';
import { equality, equalitySides, equalKernel } from '../predicate/comparison.js';

const ZERO = literal(0, INT);

function conditionAt(call: Call, index: number): Expr {
  return call.args[index].type.kind === 'boolean' ? call.args[index] : unexpectedInput(call, index, 'BOOLEAN');
}

function choose({ name, settings }: Call, condition: Expr, results: readonly Expr[]): Expr {
  const [whenTrue, otherwise] = unify(results, settings, `The results of \`${name}\``);
  return caseWhen([[condition, whenTrue]], otherwise);
}

function expandCase(call: Call): Expr {
  const { args, settings } = call;
  const count = args.length >> 1;
  const isResult = (_: Expr, i: number): boolean => i % 2 === 1 || i === count * 2;
  const results = unify(args.filter(isResult), settings, 'The results of `CASE`');
  const branches = results.slice(0, count).map((result, i) => [conditionAt(call, i * 2), result] as const);
  return caseWhen(branches, results[count]);
}

function caseText(args: readonly string[]): string {
  const word = (i: number): string => (i % 2 === 1 ? 'THEN' : i === args.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${args.map((arg, i) => `${word(i)} ${arg}`).join(' ')} END`;
}

function firstPresent({ name, args, settings }: Call): Expr {
  return coalesce(unify(args, settings, `The arguments of \`${name}\``));
}

function nullIfKernel({ args: [value, other] }: CallExpr): Kernel | undefined {
  const equal = keepsValues(value.type, other.type) ? equalKernel(other.type) : undefined;
  if (!equal) return undefined;
  return (args, length) => {
    const matches = equal(args, length);
    if (!matches) return undefined;
    const { data } = asBooleans(matches);
    if (!data.includes(1)) return args[0];
    const rows = newInts(length);
    for (let i = 0; i < length; i++) rows[i] = data[i] === 1 ? -1 : i;
    return take(args[0], rows);
  };
}

export const conditionalFunctions: readonly FunctionDefinition[] = [
  macro({
    names: ['when'],
    signature: 'condition, result, ...[, otherwise]',
    summary: '`CASE WHEN condition THEN result ... [ELSE otherwise] END`: the result of the first true condition.',
    example: { sql: "CASE WHEN 7 < 5 THEN 'low' WHEN 7 < 10 THEN 'middle' ELSE 'high' END", result: 'middle' },
    params: ['any', 'any'],
    rest: 'any',
    display: caseText,
    expand: expandCase,
  }),
  macro({
    names: ['if'],
    signature: 'condition, a, b',
    summary: 'a if the condition is true, else b. Only the one that is chosen is evaluated.',
    example: { sql: 'if(0 = 0, NULL, 7 / 0)', result: 'NULL' },
    params: ['any', 'any', 'any'],
    display: (args) => `(IF(${args.join(', ')}))`,
    expand: (call) => {
      const [first, ...results] = call.args;
      const condition = first.type.kind === 'void' ? castTo(first, BOOLEAN, call.settings) : conditionAt(call, 0);
      return choose(call, condition, results);
    },
  }),
  macro({
    names: ['coalesce'],
    signature: 'expr, ...',
    summary: 'The first argument that is not NULL. Those after it are not evaluated.',
    example: { sql: "coalesce(NULL, 'b', 'c')", result: 'b' },
    params: ['any'],
    rest: 'any',
    expand: firstPresent,
  }),
  macro({
    names: ['nvl', 'ifnull'],
    signature: 'expr, fallback',
    summary: 'The value, or the fallback if it is NULL.',
    example: { sql: "nvl(NULL, 'none')", result: 'none' },
    params: ['any', 'any'],
    expand: firstPresent,
  }),
  macro({
    names: ['nvl2'],
    signature: 'expr, a, b',
    summary: 'a if the value is not NULL, else b.',
    example: { sql: "nvl2(0, 'present', 'absent')", result: 'present' },
    params: ['any', 'any', 'any'],
    expand: (call) => choose(call, call.call('isnotnull', call.args[0]), call.args.slice(1)),
  }),
  scalar({
    names: ['nullif'],
    signature: 'a, b',
    summary: 'NULL if a equals b, else a.',
    example: { sql: "nullif('n/a', 'n/a')", result: 'NULL' },
    params: ['any', 'any'],
    seesNulls: true,
    // The result has the type of a, so a is cast for the comparison alone.
    returns: (call) => ({ type: call.args[0].type, args: [call.args[0], equalitySides(call)[1]], nullable: true }),
    row: ({ args: [value, other] }, { settings }) => {
      const cast = caster(value.type, other.type, settings.ansi ? 'ansi' : 'legacy', settings);
      const equal = equality(other.type);
      return (a: Value, b: Value) => (a === null || (b !== null && equal(cast(a), b)) ? null : a);
    },
    batch: nullIfKernel,
  }),
  macro({
    names: ['nullifzero'],
    signature: 'x',
    summary: 'NULL if the number is zero, else the number.',
    example: { sql: '7 / nullifzero(0)', result: 'NULL' },
    params: ['any'],
    expand: (call) => call.call('nullif', call.args[0], ZERO),
  }),
  macro({
    names: ['zeroifnull'],
    signature: 'x',
    summary: 'Zero if the number is NULL, else the number.',
    example: { sql: 'zeroifnull(try_divide(7, 0))', result: '0.0' },
    params: ['any'],
    expand: (call) => firstPresent({ ...call, args: [call.args[0], ZERO] }),
  }),
  macro({
    names: ['nanvl'],
    signature: 'x, fallback',
    summary: 'The number, or the fallback if it is NaN.',
    example: { sql: 'nanvl(sqrt(-4), 0)', result: '0.0' },
    params: [[DOUBLE, FLOAT], 'any'],
    expand: (call) => {
      const [x, given] = call.args;
      const fallback = given.type.kind === 'void' ? given : coerce(given, [DOUBLE, FLOAT], call.settings);
      return choose(call, call.call('isnan', x), [fallback ?? unexpectedInput(call, 1, 'a number'), x]);
    },
  }),
];
