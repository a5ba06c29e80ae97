/** Takes what every branch of an OR asks for out of it: `(a AND b) OR (a AND c)` is `a AND (b OR c)`. */
import type { Expr } from '../../functions/expr.js';
import { allOf, anyOf, conjunctsOf, disjunctsOf } from '../build.js';
import { exprKey } from '../expr-key.js';
import type { Plan } from '../plan.js';
import { isVolatile } from '../../functions/lookup.js';
import { transformUp } from '../traverse.js';
import { cannotFail } from './conditions.js';

export function factorDisjunctions(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if ((node.kind !== 'filter' && node.kind !== 'join') || !node.condition) return node;
    const before = conjunctsOf(node.condition);
    const after = before.flatMap(factor);
    return after.every((each, i) => each === before[i]) ? node : { ...node, condition: allOf(after) as Expr };
  });
}

function factor(condition: Expr): Expr[] {
  if (condition.kind !== 'or') return [condition];
  const branches = disjunctsOf(condition).map(conjunctsOf);
  if (branches.every((terms) => terms.length === 1) || isVolatile(condition)) return [condition];
  // A term moves ahead of those that may guard it. An equality does so all the same, as a join needs it for a key.
  const common = branches[0].filter(
    (term) =>
      (cannotFail(term) || isEquality(term)) &&
      branches.every((terms) => terms.some((other) => exprKey(other) === exprKey(term))),
  );
  if (common.length === 0) return [condition];
  const taken = new Set(common.map(exprKey));
  const rests = branches.flatMap((terms) => allOf(terms.filter((term) => !taken.has(exprKey(term)))) ?? []);
  return rests.length < branches.length ? common : [...common, anyOf(rests) as Expr];
}

function isEquality(term: Expr): boolean {
  return term.kind === 'call' && term.name === '=' && term.args.every(({ kind }) => kind !== 'literal');
}
