/** Making arrays, and adding to them. */
import { arrayType, field, INT, isIntegral, structType, type ArrayType, type DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { listVector } from '../../vectors/vector.js';
import { anyNullable, unexpectedInput } from '../checks.js';
import { commonType, unify } from '../coercion.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import type { Expr } from '../expr.js';
import { indexOfZero } from './access.js';
import { arrayArgument, checkExactType, checkLength, withElement, type List } from './elements.js';
import { evenOffsets, interleave } from './kernels.js';

/** Casts the expressions to their common type, which allows NULL wherever any of them does. */
export function unified(call: Call, exprs: readonly Expr[], what: string): { type: DataType; args: Expr[] } {
  const args = unify(exprs, call.settings, what);
  const types = args.map((arg) => arg.type);
  return { type: commonType(types, call.settings) as DataType, args };
}

/** The new element may be NULL; the other arguments may not. */
function resolveAddition(call: Call, index: number): Resolution {
  const { type, args } = withElement(call, index);
  return { type: arrayType(type.element), args, nullable: anyNullable(args.slice(0, index)) };
}

function nulls(count: number): Value[] {
  return new Array<Value>(count).fill(null);
}

export const buildFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['array'],
    signature: '[value, …]',
    summary: 'An array of the values, cast to their common type.',
    example: { sql: 'array(4, 2.5, NULL)', result: '[4.0,2.5,null]' },
    params: [],
    rest: 'any',
    seesNulls: true,
    returns(call) {
      const { type, args } = unified(call, call.args, call.name);
      return { type: arrayType(type, anyNullable(args)), args, nullable: false };
    },
    row:
      () =>
      (...values: Value[]) =>
        values,
    batch:
      ({ type }) =>
      (args, length) =>
        listVector(evenOffsets(length, args.length), interleave((type as ArrayType).element, args, length), null),
  }),
  scalar({
    names: ['array_repeat'],
    signature: 'value, count',
    summary: 'An array that holds the value `count` times.',
    example: { sql: "array_repeat('la', 3)", result: '["la","la","la"]' },
    params: ['any', 'any'],
    seesNulls: true,
    returns(call) {
      const [value, count] = call.args;
      checkExactType(call, 1, INT);
      return { type: arrayType(value.type, value.nullable), nullable: count.nullable };
    },
    row: (call, context) => (value: Value, count: number | null) => {
      if (count === null) return null;
      checkLength(count, call.name, context);
      return new Array<Value>(Math.max(count, 0)).fill(value);
    },
  }),
  scalar({
    names: ['array_append'],
    signature: 'array, value',
    summary: 'The array with the value added at the end.',
    example: { sql: 'array_append(array(10, 20), 30)', result: '[10,20,30]' },
    params: ['any', 'any'],
    seesNulls: true,
    returns: (call) => resolveAddition(call, 1),
    row: () => (list: List | null, value: Value) => list && [...list, value],
  }),
  scalar({
    names: ['array_prepend'],
    signature: 'array, value',
    summary: 'The array with the value added at the start.',
    example: { sql: 'array_prepend(array(10, 20), 0)', result: '[0,10,20]' },
    params: ['any', 'any'],
    seesNulls: true,
    returns: (call) => resolveAddition(call, 1),
    row: () => (list: List | null, value: Value) => list && [value, ...list],
  }),
  scalar({
    names: ['array_insert'],
    signature: 'array, pos, value',
    summary:
      'The array with the value put in at a place from 1, or from the end if negative. A gap is filled with NULLs.',
    example: { sql: 'array_insert(array(10, 20), 4, 40)', result: '[10,20,null,40]' },
    params: ['any', 'any', 'any'],
    seesNulls: true,
    returns(call) {
      const { type } = call.args[1];
      if (!isIntegral(type) || type.kind === 'long') unexpectedInput(call, 1, 'INT');
      return resolveAddition(call, 2);
    },
    row: (call, context) => (list: List | null, position: number | null, value: Value) => {
      if (list === null || position === null) return null;
      if (position === 0) indexOfZero();
      checkLength(Math.abs(position), call.name, context);
      const gap = Math.abs(position) - list.length - 1;
      if (gap > 0) return position > 0 ? [...list, ...nulls(gap), value] : [value, ...nulls(gap), ...list];
      return list.toSpliced(position > 0 ? position - 1 : list.length + position + 1, 0, value);
    },
  }),
  scalar({
    names: ['arrays_zip'],
    signature: '[array, …]',
    summary: 'An array of structs, the nth of which holds the nth element of each array, or NULL past its end.',
    example: { sql: "arrays_zip(array('x', 'y'), array(5))", result: '[{"0":"x","1":5},{"0":"y","1":null}]' },
    params: [],
    rest: 'array',
    returns(call) {
      const fields = call.args.map((_, i) => field(call.argumentName(i) ?? String(i), arrayArgument(call, i).element));
      return { type: arrayType(structType(fields), false) };
    },
    row:
      () =>
      (...lists: List[]) => {
        const length = lists.reduce((most, list) => Math.max(most, list.length), 0);
        return Array.from({ length }, (_, i) => lists.map((list) => list[i] ?? null));
      },
  }),
];
