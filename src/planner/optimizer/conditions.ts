/** What rules need to know of a condition. */
import { childrenOf, type CastExpr, type Expr } from '../../functions/expr.js';
import { isUserCall } from '../../functions/lookup.js';
import { isNumeric } from '../../types/data-type.js';

const TESTS = new Set('= == <=> != <> < <= > >= in not isnull isnotnull startswith endswith contains'.split(' '));
const INTEGER_RANK: Partial<Record<string, number>> = { byte: 1, short: 2, int: 3, long: 4 };

/** Whether no row can make it raise an error, so that it may be computed for rows that the query would not show it. */
export function cannotFail(expr: Expr): boolean {
  if (expr.kind === 'lambda' || (expr.kind === 'cast' && !isWidening(expr))) return false;
  if (expr.kind === 'call' && (isUserCall(expr) || !(TESTS.has(expr.name) || isPlainLike(expr)))) return false;
  return childrenOf(expr).every(cannotFail);
}

function isWidening({ child: { type: from }, type: to }: CastExpr): boolean {
  if (to.kind === 'double') return isNumeric(from);
  return (INTEGER_RANK[from.kind] ?? Infinity) <= (INTEGER_RANK[to.kind] ?? 0);
}

/** A pattern can be malformed only by its escapes. */
function isPlainLike(expr: Expr): boolean {
  if (expr.kind !== 'call' || expr.name !== 'like' || expr.args.length !== 2) return false;
  const pattern = expr.args[1];
  return pattern.kind === 'literal' && !String(pattern.value).includes('\\');
}
