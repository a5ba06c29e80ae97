/**
 * Brings the rows of each window partition together and in order. Many rows are first split by a hash of their keys, so
 * that each part is sorted within the processor's cache. Window partitions then come in no particular order.
 */
import { isVolatile } from '../../functions/lookup.js';
import type { Operator } from '../../planner/physical/plan.js';
import { outputOf, type Window } from '../../planner/plan.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { concatBatches } from '../../vectors/concat.js';
import { keptBatch, rowBytes } from '../../vectors/memory.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import { BLOCK_ROWS, PARTITION_COUNT, partitioner, splitRows } from '../exchange/repartition.js';
import { sortAll } from '../sort/index.js';
import { SortLayout } from '../sort/layout.js';

export function sortedForWindow(
  { node, isPartitioned }: Operator<'window'>,
  input: BatchSource,
  context: ExecutionContext,
): BatchSource {
  const keys = [...node.partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: true })), ...node.orderBy];
  if (keys.length === 0) return input;
  const layout = new SortLayout(keys, outputOf(node.input), context);
  if (isPartitioned || node.partitionBy.length === 0 || node.partitionBy.some(isVolatile))
    return batchSource(() => sortAll(layout, readBatches(input), context));
  return batchSource(async function* () {
    for await (const part of partsOf(node, readBatches(input), context)) yield* sortAll(layout, part, context);
  });
}

async function* inTurn(...parts: Batches[]): AsyncGenerator<Batch, void> {
  for (const part of parts) yield* part;
}

/** Lets go of each batch as it is read. */
function* drain(batches: Batch[]): Generator<Batch, void> {
  for (let batch; (batch = batches.shift());) yield batch;
}

/** Every window partition lies in one part, in the order of the input. If memory runs short there is one part, which can spill. */
async function* partsOf(
  node: Window,
  input: AsyncGenerator<Batch, void>,
  context: ExecutionContext,
): AsyncGenerator<Batches, void> {
  const columns = outputOf(node.input);
  const types = columns.map((column) => column.type);
  const partitionsOf = partitioner({ keys: node.partitionBy, columns }, context);
  const parts = Array.from({ length: PARTITION_COUNT }, (): Batch[] => []);
  const block: Batch[] = [];
  const split = (): void => {
    const all = concatBatches(types, block.splice(0));
    for (const [i, rows] of splitRows(partitionsOf(all)).entries())
      if (rows.length > 0) parts[i].push(keptBatch(types, takeBatch(all, rows)));
  };
  let [total, waiting, bytes] = [0, 0, 0];
  for await (const batch of input) {
    block.push(keptBatch(types, batch));
    total += batch.length;
    bytes += 2 * rowBytes(block[block.length - 1]);
    if (bytes > context.memoryBudget) return yield inTurn(...parts.map(drain), drain(block), input);
    if ((waiting += batch.length) < BLOCK_ROWS) continue;
    split();
    waiting = 0;
  }
  if (total < BLOCK_ROWS) return yield drain(block);
  if (block.length > 0) split();
  for (const part of parts) yield drain(part);
}
