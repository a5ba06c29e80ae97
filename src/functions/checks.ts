/** Checks and errors that many functions share. */
import { briefType } from '../types/brief.js';
import { fail } from '../types/errors.js';
import type { Value } from '../types/value.js';
import type { Call, EvalContext } from './definition.js';
import type { Expr } from './expr.js';

type NamedCall = Pick<Call, 'name' | 'args'>;

/** `sub` is Spark's sub-condition, such as `DATA_DIFF_TYPES`. */
export function typeMismatch(sub: string, reason: string, hint?: string): never {
  return fail(`DATATYPE_MISMATCH.${sub}`, reason, { hint });
}

export function unexpectedInput({ name, args }: NamedCall, index: number, wanted: string): never {
  const reason = `Argument ${index + 1} of \`${name}\` must be ${wanted}, but it is ${briefType(args[index].type)}.`;
  return typeMismatch('UNEXPECTED_INPUT_TYPE', reason);
}

export function wrongArgumentCount({ name, args }: NamedCall, wanted: string): never {
  return fail('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `\`${name}\` takes ${wanted} argument(s), but got ${args.length}.`);
}

/** The value of an argument that must be constant. */
export function constantArgument(call: Call, index: number): Value {
  const value = call.constant(call.args[index]);
  if (value !== undefined) return value;
  return typeMismatch('NON_FOLDABLE_INPUT', `Argument ${index + 1} of \`${call.name}\` must be a constant.`);
}

/** The value of an argument that must be constant and not NULL. */
export function presentArgument(call: Call, index: number): Value {
  return (
    constantArgument(call, index) ??
    typeMismatch('UNEXPECTED_NULL', `Argument ${index + 1} of \`${call.name}\` must not be NULL.`)
  );
}

/** Call before building a string or array whose size an argument decides. */
export function checkSize(size: number, name: string, context: EvalContext): void {
  if (size <= context.maxValueSize) return;
  fail(
    'RESOURCE_LIMIT_EXCEEDED',
    `\`${name}\` would make a value of size ${size}; the limit is ${context.maxValueSize}.`,
  );
}

export function anyNullable(args: readonly Expr[]): boolean {
  return args.some((arg) => arg.nullable);
}

/** Remembers the last result: for compiling an argument, such as a pattern, that is usually the same in each row. */
export function rememberLast<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  let last: { key: Key; result: Result } | undefined;
  return (key) => {
    if (last === undefined || last.key !== key) last = { key, result: compute(key) };
    return last.result;
  };
}
