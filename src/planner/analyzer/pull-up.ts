/** Makes a plain join of a subquery that reads the enclosing query only in conditions that can move to its top. */
import { coalesce } from '../../functions/control.js';
import { columnsOf, literal, type ColumnRef, type Expr } from '../../functions/expr.js';
import { builtIn, isVolatile } from '../../functions/lookup.js';
import { allOf, conjunctsOf, extend, filter, isNotNull, join, pass, project, type Ids } from '../build.js';
import { joinKey, keyCondition, splitKeys } from '../join-keys.js';
import { inliner } from '../optimizer/paths.js';
import {
  outputOf,
  type Aggregate,
  type AggregateCall,
  type Assignment,
  type Join,
  type JoinKey,
  type Plan,
} from '../plan.js';
import { freeColumns, idsOf, inputsOf, isVolatilePlan, ownFreeColumns, readsOnly } from '../traverse.js';

export interface DependentJoin {
  readonly type: Join['type'];
  readonly left: Plan;
  readonly right: Plan;
  /** What the join needs of the right side. */
  readonly columns: readonly ColumnRef[];
  /** What the right side reads of the left. */
  readonly params: readonly Assignment[];
  readonly more?: Partial<Join>;
}

/** A plan that reads no outer column, and the conditions that were taken out of it. It gives what they read. */
interface Pulled {
  readonly plan: Plan;
  readonly conditions: readonly Expr[];
}

const NULL_FOR_NO_ROWS = new Set('sum min max avg first last any_value bool_and bool_or min_by max_by'.split(' '));

export function aggregateName({ call }: AggregateCall): string {
  return builtIn(call)?.names[0] ?? '';
}

/** `undefined` if the subquery needs the general method. */
export function asPlainJoin(dependent: DependentJoin, ids: Ids): Plan | undefined {
  const { type, right, params } = dependent;
  if (isVolatilePlan(right) || params.some(({ expr }) => isVolatile(expr))) return undefined;
  const pulled = pullUp(right, ids);
  if (pulled) return joinPulled(dependent, pulled);
  return type === 'single' ? joinTotals(dependent, ids) : undefined;
}

function joinPulled({ type, left, params, more = {} }: DependentJoin, { plan, conditions }: Pulled): Plan | undefined {
  const { keys, condition } = splitKeys(conditions.map(inliner(params)), idsOf(outputOf(left)), idsOf(outputOf(plan)));
  // Without keys, the general method has the advantage of running once for each distinct value.
  if (keys.length === 0 && type !== 'mark') return undefined;
  // IN looks for NULLs among the rows with equal keys, and there a NULL key would equal another.
  const isIn = type === 'mark' && (more.keys?.length ?? 0) > 0;
  if (isIn && condition) return undefined;
  return join(type, left, isIn ? withoutNullKeys(plan, keys) : plan, {
    ...more,
    keys: [...keys, ...(more.keys ?? [])],
    condition: allOf([...conjunctsOf(condition), ...conjunctsOf(more.condition)]),
  });
}

/** No outer row reads these rows, so they must raise no error either. */
function withoutNullKeys(right: Plan, keys: readonly JoinKey[]): Plan {
  return filter(
    right,
    keys.filter(({ nulls }) => nulls === 'differ').map((key) => isNotNull(key.right)),
  );
}

/** A scalar subquery over an aggregate without keys. It has a value also for an outer row that finds no group. */
function joinTotals(dependent: DependentJoin, ids: Ids): Plan | undefined {
  const [column] = dependent.columns;
  let [plan, value]: [Plan, Expr] = [dependent.right, column];
  for (; plan.kind === 'project'; plan = plan.input) value = inliner(plan.items)(value);
  if (plan.kind !== 'aggregate' || plan.keys.length > 0) return undefined;
  const isCount = (each: AggregateCall): boolean => aggregateName(each) === 'count';
  if (!plan.aggregates.every((each) => isCount(each) || NULL_FOR_NO_ROWS.has(aggregateName(each)))) return undefined;
  const grouped = groupByCorrelation(plan, ids);
  const joined = grouped && joinPulled({ ...dependent, type: 'left' }, grouped);
  const totals = plan.aggregates.map((each) => {
    const total = { ...each.column, nullable: true };
    return { column: total, expr: isCount(each) ? coalesce([total, literal(0, total.type)]) : total };
  });
  return joined && extend(joined, [{ column, expr: inliner([...totals, ...dependent.params])(value) }]);
}

export function pullUp(plan: Plan, ids: Ids): Pulled | undefined {
  if (freeColumns(plan).size === 0) return { plan, conditions: [] };
  switch (plan.kind) {
    case 'filter': {
      const below = pullUp(plan.input, ids);
      const { local, outer } = partByCorrelation(plan, plan.condition);
      return below && { plan: filter(below.plan, local), conditions: [...below.conditions, ...outer] };
    }
    case 'project': {
      const below = ownFreeColumns(plan).size === 0 ? pullUp(plan.input, ids) : undefined;
      if (!below) return undefined;
      const [read, given] = [columnsOf(below.conditions), idsOf(outputOf(plan))];
      const added = outputOf(below.plan).filter(({ id }) => read.has(id) && !given.has(id));
      return { ...below, plan: project(below.plan, [...plan.items, ...added.map(pass)]) };
    }
    case 'aggregate':
      return plan.keys.length > 0 ? groupByCorrelation(plan, ids) : undefined;
    case 'join':
      return pullUpJoin(plan, ids);
    default:
      return undefined;
  }
}

function partByCorrelation(node: Plan, condition: Expr | undefined): { local: Expr[]; outer: Expr[] } {
  const own = idsOf(inputsOf(node).flatMap(outputOf));
  const terms = conjunctsOf(condition);
  return { local: terms.filter((term) => readsOnly(term, own)), outer: terms.filter((term) => !readsOnly(term, own)) };
}

function pullUpJoin(plan: Join, ids: Ids): Pulled | undefined {
  if (plan.type === 'right' || plan.type === 'full' || ownFreeColumns({ ...plan, condition: undefined }).size > 0)
    return undefined;
  const [left, right] = [pullUp(plan.left, ids), pullUp(plan.right, ids)];
  const { local, outer } = partByCorrelation(plan, plan.condition);
  if (!left || !right || (plan.type !== 'inner' && right.conditions.length + outer.length > 0)) return undefined;
  return {
    plan: { ...plan, left: left.plan, right: right.plan, condition: allOf(local) },
    conditions: [...left.conditions, ...right.conditions, ...outer],
  };
}

/** An equality with an outer value moves above an aggregate that also groups by its inner operand. */
function groupByCorrelation(plan: Aggregate, ids: Ids): Pulled | undefined {
  const below = ownFreeColumns(plan).size === 0 ? pullUp(plan.input, ids) : undefined;
  if (!below) return undefined;
  const [outer, inner] = [new Set(freeColumns(plan).keys()), idsOf(outputOf(below.plan))];
  const keys = below.conditions.map((condition) => joinKey(condition, outer, inner));
  if (!keys.every((key) => key !== undefined)) return undefined;
  const added = keys.map((key) => ids.assign('key', key.right));
  return {
    plan: { ...plan, input: withoutNullKeys(below.plan, keys), keys: [...plan.keys, ...added] },
    conditions: keys.map((key, i) => keyCondition({ ...key, right: added[i].column })),
  };
}
