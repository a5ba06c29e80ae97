/** What each thread does in a stage, the calling one included: it claims runs of morsels, and runs the fragment over each. */
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext, OperatorStats } from '../../executor/context.js';
import { pipelineOf, type PhysicalPlan } from '../../planner/physical/plan.js';
import type { MorselJob, ReadMorsels } from '../../planner/table.js';
import { batchSource, readBatches } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import type { MorselQueue } from './morsel-queue.js';

/** Plain data. */
export interface Work {
  readonly job: MorselJob;
  /** Left out when no rows are wanted. */
  readonly fragment: PhysicalPlan | undefined;
  /**
   * Whether the fragment emits rows all along. Each morsel is then a run of its own, and morsels go in order, so that
   * little waits for its turn. Otherwise a run emits its few rows at its end, and long runs are best.
   */
  readonly streams: boolean;
  /** For EXPLAIN ANALYZE. */
  readonly isMeasured: boolean;
}

export interface RunResult {
  /** The run's last morsel. */
  readonly last: number;
  /** What the source learnt. */
  readonly outcome: unknown;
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

export async function* runFragment(
  { job, fragment, isMeasured }: Work,
  read: ReadMorsels,
  first: number,
  claimNext: (morsel: number) => boolean,
  context: ExecutionContext,
): AsyncGenerator<Batch, RunResult> {
  let last = first;
  let outcome: unknown;
  const claim = (morsel: number): boolean => claimNext(morsel) && (last = morsel) > 0;
  async function* source(): AsyncGenerator<Batch, void> {
    outcome = yield* read(job, { first, claim, checkpoint: () => context.checkpoint() });
  }
  if (!fragment) {
    for await (const _ of source());
    return { last, outcome };
  }
  const stats = isMeasured ? new Map<PhysicalPlan, OperatorStats>() : undefined;
  yield* readBatches(buildOperator(fragment, { ...context, stats, morsels: batchSource(source) }));
  return { last, outcome, stats: stats && pipelineOf(fragment).map((operator) => stats.get(operator)) };
}

export async function takeMorsels(
  work: Work,
  read: ReadMorsels,
  queue: MorselQueue,
  context: ExecutionContext,
  outlet: Outlet,
): Promise<void> {
  for (let first; !queue.isStopped && (first = queue.next()) !== undefined;) {
    let hasEmitted = false;
    const claimNext = (morsel: number): boolean => {
      // The fragment emits rows before its input ends, so it is not reducing them. Morsels then go in the order of the
      // input, so that the rows are merged during the scan.
      if (hasEmitted) queue.goInOrder();
      return !queue.isInOrder && queue.claim(morsel);
    };
    const run = runFragment(work, read, first, claimNext, context);
    try {
      let step;
      while (!(step = await run.next()).done) {
        hasEmitted = true;
        await outlet.rows(first, step.value);
      }
      await outlet.end(first, step.value);
    } catch (error) {
      await run.return({ last: first, outcome: undefined });
      // The error counts only if all runs before this one succeed, and if this one started at a true boundary.
      return outlet.end(first, { error });
    }
  }
}
