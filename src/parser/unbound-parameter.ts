import { fail } from '../types/errors.js';
import type { ExpressionOf } from './ast.js';

export function unboundParameter({ key, at }: ExpressionOf<'parameter'>): never {
  const which = typeof key === 'string' ? `:${key}` : `? number ${key + 1}`;
  return fail('UNBOUND_SQL_PARAMETER', `The parameter ${which} has no value.`, {
    at,
    hint: 'Give it in `params`, or with --param NAME=VALUE.',
  });
}
