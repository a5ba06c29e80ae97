/** The results of the threads of one stage, held until it is their turn. */
import type { ExecutionContext } from '../../executor/context.js';
import { BatchBuffer } from '../../executor/spill.js';
import type { Batch } from '../../vectors/vector.js';
import type { MorselQueue } from './morsel-queue.js';
import type { RunEnd, RunResult } from './fragment.js';
import type { Machine } from '../machine.js';

interface Run {
  /** When the turn is near. `used` tells the thread that it has room again. */
  readonly queue: { readonly batch: Batch; readonly used: () => void }[];
  /** When earlier morsels are still free: the thread goes on at once, so what it gave may have to wait on disk. */
  readonly buffer: BatchBuffer;
  end?: RunEnd;
}

export class ReorderBuffer {
  private readonly byFirst = new Map<number, Run>();
  private failure: { error: unknown } | undefined;
  private wake: (() => void) | undefined;
  private turn = 0;
  private readonly room: { bytes: number };

  constructor(
    private readonly morsels: MorselQueue,
    private readonly context: Pick<ExecutionContext, 'spill' | 'memoryBudget'>,
    private readonly machine: Pick<Machine, 'keepAlive'>,
  ) {
    this.room = { bytes: context.memoryBudget };
  }

  add(first: number, batch: Batch, used: () => void): void {
    const run = this.at(first);
    if (first === this.turn || (this.morsels.isInOrder && this.morsels.followsClaimed(first)))
      run.queue.push({ batch, used });
    else {
      run.buffer.add(batch);
      used();
    }
    this.wake?.();
  }

  end(first: number, end: RunEnd): void {
    this.at(first).end = end;
    this.wake?.();
  }

  /** A thread is lost, and with it whatever it had claimed. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.wake?.();
  }

  async *read(first: number): AsyncGenerator<Batch, RunResult> {
    const run = this.at(first);
    this.turn = first;
    for (let index = 0; index < run.buffer.count; index++) yield run.buffer.at(index);
    run.buffer.discard();
    for (;;) {
      if (this.failure) throw this.failure.error;
      const next = run.queue.shift();
      if (next) {
        yield next.batch;
        next.used();
      } else if (run.end) break;
      else await this.machine.keepAlive(new Promise<void>((resolve) => (this.wake = resolve)));
    }
    this.byFirst.delete(first);
    if ('error' in run.end) throw run.end.error;
    return run.end;
  }

  discard(): void {
    for (const { buffer } of this.byFirst.values()) buffer.discard();
    this.byFirst.clear();
  }

  private at(first: number): Run {
    const run = this.byFirst.get(first) ?? { queue: [], buffer: new BatchBuffer(this.room, this.context) };
    this.byFirst.set(first, run);
    return run;
  }
}
