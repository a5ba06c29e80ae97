/** Makes a semi or an anti join of a mark join whose mark a filter tests: `WHERE [NOT] EXISTS` and `WHERE x IN`. */
import { literal, type Expr } from '../../functions/expr.js';
import { BOOLEAN } from '../../types/data-type.js';
import { conjunctsOf, extend, filter } from '../build.js';
import type { Join, JoinKey, Plan } from '../plan.js';
import { transformUp } from '../traverse.js';
import { pushFilters } from './push-filters.js';

export function semiJoins(plan: Plan): Plan {
  const changed = transformUp(plan, (node) => {
    if (node.kind !== 'filter' || node.input.kind !== 'join') return node;
    const marking = node.input;
    const conditions = conjunctsOf(node.condition);
    for (const test of conditions) {
      const type = typeFor(test, marking);
      if (!type || !marking.mark) continue;
      const keys = marking.keys.map((key): JoinKey => (key.nulls === 'unknown' ? { ...key, nulls: 'differ' } : key));
      const mark = { column: marking.mark, expr: literal(type === 'semi', BOOLEAN) };
      return filter(
        extend({ ...marking, type, keys, mark: undefined }, [mark]),
        conditions.filter((each) => each !== test),
      );
    }
    return node;
  });
  return changed === plan ? plan : pushFilters(changed);
}

function typeFor(test: Expr, { mark, keys }: Join): 'semi' | 'anti' | undefined {
  const isMark = (expr: Expr): boolean => expr.kind === 'column' && expr.id === mark?.id;
  const isMarkOrFalse = (expr: Expr): boolean =>
    expr.kind === 'coalesce' &&
    isMark(expr.args[0]) &&
    expr.args.slice(1).every((arg) => arg.kind === 'literal' && !arg.value);
  if (isMark(test) || isMarkOrFalse(test)) return 'semi';
  // NOT IN must also drop the rows that a NULL leaves unknown, which only a mark join finds.
  const isNegated = test.kind === 'call' && test.name === 'not' && isMark(test.args[0]);
  return isNegated && keys.every(({ nulls }) => nulls !== 'unknown') ? 'anti' : undefined;
}
