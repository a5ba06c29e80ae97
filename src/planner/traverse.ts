/** Walks and rebuilds plans. Whatever is unchanged stays the same object. */
import type { SortKey } from '../functions/definition.js';
import { columnsOf, type CallExpr, type ColumnRef, type Expr } from '../functions/expr.js';
import { isVolatile } from '../functions/lookup.js';
import { outputOf, type AggregateCall, type Assignment, type Plan, type WindowFrame } from './plan.js';

export function inputsOf(plan: Plan): readonly Plan[] {
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'range':
    case 'workTable':
    case 'sharedScan':
      return [];
    case 'with':
      return [plan.body, ...plan.definitions.map((definition) => definition.plan)];
    case 'join':
      return [plan.left, plan.right];
    case 'union':
      return plan.inputs;
    case 'recursion':
      return [plan.anchor, plan.step];
    case 'apply':
      return [plan.input, plan.body];
    default:
      return [plan.input];
  }
}

export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  const before = inputsOf(plan);
  // A loop takes less of the stack than `map`, which counts in a chain of thousands of steps.
  const after: Plan[] = [];
  for (let i = 0; i < before.length; i++) after.push(change(before[i]));
  if (after.every((input, i) => input === before[i])) return plan;
  if (plan.kind === 'join') return { ...plan, left: after[0], right: after[1] };
  if (plan.kind === 'union') return { ...plan, inputs: after };
  if (plan.kind === 'recursion') return { ...plan, anchor: after[0], step: after[1] };
  if (plan.kind === 'apply') return { ...plan, input: after[0], body: after[1] };
  if (plan.kind === 'with')
    return { ...plan, body: after[0], definitions: plan.definitions.map(({ id }, i) => ({ id, plan: after[i + 1] })) };
  return 'input' in plan ? { ...plan, input: after[0] } : plan;
}

export function transformUp(plan: Plan, rule: (node: Plan) => Plan): Plan {
  return rule(mapInputs(plan, (input) => transformUp(input, rule)));
}

export function nodesOf(plan: Plan, nodes: Plan[] = []): Plan[] {
  nodes.push(plan);
  for (const input of inputsOf(plan)) nodesOf(input, nodes);
  return nodes;
}

type Change = (expr: Expr) => Expr;

/** The call of an aggregate, window function or generator is no value of its own, so only its arguments change. */
export function mapArguments(call: CallExpr, change: Change): CallExpr {
  return { ...call, args: call.args.map((arg) => change(arg)) };
}

export function mapAggregate<T extends Omit<AggregateCall, 'column'>>(item: T, change: Change): T {
  return { ...item, call: mapArguments(item.call, change), filter: item.filter && change(item.filter) };
}

export function mapSortKeys(keys: readonly SortKey[], change: Change): SortKey[] {
  return keys.map((key) => ({ ...key, expr: change(key.expr) }));
}

export function mapFrame(frame: WindowFrame, change: Change): WindowFrame {
  return frame.unit === 'rows'
    ? frame
    : { ...frame, start: frame.start && change(frame.start), end: frame.end && change(frame.end) };
}

/** The node with each of its own expressions changed. */
export function mapExprs(plan: Plan, change: Change): Plan {
  let changed = false;
  const rebuilt = rebuild(plan, (expr) => {
    const result = change(expr);
    changed ||= result !== expr;
    return result;
  });
  return changed ? rebuilt : plan;
}

function rebuild(plan: Plan, change: Change): Plan {
  const assign = ({ column, expr }: Assignment): Assignment => ({ column, expr: change(expr) });
  switch (plan.kind) {
    case 'scan':
    case 'range':
    case 'workTable':
    case 'sharedScan':
    case 'with':
    case 'limit':
    case 'union':
    case 'recursion':
      return plan;
    case 'values':
      return { ...plan, rows: plan.rows.map((row) => row.map(change)) };
    case 'expand':
      return { ...plan, projections: plan.projections.map((row) => row.map(change)) };
    case 'project':
      return { ...plan, items: plan.items.map(assign) };
    case 'filter':
      return { ...plan, condition: change(plan.condition) };
    case 'generate':
      return { ...plan, call: mapArguments(plan.call, change) };
    case 'aggregate':
      return {
        ...plan,
        keys: plan.keys.map(assign),
        aggregates: plan.aggregates.map((each) => mapAggregate(each, change)),
      };
    case 'window': {
      const calls = plan.calls.map((each) => ({ ...mapAggregate(each, change), frame: mapFrame(each.frame, change) }));
      return { ...plan, partitionBy: plan.partitionBy.map(change), orderBy: mapSortKeys(plan.orderBy, change), calls };
    }
    case 'rankLimit':
      return { ...plan, partitionBy: plan.partitionBy.map(change), key: mapSortKeys([plan.key], change)[0] };
    case 'sort':
      return { ...plan, keys: mapSortKeys(plan.keys, change) };
    case 'join': {
      const keys = plan.keys.map((key) => ({ ...key, left: change(key.left), right: change(key.right) }));
      return { ...plan, keys, condition: plan.condition && change(plan.condition) };
    }
    case 'apply':
      return { ...plan, params: plan.params.map(assign) };
  }
}

export function exprsOf(plan: Plan): Expr[] {
  const exprs: Expr[] = [];
  rebuild(plan, (expr) => (exprs.push(expr), expr));
  return exprs;
}

export function idsOf(columns: readonly ColumnRef[]): Set<number> {
  return new Set(columns.map((column) => column.id));
}

/** Whether the expression reads nothing but these columns. */
export function readsOnly(expr: Expr, ids: ReadonlySet<number>): boolean {
  return [...columnsOf([expr]).keys()].every((id) => ids.has(id));
}

/** The columns that this node reads and its inputs do not give. */
export function ownFreeColumns(plan: Plan): Map<number, ColumnRef> {
  const free = columnsOf(exprsOf(plan));
  for (const input of inputsOf(plan)) for (const { id } of outputOf(input)) free.delete(id);
  return free;
}

/** The columns that a plan reads from an enclosing query. */
export function freeColumns(plan: Plan): Map<number, ColumnRef> {
  return new Map(nodesOf(plan).flatMap((node) => [...ownFreeColumns(node)]));
}

/** Whether the plan reads rows that an enclosing `recursion` or `apply` hands down, and so differs from run to run. */
export function readsOuterRows(plan: Plan): boolean {
  const nodes = nodesOf(plan);
  const own = nodes.flatMap((node) =>
    node.kind === 'recursion' ? [node.id] : node.kind === 'apply' ? [node.domainId, node.rowsId] : [],
  );
  return nodes.some((node) => node.kind === 'workTable' && !own.includes(node.id));
}

/** Whether two runs of the plan may give different rows. */
export function isVolatilePlan(plan: Plan): boolean {
  return nodesOf(plan).some((node) => exprsOf(node).some(isVolatile));
}
