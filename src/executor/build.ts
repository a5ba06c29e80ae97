/** Makes the tree of operators for a physical plan. */
import { outputOf } from '../planner/plan.js';
import type { Meter } from '../vectors/meter.js';
import { batchSource, readBatches, type BatchSource } from '../vectors/batch-source.js';
import { aggregateOperator } from './aggregate/index.js';
import { applyOperator } from './join/apply.js';
import type { ExecutionContext, OperatorStats } from './context.js';
import { encodeOperator } from './streaming/encode.js';
import { generateOperator } from './streaming/generate.js';
import { joinOperator } from './join/index.js';
import { rangeOperator, valuesOperator, workTableOperator } from './streaming/leaves.js';
import { limitOperator } from './streaming/limit.js';
import { expandOperator, filterOperator, projectOperator } from './streaming/project.js';
import { rankLimitOperator } from './window/rank-limit.js';
import { recursionOperator, unionOperator } from './streaming/union.js';
import { sharedScanOperator, withOperator } from './streaming/with.js';
import { sortOperator } from './sort/index.js';
import { topOperator } from './sort/top.js';
import { sortedForWindow } from './window/sort.js';
import { windowOperator } from './window/index.js';
import type { PhysicalPlan } from '../planner/physical/plan.js';
import { withKeyFilters } from './join/key-filter.js';

export function buildOperator(plan: PhysicalPlan, context: ExecutionContext): BatchSource {
  const plain = operatorFor(plan, context);
  const operator = context.meter ? metered(plain, context.meter) : plain;
  if (!context.stats) return operator;
  const stats = context.stats.get(plan) ?? { rows: 0, milliseconds: 0 };
  context.stats.set(plan, stats);
  return measured(operator, stats);
}

function operatorFor(plan: PhysicalPlan, context: ExecutionContext): BatchSource {
  const inputs = plan.inputs.map((each) => () => buildOperator(each, context));
  const [input] = inputs;
  switch (plan.kind) {
    case 'scan':
      return withKeyFilters(plan.node, context.morsels ?? context.scan(plan.node), context);
    case 'values':
      return valuesOperator(plan.node, context);
    case 'range':
      return rangeOperator(plan.node, context);
    case 'workTable':
      return workTableOperator(plan.node, context);
    case 'sharedScan':
      return sharedScanOperator(plan.node, context);
    case 'with':
      return withOperator(plan.node, inputs, context);
    case 'project':
      return projectOperator(plan.node, input(), context);
    case 'filter':
      return filterOperator(plan.node, input(), context);
    case 'expand':
      return expandOperator(plan.node, input(), context);
    case 'generate':
      return generateOperator(plan.node, input(), context);
    case 'aggregate':
      return aggregateOperator(plan, input(), context);
    case 'sort':
      return sortOperator(plan.node.keys, outputOf(plan.node), input(), context);
    case 'top':
      return topOperator(plan.node, plan.limit, input(), context);
    case 'rankLimit':
      return rankLimitOperator(plan.node, input(), context);
    case 'window':
      return windowOperator(plan.node, sortedForWindow(plan, input(), context), context);
    case 'limit':
      return limitOperator(plan.node, input());
    case 'hashJoin':
      return joinOperator(plan, input, inputs[1], context);
    case 'apply':
      return applyOperator(plan.node, input, inputs[1], context);
    case 'union':
      return unionOperator(inputs);
    case 'recursion':
      return recursionOperator(plan.node, input, inputs[1], context);
    case 'encode':
      return encodeOperator(plan.encoding, plan.schema, input(), context);
    case 'encodeBlocks':
      return batchSource(() => context.encodeBlocks(readBatches(input()), plan.schema, plan.blocks));
    case 'gather':
      return context.gather(plan);
    case 'broadcast':
      return input();
    case 'repartition':
    case 'merge':
      // A shuffle is always the source of a fragment.
      return context.morsels as BatchSource;
  }
}

/** The count starts again for each batch, with the batch itself. */
function metered(operator: BatchSource, meter: Meter): BatchSource {
  return {
    open: () => operator.open(),
    async next() {
      meter.reset();
      const batch = await operator.next();
      meter.reset();
      if (batch) meter.addBatch(batch);
      return batch;
    },
    close: () => operator.close(),
  };
}

function measured(operator: BatchSource, stats: OperatorStats): BatchSource {
  async function timed<T>(step: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await step();
    stats.milliseconds += performance.now() - start;
    return result;
  }
  return {
    open: () => timed(() => operator.open()),
    async next() {
      const batch = await timed(() => operator.next());
      stats.rows += batch?.length ?? 0;
      return batch;
    },
    close: () => operator.close(),
  };
}
