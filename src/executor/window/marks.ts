/** Finds where partitions and groups of peers begin in sorted rows. */
import { newBytes } from '../../vectors/allocate.js';
import { comparatorFor, compareNumbers, compareRanges, type Comparator } from '../../types/compare.js';
import type { Value } from '../../types/value.js';
import { toValues, valueAt } from '../../vectors/read.js';
import type { Batch, Nulls, NumberVector, TextVector, Vector } from '../../vectors/vector.js';
import type { Expr } from '../../functions/expr.js';

/** A row's mark is 0 when it is a peer of the row before it. */
export const NEW_PEERS = 1;
export const NEW_PARTITION = 2;

export type Compiler = (expr: Expr) => (batch: Batch) => Vector;

/** Gives a function that takes the batches in turn, and gives a mark for each row. */
export function rowMarker(
  partitionBy: readonly Expr[],
  orderBy: readonly Expr[],
  compiler: Compiler,
): (batch: Batch) => Uint8Array {
  const keys = [...partitionBy, ...orderBy].map((expr, index) => ({
    evaluate: compiler(expr),
    compare: comparatorFor(expr.type),
    mark: index < partitionBy.length ? NEW_PARTITION : NEW_PEERS,
    last: null as Value,
  }));
  let isFirst = true;
  return (batch) => {
    const marks = newBytes(batch.length);
    if (isFirst) marks[0] = NEW_PARTITION;
    isFirst = false;
    for (const key of keys) {
      const vector = key.evaluate(batch);
      if (marks[0] === 0 && key.compare(key.last, valueAt(vector, 0)) !== 0) marks[0] = key.mark;
      markChanges(vector, key.compare, marks, key.mark);
      key.last = valueAt(vector, batch.length - 1);
    }
    return marks;
  };
}

/** Marks each row that has no mark yet and differs from the one before it. */
function markChanges(vector: Vector, compare: Comparator, marks: Uint8Array, mark: number): void {
  if (vector.form === 'constant') return;
  if (vector.form === 'decimal') return markChanges(vector.storage, compare, marks, mark);
  if (vector.form === 'text') return markTextChanges(vector, marks, mark);
  if (vector.form === 'number' && vector.wide === null) return markNumberChanges(vector, marks, mark);
  const values = toValues(vector);
  for (let row = 1; row < marks.length; row++) {
    if (marks[row] === 0 && compare(values[row - 1], values[row]) !== 0) marks[row] = mark;
  }
}

function nullsDiffer(nulls: Nulls, row: number): boolean {
  return nulls !== null && nulls[row - 1] !== nulls[row];
}

function markNumberChanges({ data, nulls }: NumberVector, marks: Uint8Array, mark: number): void {
  for (let row = 1; row < marks.length; row++) {
    if (marks[row] !== 0) continue;
    const isNull = nulls !== null && nulls[row] !== 0;
    if (nullsDiffer(nulls, row) || (!isNull && compareNumbers(data[row - 1], data[row]) !== 0)) marks[row] = mark;
  }
}

function markTextChanges({ bytes, starts, ends, nulls }: TextVector, marks: Uint8Array, mark: number): void {
  for (let row = 1; row < marks.length; row++) {
    if (marks[row] !== 0) continue;
    const order = compareRanges(bytes, starts[row - 1], ends[row - 1], bytes, starts[row], ends[row]);
    if (order !== 0 || nullsDiffer(nulls, row)) marks[row] = mark;
  }
}
