/** The gather exchange: prepares what a fragment needs, and runs it as a stage. */
import { buildOperator } from '../../executor/build.js';
import { blocksOf } from '../../executor/join/index.js';
import { shareBuildSide, type SharedBuildSide } from '../../executor/join/shared.js';
import { pipelineOf, type Operator, type PhysicalPlan } from '../../planner/physical/plan.js';
import type { Scan } from '../../planner/plan.js';
import type { Morsels } from '../../planner/table.js';
import { readBatches } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import { Stage, type QueryContext } from './stage.js';

export type MorselsOf = (scan: Scan) => Promise<Morsels | undefined>;

export async function* gather(
  exchange: PhysicalPlan,
  morselsOf: MorselsOf,
  context: QueryContext,
): AsyncGenerator<Batch, void> {
  const [fragment] = exchange.inputs;
  const pipeline = pipelineOf(fragment);
  const morsels = await morselsOf((pipeline.at(-1) as Operator<'scan'>).node);
  if (!morsels) return yield* readBatches(buildOperator(fragment, context));
  const buildSides = new Map<PhysicalPlan, SharedBuildSide>();
  for (const join of pipeline.filter((operator) => operator.kind === 'hashJoin')) {
    const shared = await broadcast(join, context);
    if (!shared) return yield* readBatches(buildOperator(gatherBelow(fragment, join), context));
    buildSides.set(join, shared);
  }
  const stage = new Stage(morsels, fragment, buildSides, context);
  try {
    yield* stage.run();
  } finally {
    const stats = context.stats?.get(exchange);
    if (stats) stats.threads = stage.participants.size;
  }
}

/** `undefined` if the build side outgrows the memory budget. */
async function broadcast(
  { node, inputs }: Operator<'hashJoin'>,
  context: QueryContext,
): Promise<SharedBuildSide | undefined> {
  const rows = readBatches(buildOperator(inputs[1], context));
  for await (const block of blocksOf(node, node.build, rows, context.memoryBudget))
    return block.isLast ? shareBuildSide(node, block.rows) : undefined;
  return undefined;
}

/** A join that must spill runs on the calling thread, and so does all above it. The threads still feed it. */
function gatherBelow(operator: PhysicalPlan, join: PhysicalPlan): PhysicalPlan {
  const [first, ...others] = operator.inputs;
  const input: PhysicalPlan = operator === join ? { kind: 'gather', inputs: [first] } : gatherBelow(first, join);
  return { ...operator, inputs: [input, ...others] };
}
