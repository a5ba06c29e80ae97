/** The broadcast exchange. */
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext } from '../../executor/context.js';
import { blocksOf } from '../../executor/join/index.js';
import { offerKeys } from '../../executor/join/key-filter.js';
import { shareBuildSide, type SharedBuildSide } from '../../executor/join/shared.js';
import type { Operator } from '../../planner/physical/plan.js';
import { readBatches } from '../../vectors/batch-source.js';

/** Reads and indexes a join's build side, in shared memory. `undefined` if it outgrows the memory budget. */
export async function broadcast(
  join: Operator<'hashJoin'>,
  context: ExecutionContext,
): Promise<SharedBuildSide | undefined> {
  const { node, inputs } = join;
  for await (const { rows, isLast } of blocksOf(
    node,
    node.build,
    readBatches(buildOperator(inputs[1], context)),
    context.memoryBudget,
  )) {
    if (!isLast) break;
    offerKeys(join, rows, context);
    return shareBuildSide(node, rows, context);
  }
  return undefined;
}
