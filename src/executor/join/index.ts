/**
 * Hash join. One side is held in memory, and the other streams past it and keeps its order. Without keys every pair
 * is a candidate. If the held side outgrows the memory budget, both sides are shared out among partitions on disk by key,
 * and each pair of partitions is joined by itself. Held rows that no key parts are taken a block at a time.
 */
import { outputOf, sidesOf, type Join, type JoinKey } from '../../planner/plan.js';
import { newBytes } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { concatBatches } from '../../vectors/concat.js';
import { keptBatch, rowBytes } from '../../vectors/memory.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, Build, ExecutionContext, SpillFile } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';
import { keyTable } from '../../vectors/hash/key-table.js';
import { HeldSide } from './probe.js';
import { MAX_PARTITION_DEPTH, Partitions } from '../spill.js';

/** The index over the held rows, for each of them. */
const INDEX_BYTES_PER_ROW = 48;

export function joinOperator(plan: Join, build: Build, context: ExecutionContext): BatchSource {
  const { held, streamed } = sidesOf(plan);
  const ready = context.heldSides?.get(plan);
  if (ready) return batchSource(() => probeAll(ready, readBatches(build(plan[streamed])), context));
  return batchSource(() =>
    joinRows(plan, readBatches(build(plan[held])), readBatches(build(plan[streamed])), 0, context),
  );
}

interface Block {
  readonly rows: Batch;
  readonly isLast: boolean;
}

/** The rows of one side in as few batches as the budget allows. The last may be empty. */
export async function* blocksOf(
  plan: Join,
  side: 'left' | 'right',
  batches: Batches,
  budget: number,
): AsyncGenerator<Block, void> {
  const types: DataType[] = outputOf(plan[side]).map((column) => column.type);
  const held: Batch[] = [];
  let bytes = 0;
  for await (const batch of batches) {
    held.push(keptBatch(types, batch));
    bytes += 2 * rowBytes(held[held.length - 1]) + INDEX_BYTES_PER_ROW * batch.length;
    if (bytes <= budget) continue;
    yield { rows: concatBatches(types, held.splice(0)), isLast: false };
    bytes = 0;
  }
  yield { rows: concatBatches(types, held.splice(0)), isLast: true };
}

async function* joinRows(
  plan: Join,
  heldRows: Batches,
  streamedRows: Batches,
  depth: number,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const sides = sidesOf(plan);
  const blocks = blocksOf(plan, sides.held, heldRows, context.memoryBudget);
  // The keys of IN must see the whole of the other side, for its NULLs.
  const keys = plan.keys.filter((key) => key.nulls !== 'unknown' || plan.type !== 'mark');
  if (keys.length === 0 || depth === MAX_PARTITION_DEPTH) return yield* joinBlocks(plan, blocks, streamedRows, context);
  const [held, streamed] = [new Partitions(depth, context), new Partitions(depth, context)];
  try {
    for await (const { rows, isLast } of blocks) {
      if (isLast && held.total === 0) return yield* probeAll(new HeldSide(plan, rows, context), streamedRows, context);
      shareOut(rows, plan, sides.held, keys, held, context);
    }
    for await (const { rows } of blocksOf(plan, sides.streamed, streamedRows, context.memoryBudget / 2)) {
      shareOut(rows, plan, sides.streamed, keys, streamed, context);
    }
    const others = streamed.read();
    for (const [i, partition] of held.read().entries()) {
      const sharesOneKey = held.counts[i] > held.total / 2;
      yield* joinRows(plan, partition, others[i], sharesOneKey ? MAX_PARTITION_DEPTH : depth + 1, context);
    }
  } finally {
    held.discard();
    streamed.discard();
  }
}

function shareOut(
  rows: Batch,
  plan: Join,
  side: 'left' | 'right',
  keys: readonly JoinKey[],
  partitions: Partitions,
  context: ExecutionContext,
): void {
  if (rows.length === 0) return;
  const table = keyTable(keys.map((key) => key.left.type));
  const evaluate = compileAll(
    keys.map((key) => key[side]),
    outputOf(plan[side]),
    context,
  );
  const hashes = table.hashRows(evaluate(rows), rows.length);
  partitions.write(
    rows.length,
    (row) => hashes[row],
    (chosen) => takeBatch(rows, chosen),
  );
}

/** The streamed rows pass each block in turn, and remember from one to the next whether they have matched. */
async function* joinBlocks(
  plan: Join,
  blocks: AsyncIterable<Block>,
  streamedRows: Batches,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  let file: SpillFile | undefined;
  const matched: Uint8Array[] = [];
  try {
    for await (const { rows, isLast } of blocks) {
      if (isLast && !file) return yield* probeAll(new HeldSide(plan, rows, context), streamedRows, context);
      if (!file) {
        file = context.spill();
        for await (const batch of streamedRows) {
          file.write(batch);
          matched.push(newBytes(batch.length));
        }
      }
      yield* probeAll(new HeldSide(plan, rows, context, isLast), file.read(), context, matched);
    }
  } finally {
    file?.discard();
  }
}

async function* probeAll(
  held: HeldSide,
  streamedRows: Batches,
  context: ExecutionContext,
  matched?: readonly Uint8Array[],
): AsyncGenerator<Batch, void> {
  let index = 0;
  for await (const batch of streamedRows) {
    for (const joined of held.probe(batch, matched?.[index++])) {
      yield joined;
      await context.checkpoint();
    }
    await context.checkpoint();
  }
  yield* held.unmatched();
}
