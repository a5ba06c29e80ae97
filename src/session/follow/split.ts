/** Cuts a plan into the part that new rows pass through, and the part that is computed again after they have. */
import type { Aggregate, Join, Plan, Scan } from '../../planner/plan.js';
import { inputsOf, mapInputs, nodesOf } from '../../planner/traverse.js';
import { unsupported } from '../../types/errors.js';

export interface SplitPlan {
  readonly scan: Scan;
  /** From the scan up to the first aggregate, or to the top. */
  readonly streaming: Plan;
  readonly aggregate?: Aggregate;
}

export interface RowRange {
  readonly start: number;
  readonly end: number;
}

function refuse(what: string, hint: string): never {
  return unsupported(`Following a query with ${what}`, { hint });
}

const BELOW_AGGREGATE = 'It needs every row at once. It can be applied to the result of an aggregate.';
const READ_ONCE = 'Read the followed table once, and combine the results of its aggregate.';

/** `undefined` if the plan does not read the table. */
export function splitPlan(plan: Plan, table: number): SplitPlan | undefined {
  const scans = nodesOf(plan).filter((node): node is Scan => node.kind === 'scan' && node.table === table);
  if (scans.length > 1) refuse('two reads of the followed table', READ_ONCE);
  const [scan] = scans;
  if (!scan) return undefined;
  let [below, streaming]: Plan[] = [scan, scan];
  for (const node of nodesOf(plan)
    .filter((each) => each !== scan && nodesOf(each).includes(scan))
    .reverse()) {
    if (node.kind === 'aggregate') return { scan, streaming: selfContained(streaming), aggregate: node };
    const [old, rebuilt] = [below, streaming];
    streaming = mapInputs(streamingNode(node, below), (input) => (input === old ? rebuilt : input));
    below = node;
  }
  return { scan, streaming };
}

/** The node, if it can take the rows of this input as they come. */
function streamingNode(node: Exclude<Plan, Aggregate>, input: Plan): Plan {
  switch (node.kind) {
    case 'project':
    case 'filter':
    case 'generate':
    case 'expand':
      return node;
    case 'join':
      return probing(node, input === node.left ? 'left' : 'right');
    case 'with':
      return input === node.body ? node : refuse('two reads of the followed table', READ_ONCE);
    case 'sort':
      return refuse('ORDER BY and no aggregate', BELOW_AGGREGATE);
    case 'window':
    case 'rankLimit':
      return refuse('a window function over the followed rows', BELOW_AGGREGATE);
    case 'limit':
      return refuse('LIMIT in a subquery', 'Put LIMIT at the end of the query.');
    case 'union':
      return refuse('UNION', 'Follow several files as one table, with a glob.');
    case 'apply':
      return refuse('this correlated subquery', 'Write it as a join.');
    default:
      return refuse('a recursive table expression', BELOW_AGGREGATE);
  }
}

/** The followed rows must be the probe side, and no row of the other side may depend on those still to come. */
function probing(join: Join, side: 'left' | 'right'): Join {
  const keepsStillRows = side === 'left' ? /^(right|full)$/.test(join.type) : !/^(inner|right)$/.test(join.type);
  if (keepsStillRows)
    refuse(
      'an outer join or a subquery that keeps the rows of the still table',
      'Put the followed table first, in an inner, left, semi or anti join.',
    );
  return { ...join, estimatedBytes: side === 'left' ? undefined : { left: 0, right: Infinity } };
}

function selfContained(plan: Plan): Plan {
  const nodes = nodesOf(plan);
  const defined = nodes.flatMap((node) => (node.kind === 'with' ? node.definitions.map(({ id }) => id) : []));
  if (nodes.some((node) => node.kind === 'sharedScan' && !defined.includes(node.id)))
    refuse('a table expression that is read twice beside the followed table', 'Make a view of it.');
  return plan;
}

/** Takes the last LIMIT off a plan that has no aggregate. Its count must outlast a change of plan. */
export function withoutLimit(plan: Plan, table: number): { plan: Plan; range?: RowRange } {
  if (plan.kind === 'limit' && !aggregatesTable(plan, table))
    return { plan: plan.input, range: { start: plan.offset, end: plan.offset + (plan.limit ?? Infinity) } };
  if (plan.kind !== 'project' && plan.kind !== 'with') return { plan };
  const [first] = inputsOf(plan);
  const inner = withoutLimit(first, table);
  return { ...inner, plan: mapInputs(plan, (input) => (input === first ? inner.plan : input)) };
}

function aggregatesTable(plan: Plan, table: number): boolean {
  const reads = (node: Plan): boolean => node.kind === 'scan' && node.table === table;
  return nodesOf(plan).some((node) => node.kind === 'aggregate' && nodesOf(node).some(reads));
}
