/** Higher-order functions over arrays. */
import { comparatorFor } from '../../types/compare.js';
import { arrayType, asNullable, asTyped, BOOLEAN, INT } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { arrayArgument, checkComparable, type List } from '../array/elements.js';
import { sameStructure } from '../cast/rules.js';
import { anyNullable } from '../checks.js';
import {
  scalar,
  type Call,
  type FunctionDefinition,
  type Lambda,
  type Resolution,
  type ScalarFunction,
} from '../definition.js';
import { elementParameter, predicate, wrongResult, type Parameter } from './bind.js';
import { aggregateKernel, filterKernel, quantifierKernel, transformKernel } from './kernels.js';

const VARIABLE = 'namedlambdavariable()';

/** The element, and its index if the lambda asks for it. */
function indexedParameters(call: Call): Parameter[] {
  const element = elementParameter(arrayArgument(call, 0));
  return call.lambdaArity(1) === 2 ? [element, { type: INT, nullable: false }] : [element];
}

/** `decisive` is the lambda's answer that settles the result. */
function quantifier(
  decisive: boolean,
): Pick<ScalarFunction, 'signature' | 'params' | 'mayGiveNull' | 'returns' | 'visits' | 'row' | 'batchWithLambdas'> {
  return {
    signature: 'array, x -> condition',
    params: ['any', 'lambda'],
    mayGiveNull: true,
    returns(call) {
      const test = predicate(call, [elementParameter(arrayArgument(call, 0))]);
      return { type: BOOLEAN, args: [call.args[0], test], nullable: call.args[0].nullable || test.body.nullable };
    },
    visits: { place: 1, parameter: 0 },
    batchWithLambdas: (call) => quantifierKernel(call, Number(decisive)),
    row: () => (list: List, test: Lambda) => {
      let unknown = false;
      for (const each of list) {
        const answer = test(each);
        if (answer === decisive) return decisive;
        unknown ||= answer === null;
      }
      return unknown ? null : !decisive;
    },
  };
}

function resolveAggregate(call: Call): Resolution {
  const [array, start] = call.args;
  const state = { type: asTyped(asNullable(start.type)), nullable: true };
  const merge = call.lambda(2, [state, elementParameter(arrayArgument(call, 0))]);
  if (merge.type.kind !== 'void' && !sameStructure(merge.type, start.type)) {
    wrongResult(call, merge, start.type, 'Cast the start value to the type that the lambda gives, as in 0L or 0D.');
  }
  if (call.args.length === 3) return { ...state, args: [array, start, merge] };
  const finish = call.lambda(3, [state]);
  return { type: finish.type, nullable: array.nullable || finish.body.nullable, args: [array, start, merge, finish] };
}

/** Spark's column name spells out the comparator that it uses by default. */
function defaultComparatorText(): string {
  const isNull = `(${VARIABLE} IS NULL)`;
  const tests = [
    `(${isNull} AND ${isNull}), 0`,
    `${isNull}, 1`,
    `${isNull}, -1`,
    `(${VARIABLE} < ${VARIABLE}), -1`,
    `(${VARIABLE} > ${VARIABLE}), 1`,
  ];
  const body = tests.reduceRight((otherwise, test) => `(IF(${test}, ${otherwise}))`, '0');
  return `lambdafunction(${body}, ${VARIABLE}, ${VARIABLE})`;
}

function comparatorGaveNull(): never {
  return fail('COMPARATOR_RETURNS_NULL', 'The comparator of `array_sort` gave NULL.', {
    hint: 'It must give a negative number, 0 or a positive number for every pair, NULL elements included.',
  });
}

