/** An aggregate over the frame of each row. */
import type { Reducer } from '../../functions/definition.js';
import type { ReadContext } from '../../planner/table.js';
import type { Value } from '../../types/value.js';
import type { Ranges } from './frames.js';

/** Up to this many rows, a frame is added up anew and in order, which gives floating-point results Spark's last digits. */
const SMALL_FLOATING_FRAME = 32;
/** Up to this many rows, doing so is quicker than merging. */
const SMALL_FRAME = 4;
const ROWS_PER_CHECKPOINT = 1 << 14;

/**
 * A frame that only moves forward, kept as two stacks. `tail` is the state of the rows from `split` to `end`. `heads`
 * has, for each row before `split`, the state of the rows from it to `split`, the last row first.
 */
class MovingFrame {
  private heads: unknown[] = [];
  private tail: unknown;
  private split = 0;
  private end = 0;
  /** Roughly how many rows were visited. */
  work = 0;

  constructor(
    private readonly reducer: Reducer<unknown>,
    private readonly addRow: (state: unknown, row: number) => unknown,
    private readonly smallFrame: number,
  ) {
    this.tail = reducer.start();
  }

  resultOver(start: number, end: number): Value {
    const { reducer } = this;
    // A state that grows with its rows would make `heads` quadratic in size.
    const anew = start >= this.end || end - start <= this.smallFrame || reducer.size !== undefined;
    if (start !== this.split && anew) this.restart(start);
    else if (start > this.split) this.flip(start);
    this.work += 1 + (reducer.size ? end - start : end - this.end);
    while (this.end < end) this.tail = this.addRow(this.tail, this.end++);
    if (start === this.split) return reducer.finish(this.tail);
    const head = reducer.merge(reducer.start(), this.heads[this.split - 1 - start]);
    return reducer.finish(reducer.merge(head, this.tail));
  }

  private restart(row: number): void {
    this.tail = this.reducer.start();
    this.split = this.end = row;
  }

  private flip(start: number): void {
    const { reducer } = this;
    this.heads = [];
    for (let row = this.end - 1, later = reducer.start(); row >= start; row--) {
      this.heads.push((later = reducer.merge(this.addRow(reducer.start(), row), later)));
    }
    this.restart(this.end);
  }
}

/** Gives `emit` a result for each of `length` rows. */
export async function aggregateFrames(
  reducer: Reducer<unknown>,
  addRow: (state: unknown, row: number) => unknown,
  frames: Ranges & { readonly length: number },
  isFloating: boolean,
  emit: (value: Value) => void,
  context: ReadContext,
): Promise<void> {
  const frame = new MovingFrame(reducer, addRow, isFloating ? SMALL_FLOATING_FRAME : SMALL_FRAME);
  let result: Value = null;
  for (let row = 0, lastStart = -1, lastEnd = -1; row < frames.length; row++) {
    const start = frames.start(row);
    const end = Math.max(start, frames.end(row));
    if (start !== lastStart || end !== lastEnd) result = frame.resultOver(start, end);
    lastStart = start;
    lastEnd = end;
    emit(result);
    if (++frame.work < ROWS_PER_CHECKPOINT) continue;
    frame.work = 0;
    await context.checkpoint();
  }
}
