import type { Expr } from '../../functions/expr.js';
import { newBytes, withRoom } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import { valueAt } from '../../vectors/read.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { BatchBuffer } from '../spill.js';
import type { PartitionRun } from './frames.js';
import type { Compiler } from './marks.js';

/** A moving frame reads at both of its ends, and each may lie across two batches. */
const CACHED_BATCHES = 4;

/**
 * The rows that wait for the end of their partition, the values that the calls read of them, and the calls' results.
 * Past the memory budget all three go to spill files, and only a byte for each row stays in memory.
 */
export class HeldRows implements PartitionRun {
  length = 0;
  marks = newBytes(0);
  private readonly room: { bytes: number };
  private readonly rows: BatchBuffer;
  private readonly values: BatchBuffer;
  private readonly results: BatchBuffer[] = [];
  /** The first row of each batch, and then the count of all. */
  private readonly starts = [0];
  private readonly cache = new Map<number, Batch>();

  constructor(
    private readonly exprs: readonly Expr[],
    private readonly compiler: Compiler,
    private readonly context: ExecutionContext,
  ) {
    // The sort below has the other half.
    this.room = { bytes: context.memoryBudget / 2 };
    this.rows = new BatchBuffer(this.room, context);
    this.values = new BatchBuffer(this.room, context);
  }

  add(batch: Batch, marks: Uint8Array): void {
    this.marks = withRoom(this.marks, this.length + batch.length);
    this.marks.set(marks, this.length);
    this.starts.push((this.length += batch.length));
    this.rows.add(batch);
    this.values.add({ length: batch.length, columns: this.exprs.map((expr) => this.compiler(expr)(batch)) });
  }

  reader(expr: Expr): (row: number) => Value {
    if (expr.kind === 'literal') return () => expr.value;
    const { starts } = this;
    const slot = this.exprs.indexOf(expr);
    let index = 0;
    let vector = this.valuesAt(index).columns[slot];
    return (row) => {
      if (row < starts[index] || row >= starts[index + 1]) {
        while (row < starts[index]) index--;
        while (row >= starts[index + 1]) index++;
        vector = this.valuesAt(index).columns[slot];
      }
      return valueAt(vector, row - starts[index]);
    };
  }

  /** Adds a column, and gives the function that takes its values in order. */
  writer(type: DataType): (value: Value) => void {
    const { starts } = this;
    const column = new BatchBuffer(this.room, this.context);
    this.results.push(column);
    let values: Value[] = [];
    let index = 0;
    return (value) => {
      if (values.push(value) < starts[index + 1] - starts[index]) return;
      column.add({ length: values.length, columns: [fromValues(type, values)] });
      values = [];
      index++;
      this.context.checkTime();
    };
  }

  /** The rows with the added columns. */
  *read(): Generator<Batch, void> {
    for (let index = 0; index + 1 < this.starts.length; index++) {
      const { length, columns } = this.rows.at(index);
      yield { length, columns: [...columns, ...this.results.map((column) => column.at(index).columns[0])] };
    }
  }

  discard(): void {
    for (const buffer of [this.rows, this.values, ...this.results]) buffer.discard();
  }

  private valuesAt(index: number): Batch {
    const { cache } = this;
    const batch = cache.get(index) ?? this.values.at(index);
    cache.delete(index);
    if (cache.set(index, batch).size > CACHED_BATCHES) cache.delete(cache.keys().next().value as number);
    return batch;
  }
}