export const arrayLambdaFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['transform'],
    signature: 'array, (x[, index]) -> value',
    summary: 'The array of what the lambda gives for each element. The index counts from 0.',
    example: { sql: 'transform(array(10, 20, 30), (x, i) -> x * i)', result: '[0,20,60]' },
    params: ['any', 'lambda'],
    returns(call) {
      const [array] = call.args;
      const change = call.lambda(1, indexedParameters(call));
      return { type: arrayType(change.type, change.body.nullable), args: [array, change], nullable: array.nullable };
    },
    row: () => (list: List, change: Lambda) => list.map((each, i) => change(each, i)),
    visits: { place: 1, parameter: 0 },
    batchWithLambdas: transformKernel,
  }),
  scalar({
    names: ['filter'],
    signature: 'array, (x[, index]) -> condition',
    summary: 'The elements for which the condition is true. The index counts from 0.',
    example: { sql: 'filter(array(12, 45, 7, 60), x -> x > 20)', result: '[45,60]' },
    params: ['any', 'lambda'],
    returns(call) {
      const [array] = call.args;
      return { type: array.type, args: [array, predicate(call, indexedParameters(call))], nullable: array.nullable };
    },
    row: () => (list: List, test: Lambda) => list.filter((each, i) => test(each, i)),
    visits: { place: 1, parameter: 0, keeps: true },
    batchWithLambdas: filterKernel,
  }),
  scalar({
    names: ['exists'],
    summary: 'Whether the condition is true for some element. NULL if it is not, but is NULL for one.',
    example: { sql: 'exists(array(12, 45, 7), x -> x > 40)', result: 'true' },
    ...quantifier(true),
  }),
  scalar({
    names: ['forall'],
    summary: 'Whether the condition is true for every element. NULL if it is false for none, but is NULL for one.',
    example: { sql: 'forall(array(12, 45, 7), x -> x > 10)', result: 'false' },
    ...quantifier(false),
  }),
  scalar({
    names: ['aggregate', 'reduce'],
    signature: 'array, start, (state, x) -> state[, state -> result]',
    summary:
      'Folds the elements into a state that has the type of `start`, and gives it to the last lambda if there is one.',
    example: { sql: 'aggregate(array(2, 5, 7), 1, (product, x) -> product * x)', result: '70' },
    params: ['any', 'any', 'lambda', 'lambda'],
    optional: 1,
    seesNulls: true,
    display: ([array, start, merge, finish = `lambdafunction(${VARIABLE}, ${VARIABLE})`], { name }) =>
      `${name}(${array}, ${start}, ${merge}, ${finish})`,
    returns: resolveAggregate,
    visits: { place: 2, parameter: 1 },
    batchWithLambdas: aggregateKernel,
    row: () => (list: List | null, start: Value, merge: Lambda, finish?: Lambda) => {
      if (list === null) return null;
      const state = list.reduce<Value>((sofar, each) => merge(sofar, each), start);
      return finish ? finish(state) : state;
    },
  }),
  scalar({
    names: ['array_sort'],
    signature: 'array[, (a, b) -> order]',
    summary:
      'The array in ascending order with NULLs last, or in the order of a comparator that gives an INT below, at or above 0.',
    example: {
      sql: "array_sort(array('three', 'a', 'to'), (a, b) -> length(a) - length(b))",
      result: '["a","to","three"]',
    },
    params: ['any', 'lambda'],
    optional: 1,
    display: ([array, comparator = defaultComparatorText()]) => `array_sort(${array}, ${comparator})`,
    returns(call) {
      const [array] = call.args;
      const element = elementParameter(arrayArgument(call, 0));
      if (call.args.length === 1) {
        checkComparable(call, element.type);
        return { type: array.type };
      }
      const comparator = call.lambda(1, [element, element]);
      if (comparator.type.kind !== 'int') wrongResult(call, comparator, INT);
      return { type: array.type, args: [array, comparator], nullable: array.nullable };
    },
    row(call) {
      if (call.args.length === 2) {
        return (list: List, order: Lambda) => list.toSorted((a, b) => (order(a, b) ?? comparatorGaveNull()) as number);
      }
      const compare = comparatorFor(arrayArgument(call, 0).element);
      return (list: List) => list.toSorted((a, b) => (a === null || b === null ? compare(b, a) : compare(a, b)));
    },
  }),
  scalar({
    names: ['zip_with'],
    signature: 'array1, array2, (x, y) -> value',
    summary:
      'The array of what the lambda gives for the elements at each place. The shorter array is filled up with NULLs.',
    example: { sql: 'zip_with(array(2, 3), array(10, 20), (x, y) -> x * y)', result: '[20,60]' },
    params: ['any', 'any', 'lambda'],
    returns(call) {
      const arrays = call.args.slice(0, 2);
      const combine = call.lambda(
        2,
        arrays.map((_, i) => ({ type: arrayArgument(call, i).element, nullable: true })),
      );
      return {
        type: arrayType(combine.type, combine.body.nullable),
        args: [...arrays, combine],
        nullable: anyNullable(arrays),
      };
    },
    row: () => (a: List, b: List, combine: Lambda) =>
      Array.from({ length: Math.max(a.length, b.length) }, (_, i) => combine(a[i] ?? null, b[i] ?? null)),
  }),
];
