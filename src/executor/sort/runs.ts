/** Sorted runs in spill files, and their merging. Rows that tie come in the order of their runs. */
import { totalLength } from '../../vectors/concat.js';
import { rowsWithin } from '../../vectors/memory.js';
import { sliceBatch, takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext, SpillFile } from '../context.js';
import type { SortLayout } from './layout.js';

/** This many runs of one length are merged into a longer one, which bounds the open files. */
const MERGE_WIDTH = 64;
/** A merge holds up to two pieces of every run, and a copy of what it gives. */
const PIECES_IN_BUDGET = 4 * MERGE_WIDTH;
const MIN_PIECE_BYTES = 8 * 1024;
const MAX_BATCH_BYTES = 16 * 1024 * 1024;

export async function* inOrder(all: Batch, rows: Int32Array, context: ExecutionContext): AsyncGenerator<Batch, void> {
  const size = Math.min(context.settings.batchSize, rowsWithin(all, MAX_BATCH_BYTES));
  for (let start = 0; start < rows.length; start += size) {
    await context.checkpoint();
    yield takeBatch(all, rows.subarray(start, start + size));
  }
}

export class SortedRuns {
  /** A run's level is the number of merges that its rows have been through. Levels never rise along the list. */
  private readonly runs: { readonly file: SpillFile; readonly level: number }[] = [];

  constructor(
    private readonly layout: SortLayout,
    private readonly context: ExecutionContext,
  ) {}

  async add(sorted: Batches, level = 0): Promise<void> {
    const { runs, context } = this;
    const file = context.spill();
    runs.push({ file, level });
    for await (const batch of sorted) {
      const size = rowsWithin(batch, Math.max(context.memoryBudget / PIECES_IN_BUDGET, MIN_PIECE_BYTES));
      for (let start = 0; start < batch.length; start += size) file.write(sliceBatch(batch, start, start + size));
    }
    if (runs.at(-MERGE_WIDTH)?.level !== level) return;
    const files = runs.splice(-MERGE_WIDTH).map((run) => run.file);
    try {
      await this.add(merge(files, this.layout, context), level + 1);
    } finally {
      for (const each of files) each.discard();
    }
  }

  /** All the rows, with a last run that need not be written if it is the only one. */
  async *mergedWith(last: Batches): AsyncGenerator<Batch, void> {
    if (this.runs.length === 0) return yield* last;
    await this.add(last);
    yield* merge(
      this.runs.map((run) => run.file),
      this.layout,
      this.context,
    );
  }

  discard(): void {
    for (const { file } of this.runs) file.discard();
  }
}

/** The first rows of a run that have not been given yet. */
class Front {
  readonly pieces: Batch[] = [];
  private readonly rest: Iterator<Batch, void>;
  private wanted = 1;

  constructor(file: SpillFile) {
    this.rest = file.read();
  }

  /** False at the end of the run. */
  fill(): boolean {
    for (let step; totalLength(this.pieces) < this.wanted && !(step = this.rest.next()).done;) {
      this.pieces.push(step.value);
      this.wanted = step.value.length;
    }
    return this.pieces.length > 0;
  }

  shift(count: number): Batch[] {
    const taken: Batch[] = [];
    for (let left = count; left > 0; left -= taken[taken.length - 1].length) {
      const [piece] = this.pieces;
      taken.push(sliceBatch(piece, 0, left));
      if (left < piece.length) this.pieces[0] = sliceBatch(piece, left, piece.length);
      else this.pieces.shift();
    }
    return taken;
  }
}

/**
 * Sorts the fronts of the runs together, and gives their rows up to the first that is the last of its front: no row
 * still on disk can come before that one.
 */
async function* merge(
  files: readonly SpillFile[],
  layout: SortLayout,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  for (
    let fronts = files.map((file) => new Front(file));
    (fronts = fronts.filter((front) => front.fill())).length > 0;
  ) {
    const active = overlapping(fronts, layout);
    const sizes = active.map(({ pieces }) => totalLength(pieces));
    const { counts, order } = leadingRows(
      layout.sortKeys(active.flatMap(({ pieces }) => pieces.map((piece) => layout.keysOf(piece)))),
      sizes,
    );
    yield* inOrder(layout.concat(active.flatMap((front, i) => front.shift(counts[i]))), order, context);
  }
}

/** The fronts that start before any has ended. Where the input was sorted already, or has many ties, that is one. */
function overlapping(fronts: readonly Front[], layout: SortLayout): Front[] {
  const edges = fronts.flatMap(({ pieces }) => {
    const last = pieces[pieces.length - 1];
    return [
      takeBatch(layout.keysOf(pieces[0]), Int32Array.of(0)),
      takeBatch(layout.keysOf(last), Int32Array.of(last.length - 1)),
    ];
  });
  const order = layout.sortKeys(edges);
  const starts = order.subarray(
    0,
    order.findIndex((edge) => edge % 2 === 1),
  );
  return fronts.filter((_, i) => starts.includes(2 * i));
}

/** How many rows each front gives, and the order of those rows when they are put end to end. */
function leadingRows(sorted: Int32Array, sizes: readonly number[]): { counts: number[]; order: Int32Array } {
  const frontOf = new Uint16Array(sorted.length);
  for (let i = 0, start = 0; i < sizes.length; start += sizes[i++]) frontOf.fill(i, start, start + sizes[i]);
  const counts = sizes.map(() => 0);
  let total = 0;
  for (let front; ++counts[(front = frontOf[sorted[total++]])] < sizes[front];);
  const leftOut = sizes.map(() => 0);
  for (let i = 1; i < sizes.length; i++) leftOut[i] = leftOut[i - 1] + sizes[i - 1] - counts[i - 1];
  return { counts, order: sorted.subarray(0, total).map((row) => row - leftOut[frontOf[row]]) };
}
