import type { Machine } from '../runtime/machine.js';
import type { Pool, Worker } from './pool.js';

/** A worker that is told to stop gets this long to reach a checkpoint. Then it is terminated. */
const GRACE_MILLISECONDS = 100;

export interface LeasedJob {
  /** Whether the worker has had nothing to do for it since the last call. */
  isPaused(): boolean;
}

/** A worker that is lent to one query, and to those that its tables run, as a cache does. */
export class Lease {
  /** The jobs that have not ended, and whether their results are still wanted. */
  private readonly jobs = new Map<LeasedJob, boolean>();
  private cancelTermination: (() => void) | undefined;

  constructor(
    readonly worker: Worker,
    private readonly pool: Pool,
    private readonly machine: Machine,
  ) {
    worker.isPaused = () => [...this.jobs.keys()].every((job) => job.isPaused());
  }

  get isWanted(): boolean {
    return [...this.jobs.values()].includes(true);
  }

  add(job: LeasedJob): void {
    this.jobs.set(job, true);
  }

  /** The job has been told to stop. */
  abandon(job: LeasedJob): void {
    if (!this.jobs.get(job)) return;
    this.jobs.set(job, false);
    this.settle();
  }

  remove(job: LeasedJob): void {
    this.jobs.delete(job);
    this.settle();
  }

  private settle(): void {
    if (this.isWanted) return;
    if (this.jobs.size > 0) {
      this.cancelTermination ??= this.machine.after(GRACE_MILLISECONDS, () => this.pool.terminate(this.worker));
    } else {
      this.cancelTermination?.();
      this.pool.release(this.worker);
    }
  }
}
