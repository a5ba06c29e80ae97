/** Plans that run once for several readers. Their rows stay in memory while there is room, and the rest on disk. */
import type { ColumnRef } from '../../functions/expr.js';
import { outputOf, type SharedScan, type With } from '../../planner/plan.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext, Input, SharedRows } from '../context.js';
import { BatchBuffer } from '../spill.js';
import { compileKept } from './project.js';

/** Runs its input only as far as the foremost reader has come, so that a LIMIT above still ends it early. */
class BufferedRows implements SharedRows {
  private batches: AsyncGenerator<Batch, void> | undefined;
  /** The read that is under way, or that failed. It gives whether there were more rows. */
  private reading: Promise<boolean> | undefined;

  constructor(
    readonly columns: readonly ColumnRef[],
    private readonly input: Input,
    private readonly buffer: BatchBuffer,
  ) {}

  async at(index: number): Promise<Batch | undefined> {
    while (index >= this.buffer.count) if (!(await (this.reading ??= this.readNext()))) return undefined;
    return this.buffer.at(index);
  }

  async close(): Promise<void> {
    try {
      await this.batches?.return();
    } finally {
      this.buffer.discard();
    }
  }

  private async readNext(): Promise<boolean> {
    // The wait keeps the stack short under a long chain of definitions.
    await undefined;
    const { done, value } = await (this.batches ??= readBatches(this.input())).next();
    if (done) return false;
    this.buffer.add(value);
    this.reading = undefined;
    return true;
  }
}

export function withOperator(plan: With, [body, ...inputs]: readonly Input[], context: ExecutionContext): BatchSource {
  return batchSource(async function* () {
    const room = { bytes: context.memoryBudget };
    const shared = plan.definitions.map((definition, i) => {
      const rows = new BufferedRows(outputOf(definition.plan), inputs[i], new BatchBuffer(room, context));
      context.sharedRows.set(definition.id, rows);
      return rows;
    });
    try {
      yield* readBatches(body());
    } finally {
      await Promise.all(shared.map((rows) => rows.close()));
    }
  });
}

export function sharedScanOperator({ id, columns, sources }: SharedScan, context: ExecutionContext): BatchSource {
  return batchSource(async function* () {
    const rows = context.sharedRows.get(id) as SharedRows;
    const wanted = columns.map((column, i) => ({ ...column, id: sources[i] }));
    const pick = compileKept(wanted, rows.columns);
    for (let index = 0, batch; (batch = await rows.at(index)); index++) {
      await context.checkpoint();
      yield { length: batch.length, columns: pick(batch) };
    }
  });
}
