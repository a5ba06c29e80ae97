/** Operators that stay open while their scan is fed piece by piece. A join indexes its still side once. */
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext } from '../../executor/context.js';
import { planPhysical } from '../../planner/physical/index.js';
import { batchSource, readBatches } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import type { SplitPlan } from './split.js';

type Batches = AsyncIterable<Batch> | Iterable<Batch>;

export class Pipeline {
  /** The operators want no more rows, as when the still side of a join is empty. */
  hasEnded = false;
  private readonly output: AsyncGenerator<Batch, void>;
  private input: Batches | undefined;
  private isClosed = false;
  /** The read that is waiting for the scan. */
  private pending: Promise<IteratorResult<Batch, void>> | undefined;
  private wakeScan = (): void => {};
  private wakeReader = (_isStarved: boolean): void => {};

  constructor({ streaming, scan }: SplitPlan, context: ExecutionContext) {
    const operator = buildOperator(planPhysical(streaming, context.settings), {
      ...context,
      // A join that spills reads all of its probe side first.
      memoryBudget: Infinity,
      scan: (node) => (node === scan ? batchSource(() => this.fed()) : context.scan(node)),
    });
    this.output = readBatches(operator);
  }

  /** Gives all the rows that these rows lead to. */
  async *push(batches: Batches): AsyncGenerator<Batch, void> {
    this.input = batches;
    this.wakeScan();
    while (!this.hasEnded) {
      const isStarved = new Promise<boolean>((resolve) => (this.wakeReader = resolve));
      const pending = (this.pending ??= this.startRead());
      if (await isStarved) return;
      this.pending = undefined;
      const step = await pending;
      if (step.done) this.hasEnded = true;
      else yield step.value;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.wakeScan();
    await this.output.return();
  }

  private startRead(): Promise<IteratorResult<Batch, void>> {
    const read = this.output.next();
    const settled = (): void => this.wakeReader(false);
    read.then(settled, settled);
    return read;
  }

  private async *fed(): AsyncGenerator<Batch, void> {
    while (!this.isClosed) {
      yield* this.input ?? [];
      this.input = undefined;
      await new Promise<void>((resolve) => {
        this.wakeScan = resolve;
        this.wakeReader(true);
      });
    }
  }
}
