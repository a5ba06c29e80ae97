/** Binding the lambdas of higher-order functions to the types of their parameters. */
import { briefType } from '../../types/brief.js';
import { BOOLEAN, type ArrayType, type DataType, type MapType } from '../../types/data-type.js';
import { typeMismatch } from '../checks.js';
import type { Call } from '../definition.js';
import type { LambdaExpr } from '../expr.js';

export interface Parameter {
  readonly type: DataType;
  readonly nullable: boolean;
}

export function elementParameter({ element, containsNull }: ArrayType): Parameter {
  return { type: element, nullable: containsNull };
}

export function entryParameters({ key, value, valueContainsNull }: MapType): Parameter[] {
  return [
    { type: key, nullable: false },
    { type: value, nullable: valueContainsNull },
  ];
}

export function wrongResult({ name }: Call, { type }: LambdaExpr, wanted: DataType, hint?: string): never {
  const reason = `The lambda of \`${name}\` must give ${briefType(wanted)}, but it gives ${briefType(type)}.`;
  return typeMismatch('UNEXPECTED_INPUT_TYPE', reason, hint);
}

/** The lambda that is the second argument, which must give a boolean. */
export function predicate(call: Call, params: readonly Parameter[]): LambdaExpr {
  const lambda = call.lambda(1, params);
  if (lambda.type.kind !== 'boolean' && lambda.type.kind !== 'void') wrongResult(call, lambda, BOOLEAN);
  return lambda;
}
