/**
 * The merge exchange, which is a sort on every thread. Each thread first writes sorted runs, cut into chunks. The first
 * rows of all chunks then cut the order into ranges, and each range is put together from all runs by one thread. Rows that
 * tie count as being in the order of their runs, so the sort is stable and equal keys can be spread over many ranges.
 */
import type { Operator } from '../../planner/physical/plan.js';
import { outputOf } from '../../planner/plan.js';
import { totalLength } from '../../vectors/concat.js';
import { rowsWithin } from '../../vectors/memory.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import { boundedBatches, sortAll, sortedOrder } from '../sort/index.js';
import { SortLayout } from '../sort/layout.js';
import { inOrder } from '../sort/runs.js';
import { blockBytes, partCount, type Block, type BlockStore } from './blocks.js';

type Exchange = Operator<'merge'>;

/** A chunk of a run. The last part of a run's block is no chunk: it has the keys of each chunk's first row. */
interface ChunkPlace {
  readonly run: number;
  readonly chunk: number;
}

/** A morsel of the exchange: the rows from the first of one chunk, up to the first of another. */
export interface SortRange {
  /** For each run, the chunks that may hold such rows. */
  readonly chunks: readonly (readonly [start: number, end: number])[];
  readonly from?: ChunkPlace;
  readonly until?: ChunkPlace;
  /** There are so many runs that even one chunk of each is too much to hold, so this range is all of them. */
  readonly spills?: boolean;
}

const MAX_RUN_BYTES = 128 * 1024 * 1024;
const CHUNKS_PER_RUN = 256;
/** In each run, a range has a chunk at its edge that belongs partly to another. It has this many others. */
const CHUNKS_PER_RANGE = 3;
const LEAST_RANGE_BYTES = 2 * 1024 * 1024;

function layoutOf({ node }: Exchange, context: ExecutionContext): SortLayout {
  return new SortLayout(node.keys, outputOf(node), context);
}

export async function writeRuns(
  exchange: Exchange,
  input: Batches,
  store: BlockStore,
  context: ExecutionContext,
): Promise<Block[]> {
  const layout = layoutOf(exchange, context);
  const runBytes = Math.min(context.memoryBudget, MAX_RUN_BYTES, 32 * context.settings.morselBytes);
  const blocks: Block[] = [];
  for await (const { rows: all } of boundedBatches(layout, input, runBytes)) {
    if (all.length === 0) continue;
    const order = await sortedOrder(all, layout, context);
    // Sorting holds the rows twice, so a run has half of those bytes.
    const size = rowsWithin(all, runBytes / 2 / CHUNKS_PER_RUN);
    const chunks = Array.from({ length: Math.ceil(all.length / size) }, (_, i) =>
      order.subarray(i * size, (i + 1) * size),
    );
    const firsts = takeBatch(
      layout.keysOf(all),
      Int32Array.from(chunks, (rows) => rows[0]),
    );
    blocks.push(store.write([...chunks.map((rows) => takeBatch(all, rows)), firsts]));
  }
  return blocks;
}

/** `budget` is that of one thread. */
export function sortRanges(
  exchange: Exchange,
  runs: readonly Block[],
  store: BlockStore,
  budget: number,
  context: ExecutionContext,
): SortRange[] {
  const counts = runs.map((run) => partCount(run) - 1);
  const places = counts.flatMap((count, run) =>
    Array.from({ length: count }, (_, chunk): ChunkPlace => ({ run, chunk })),
  );
  const chunkBytes = runs.reduce((sum, run) => sum + blockBytes(run), 0) / places.length;
  const affordable = budget / 2 / chunkBytes - runs.length;
  if (!(affordable >= runs.length / 4)) return [{ chunks: counts.map((count) => [0, count]), spills: true }];
  const leastBytes = Math.min(LEAST_RANGE_BYTES, context.settings.morselBytes);
  const step = Math.ceil(Math.min(Math.max(CHUNKS_PER_RANGE * runs.length, leastBytes / chunkBytes), affordable));
  const order = layoutOf(exchange, context).sortKeys(runs.map((run, i) => store.read(run, counts[i])));
  const seen = counts.map(() => 0);
  const ranges: SortRange[] = [];
  for (let start = 0; start < order.length; start += step) {
    const [from, until] = [
      start === 0 ? undefined : places[order[start]],
      places[order[start + step]] as ChunkPlace | undefined,
    ];
    const firsts = seen.map((count, run) => (run === from?.run ? count : Math.max(count - 1, 0)));
    for (const index of order.subarray(start, start + step)) seen[places[index].run]++;
    ranges.push({ from, until, chunks: seen.map((count, run) => [firsts[run], count + Number(run === until?.run)]) });
  }
  return ranges;
}

export async function* readRange(
  exchange: Exchange,
  runs: readonly Block[],
  { chunks, from, until, spills }: SortRange,
  store: BlockStore,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const layout = layoutOf(exchange, context);
  function* batchesOf(run: number): Generator<Batch, void> {
    for (let chunk = chunks[run][0]; chunk < chunks[run][1]; chunk++) yield store.read(runs[run], chunk);
  }
  function* everything(): Generator<Batch, void> {
    for (const run of runs.keys()) for (const batch of batchesOf(run)) yield layout.dropKeys(batch);
  }
  if (spills) return yield* sortAll(layout, everything(), context);
  const parts = runs.map((_, run) => [...batchesOf(run)]);
  const all = layout.concat(parts.flat());
  const order = await sortedOrder(all, layout, context);
  const rankOf = ({ run, chunk }: ChunkPlace): number =>
    order.indexOf(totalLength([...parts.slice(0, run).flat(), ...parts[run].slice(0, chunk - chunks[run][0])]));
  const own = order.subarray(from && rankOf(from), until && rankOf(until));
  yield* inOrder(layout.dropKeys(all), own, context);
}
