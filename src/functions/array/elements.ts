/** What the functions over arrays and maps share: checks of their arguments, and equality of elements. */
import { comparatorFor } from '../../types/compare.js';
import { briefType } from '../../types/brief.js';
import {
  containsType,
  isFloating,
  isNested,
  isOrderable,
  sameType,
  type ArrayType,
  type DataType,
  type MapType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { checkSize, typeMismatch, unexpectedInput } from '../checks.js';
import { castTo } from '../coercion.js';
import type { Call, EvalContext } from '../definition.js';
import type { CallExpr, Expr } from '../expr.js';
import { tightestType } from '../wider.js';

export type List = readonly Value[];

/** The type of an argument that must be an array; a bare NULL is none. */
export function arrayArgument(call: Call | CallExpr, index: number): ArrayType {
  const { type } = call.args[index];
  return type.kind === 'array' ? type : unexpectedInput(call, index, 'an ARRAY');
}

export function mapArgument(call: Call | CallExpr, index: number): MapType {
  const { type } = call.args[index];
  return type.kind === 'map' ? type : unexpectedInput(call, index, 'a MAP');
}

/** For the arguments that Spark does not cast, other than from a bare NULL. */
export function checkExactType(call: Call, index: number, wanted: DataType): void {
  const { type } = call.args[index];
  if (type.kind !== 'void' && !sameType(type, wanted)) unexpectedInput(call, index, briefType(wanted));
}

export function checkComparable({ name }: Call, type: DataType): void {
  if (isOrderable(type)) return;
  typeMismatch(
    'INVALID_ORDERING_TYPE',
    `\`${name}\` has to compare values of type ${briefType(type)}, which have no order.`,
  );
}

/** The error for two arguments that do not meet in one type. `sub` is Spark's sub-condition. */
export function typesDiffer(sub: string, { name }: Call, a: DataType, b: DataType): never {
  const reason = `\`${name}\` needs values of one type, but got ${briefType(a)} and ${briefType(b)}.`;
  return typeMismatch(sub, reason, 'Cast one of them.');
}

/** Casts the array, which is the first argument, and the argument at `index` to one type of element. */
export function withElement(call: Call, index: number): { type: ArrayType; args: Expr[] } {
  const { args, settings } = call;
  const array = arrayArgument(call, 0);
  const element = tightestType(array.element, args[index].type, settings);
  if (!element) return typesDiffer('ARRAY_FUNCTION_DIFF_TYPES', call, array.element, args[index].type);
  const type = { ...array, element };
  return {
    type,
    args: args.with(0, castTo(args[0], type, settings)).with(index, castTo(args[index], element, settings)),
  };
}

const MAX_ARRAY_LENGTH = 2 ** 31 - 16;
/** Well past this length, V8 ends the process instead of throwing. */
const MAX_HELD_LENGTH = 2 ** 25;

/** Call before building an array whose length an argument decides. */
export function checkLength(length: number, name: string, context: EvalContext): void {
  if (length > MAX_ARRAY_LENGTH) {
    fail('COLLECTION_SIZE_LIMIT_EXCEEDED', `\`${name}\` would make ${length} elements, more than an array can have.`);
  }
  checkSize(
    length,
    name,
    length > MAX_HELD_LENGTH ? { ...context, maxValueSize: Math.min(context.maxValueSize, MAX_HELD_LENGTH) } : context,
  );
}

/** Equality of an element, which may be NULL, with a value that is not. */
export function equalityFor(type: DataType): (element: Value, value: Value) => boolean {
  if (!isNested(type) && !isFloating(type) && type.kind !== 'binary') return (element, value) => element === value;
  const compare = comparatorFor(type);
  return (element, value) => compare(element, value) === 0;
}

/** Sets and map keys hold 0.0 for -0.0, at any depth. */
export function zeroNormalizer(type: DataType): (values: List) => List {
  const normalize = (value: Value): Value => (value === 0 ? 0 : Array.isArray(value) ? value.map(normalize) : value);
  return containsType(type, isFloating) ? (values) => values.map(normalize) : (values) => values;
}
