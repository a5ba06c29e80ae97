/** The exchanges that hold their rows between two stages. Each writes blocks, cuts them into morsels, and reads those. */
import type { Shuffle } from '../../planner/physical/plan.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import type { Block, BlockStore } from './blocks.js';
import { readRange, sortRanges, writeRuns, type SortRange } from './merge.js';
import { partitionRanges, readPartitions, writePartitions, type PartitionRange } from './repartition.js';

export type ShuffleMorsel = PartitionRange | SortRange;

export function writeShuffle(
  shuffle: Shuffle,
  rows: Batches,
  store: BlockStore,
  context: ExecutionContext,
): Promise<Block[]> {
  return shuffle.kind === 'merge'
    ? writeRuns(shuffle, rows, store, context)
    : writePartitions(shuffle, rows, store, context);
}

/** The blocks are in the order of the rows that they were made of. */
export function cutShuffle(
  shuffle: Shuffle,
  blocks: readonly Block[],
  store: BlockStore,
  threads: number,
  context: ExecutionContext,
): ShuffleMorsel[] {
  return shuffle.kind === 'merge'
    ? sortRanges(shuffle, blocks, store, context.memoryBudget / threads, context)
    : partitionRanges(shuffle, blocks, context.settings.morselBytes);
}

export function readShuffle(
  shuffle: Shuffle,
  blocks: readonly Block[],
  morsel: ShuffleMorsel,
  store: BlockStore,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  return shuffle.kind === 'merge'
    ? readRange(shuffle, blocks, morsel as SortRange, store, context)
    : readPartitions(shuffle, blocks, morsel as PartitionRange, store, context);
}
