/** Makes the tree of operators for a plan. */
import { outputOf, type Gather, type Plan } from '../planner/plan.js';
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
import { sortOperator } from './sort/index.js';
import { topOperator } from './sort/top.js';
import { sortedForWindow } from './window/sort.js';
import { windowOperator } from './window/index.js';

export function buildOperator(plan: Plan, context: ExecutionContext): BatchSource {
  const plain = operatorFor(plan, context);
  const operator = context.meter ? metered(plain, context.meter) : plain;
  if (!context.stats) return operator;
  const stats = context.stats.get(plan) ?? { rows: 0, milliseconds: 0 };
  context.stats.set(plan, stats);
  return measured(operator, stats);
}

function operatorFor(plan: Plan, context: ExecutionContext): BatchSource {
  const build = (input: Plan): BatchSource => buildOperator(input, context);
  switch (plan.kind) {
    case 'scan':
      return context.scan(plan);
    case 'values':
      return valuesOperator(plan, context);
    case 'range':
      return rangeOperator(plan, context);
    case 'workTable':
      return workTableOperator(plan, context);
    case 'project':
      return projectOperator(plan, build(plan.input), context);
    case 'filter':
      return filterOperator(plan, build(plan.input), context);
    case 'expand':
      return expandOperator(plan, build(plan.input), context);
    case 'generate':
      return generateOperator(plan, build(plan.input), context);
    case 'aggregate':
      return aggregateOperator(plan, build(plan.input), context);
    case 'sort':
      if (plan.limit !== undefined) return topOperator(plan, plan.limit, build(plan.input), context);
      return sortOperator(plan.keys, outputOf(plan), build(plan.input), context);
    case 'rankLimit':
      return rankLimitOperator(plan, build(plan.input), context);
    case 'window':
      return windowOperator(plan, sortedForWindow(plan, build(plan.input), context), context);
    case 'limit':
      return limitOperator(plan, build(plan.input));
    case 'join':
      return joinOperator(plan, build, context);
    case 'apply':
      return applyOperator(plan, build, context);
    case 'union':
      return unionOperator(plan, build);
    case 'recursion':
      return recursionOperator(plan, build, context);
    case 'encode':
      return encodeOperator(plan, build(plan.input), context);
    case 'gather':
      return gatherOperator(plan, context);
  }
}

function gatherOperator(plan: Gather, context: ExecutionContext): BatchSource {
  return batchSource(async function* () {
    yield* readBatches((await context.gather(plan)) ?? buildOperator(plan.input, context));
  });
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
