/** The results of the lanes of one pass, held until it is their turn. */
import type { ExecutionContext } from '../../executor/context.js';
import { BatchBuffer } from '../../executor/spill.js';
import type { Batch } from '../../vectors/vector.js';
import type { Claims } from './claims.js';
import type { StretchEnd } from './lane.js';

interface Stretch {
  /** When the turn is near. `used` tells the lane that it has room again. */
  readonly queue: { readonly batch: Batch; readonly used: () => void }[];
  /** When earlier pieces are still free: the lane goes on at once, so what it gave may have to wait on disk. */
  readonly buffer: BatchBuffer;
  end?: StretchEnd;
}

export class Stretches {
  private readonly byFirst = new Map<number, Stretch>();
  private failure: { error: unknown } | undefined;
  private wake: (() => void) | undefined;
  private turn = 0;
  private readonly room: { bytes: number };

  constructor(
    private readonly claims: Claims,
    private readonly context: Pick<ExecutionContext, 'spill' | 'memoryBudget'>,
  ) {
    this.room = { bytes: context.memoryBudget };
  }

  add(first: number, batch: Batch, used: () => void): void {
    const stretch = this.at(first);
    if (first === this.turn || (this.claims.isInOrder && this.claims.followsClaimed(first)))
      stretch.queue.push({ batch, used });
    else {
      stretch.buffer.add(batch);
      used();
    }
    this.wake?.();
  }

  end(first: number, end: StretchEnd): void {
    this.at(first).end = end;
    this.wake?.();
  }

  /** A lane is lost, and with it whatever it had claimed. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.wake?.();
  }

  async *read(first: number): AsyncGenerator<Batch, { last: number; outcome: unknown }> {
    const stretch = this.at(first);
    this.turn = first;
    for (let index = 0; index < stretch.buffer.count; index++) yield stretch.buffer.at(index);
    stretch.buffer.discard();
    for (;;) {
      if (this.failure) throw this.failure.error;
      const next = stretch.queue.shift();
      if (next) {
        yield next.batch;
        next.used();
      } else if (stretch.end) break;
      else await this.news();
    }
    this.byFirst.delete(first);
    if ('error' in stretch.end) throw stretch.end.error;
    return stretch.end;
  }

  discard(): void {
    for (const { buffer } of this.byFirst.values()) buffer.discard();
    this.byFirst.clear();
  }

  /** The workers do not keep the process alive, so a timer does. */
  private async news(): Promise<void> {
    const timer = setInterval(() => {}, 2 ** 30);
    await new Promise<void>((resolve) => (this.wake = resolve));
    clearInterval(timer);
  }

  private at(first: number): Stretch {
    const stretch = this.byFirst.get(first) ?? { queue: [], buffer: new BatchBuffer(this.room, this.context) };
    this.byFirst.set(first, stretch);
    return stretch;
  }
}
