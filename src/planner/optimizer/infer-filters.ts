/** Gives each side of a join the filters that follow from the join's condition, and from the other side's filters. */
import { substitute, type Expr } from '../../functions/expr.js';
import { allOf, anyOf, conjunctsOf, disjunctsOf, filter } from '../build.js';
import { exprKey } from '../expr-key.js';
import { isOfSide } from '../join-keys.js';
import { outputOf, type Join, type Plan } from '../plan.js';
import { idsOf, mapInputs } from '../traverse.js';
import { cannotFail } from './conditions.js';
import { isCheap } from './paths.js';
import { pushFilters } from './push-filters.js';

type Side = 'left' | 'right';

/** The joins that give nothing for a row of this side that has no match. */
const DROPS_UNMATCHED: Record<Side, readonly Join['type'][]> = {
  left: ['inner', 'right', 'semi'],
  right: ['inner', 'left', 'semi', 'anti', 'single', 'mark'],
};

export function inferFilters(plan: Plan): Plan {
  const node = plan.kind === 'join' ? { ...plan, left: filtered(plan, 'left'), right: filtered(plan, 'right') } : plan;
  return mapInputs(node, inferFilters);
}

function filtered(join: Join, side: Side): Plan {
  const input = join[side];
  if (!DROPS_UNMATCHED[side].includes(join.type)) return input;
  const ids = idsOf(outputOf(input));
  const other = side === 'left' ? 'right' : 'left';
  const keys = join.keys.filter((key) => key.nulls === 'differ' && isCheap(key[side]));
  const across =
    keys.length === 0 ? [] : holding(join[other]).map(replacer(keys.map((key) => [key[other], key[side]])));
  const implied = conjunctsOf(join.condition).flatMap((condition) => partOn(condition, ids) ?? []);
  const found = [...across.filter((each) => isOfSide(each, ids)), ...implied];
  if (found.length === 0) return input;
  const known = new Set(holding(input).map(exprKey));
  return pushFilters(
    filter(
      input,
      found.filter((each) => known.size < known.add(exprKey(each)).size),
    ),
  );
}

/** What an OR demands of these columns alone, whichever of its branches holds. */
function partOn(condition: Expr, ids: ReadonlySet<number>): Expr | undefined {
  if (isOfSide(condition, ids) && cannotFail(condition)) return condition;
  if (condition.kind === 'and') return allOf(conjunctsOf(condition).flatMap((term) => partOn(term, ids) ?? []));
  if (condition.kind !== 'or') return undefined;
  const parts = disjunctsOf(condition).map((branch) => partOn(branch, ids));
  return parts.every((part) => part !== undefined) ? anyOf(parts) : undefined;
}

/** Conditions that every row of the plan has passed. They may read columns that it no longer gives. */
function holding(plan: Plan): Expr[] {
  switch (plan.kind) {
    case 'filter':
      return [...holding(plan.input), ...conjunctsOf(plan.condition).filter(cannotFail)];
    case 'project':
    case 'aggregate': {
      const below = holding(plan.input);
      const items = below.length === 0 ? [] : plan.kind === 'project' ? plan.items : plan.keys;
      return below.map(replacer(items.filter(({ expr }) => isCheap(expr)).map(({ expr, column }) => [expr, column])));
    }
    case 'join':
      if (plan.type === 'full') return [];
      if (plan.type === 'inner') return [...holding(plan.left), ...holding(plan.right)];
      return holding(plan.type === 'right' ? plan.right : plan.left);
    default:
      return [];
  }
}

function replacer(pairs: readonly (readonly [Expr, Expr])[]): (expr: Expr) => Expr {
  const byKey = new Map(pairs.map(([from, to]) => [exprKey(from), to]));
  return (expr) => substitute(expr, (part) => (part.kind === 'literal' ? undefined : byKey.get(exprKey(part))));
}
