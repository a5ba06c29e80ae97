/** Looking for values in an array, and putting it in order. */
import { newBytes } from '../../vectors/allocate.js';
import { comparatorFor } from '../../types/compare.js';
import { BOOLEAN, LONG, type DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { eitherNull, nullsOf } from '../../vectors/read.js';
import { BOOLEAN_NULL, booleanVector, type ListVector, type Vector } from '../../vectors/vector.js';
import { anyNullable, constantArgument, typeMismatch } from '../checks.js';
import { castTo, commonType } from '../coercion.js';
import { scalar, type Call, type FunctionDefinition, type Resolution, type ScalarFunction } from '../definition.js';
import { literal } from '../expr.js';
import {
  arrayArgument,
  checkComparable,
  checkExactType,
  equalityFor,
  typesDiffer,
  withElement,
  type List,
} from './elements.js';
import { findItems } from './kernels.js';

/** Unlike the other searches, the two that test for a value widen decimals, and refuse a bare NULL. */
export function soughtType(call: Call, held: DataType, mismatch: string): DataType {
  const { type } = call.args[1];
  if (type.kind === 'void') {
    typeMismatch('NULL_TYPE', `\`${call.name}\` cannot look for a NULL that has no type.`);
  }
  const common = commonType([held, type], call.settings, { strings: false }) ?? typesDiffer(mismatch, call, held, type);
  checkComparable(call, common);
  return common;
}

/** Whether each list holds its `wanted` value: NULL where it does not, but holds a NULL. */
export function containsKernel(lists: ListVector, wanted: Vector): Vector | undefined {
  const { offsets, child, length } = lists;
  const found = findItems(offsets, child, wanted);
  if (!found) return undefined;
  const nulls = eitherNull(lists.nulls, nullsOf(wanted));
  const itemNulls = nullsOf(child);
  const data = newBytes(length);
  for (let row = 0; row < length; row++) {
    if (found[row] >= 0) data[row] = 1;
    else if (nulls !== null && nulls[row]) data[row] = BOOLEAN_NULL;
    else if (itemNulls !== null) {
      for (let item = offsets[row]; item < offsets[row + 1]; item++) if (itemNulls[item]) data[row] = BOOLEAN_NULL;
    }
  }
  return booleanVector(data);
}

function withComparableElement(call: Call): Resolution {
  const resolved = withElement(call, 1);
  checkComparable(call, resolved.type.element);
  return resolved;
}

function extreme(sign: 1 | -1): Pick<ScalarFunction, 'params' | 'mayGiveNull' | 'returns' | 'row'> {
  return {
    params: ['array'],
    mayGiveNull: true,
    returns(call) {
      const { element } = arrayArgument(call, 0);
      checkComparable(call, element);
      return { type: element, nullable: true };
    },
    row({ type }) {
      const compare = comparatorFor(type);
      return (list: List) => {
        let best: Value = null;
        for (const each of list) if (each !== null && (best === null || sign * compare(each, best) > 0)) best = each;
        return best;
      };
    },
  };
}

export const searchFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['array_contains'],
    signature: 'array, value',
    summary: 'Whether the array holds the value. NULL if it does not, but holds a NULL.',
    example: { sql: "array_contains(array('bug', 'docs'), 'docs')", result: 'true' },
    params: ['any', 'any'],
    mayGiveNull: true,
    returns(call) {
      const { args, settings } = call;
      const array = arrayArgument(call, 0);
      const element = soughtType(call, array.element, 'ARRAY_FUNCTION_DIFF_TYPES');
      return {
        type: BOOLEAN,
        args: [castTo(args[0], { ...array, element }, settings), castTo(args[1], element, settings)],
        nullable: anyNullable(args) || array.containsNull,
      };
    },
    row({ args }) {
      const equals = equalityFor(args[1].type);
      return (list: List, value: Value) =>
        list.some((each) => equals(each, value)) || (list.includes(null) ? null : false);
    },
    batch:
      () =>
      ([lists, wanted]) =>
        lists.form === 'list' ? containsKernel(lists, wanted) : undefined,
  }),
  scalar({
    names: ['array_position'],
    signature: 'array, value',
    summary: 'The place, from 1, of the first element that equals the value; 0 if none does.',
    example: { sql: "array_position(array('do', 're', 'mi'), 're')", result: '2' },
    params: ['any', 'any'],
    returns: (call) => ({ args: withComparableElement(call).args, type: LONG }),
    row({ args }) {
      const equals = equalityFor(args[1].type);
      return (list: List, value: Value) => list.findIndex((each) => equals(each, value)) + 1;
    },
  }),
  scalar({
    names: ['array_remove'],
    signature: 'array, value',
    summary: 'The array without the elements that equal the value.',
    example: { sql: 'array_remove(array(0, 5, 0, 8), 0)', result: '[5,8]' },
    params: ['any', 'any'],
    returns: withComparableElement,
    row({ args }) {
      const equals = equalityFor(args[1].type);
      return (list: List, value: Value) => list.filter((each) => !equals(each, value));
    },
  }),
  scalar({
    names: ['array_max'],
    signature: 'array',
    summary: 'The greatest element that is not NULL.',
    example: { sql: 'array_max(array(14, NULL, 31, 8))', result: '31' },
    ...extreme(1),
  }),
  scalar({
    names: ['array_min'],
    signature: 'array',
    summary: 'The least element that is not NULL.',
    example: { sql: 'array_min(array(14, NULL, 31, 8))', result: '8' },
    ...extreme(-1),
  }),
  scalar({
    names: ['sort_array'],
    signature: 'array[, ascending]',
    summary: 'The array in ascending order with NULLs first, or, if `ascending` is false, descending with NULLs last.',
    example: { sql: 'sort_array(array(14, NULL, 31, 8))', result: '[null,8,14,31]' },
    params: ['array', 'any'],
    optional: 1,
    returns(call) {
      const [array, ascending = literal(true, BOOLEAN)] = call.args;
      checkComparable(call, arrayArgument(call, 0).element);
      if (call.args.length > 1) {
        checkExactType(call, 1, BOOLEAN);
        constantArgument(call, 1);
      }
      return { type: array.type, args: [array, ascending] };
    },
    row(call) {
      const compare = comparatorFor(arrayArgument(call, 0).element);
      const descending: typeof compare = (a, b) => compare(b, a);
      return (list: List, ascending: boolean) => list.toSorted(ascending ? compare : descending);
    },
  }),
];
