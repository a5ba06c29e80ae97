/** Does not run a part of the plan that plainly gives no rows, as under `WHERE 1 = 0`. */
import { conjunctsOf } from '../build.js';
import { outputOf, type Join, type Plan } from '../plan.js';
import { transformUp } from '../traverse.js';

export function skipEmptyInputs(plan: Plan): Plan {
  return transformUp(plan, (node) =>
    givesNothing(node) ? { kind: 'values', columns: outputOf(node), rows: [] } : node,
  );
}

function isEmpty(plan: Plan): boolean {
  return plan.kind === 'values' && plan.rows.length === 0;
}

function givesNothing(plan: Plan): boolean {
  if (plan.kind === 'join') return joinsNothing(plan);
  if (plan.kind === 'aggregate' && plan.keys.length === 0) return false;
  const rejectsAll =
    plan.kind === 'filter' && conjunctsOf(plan.condition).some((each) => each.kind === 'literal' && !each.value);
  return rejectsAll || ('input' in plan && isEmpty(plan.input));
}

function joinsNothing({ type, left, right }: Join): boolean {
  if (type === 'inner' || type === 'semi') return isEmpty(left) || isEmpty(right);
  if (type === 'full') return isEmpty(left) && isEmpty(right);
  return isEmpty(type === 'right' ? right : left);
}
