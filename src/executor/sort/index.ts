/** A stable sort. It holds its whole input, as sorted runs in spill files when that outgrows the memory budget. */
import type { SortKey } from '../../functions/definition.js';
import type { ColumnRef } from '../../functions/expr.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { rowBytes } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import { SortLayout } from './layout.js';
import { Sorter } from './rows.js';
import { inOrder, SortedRuns } from './runs.js';

/** Sorting copies the rows into one batch, and needs four integers for each. */
const SORT_BYTES_PER_ROW = 16;

export function sortOperator(
  keys: readonly SortKey[],
  columns: readonly ColumnRef[],
  input: BatchSource,
  context: ExecutionContext,
): BatchSource {
  const layout = new SortLayout(keys, columns, context);
  return batchSource(() => sortAll(layout, readBatches(input), context));
}

export async function* sortAll(
  layout: SortLayout,
  input: Batches,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const runs = new SortedRuns(layout, context);
  try {
    for await (const { rows, isLast } of boundedBatches(layout, input, context.memoryBudget)) {
      const sorted = rows.length === 0 ? [] : inOrder(rows, await sortedOrder(rows, layout, context), context);
      if (!isLast) await runs.add(sorted);
      else for await (const batch of runs.mergedWith(sorted)) yield layout.dropKeys(batch);
    }
  } finally {
    runs.discard();
  }
}

/** The rows with their keys, in as few batches as can each be sorted within the budget. The last may be empty. */
export async function* boundedBatches(
  layout: SortLayout,
  input: Batches,
  budget: number,
): AsyncGenerator<{ rows: Batch; isLast: boolean }, void> {
  const waiting: Batch[] = [];
  let bytes = 0;
  for await (const batch of layout.withKeys(input)) {
    waiting.push(layout.keep(batch));
    bytes += 2 * rowBytes(waiting[waiting.length - 1]) + SORT_BYTES_PER_ROW * batch.length;
    if (bytes <= budget) continue;
    yield { rows: layout.concat(waiting.splice(0)), isLast: false };
    bytes = 0;
  }
  yield { rows: layout.concat(waiting.splice(0)), isLast: true };
}

export async function sortedOrder(rows: Batch, layout: SortLayout, context: ExecutionContext): Promise<Int32Array> {
  const sorter = new Sorter(layout.keyColumns(rows), rows.length);
  while (sorter.step()) await context.checkpoint();
  return sorter.rows;
}
