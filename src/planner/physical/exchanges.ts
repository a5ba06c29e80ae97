/** Adds the exchanges to a physical plan, so that as much of it as can runs on every thread. */
import type { ColumnRef, Expr } from '../../functions/expr.js';
import { builtIn } from '../../functions/lookup.js';
import { INT } from '../../types/data-type.js';
import { exprKey } from '../expr-key.js';
import { outputOf, type Aggregate, type Plan, type Scan } from '../plan.js';
import type { Operator, PhysicalPlan } from './plan.js';
import { carryOrdinal, dropOrdinal, observesOrder, sortByOrdinal, withOrdinal } from './row-order.js';
import { isVolatileOperator, traitsOf } from './traits.js';

/** Whether threads are worth starting for a scan, and whether reading its rows is work by itself. */
export type ScanCost = 'small' | 'in memory' | 'costly';

interface Placed {
  readonly plan: PhysicalPlan;
  /** Whether the plan is an open fragment, whose rows are still spread over the threads. */
  readonly isSpread: boolean;
  /** The fragment only passes on rows that are in memory, so gathering them would cost more than it saves. */
  readonly isIdle?: boolean;
  /** Rows that are equal in these lie in one morsel. */
  readonly keys?: readonly Expr[];
  /** Set while the rows are out of order: a node that gives the plan's columns, the last of which is their ordinal. */
  readonly numbered?: Plan;
}

/** The first column of partial states, which says what kind of states they are. */
const STATE_KIND: ColumnRef = { kind: 'column', id: -2, name: 'kind', type: INT, nullable: false };

export function addExchanges(root: PhysicalPlan, costOf: (scan: Scan) => ScanCost): PhysicalPlan {
  function place(operator: PhysicalPlan, isObserved: boolean): Placed {
    if (operator.kind === 'scan') {
      const cost = operator.node.limit === undefined ? costOf(operator.node) : 'small';
      return { plan: operator, isSpread: cost !== 'small', isIdle: cost === 'in memory' };
    }
    const [first, ...others] = operator.inputs.map((input, i) => place(input, observesOrder(operator, i, isObserved)));
    return first ? above(operator, first, others.map(gather), isObserved) : { plan: operator, isSpread: false };
  }
  return gather(place(root, true));
}

/** Puts an operator on its first input. The other inputs are on the calling thread. */
function above(operator: PhysicalPlan, input: Placed, others: readonly PhysicalPlan[], isObserved: boolean): Placed {
  if (input.numbered) {
    const carrier = carryOrdinal(operator, input.numbered);
    if (carrier) return { plan: on(carrier, input), isSpread: true, numbered: carrier.node };
    if (operator.kind === 'sort' || operator.kind === 'top') return restoreOrder(input, operator);
    return above(operator, restoreOrder(input), others, isObserved);
  }
  const spread =
    input.isSpread && !isVolatileOperator(operator) ? spreadOver(operator, input, others, isObserved) : undefined;
  return spread ?? { plan: { ...operator, inputs: [gather(input), ...others] }, isSpread: false };
}

/** `undefined` if no part of the operator's work can be shared among threads. */
function spreadOver(
  operator: PhysicalPlan,
  input: Placed,
  others: readonly PhysicalPlan[],
  isObserved: boolean,
): Placed | undefined {
  if (traitsOf(operator).partitioning === 'any') {
    const shared = others.map((each): PhysicalPlan => ({ kind: 'broadcast', inputs: [each] }));
    const isIdle =
      input.isIdle && operator.kind === 'project' && operator.node.items.every(({ expr }) => expr.kind === 'column');
    return { plan: { ...operator, inputs: [input.plan, ...shared] }, isSpread: true, isIdle };
  }
  switch (operator.kind) {
    case 'aggregate':
      return canMerge(operator.node) ? inTwoPhases(operator, input, isObserved) : undefined;
    case 'top':
      return {
        plan: { ...operator, inputs: [gather({ plan: on(operator, input), isSpread: true })] },
        isSpread: false,
      };
    case 'sort':
      return { plan: { kind: 'merge', node: operator.node, inputs: [input.plan] }, isSpread: true };
    case 'rankLimit':
      return byPartition(operator, { plan: on(operator, input), isSpread: true });
    case 'window':
      return byPartition({ ...operator, isPartitioned: operator.node.partitionBy.length > 0 }, input);
    default:
      return undefined;
  }
}

function on(operator: PhysicalPlan, input: Placed): PhysicalPlan {
  return { ...operator, inputs: [input.plan] };
}

function gather(placed: Placed): PhysicalPlan {
  if (placed.numbered) return gather(restoreOrder(placed));
  return placed.isSpread && !placed.isIdle ? { kind: 'gather', inputs: [placed.plan] } : placed.plan;
}

function restoreOrder({ plan, numbered }: Placed, sort?: Operator<'sort'> | Operator<'top'>): Placed {
  const node = sortByOrdinal(numbered as Plan, sort?.node);
  const sorted = above({ ...(sort ?? { kind: 'sort', inputs: [] }), node }, { plan, isSpread: true }, [], true);
  return { ...sorted, plan: dropOrdinal(node, sorted.plan) };
}

function canMerge({ aggregates }: Aggregate): boolean {
  return aggregates.every(({ call }) => {
    const definition = builtIn(call);
    return definition?.kind === 'aggregate' && !definition.dependsOnCuts;
  });
}

/** Each thread reduces its rows to states, and the states of each group then meet in one thread. */
function inTwoPhases(operator: Operator<'aggregate'>, input: Placed, isObserved: boolean): Placed {
  const partial = on({ ...operator, phase: 'partial' }, input);
  const keys = operator.node.keys.map(({ column }) => column);
  if (keys.length === 0)
    return {
      plan: { ...operator, phase: 'final', inputs: [gather({ plan: partial, isSpread: true })] },
      isSpread: false,
    };
  const columns = [STATE_KIND, ...keys];
  const exchange: PhysicalPlan = {
    kind: 'repartition',
    keys,
    columns,
    carries: 'states',
    isNumbered: isObserved,
    inputs: [partial],
  };
  const node = isObserved ? withOrdinal(operator.node) : operator.node;
  return {
    plan: { kind: 'aggregate', node, phase: 'final', inputs: [exchange] },
    isSpread: true,
    numbered: isObserved ? node : undefined,
  };
}

/** For an operator that needs the rows of each window partition together. */
function byPartition(operator: Operator<'window'> | Operator<'rankLimit'>, input: Placed): Placed {
  const { partitionBy: keys } = operator.node;
  if (keys.length === 0) return { plan: { ...operator, inputs: [gather(input)] }, isSpread: false };
  const isReady = input.keys?.map(exprKey).join() === keys.map(exprKey).join();
  const columns = outputOf(operator.node.input);
  const exchange: PhysicalPlan = {
    kind: 'repartition',
    keys,
    columns,
    carries: 'rows',
    isNumbered: false,
    inputs: [input.plan],
  };
  return { plan: { ...operator, inputs: [isReady ? input.plan : exchange] }, isSpread: true, keys };
}
