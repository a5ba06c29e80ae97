/** Three-valued logic, and the tests for NULL and NaN. */
import { newBytes } from '../../vectors/allocate.js';
import { BOOLEAN, DOUBLE, FLOAT } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { asBooleans } from '../../vectors/build.js';
import { nullsOf } from '../../vectors/read.js';
import { booleanVector, type Vector } from '../../vectors/vector.js';
import { coerce } from '../coercion.js';
import { and, not, or } from '../control.js';
import { macro, scalar, type Call, type FunctionDefinition } from '../definition.js';
import type { Expr } from '../expr.js';
import { refuseOperands } from '../operator/operands.js';
import { flip } from './kernels.js';

/** A string is read as a boolean only next to a boolean. */
function conditions(call: Call): [Expr, Expr] {
  const [left, right] = call.args.map((arg, i) =>
    arg.type.kind === 'string' && call.args[1 - i].type.kind !== 'boolean'
      ? undefined
      : coerce(arg, BOOLEAN, call.settings),
  );
  return left && right ? [left, right] : refuseOperands(call, 'two booleans');
}

function negateAll(input: Vector): Vector {
  const { data } = asBooleans(input);
  const out = newBytes(data.length);
  // Swaps 0 and 1, and leaves 2, which is NULL.
  for (let i = 0; i < out.length; i++) out[i] = data[i] ^ (1 >> (data[i] >> 1));
  return booleanVector(out);
}

function nullFlags(input: Vector): Uint8Array {
  const out = newBytes(input.length);
  const nulls = nullsOf(input);
  if (nulls !== null) out.set(nulls);
  return out;
}

export const logicFunctions: readonly FunctionDefinition[] = [
  macro({
    names: ['and'],
    signature: 'a, b',
    summary:
      'False if either is false, else NULL if either is NULL, else true. b is evaluated only where a is not false.',
    example: { sql: 'NULL AND 1 > 2', result: 'false' },
    params: ['any', 'any'],
    display: ([a, b]) => `(${a} AND ${b})`,
    expand: (call) => and(...conditions(call)),
  }),
  macro({
    names: ['or'],
    signature: 'a, b',
    summary:
      'True if either is true, else NULL if either is NULL, else false. b is evaluated only where a is not true.',
    example: { sql: 'NULL OR 2 > 1', result: 'true' },
    params: ['any', 'any'],
    display: ([a, b]) => `(${a} OR ${b})`,
    expand: (call) => or(...conditions(call)),
  }),
  scalar({
    names: ['not'],
    signature: 'condition',
    summary: 'True for false, false for true, and NULL for NULL.',
    example: { sql: 'NOT 1 > 2', result: 'true' },
    params: [BOOLEAN],
    returns: BOOLEAN,
    display: ([condition]) => `(NOT ${condition})`,
    row: () => (condition: boolean) => !condition,
    batch: () => (args) => negateAll(args[0]),
  }),
  macro({
    names: ['!'],
    signature: 'condition',
    summary: 'The same as `NOT condition`.',
    example: { sql: '!(1 > 2)', result: 'true' },
    params: [BOOLEAN],
    display: ([condition]) => `(NOT ${condition})`,
    expand: ({ args }) => not(args[0]),
  }),
  scalar({
    names: ['isnull'],
    access: 'outline',
    signature: 'expr',
    summary: 'The same as `expr IS NULL`.',
    example: { sql: "isnull('')", result: 'false' },
    params: ['any'],
    seesNulls: true,
    returns: () => ({ type: BOOLEAN, nullable: false }),
    display: ([x]) => `(${x} IS NULL)`,
    row: () => (value: Value) => value === null,
    batch: () => (args) => booleanVector(nullFlags(args[0])),
  }),
  scalar({
    names: ['isnotnull'],
    access: 'outline',
    signature: 'expr',
    summary: 'The same as `expr IS NOT NULL`.',
    example: { sql: "isnotnull('')", result: 'true' },
    params: ['any'],
    seesNulls: true,
    returns: () => ({ type: BOOLEAN, nullable: false }),
    display: ([x]) => `(${x} IS NOT NULL)`,
    row: () => (value: Value) => value !== null,
    batch: () => (args) => booleanVector(flip(nullFlags(args[0]))),
  }),
  scalar({
    names: ['isnan'],
    signature: 'x',
    summary: 'Whether the number is NaN. NULL is not.',
    example: { sql: 'isnan(sqrt(-4))', result: 'true' },
    params: [[DOUBLE, FLOAT]],
    seesNulls: true,
    returns: () => ({ type: BOOLEAN, nullable: false }),
    row: () => Number.isNaN,
  }),
];
