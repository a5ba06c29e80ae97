import type { Literal } from '../functions/expr.js';
import { literalOf } from '../sources/objects/literal.js';
import { fail } from '../types/errors.js';
import { checkEntries } from './checks.js';
import { Column } from './column.js';
import { isAsyncIterable } from './streams.js';

/** The values of `:name`, as an object, or of `?`, as an array. They are bound as values and never become SQL text. */
export type Parameters = Readonly<Record<string, unknown>> | readonly unknown[];

/** @internal */
export function bindParameters(parameters: Parameters | undefined): Map<string | number, Literal> {
  const literals = new Map<string | number, Literal>();
  if (parameters === undefined) return literals;
  const entries = Array.isArray(parameters)
    ? parameters.entries()
    : checkEntries(parameters as Record<string, unknown>, 'Parameters that are no array');
  for (const [key, value] of entries) {
    if (value instanceof Column) fail('INVALID_ARGUMENT', `The parameter ${key} is a Column, but must be a value.`);
    if (isAsyncIterable(value))
      fail('INVALID_ARGUMENT', `The parameter ${key} is a DataFrame or a stream, but must be a value.`, {
        hint: 'Register it with createOrReplaceTempView, and write its name.',
      });
    literals.set(key, literalOf(value));
  }
  return literals;
}
