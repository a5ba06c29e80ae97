/** Adds the exchanges to a physical plan, so that as much of it as can runs on every thread. */
import { builtIn } from '../../functions/lookup.js';
import type { Aggregate, Scan } from '../plan.js';
import type { PhysicalPlan } from './plan.js';
import { isVolatileOperator, traitsOf } from './traits.js';

interface Placed {
  readonly plan: PhysicalPlan;
  /** Whether the plan is an open fragment, whose rows are still spread over the threads. */
  readonly isSpread: boolean;
}

export function addExchanges(plan: PhysicalPlan, isLarge: (scan: Scan) => boolean): PhysicalPlan {
  const gathered = (each: PhysicalPlan): PhysicalPlan => gather(place(each));

  function place(operator: PhysicalPlan): Placed {
    if (operator.kind === 'scan')
      return { plan: operator, isSpread: operator.node.limit === undefined && isLarge(operator.node) };
    if (operator.inputs.length === 0) return { plan: operator, isSpread: false };
    const [first, others] = [place(operator.inputs[0]), operator.inputs.slice(1).map(gathered)];
    if (first.isSpread && traitsOf(operator).partitioning === 'any') {
      const shared = others.map((input): PhysicalPlan => ({ kind: 'broadcast', inputs: [input] }));
      return { plan: { ...operator, inputs: [first.plan, ...shared] }, isSpread: true };
    }
    const steps = first.isSpread ? inTwoSteps(operator) : undefined;
    const below = steps ? { ...first, plan: { ...steps.partial, inputs: [first.plan] } } : first;
    return { plan: { ...(steps?.final ?? operator), inputs: [gather(below), ...others] }, isSpread: false };
  }

  return gathered(plan);
}

function gather({ plan, isSpread }: Placed): PhysicalPlan {
  return isSpread ? { kind: 'gather', inputs: [plan] } : plan;
}

/** A step that each thread takes to reduce its rows, and the step that finishes the work. */
function inTwoSteps(operator: PhysicalPlan): { partial: PhysicalPlan; final: PhysicalPlan } | undefined {
  if (isVolatileOperator(operator)) return undefined;
  if (operator.kind === 'top' || operator.kind === 'rankLimit') return { partial: operator, final: operator };
  if (operator.kind !== 'aggregate' || !canMerge(operator.node)) return undefined;
  return { partial: { ...operator, phase: 'partial' }, final: { ...operator, phase: 'final' } };
}

function canMerge({ aggregates }: Aggregate): boolean {
  return aggregates.every(({ call }) => {
    const definition = builtIn(call);
    return definition?.kind === 'aggregate' && !definition.dependsOnCuts;
  });
}
