/**
 * Bounds batches in bytes where expressions make large values. Their size is not known ahead, so a function whose results
 * outgrow a batch gives up, and the operator tries again with fewer rows.
 */
import type { EvalContext } from '../../functions/definition.js';
import type { Expr } from '../../functions/expr.js';
import { isVolatile } from '../../functions/lookup.js';
import type { Value } from '../../types/value.js';
import { textSize } from '../../vectors/concat.js';
import { MAX_BATCH_BYTES } from '../../vectors/memory.js';
import { sliceBatch } from '../../vectors/select.js';
import { unwrap, type Batch, type Vector } from '../../vectors/vector.js';

const SHRINK_FACTOR = 4;
/** Slices double after so many have fitted, which keeps the work that is thrown away to a small share. */
const FITS_BEFORE_GROWTH = 16;
/** What cannot be computed twice starts with so few rows. */
const CAUTIOUS_ROWS = 32;

class Oversize extends Error {}

interface Attempt {
  readonly canRetry: boolean;
  isOversize: boolean;
}

/** The attempt that is on the call stack. Evaluation is synchronous, so no other query can see it. */
let current: Attempt | undefined;

/** Tells the operator how many bytes one expression has made for the batch so far. */
export function noteBytes(bytes: number): void {
  if (bytes <= MAX_BATCH_BYTES || !current) return;
  current.isOversize = true;
  if (current.canRetry) throw new Oversize();
}

/** As `noteBytes`, for the result of a kernel. */
export function noteVector(given: Vector): Vector {
  const vector = unwrap(given);
  if (vector.form === 'list') noteBytes(8 * vector.child.length);
  else if (vector.form === 'text' && vector.bytes.length > MAX_BATCH_BYTES) noteBytes(textSize(vector));
  return given;
}

/** As `noteBytes`, for a vector that is about to be copied row by row if it is a constant. */
export function noteConstant(vector: Vector): void {
  if (vector.form === 'constant') noteBytes(roughBytes(vector.value) * vector.length);
}

/** Quick enough to ask of every row: the last element of an array stands for all. */
export function roughBytes(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 8 + value.length;
  if (Array.isArray(value)) return value.length * roughBytes(value.at(-1) ?? null);
  const isMap = typeof value === 'object' && value !== null && 'keys' in value && 'values' in value;
  return isMap ? roughBytes(value.keys as Value) + roughBytes(value.values as Value) : 8;
}

/** Computes expressions over as many rows at a time as their values allow. */
export class Slicer<Result> {
  private rows: number;
  private fits = 0;
  private readonly canRetry: boolean;

  constructor(
    exprs: readonly Expr[],
    /** It must have no effect but that of evaluating the expressions. */
    private readonly compute: (batch: Batch) => Result,
    context: EvalContext,
  ) {
    const isRepeatable = !exprs.some(isVolatile);
    // A sandbox counts every value that is computed, and has short batches of its own.
    this.canRetry = isRepeatable && !context.sandboxed;
    this.rows = isRepeatable ? Infinity : CAUTIOUS_ROWS;
  }

  /** The result for some rows from `start` on, and the end of those rows. */
  from(batch: Batch, start: number): { readonly result: Result; readonly end: number } {
    for (const outer = current; ;) {
      const slice = sliceBatch(batch, start, start + this.rows);
      const attempt = (current = { canRetry: this.canRetry && slice.length > 1, isOversize: false });
      try {
        return { result: this.compute(slice), end: start + slice.length };
      } catch (error) {
        if (!(error instanceof Oversize)) throw error;
      } finally {
        current = outer;
        this.adapt(slice.length, attempt);
      }
    }
  }

  /** The results for all rows, in order. */
  *over(batch: Batch): Generator<Result, void> {
    for (let start = 0; start < batch.length;) {
      const { result, end } = this.from(batch, start);
      yield result;
      start = end;
    }
  }

  private adapt(length: number, { isOversize }: Attempt): void {
    if (isOversize) [this.rows, this.fits] = [Math.ceil(length / SHRINK_FACTOR), 0];
    else if (length === this.rows && (++this.fits >= FITS_BEFORE_GROWTH || !this.canRetry))
      [this.rows, this.fits] = [2 * length, 0];
  }
}
