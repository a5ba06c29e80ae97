/** The gather exchange: runs the stages below it, each after those whose shuffles and build sides it reads. */
import type { SharedBuildSide } from '../../executor/join/shared.js';
import { blockBytes } from '../../executor/exchange/blocks.js';
import { cutShuffle } from '../../executor/exchange/shuffle.js';
import { isShuffle, pipelineOf, type Operator, type PhysicalPlan, type Shuffle } from '../../planner/physical/plan.js';
import type { Scan } from '../../planner/plan.js';
import type { Morsels } from '../../planner/table.js';
import type { Batch } from '../../vectors/vector.js';
import { usableThreads } from '../limits.js';
import { broadcast } from './broadcast.js';
import type { ShuffleJob } from './fragment.js';
import { Stage, type QueryContext, type StageSource } from './stage.js';

export type MorselsOf = (scan: Scan) => Promise<Morsels | undefined>;

/** The stages of one gather. Their blocks are kept until the stage that reads them has ended. */
class StageRunner {
  private readonly stages: Stage[] = [];

  constructor(
    private readonly morselsOf: MorselsOf,
    private readonly context: QueryContext,
  ) {}

  /** The stage of a fragment, once all that it reads is ready. `exchange` is the one above it. */
  async prepare(exchange: PhysicalPlan): Promise<Stage> {
    const [fragment] = exchange.inputs;
    const { context } = this;
    const pipeline = pipelineOf(fragment);
    const buildSides = new Map<PhysicalPlan, SharedBuildSide>();
    let serial: PhysicalPlan | undefined;
    for (const join of pipeline.filter((operator) => operator.kind === 'hashJoin')) {
      const shared = await broadcast(join, context);
      if (shared) buildSides.set(join, shared);
      else serial = gatherBelow(fragment, join);
      if (serial) break;
    }
    const source = serial ? undefined : await this.sourceOf(pipeline[pipeline.length - 1]);
    const sink = isShuffle(exchange) ? exchange : undefined;
    const stage = new Stage(source, serial ?? fragment, sink, buildSides, context);
    this.stages.push(stage);
    return stage;
  }

  release(): void {
    for (const stage of this.stages.splice(0)) stage.release();
  }

  private async sourceOf(operator: PhysicalPlan): Promise<StageSource | undefined> {
    return isShuffle(operator) ? this.shuffled(operator) : this.morselsOf((operator as Operator<'scan'>).node);
  }

  private async shuffled(shuffle: Shuffle): Promise<StageSource> {
    const { context } = this;
    const stage = await this.prepare(shuffle);
    for await (const _ of measured(stage, shuffle, context));
    // This stage has read the shuffles of those before it.
    for (const earlier of this.stages.splice(0, this.stages.length - 1)) earlier.release();
    const { blocks, store } = stage;
    const morsels = cutShuffle(shuffle, blocks, store, usableThreads(context.surroundings.limits), context);
    const job: ShuffleJob = { kind: 'shuffle', shuffle, blocks, morsels };
    return { job, count: morsels.length, bytes: blocks.reduce((sum, block) => sum + blockBytes(block), 0) };
  }
}

export async function* gather(
  exchange: PhysicalPlan,
  morselsOf: MorselsOf,
  context: QueryContext,
): AsyncGenerator<Batch, void> {
  const runner = new StageRunner(morselsOf, context);
  try {
    yield* measured(await runner.prepare(exchange), exchange, context);
  } finally {
    runner.release();
  }
}

async function* measured(stage: Stage, exchange: PhysicalPlan, { stats }: QueryContext): AsyncGenerator<Batch, void> {
  const started = performance.now();
  try {
    yield* stage.run();
  } finally {
    const own = stats?.get(exchange) ?? { rows: 0, milliseconds: 0 };
    stats?.set(
      exchange,
      Object.assign(own, { stage: { threads: stage.threadCount, elapsed: performance.now() - started } }),
    );
  }
}

/** A join that must spill runs on the calling thread, and so does all above it. The threads still feed it. */
function gatherBelow(operator: PhysicalPlan, join: PhysicalPlan): PhysicalPlan {
  const [first, ...others] = operator.inputs;
  const input: PhysicalPlan = operator === join ? { kind: 'gather', inputs: [first] } : gatherBelow(first, join);
  return { ...operator, inputs: [input, ...others] };
}
