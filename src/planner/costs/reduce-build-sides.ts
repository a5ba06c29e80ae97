/**
 * Shrinks a right side that must be held in memory: that of a subquery, or the groups of an aggregate. Where the left
 * side has few rows, it runs first, and the right side keeps only the rows that have one of its keys. So the hash table
 * that the large side streams past is the small side's.
 */
import { isVolatile } from '../../functions/lookup.js';
import { distinct, join, project, sharedScan, withDefinitions, type Ids } from '../build.js';
import { cannotFail } from '../optimizer/conditions.js';
import { inliner, isCheap } from '../optimizer/paths.js';
import { outputOf, type Assignment, type Join, type JoinKey, type Plan } from '../plan.js';
import { exprsOf, idsOf, mapInputs, readsOnly, readsOuterRows } from '../traverse.js';
import type { Estimator } from './estimate.js';

/** A reduction must be expected to leave no more than this share of the rows. */
const MAX_KEPT_SHARE = 0.3;

/** The joins that always build their right side. */
const BUILDS_RIGHT: readonly Join['type'][] = ['semi', 'anti', 'single', 'mark'];

/** The part of a right side that is to be filtered, with the keys in its terms. */
interface Target {
  readonly plan: Plan;
  readonly keys: readonly JoinKey[];
  /** The right side, with another plan in the place of this part. */
  replace(plan: Plan): Plan;
}

export function reduceBuildSides(plan: Plan, estimator: Estimator, ids: Ids): Plan {
  const node = mapInputs(plan, (input) => reduceBuildSides(input, estimator, ids));
  if (node.kind !== 'join' || plan.kind !== 'join' || node.keys.length === 0 || exprsOf(node).some(isVolatile))
    return node;
  // The estimator knows the plan as it was, without the definitions that this rule has added below.
  const [target, before] = [targetOf(node), targetOf(plan)];
  const leftRows = estimator.rows(plan.left);
  const pays =
    before &&
    leftRows < MAX_KEPT_SHARE * estimator.rows(before.plan) &&
    estimator.matchedShare(leftRows, before.keys) < MAX_KEPT_SHARE;
  if (target && pays && !readsOuterRows(node)) return reduced(node, target, ids);
  return repeatsKeys(plan, estimator) ? withDistinctKeys(node, ids) : node;
}

function targetOf({ type, right, keys }: Join): Target | undefined {
  if (type === 'right' || type === 'full') return undefined;
  // IN must see the NULLs of its subquery.
  const plain = keys.filter(({ nulls }) => nulls !== 'unknown');
  if (plain.length === 0) return undefined;
  const whole = BUILDS_RIGHT.includes(type) ? { plan: right, keys: plain, replace: (plan: Plan) => plan } : undefined;
  return belowAggregate(right, plain) ?? whole;
}

/** The input of an aggregate that groups by some of the keys, if only projections and filters are above it. */
function belowAggregate(plan: Plan, above: readonly JoinKey[]): Target | undefined {
  if (plan.kind !== 'project' && plan.kind !== 'filter' && plan.kind !== 'aggregate') return undefined;
  // A filter may be what keeps a key from the rows on which it fails.
  const keys =
    plan.kind === 'filter'
      ? above.filter(({ right }) => cannotFail(right))
      : keysBelow(plan.kind === 'project' ? plan.items : plan.keys, above);
  if (keys.length === 0 || exprsOf(plan).some(isVolatile)) return undefined;
  const own = plan.kind === 'aggregate' ? { plan: plan.input, keys, replace: (input: Plan) => input } : undefined;
  const target = belowAggregate(plan.input, keys) ?? own;
  return target && { ...target, replace: (part) => ({ ...plan, input: target.replace(part) }) };
}

function keysBelow(items: readonly Assignment[], keys: readonly JoinKey[]): JoinKey[] {
  const cheap = items.filter(({ expr }) => isCheap(expr));
  const [given, inline] = [idsOf(cheap.map(({ column }) => column)), inliner(cheap)];
  return keys.filter(({ right }) => readsOnly(right, given)).map((key) => ({ ...key, right: inline(key.right) }));
}

function reduced(node: Join, target: Target, ids: Ids): Plan {
  const definition = { id: ids.next(), plan: node.left };
  const columns = outputOf(node.left);
  const copies = columns.map((column) => ids.copy(column));
  const rename = inliner(columns.map((column, i) => ({ column, expr: copies[i] })));
  const keys = target.keys.map((key) => ({ ...key, left: key.right, right: rename(key.left) }));
  const right = target.replace(join('semi', target.plan, sharedScan(definition, copies), { keys }));
  return withDefinitions([definition], { ...node, left: sharedScan(definition, columns), right });
}

/** Whether the join asks only if a key exists, of a side that has each key many times. */
function repeatsKeys({ type, right, keys, condition }: Join, estimator: Estimator): boolean {
  if (condition || type === 'single' || !BUILDS_RIGHT.includes(type)) return false;
  const rows = estimator.rows(right);
  return (
    estimator.groups(
      keys.map((key) => key.right),
      rows,
    ) <
    rows / 8
  );
}

/** Every thread groups its own rows, so little is left for the hash table. */
function withDistinctKeys(node: Join, ids: Ids): Join {
  const items = node.keys.map((key) => ids.assign('key', key.right));
  const right = distinct(
    project(node.right, items),
    items.map(({ column }) => column),
  );
  return { ...node, right, keys: node.keys.map((key, i) => ({ ...key, right: items[i].column })) };
}
