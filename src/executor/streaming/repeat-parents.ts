/** Repeats the input rows of a generator beside the rows that it made of them, in batches that are bounded in bytes. */
import { bytesByRow, MAX_BATCH_BYTES } from '../../vectors/memory.js';
import { valueAt } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { constantVector, type Batch, type Vector } from '../../vectors/vector.js';

/** A parent is shared, not copied, if it is this large, and its copies would take `SHARED_BYTES` together. */
const LARGE_PARENT_BYTES = 1024;
const SHARED_BYTES = 256 * 1024;

/** The generated rows from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** The parents' columns for these rows. */
  columns(): Vector[];
}

/** `parents` has the input row of each generated row, and ascends. */
export function* repeatParents(input: Batch, parents: Int32Array, maxRows: number): Generator<Span, void> {
  const sizes = bytesByRow(input);
  function* copied(from: number, to: number): Generator<Span, void> {
    for (let start = from, end = from; start < to; start = end) {
      end = spanEnd(parents, sizes, start, Math.min(start + maxRows, to));
      const rows = parents.subarray(start, end);
      yield { start, end, columns: () => input.columns.map((column) => take(column, rows)) };
    }
  }
  function* shared(from: number, to: number): Generator<Span, void> {
    const values = input.columns.map((column) => valueAt(column, parents[from]));
    // An operator above may yet copy the parent for each row.
    const size = Math.min(maxRows, Math.ceil(MAX_BATCH_BYTES / sizes[parents[from]]));
    for (let start = from; start < to; start += size) {
      const end = Math.min(start + size, to);
      yield { start, end, columns: () => values.map((value) => constantVector(value, end - start)) };
    }
  }
  let done = 0;
  for (const [start, end] of sharedRuns(parents, sizes)) {
    yield* copied(done, start);
    yield* shared(start, (done = end));
  }
  yield* copied(done, parents.length);
}

function spanEnd(parents: Int32Array, sizes: Float64Array, start: number, most: number): number {
  let end = start;
  for (let bytes = 0; end < most && bytes < MAX_BATCH_BYTES; end++) bytes += sizes[parents[end]];
  return end;
}

/** The start and end of the rows of each parent that is worth sharing. */
function sharedRuns(parents: Int32Array, sizes: Float64Array): [number, number][] {
  const runs: [number, number][] = [];
  for (let start = 0, end = 1; start < parents.length; start = end++) {
    const size = sizes[parents[start]];
    if (size < LARGE_PARENT_BYTES) continue;
    while (end < parents.length && parents[end] === parents[start]) end++;
    if (size * (end - start - 1) >= SHARED_BYTES) runs.push([start, end]);
  }
  return runs;
}
