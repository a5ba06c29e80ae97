/**
 * Hash join. The build side is indexed in memory, and the probe side streams past it and keeps its order. Without keys
 * every pair is a candidate. If the build side outgrows the memory budget, both sides are partitioned on disk by key, and
 * each pair of partitions is joined by itself. Build rows that share one key are taken a block at a time.
 */
import { outputOf, type JoinKey } from '../../planner/plan.js';
import { sidesOf, type Operator, type HashJoin } from '../../planner/physical/plan.js';
import { newBytes } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { concatBatches } from '../../vectors/concat.js';
import { keptBatch, rowBytes } from '../../vectors/memory.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext, Input, JoinIndex, SpillFile } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';
import { keyTable } from '../../vectors/hash/key-table.js';
import { BuildSide } from './probe.js';
import { MAX_PARTITION_DEPTH, Partitions } from '../spill.js';
import { indexRows } from './hash-index.js';
import { offerKeys } from './key-filter.js';

/** The index over the build rows, for each of them. */
const INDEX_BYTES_PER_ROW = 48;

export function joinOperator(
  operator: Operator<'hashJoin'>,
  probe: Input,
  build: Input,
  context: ExecutionContext,
): BatchSource {
  const ready = context.buildSides.get(operator);
  if (ready) return batchSource(() => probeAll(ready, readBatches(probe()), context));
  return batchSource(() => {
    const blocks = blocksOf(operator.node, operator.node.build, readBatches(build()), context.memoryBudget);
    return joinRows(operator.node, offering(operator, blocks, context), lazily(probe), 0, context);
  });
}

/** The scan of the probe side is made only when its first rows are wanted, so that it can use the build side's keys. */
async function* lazily(probe: Input): AsyncGenerator<Batch, void> {
  yield* readBatches(probe());
}

async function* offering(
  join: Operator<'hashJoin'>,
  blocks: AsyncIterable<Block>,
  context: ExecutionContext,
): AsyncGenerator<Block, void> {
  let isFirst = true;
  for await (const block of blocks) {
    const whole = isFirst && block.isLast ? block.rows : undefined;
    offerKeys(join, whole, context);
    if (whole && join.node.isInvariant)
      context.buildSides.set(join, new BuildSide(join.node, whole, indexRows(join.node, whole, context), context));
    isFirst = false;
    yield block;
  }
}

interface Block {
  readonly rows: Batch;
  readonly isLast: boolean;
}

/** The rows of one side in as few batches as the budget allows. The last may be empty. */
export async function* blocksOf(
  plan: HashJoin,
  side: 'left' | 'right',
  batches: Batches,
  budget: number,
): AsyncGenerator<Block, void> {
  const types: DataType[] = outputOf(plan[side]).map((column) => column.type);
  const kept: Batch[] = [];
  let bytes = 0;
  for await (const batch of batches) {
    kept.push(keptBatch(types, batch));
    bytes += 2 * rowBytes(kept[kept.length - 1]) + INDEX_BYTES_PER_ROW * batch.length;
    if (bytes <= budget) continue;
    yield { rows: concatBatches(types, kept.splice(0)), isLast: false };
    bytes = 0;
  }
  yield { rows: concatBatches(types, kept.splice(0)), isLast: true };
}

async function* joinRows(
  plan: HashJoin,
  blocks: AsyncIterable<Block>,
  probeRows: Batches,
  depth: number,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const sides = sidesOf(plan);
  // The keys of IN must see the whole of the other side, for its NULLs.
  const keys = plan.keys.filter((key) => key.nulls !== 'unknown' || plan.type !== 'mark');
  if (keys.length === 0 || depth === MAX_PARTITION_DEPTH) return yield* joinBlocks(plan, blocks, probeRows, context);
  const [build, probe] = [new Partitions(depth, context), new Partitions(depth, context)];
  try {
    for await (const { rows, isLast } of blocks) {
      if (isLast && build.total === 0)
        return yield* probeAll(new BuildSide(plan, rows, indexRows(plan, rows, context), context), probeRows, context);
      partition(rows, plan, sides.build, keys, build, context);
    }
    for await (const { rows } of blocksOf(plan, sides.probe, probeRows, context.memoryBudget / 2)) {
      partition(rows, plan, sides.probe, keys, probe, context);
    }
    const others = probe.read();
    for (const [i, part] of build.read().entries()) {
      const sharesOneKey = build.counts[i] > build.total / 2;
      yield* joinRows(
        plan,
        blocksOf(plan, sides.build, part, context.memoryBudget),
        others[i],
        sharesOneKey ? MAX_PARTITION_DEPTH : depth + 1,
        context,
      );
    }
  } finally {
    build.discard();
    probe.discard();
  }
}

function partition(
  rows: Batch,
  plan: HashJoin,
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

/** The probe rows pass each block in turn, and remember from one to the next whether they have matched. */
async function* joinBlocks(
  plan: HashJoin,
  blocks: AsyncIterable<Block>,
  probeRows: Batches,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  let file: SpillFile | undefined;
  const matched: Uint8Array[] = [];
  try {
    for await (const { rows, isLast } of blocks) {
      if (isLast && !file)
        return yield* probeAll(new BuildSide(plan, rows, indexRows(plan, rows, context), context), probeRows, context);
      if (!file) {
        file = context.spill();
        for await (const batch of probeRows) {
          file.write(batch);
          matched.push(newBytes(batch.length));
        }
      }
      yield* probeAll(
        new BuildSide(plan, rows, indexRows(plan, rows, context), context, isLast),
        file.read(),
        context,
        matched,
      );
    }
  } finally {
    file?.discard();
  }
}

async function* probeAll(
  build: JoinIndex,
  probeRows: Batches,
  context: ExecutionContext,
  matched?: readonly Uint8Array[],
): AsyncGenerator<Batch, void> {
  let index = 0;
  for await (const batch of probeRows) {
    for (const joined of build.probe(batch, matched?.[index++])) {
      yield joined;
      await context.checkpoint();
    }
    await context.checkpoint();
  }
  yield* build.unmatched();
}
