/** What each thread does in a stage, the calling one included: it claims runs of morsels, and runs the fragment over each. */
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext, OperatorStats } from '../../executor/context.js';
import type { Block, BlockStore } from '../../executor/exchange/blocks.js';
import { readShuffle, writeShuffle, type ShuffleMorsel } from '../../executor/exchange/shuffle.js';
import { pipelineOf, type PhysicalPlan, type Shuffle } from '../../planner/physical/plan.js';
import type { MorselJob, ReadMorsels } from '../../planner/table.js';
import { batchSource, readBatches } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import type { MorselQueue } from './morsel-queue.js';

/** The morsels of a fragment whose source is a shuffle. */
export interface ShuffleJob extends MorselJob {
  readonly kind: 'shuffle';
  readonly shuffle: Shuffle;
  readonly blocks: readonly Block[];
  readonly morsels: readonly ShuffleMorsel[];
}

/** Plain data. */
export interface Work {
  readonly job: MorselJob;
  /** Left out when no rows are wanted. */
  readonly fragment: PhysicalPlan | undefined;
  /** The shuffle that takes the fragment's rows. Without one, they go to the calling thread. */
  readonly sink: Shuffle | undefined;
  /** For EXPLAIN ANALYZE. */
  readonly isMeasured: boolean;
}

/** What one thread works with. */
export interface Tools {
  readonly read: ReadMorsels;
  readonly store: BlockStore;
  readonly context: ExecutionContext;
}

export interface RunResult {
  /** The run's last morsel. */
  readonly last: number;
  /** What the source learnt. */
  readonly outcome?: unknown;
  /** What was written to the sink. */
  readonly blocks?: readonly Block[];
  /** For each operator of the fragment's pipeline, if the work is measured. */
  readonly stats?: readonly (OperatorStats | undefined)[];
}

export type RunEnd = RunResult | { readonly error: unknown };

/** Where a thread's results go. A run is known by its first morsel. */
export interface Outlet {
  /** May wait until there is room. */
  rows(first: number, batch: Batch): Promise<void> | void;
  end(first: number, end: RunEnd): Promise<void> | void;
}

export function isShuffleJob(job: MorselJob): job is ShuffleJob {
  return job.kind === 'shuffle';
}

export async function* runFragment(
  { job, fragment, sink, isMeasured }: Work,
  { read, store, context }: Tools,
  first: number,
  claimNext: (morsel: number) => boolean,
): AsyncGenerator<Batch, RunResult> {
  let last = first;
  let outcome: unknown;
  const claim = (morsel: number): boolean => claimNext(morsel) && (last = morsel) > 0;
  async function* source(): AsyncGenerator<Batch, void> {
    if (isShuffleJob(job)) yield* readShuffle(job.shuffle, job.blocks, job.morsels[first], store, context);
    else outcome = yield* read(job, { first, claim, checkpoint: () => context.checkpoint() });
  }
  if (!fragment) {
    for await (const _ of source());
    return { last, outcome };
  }
  const stats = isMeasured ? new Map<PhysicalPlan, OperatorStats>() : undefined;
  const rows = readBatches(buildOperator(fragment, { ...context, stats, morsels: batchSource(source) }));
  const blocks = sink && (await writeShuffle(sink, rows, store, context));
  if (!sink) yield* rows;
  return { last, outcome, blocks, stats: stats && pipelineOf(fragment).map((operator) => stats.get(operator)) };
}

export async function takeMorsels(work: Work, tools: Tools, queue: MorselQueue, outlet: Outlet): Promise<void> {
  for (let first; !queue.isStopped && (first = queue.next()) !== undefined;) {
    let hasEmitted = false;
    const claimNext = (morsel: number): boolean => {
      // The fragment emits rows before its input ends, so it is not reducing them. Morsels then go in the order of the
      // input, so that the rows are merged during the scan.
      if (hasEmitted) queue.goInOrder();
      return !queue.isInOrder && queue.claim(morsel);
    };
    const run = runFragment(work, tools, first, claimNext);
    try {
      let step;
      while (!(step = await run.next()).done) {
        hasEmitted = true;
        await outlet.rows(first, step.value);
      }
      await outlet.end(first, step.value);
    } catch (error) {
      await run.return({ last: first });
      // The error counts only if all runs before this one succeed, and if this one started at a true boundary.
      return outlet.end(first, { error });
    }
  }
}
