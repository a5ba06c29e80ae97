/** Moves each condition as near to the data as it can go, and makes join keys of equalities between two sides. */
import type { Expr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import { conjunctsOf, filter } from '../build.js';
import { splitKeys } from '../join-keys.js';
import { outputOf, type Assignment, type Join, type Plan } from '../plan.js';
import { exprsOf, idsOf, mapInputs, readsOnly } from '../traverse.js';
import { inliner, isCheap } from './paths.js';

export function pushFilters(plan: Plan): Plan {
  return push(plan, []);
}

function part(conditions: readonly Expr[], test: (condition: Expr) => boolean): [Expr[], Expr[]] {
  return [conditions.filter(test), conditions.filter((condition) => !test(condition))];
}

/** The plan, filtered by the conditions, none of which is volatile. */
function push(plan: Plan, conditions: readonly Expr[]): Plan {
  const stop = (): Plan => filter(mapInputs(plan, pushFilters), conditions);
  if (exprsOf(plan).some(isVolatile)) return stop();
  /** Pushes the conditions that read only these columns, in terms of what the columns are made of. */
  const through = (node: Extract<Plan, { input: Plan }>, items: readonly Assignment[]): Plan => {
    const ids = idsOf(items.map((item) => item.column));
    const [down, stay] = part(conditions, (condition) => readsOnly(condition, ids));
    return filter(
      {
        ...mapInputs(node, (input) => (input === node.input ? input : pushFilters(input))),
        input: push(node.input, down.map(inliner(items))),
      } as Plan,
      stay,
    );
  };
  const same = (exprs: readonly Expr[]): Assignment[] =>
    exprs.flatMap((expr) => (expr.kind === 'column' ? [{ column: expr, expr }] : []));
  switch (plan.kind) {
    case 'filter':
      return push(
        plan.input,
        [...conjunctsOf(plan.condition), ...conditions].filter(
          (each) => each.kind !== 'literal' || each.value !== true,
        ),
      );
    case 'project':
      return through(
        plan,
        plan.items.filter((item) => isCheap(item.expr)),
      );
    case 'aggregate':
      return plan.keys.length === 0
        ? stop()
        : through(
            plan,
            plan.keys.filter((key) => isCheap(key.expr)),
          );
    case 'generate':
      return through(plan, same(plan.kept));
    case 'window':
      return through(plan, same(plan.partitionBy));
    case 'sort':
    case 'apply':
      return through(plan, same(outputOf(plan.input)));
    case 'with':
      return mapInputs(plan, (input) => push(input, input === plan.body ? conditions : []));
    case 'union': {
      const into = (input: Plan): Plan =>
        push(input, conditions.map(inliner(plan.columns.map((column, i) => ({ column, expr: outputOf(input)[i] })))));
      return mapInputs(plan, into);
    }
    case 'join':
      return pushIntoJoin(plan, conditions);
    default:
      return stop();
  }
}

function pushIntoJoin(plan: Join, above: readonly Expr[]): Plan {
  const { type } = plan;
  const [leftIds, rightIds] = [idsOf(outputOf(plan.left)), idsOf(outputOf(plan.right))];
  const [keepsLeft, keepsRight] = [!['inner', 'right', 'semi'].includes(type), type === 'right' || type === 'full'];
  // A condition above may go to a side that is never padded with NULLs.
  const [aboveLeft, notLeft] = part(above, (each) => !keepsRight && readsOnly(each, leftIds));
  const [aboveRight, stay] = part(notLeft, (each) => !keepsLeft && readsOnly(each, rightIds));
  // The join's own condition may go to a side whose unmatched rows are dropped.
  const own = [...conjunctsOf(plan.condition), ...(type === 'inner' ? stay : [])];
  const [ownLeft, rest] = part(own, (each) => !keepsLeft && readsOnly(each, leftIds));
  const [ownRight, both] = part(rest, (each) => !keepsRight && readsOnly(each, rightIds));
  const { keys, condition } = splitKeys(both, leftIds, rightIds);
  const joined: Join = {
    ...plan,
    left: push(plan.left, [...ownLeft, ...aboveLeft]),
    right: push(plan.right, [...ownRight, ...aboveRight]),
    keys: [...plan.keys, ...keys],
    condition,
  };
  return type === 'inner' ? joined : filter(joined, stay);
}
