/** The threads that work on one stage: the calling one, and the workers that it has borrowed. */
import { JsqlError } from '../../types/errors.js';
import { batchBytes } from '../../vectors/memory.js';
import { unpackBatch } from '../../vectors/pack.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext } from '../../executor/context.js';
import { usableThreads } from '../limits.js';
import type { RunContext } from '../run-context.js';
import { canceled } from '../stopping.js';
import { takeMorsels, type Outlet, type RunResult, type Tools, type Work } from './fragment.js';
import { MAX_BACKLOG, unpackError, type Assignment, type Report } from './messages.js';
import type { MorselQueue } from './morsel-queue.js';
import { ReorderBuffer } from './reorder-buffer.js';

type Shared = Pick<Assignment, 'buildSides' | 'keyFilters' | 'room'>;

export class Crew {
  /** The threads that have finished a run. The calling one is 0. */
  readonly participants = new Set<number>();
  private readonly results: ReorderBuffer;
  /** Each stops one thread's part. */
  private readonly stops: (() => Promise<void> | void)[] = [];
  private readonly assignments: Promise<void>[] = [];

  constructor(
    private readonly work: Work,
    private readonly queue: MorselQueue,
    /** The size of the input, for reports of progress. */
    private readonly bytes: number,
    private readonly context: ExecutionContext & RunContext,
    private readonly onFile: (handle: number) => void,
  ) {
    const { machine, limits } = context.surroundings;
    this.results = new ReorderBuffer(
      queue,
      { spill: context.spill, memoryBudget: context.memoryBudget / usableThreads(limits) },
      machine,
    );
  }

  /** A thread that cannot be had leaves its share to the others. */
  start(threads: number, tools: Tools, shared: Shared): void {
    for (let thread = 1; thread < threads && this.startWorker(thread, tools.context.memoryBudget, shared);) thread++;
    this.startHere(tools);
  }

  /** The rows of the run that starts with this morsel, whichever thread has taken it. */
  read(first: number): AsyncGenerator<Batch, RunResult> {
    return this.results.read(first);
  }

  fail(error: unknown): void {
    this.results.fail(error);
    this.queue.stop();
  }

  /** The workers see within a chunk that the queue has stopped, and then take their next assignments. */
  async stop(): Promise<void> {
    this.queue.stop();
    await Promise.all(this.stops.splice(0).map((stop) => stop()));
    this.results.discard();
    const cause = this.context.surroundings.machine.threads?.takeProblem();
    if (cause !== undefined)
      this.context.warn({
        condition: 'THREADS_UNAVAILABLE',
        message: `Queries run on one thread, as no other can start: ${cause}.`,
      });
  }

  /** Settles when the workers have left the stage. */
  finished(): Promise<unknown> {
    return Promise.all(this.assignments);
  }

  private startHere(tools: Tools): void {
    const { queue, results, context, bytes } = this;
    let backlog = 0;
    let resume: (() => void) | undefined;
    const checkpoint = (): Promise<void> | undefined => {
      if (queue.isStopped) throw canceled();
      context.progress(bytes * queue.claimedShare, bytes);
      return context.checkpoint();
    };
    const outlet: Outlet = {
      async rows(first, batch) {
        const size = batchBytes(batch);
        backlog += size;
        results.add(first, batch, () => {
          backlog -= size;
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
    };
    const done = takeMorsels(this.work, { ...tools, context: { ...tools.context, checkpoint } }, queue, outlet);
    this.stops.push(() => (resume?.(), done));
  }

  private startWorker(thread: number, memoryBudget: number, shared: Shared): boolean {
    const { context } = this;
    const { machine, settings, limits, currentDatabase } = context.surroundings;
    const backlog = new Int32Array(new SharedArrayBuffer(4));
    const surroundings = { settings, limits, currentDatabase, startedAt: Number(context.now) / 1000 };
    const { parameters } = context.options;
    const assignment: Assignment = {
      ...shared,
      work: this.work,
      queue: this.queue.buffer,
      backlog,
      surroundings,
      parameters,
      memoryBudget,
    };
    let isWanted = true;
    let leave: () => void;
    const onMessage = (message: unknown): void => {
      const report = message as Report;
      if (report.kind === 'file') this.onFile(report.handle);
      else if (isWanted) this.receive(report, backlog, thread);
    };
    const onDone = (cause?: Error): void => {
      if (cause)
        this.fail(
          new JsqlError('RESOURCE_LIMIT_EXCEEDED', `A worker thread failed: ${cause.message}`, {
            cause,
            limit: 'memory',
          }),
        );
      leave();
    };
    const release = machine.threads?.assign(assignment, { onMessage, onDone }, limits.threads);
    if (!release) return false;
    this.assignments.push(new Promise((resolve) => (leave = resolve)));
    this.stops.push(() => {
      isWanted = false;
      Atomics.notify(backlog, 0);
      release();
    });
    return true;
  }

  private receive(report: Exclude<Report, { kind: 'file' }>, backlog: Int32Array, thread: number): void {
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
}
