/**
 * Brings the rows of each window partition together and in order. Many rows are first shared out by a hash of their
 * partition, so that each share is sorted within the processor's cache. Partitions then come in no particular order.
 */
import { isVolatile } from '../../functions/lookup.js';
import { outputOf, type Window } from '../../planner/plan.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { concatBatches } from '../../vectors/concat.js';
import { keptBatch, rowBytes } from '../../vectors/memory.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';
import { bucket, bucketRows, keyTable } from '../../vectors/hash/key-table.js';
import { sortOperator } from '../sort/index.js';

const SHARE_BITS = 6;
/** So many rows are shared out at a time. Fewer in all are simply sorted. */
const CHUNK_ROWS = 1 << 16;

export function sortedForWindow(plan: Window, input: BatchSource, context: ExecutionContext): BatchSource {
  const keys = [...plan.partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: true })), ...plan.orderBy];
  if (keys.length === 0) return input;
  const sort = (rows: BatchSource): BatchSource => sortOperator(keys, outputOf(plan.input), rows, context);
  if (plan.partitionBy.length === 0 || plan.partitionBy.some(isVolatile)) return sort(input);
  return batchSource(async function* () {
    for await (const share of sharesOf(plan, readBatches(input), context))
      yield* readBatches(sort(batchSource(() => inTurn(share))));
  });
}

async function* inTurn(...parts: Batches[]): AsyncGenerator<Batch, void> {
  for (const part of parts) yield* part;
}

/** Lets go of each batch as it is read. */
function* drain(batches: Batch[]): Generator<Batch, void> {
  for (let batch; (batch = batches.shift());) yield batch;
}

/** Every partition lies in one share, in the order of the input. If memory runs short there is one share, which can spill. */
async function* sharesOf(
  plan: Window,
  input: AsyncGenerator<Batch, void>,
  context: ExecutionContext,
): AsyncGenerator<Batches, void> {
  const columns = outputOf(plan.input);
  const types = columns.map((column) => column.type);
  const partitionKeys = compileAll(plan.partitionBy, columns, context);
  const table = keyTable(plan.partitionBy.map((expr) => expr.type));
  const shares = Array.from({ length: 1 << SHARE_BITS }, (): Batch[] => []);
  const chunk: Batch[] = [];
  const shareOut = (): void => {
    const rows = concatBatches(types, chunk.splice(0));
    const numbers = table.hashRows(partitionKeys(rows), rows.length);
    for (let row = 0; row < numbers.length; row++) numbers[row] >>>= 32 - SHARE_BITS;
    const buckets = bucketRows(numbers, shares.length);
    shares.forEach((share, i) => {
      if (bucket(buckets, i).length > 0) share.push(keptBatch(types, takeBatch(rows, bucket(buckets, i))));
    });
  };
  let [total, waiting, bytes] = [0, 0, 0];
  for await (const batch of input) {
    chunk.push(keptBatch(types, batch));
    total += batch.length;
    bytes += 2 * rowBytes(chunk[chunk.length - 1]);
    if (bytes > context.memoryBudget) return yield inTurn(...shares.map(drain), drain(chunk), input);
    if ((waiting += batch.length) < CHUNK_ROWS) continue;
    shareOut();
    waiting = 0;
  }
  if (total < CHUNK_ROWS) return yield drain(chunk);
  if (chunk.length > 0) shareOut();
  for (const share of shares) yield drain(share);
}
