/** A stable sort. It holds its whole input, as sorted runs in spill files when that outgrows the memory budget. */
import type { SortKey } from '../../functions/definition.js';
import type { ColumnRef } from '../../functions/expr.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { rowBytes } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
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
  return batchSource(() => sortAll(layout, input, context));
}

async function* sortAll(
  layout: SortLayout,
  input: BatchSource,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const runs = new SortedRuns(layout, context);
  try {
    const held: Batch[] = [];
    let bytes = 0;
    for await (const batch of readBatches(input)) {
      held.push(layout.keep(layout.addKeys(batch)));
      bytes += 2 * rowBytes(held[held.length - 1]) + SORT_BYTES_PER_ROW * batch.length;
      if (bytes <= context.memoryBudget) continue;
      await runs.add(sortHeld(held, layout, context));
      bytes = 0;
    }
    for await (const batch of runs.mergedWith(sortHeld(held, layout, context))) yield layout.dropKeys(batch);
  } finally {
    runs.discard();
  }
}

/** Empties `held`. */
async function* sortHeld(held: Batch[], layout: SortLayout, context: ExecutionContext): AsyncGenerator<Batch, void> {
  if (held.length === 0) return;
  const all = layout.concat(held.splice(0));
  const sorter = new Sorter(layout.keyColumns(all), all.length);
  while (sorter.step()) await context.checkpoint();
  yield* inOrder(all, sorter.rows, context);
}
