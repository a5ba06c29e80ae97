/** An aggregate over the frame of each row. */
import { reducerFor } from '../../functions/aggregate/accumulator.js';
import type { AggregateFunction, EvalContext, Reducer, SlidingState } from '../../functions/definition.js';
import type { WindowCall } from '../../planner/plan.js';
import type { ReadContext } from '../../planner/table.js';
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import { MAX_BATCH_BYTES } from '../../vectors/memory.js';
import type { Vector } from '../../vectors/vector.js';
import { roughBytes } from '../expressions/oversize.js';
import type { PartitionRun, Ranges } from './frames.js';

/** Up to this many rows, a frame is added up anew and in order, which gives floating-point results Spark's last digits. */
const SMALL_FLOATING_FRAME = 32;
/** Up to this many rows, doing so is quicker than merging. */
const SMALL_FRAME = 4;
const ROWS_PER_CHECKPOINT = 1 << 14;

type Add = (state: unknown, ...args: Value[]) => unknown;

interface Frame {
  /** Roughly how many rows were visited. */
  work: number;
  resultOver(start: number, end: number): Value;
}

/**
 * A frame that only moves forward, kept as two stacks. `tail` is the state of the rows from `split` to `end`. `heads`
 * has, for each row before `split`, the state of the rows from it to `split`, the last row first.
 */
export class MovingFrame implements Frame {
  private heads: unknown[] = [];
  private tail: unknown;
  private split = 0;
  private end = 0;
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

/** A frame whose state takes rows out again. */
class SlidingFrame implements Frame {
  private start = 0;
  private end = 0;
  work = 0;

  constructor(
    private readonly state: SlidingState,
    private readonly changeRow: (sign: number, row: number) => unknown,
  ) {}

  resultOver(start: number, end: number): Value {
    this.work += end - this.end;
    while (this.start < Math.min(start, this.end)) this.changeRow(-1, this.start++);
    this.start = start;
    for (this.end = Math.max(this.end, start); this.end < end;) this.changeRow(1, this.end++);
    return this.state.result();
  }
}

export function frameFor(
  definition: AggregateFunction,
  each: WindowCall,
  run: PartitionRun,
  context: EvalContext,
): Frame {
  const { call, distinct, frame } = each;
  const seesNulls = definition.seesNulls === true;
  const isWhole = frame.start === undefined && frame.end === undefined;
  const state = isWhole || distinct ? undefined : definition.sliding?.(call);
  if (state) return new SlidingFrame(state, rowAdder(state.change as Add, each, seesNulls, run));
  const reducer = reducerFor(definition, call, distinct, context);
  const smallFrame = call.type.kind === 'double' ? SMALL_FLOATING_FRAME : SMALL_FRAME;
  return new MovingFrame(reducer, rowAdder(reducer.add as Add, each, seesNulls, run), smallFrame);
}

function rowAdder(
  add: Add,
  { call, filter }: WindowCall,
  seesNulls: boolean,
  run: PartitionRun,
): (state: unknown, row: number) => unknown {
  const args = call.args.map((arg) => run.reader(arg));
  const isKept = filter && run.reader(filter);
  return (state, row) => {
    if (isKept && isKept(row) !== true) return state;
    if (args.length === 1) {
      const value = args[0](row);
      return value === null && !seesNulls ? state : add(state, value);
    }
    const values = args.map((read) => read(row));
    return !seesNulls && values.includes(null) ? state : add(state, ...values);
  };
}

/** The results of one aggregate, row by row. They are computed as they are asked for, since each may be large. */
export class FrameResults {
  private ready: Value[] = [];
  private row = 0;
  private last = { start: -1, end: -1, result: null as Value, bytes: 0 };

  constructor(
    private readonly frame: Frame,
    private readonly ranges: Ranges,
    private readonly type: DataType,
  ) {}

  /** Computes the next `count` results, or fewer if they are large, and says how many. */
  async prepare(count: number, context: ReadContext): Promise<number> {
    const { frame, ready } = this;
    for (let bytes = ready.length * this.last.bytes; ready.length < count;) {
      ready.push(this.next());
      if ((bytes += this.last.bytes) > MAX_BATCH_BYTES) break;
      if (++frame.work < ROWS_PER_CHECKPOINT) continue;
      frame.work = 0;
      await context.checkpoint();
    }
    return Math.min(ready.length, count);
  }

  /** Hands over results that are prepared. */
  take(count: number): Vector {
    const { ready } = this;
    this.ready = ready.splice(count);
    return fromValues(this.type, ready);
  }

  private next(): Value {
    const { last, ranges } = this;
    const start = ranges.start(this.row);
    const end = Math.max(start, ranges.end(this.row++));
    if (start === last.start && end === last.end) return last.result;
    last.start = start;
    last.end = end;
    last.result = this.frame.resultOver(start, end);
    last.bytes = roughBytes(last.result);
    return last.result;
  }
}
