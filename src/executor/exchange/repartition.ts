/** The repartition exchange: rows with equal keys meet in one partition, and one thread reads all of it. */
import type { Operator } from '../../planner/physical/plan.js';
import { intRange, newDoubles, newInts } from '../../vectors/allocate.js';
import { bucket, bucketRows, keyTable } from '../../vectors/hash/key-table.js';
import { rowBytes } from '../../vectors/memory.js';
import { asNumbers } from '../../vectors/build.js';
import { regroup } from '../../vectors/regroup.js';
import { takeBatch } from '../../vectors/select.js';
import { numberVector, type Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';
import { blockBytes, partCount, type Block, type BlockStore } from './blocks.js';

type Exchange = Operator<'repartition'>;

/** A morsel of the exchange: the partitions from `start` up to `end`. */
export interface PartitionRange {
  readonly start: number;
  readonly end: number;
}

const PARTITION_BITS = 6;
export const PARTITION_COUNT = 1 << PARTITION_BITS;
/** So many rows are partitioned at a time, so that each part is a batch of a fair size. */
export const BLOCK_ROWS = 1 << 16;
/** A smaller block is stored whole, and each reader picks its own rows from it. */
const SMALL_BLOCK_BYTES = 128 * 1024;
/** The groups of about so many bytes of states make a hash table that stays in the processor's cache. */
const MORSEL_BYTES = 4 * 1024 * 1024;
/** A row's ordinal is its place in its block, plus this for each block before. */
const ORDINALS_PER_BLOCK = 2 ** 26;

/** Gives a function that finds the partition of each row of a batch. */
export function partitioner(
  { keys, columns }: Pick<Exchange, 'keys' | 'columns'>,
  context: ExecutionContext,
): (batch: Batch) => Int32Array {
  const evaluate = compileAll(keys, columns, context);
  const table = keyTable(keys.map(({ type }) => type));
  return (batch) => {
    const partitions = table.hashRows(evaluate(batch), batch.length);
    for (let row = 0; row < partitions.length; row++) partitions[row] >>>= 32 - PARTITION_BITS;
    return partitions;
  };
}

/** The rows of each partition, in their order. */
export function splitRows(partitions: Int32Array): Int32Array[] {
  const buckets = bucketRows(partitions, PARTITION_COUNT);
  return Array.from({ length: PARTITION_COUNT }, (_, partition) => bucket(buckets, partition));
}

export async function writePartitions(
  exchange: Exchange,
  input: Batches,
  store: BlockStore,
  context: ExecutionContext,
): Promise<Block[]> {
  const partitionsOf = partitioner(exchange, context);
  const types = exchange.columns.map(({ type }) => type);
  const blocks: Block[] = [];
  // States have no type by which to join their batches, so a partial aggregate makes large ones itself.
  for await (const batch of exchange.carries === 'rows' ? regroup(input, types, BLOCK_ROWS) : input) {
    const part = (rows: Int32Array, whole = takeBatch(batch, rows)): Batch =>
      exchange.isNumbered ? { length: rows.length, columns: [...whole.columns, ordinals(rows, 0)] } : whole;
    const isSmall = rowBytes(batch) < Math.min(SMALL_BLOCK_BYTES, context.settings.morselBytes);
    const parts = isSmall
      ? [part(intRange(0, batch.length), batch)]
      : splitRows(partitionsOf(batch)).map((rows) => part(rows));
    blocks.push(store.write(parts));
  }
  return blocks;
}

function ordinals(places: Int32Array | Float64Array, base: number): Batch['columns'][number] {
  const data = newDoubles(places.length);
  for (let row = 0; row < data.length; row++) data[row] = base + places[row];
  return numberVector(data, null);
}

/** Few rows make one morsel. Rows for a window stay in their partitions, so that they come out as on one thread. */
export function partitionRanges(exchange: Exchange, blocks: readonly Block[], morselBytes: number): PartitionRange[] {
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const bytes = blocks.reduce((sum, block) => sum + blockBytes(block), 0);
  const wanted =
    exchange.carries === 'states' ? bytes / Math.min(MORSEL_BYTES, morselBytes) : rows < BLOCK_ROWS ? 1 : Infinity;
  const count = Math.min(2 ** Math.ceil(Math.log2(Math.max(wanted, 1))), PARTITION_COUNT);
  const width = PARTITION_COUNT / count;
  return Array.from({ length: count }, (_, i) => ({ start: i * width, end: (i + 1) * width }));
}

/** The rows of each partition keep the order in which they were written. */
export async function* readPartitions(
  exchange: Exchange,
  blocks: readonly Block[],
  { start, end }: PartitionRange,
  store: BlockStore,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const partitionsOf = partitioner(exchange, context);
  const ownRows = (batch: Batch): Batch =>
    end - start === PARTITION_COUNT ? batch : takeBatch(batch, rowsWithin(partitionsOf(batch), start, end));
  for (const [index, block] of blocks.entries()) {
    await context.checkpoint();
    const parts =
      partCount(block) === 1
        ? [ownRows(store.read(block, 0))]
        : Array.from(intRange(start, end), (part) => store.read(block, part));
    for (const { length, columns } of parts) {
      if (!exchange.isNumbered) yield { length, columns };
      else
        yield {
          length,
          columns: columns.with(-1, ordinals(asNumbers(columns[columns.length - 1]).data, index * ORDINALS_PER_BLOCK)),
        };
    }
  }
}

function rowsWithin(partitions: Int32Array, start: number, end: number): Int32Array {
  const rows = newInts(partitions.length);
  let count = 0;
  for (let row = 0; row < partitions.length; row++)
    if (partitions[row] >= start && partitions[row] < end) rows[count++] = row;
  return rows.subarray(0, count);
}
