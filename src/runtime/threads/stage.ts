/** A stage: one fragment, run over the morsels of its source on every thread. Its rows keep the order of the morsels. */
import type { ExecutionContext } from '../../executor/context.js';
import { adoptBuildSide, type SharedBuildSide } from '../../executor/join/shared.js';
import { pipelineOf, type PhysicalPlan } from '../../planner/physical/plan.js';
import { traitsOf } from '../../planner/physical/traits.js';
import type { Morsels } from '../../planner/table.js';
import { JsqlError } from '../../types/errors.js';
import { batchBytes } from '../../vectors/memory.js';
import { unpackBatch } from '../../vectors/pack.js';
import type { Batch } from '../../vectors/vector.js';
import type { RunContext } from '../run-context.js';
import { canceled } from '../stopping.js';
import { runFragment, takeMorsels, type RunResult, type Work } from './fragment.js';
import { MAX_BACKLOG, unpackError, type Assignment, type Report } from './messages.js';
import { MorselQueue } from './morsel-queue.js';
import { ReorderBuffer } from './reorder-buffer.js';

export type QueryContext = ExecutionContext & RunContext;

/** A thread pays for its start after about this many morsels. */
const MORSELS_PER_THREAD = 2;

export class Stage {
  /** The threads that have finished a run. The calling one is 0. */
  readonly participants = new Set<number>();
  private readonly threads: number;
  private readonly work: Work;
  private readonly queue: MorselQueue;
  private readonly results: ReorderBuffer;
  /** The context of the fragment on the calling thread. */
  private readonly own: ExecutionContext;
  /** Each stops one thread's part. */
  private readonly stops: (() => Promise<void> | void)[] = [];

  constructor(
    private readonly morsels: Morsels,
    fragment: PhysicalPlan | undefined,
    private readonly buildSides: ReadonlyMap<PhysicalPlan, SharedBuildSide>,
    private readonly context: QueryContext,
  ) {
    this.threads = Math.min(
      context.surroundings.limits.threads,
      Math.max(2, Math.floor(morsels.count / MORSELS_PER_THREAD)),
    );
    const streams = fragment !== undefined && !traitsOf(fragment).isBlocking;
    this.work = { job: morsels.job, fragment, streams, isMeasured: context.stats !== undefined };
    this.queue = MorselQueue.of(morsels.count);
    if (streams) this.queue.goInOrder();
    this.own = {
      ...context,
      memoryBudget: context.memoryBudget / this.threads,
      isPartial: true,
      buildSides: new Map(),
    };
    this.results = new ReorderBuffer(this.queue, this.own, context.surroundings.machine);
  }

  async *run(): AsyncGenerator<Batch, void> {
    const { morsels, context, results } = this;
    const onAbort = (): void => {
      results.fail(canceled(context.signal));
      this.queue.stop();
    };
    try {
      context.signal?.addEventListener('abort', onAbort);
      this.start();
      for (let morsel = 0; morsel < morsels.count;) {
        // Where a boundary was guessed wrong, this thread reads all the rest.
        const job = morsels.correct?.(morsel);
        if (job) await this.stop();
        const result = yield* job
          ? runFragment({ ...this.work, job }, morsels.read, morsel, () => true, this.own)
          : results.read(morsel);
        this.addStats(result);
        if ((await morsels.accept?.(result.outcome)) === false) return;
        morsel = result.last + 1;
      }
    } finally {
      context.signal?.removeEventListener('abort', onAbort);
      await this.stop();
      this.warnOfMissingThreads();
      await morsels.finish?.();
    }
  }

  private start(): void {
    for (let thread = 1; thread < this.threads && this.startWorker(thread);) thread++;
    for (const [join, shared] of this.buildSides) this.own.buildSides.set(join, adoptBuildSide(shared, this.own));
    this.startHere();
  }

  private async stop(): Promise<void> {
    this.queue.stop();
    await Promise.all(this.stops.splice(0).map((stop) => stop()));
    this.results.discard();
  }

  private startHere(): void {
    const { morsels, queue, results, context } = this;
    let backlog = 0;
    let resume: (() => void) | undefined;
    const checkpoint = (): Promise<void> | undefined => {
      if (queue.isStopped) throw canceled();
      context.progress((morsels.bytes * queue.count) / morsels.count, morsels.bytes);
      return context.checkpoint();
    };
    const done = takeMorsels(
      this.work,
      morsels.read,
      queue,
      { ...this.own, checkpoint },
      {
        async rows(first, batch) {
          const bytes = batchBytes(batch);
          backlog += bytes;
          results.add(first, batch, () => {
            backlog -= bytes;
            resume?.();
          });
          while (backlog > MAX_BACKLOG && !queue.isStopped) await new Promise<void>((resolve) => (resume = resolve));
        },
        end: (first, end) => {
          this.participants.add(0);
          results.end(first, end);
          // The workers' reports arrive only when the event loop turns.
          return context.surroundings.machine.nextTurn();
        },
      },
    );
    this.stops.push(() => (resume?.(), done));
  }

  /** False if there is no thread to be had. */
  private startWorker(thread: number): boolean {
    const { results, context } = this;
    const { machine, settings, limits, currentDatabase } = context.surroundings;
    const backlog = new Int32Array(new SharedArrayBuffer(4));
    let isWanted = true;
    const assignment: Assignment = {
      work: this.work,
      buildSides: this.buildSides,
      queue: this.queue.buffer,
      backlog: backlog.buffer,
      surroundings: { settings, limits, currentDatabase, startedAt: Number(context.now) / 1000 },
      parameters: context.options.parameters,
      memoryBudget: this.own.memoryBudget,
    };
    const onMessage = (report: unknown): void => {
      if (isWanted) this.receive(report as Report, backlog, thread);
    };
    const onDone = (cause?: Error): void => {
      if (cause)
        results.fail(new JsqlError('RESOURCE_LIMIT_EXCEEDED', `A worker thread failed: ${cause.message}`, { cause }));
    };
    const release = machine.threads?.assign(assignment, { onMessage, onDone }, limits.threads);
    if (!release) return false;
    // The worker sees within a chunk that the queue has stopped, and then takes its next assignment.
    this.stops.push(() => {
      isWanted = false;
      Atomics.notify(backlog, 0);
      release();
    });
    return true;
  }

  private receive(report: Report, backlog: Int32Array, thread: number): void {
    const { results } = this;
    if (report.kind === 'warning') return this.context.warn(report.warning);
    this.participants.add(thread);
    if (report.kind === 'end') return results.end(report.first, report.result);
    if (report.kind === 'error') return results.end(report.first, { error: unpackError(report.error) });
    try {
      results.add(report.first, unpackBatch(report.bytes), () => {
        Atomics.sub(backlog, 0, report.bytes.length);
        Atomics.notify(backlog, 0);
      });
    } catch (error) {
      results.fail(error);
    }
  }

  private addStats({ stats = [] }: RunResult): void {
    const operators = this.work.fragment && stats.length > 0 ? pipelineOf(this.work.fragment) : [];
    stats.forEach((own, i) => {
      const { rows = 0, milliseconds = 0 } = this.context.stats?.get(operators[i]) ?? {};
      if (own)
        this.context.stats?.set(operators[i], { rows: rows + own.rows, milliseconds: milliseconds + own.milliseconds });
    });
  }

  private warnOfMissingThreads(): void {
    const cause = this.context.surroundings.machine.threads?.takeProblem();
    if (cause !== undefined)
      this.context.warn({
        condition: 'THREADS_UNAVAILABLE',
        message: `Queries run on one thread, as no other can start: ${cause}.`,
      });
  }
}
