/** What the string functions share in reading their arguments. */
import { BINARY, INT, STRING, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Call, EvalContext, Param, Resolution, RowFunction } from '../definition.js';
import { literal, type Expr } from '../expr.js';

export const STRING_OR_BINARY: Param = [STRING, BINARY];

export function stringLiteral(text: string | null): Expr {
  return literal(text, STRING);
}

export function intLiteral(value: number): Expr {
  return literal(value, INT);
}

/** The arguments with those that were left out. `defaults` are those of the last parameters of `count`. */
export function withDefaults(args: readonly Expr[], count: number, ...defaults: Expr[]): Expr[] {
  return [...args, ...defaults.slice(defaults.length - (count - args.length))];
}

/** A `returns` for a function whose last parameters have defaults, which its column name shows. */
export function defaulting(type: DataType, count: number, ...defaults: Expr[]): (call: Call) => Resolution {
  return ({ args }) => ({ type, args: withDefaults(args, count, ...defaults) });
}

export function allBinary(args: readonly Expr[]): boolean {
  return args.length > 0 && args.every((arg) => arg.type.kind === 'binary');
}

const SHORT_PART = 64;
const MAX_COMPARISONS = 1e9;

/**
 * For a function that looks for one of its first two arguments in the other. The runtime's search cannot be
 * interrupted, and at worst compares each character of one with each of the other, so the sandbox bounds that.
 */
export function boundedSearch(context: EvalContext, search: RowFunction): RowFunction {
  if (!context.sandboxed) return search;
  return (...args) => {
    const [first, second] = [args[0], args[1]].map((arg?: ArrayLike<unknown> | null) => arg?.length ?? 0);
    if (Math.min(first, second) > SHORT_PART && first * second > MAX_COMPARISONS) {
      fail(
        'RESOURCE_LIMIT_EXCEEDED',
        `Texts of ${first} and ${second} characters are too long to search in the sandbox.`,
      );
    }
    return search(...args);
  };
}
