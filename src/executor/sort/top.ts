/**
 * The first rows of a sort. It holds about twice that many, or spills them if they are too wide, and skips rows that
 * the best so far rule out.
 */
import type { SortKey } from '../../functions/definition.js';
import { outputOf, type Sort } from '../../planner/plan.js';
import { intRange, newBytes } from '../../vectors/allocate.js';
import { compareNumbers, compareRanges } from '../../types/compare.js';
import { rowsWhere } from '../../vectors/loops.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { compactBatch, rowBytes } from '../../vectors/memory.js';
import { takeBatch } from '../../vectors/select.js';
import { unwrap, type Batch, type Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { limitOperator } from '../streaming/limit.js';
import { keepRows } from '../streaming/project.js';
import { SortLayout } from './layout.js';
import { sortRows } from './rows.js';
import { SortedRuns } from './runs.js';

type Order = (row: number) => number;

export function topOperator(plan: Sort, limit: number, input: BatchSource, context: ExecutionContext): BatchSource {
  const layout = new SortLayout(plan.keys, outputOf(plan), context);
  const sorted = batchSource(() => bestRows(layout, limit, input, context));
  return context.isPartial ? sorted : limitOperator({ limit, offset: 0 }, sorted);
}

async function* bestRows(
  layout: SortLayout,
  limit: number,
  input: BatchSource,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const best = (batches: readonly Batch[]): Batch => {
    const all = layout.concat(batches);
    return layout.keep(takeBatch(all, sortRows(layout.keyColumns(all), all.length).subarray(0, limit)));
  };
  const runs = new SortedRuns(layout, context);
  let held: Batch[] = [];
  let [count, bytes] = [0, 0];
  let leaders: Batch | undefined;
  try {
    for await (const keyed of layout.withKeys(readBatches(input))) {
      const rows = leaders && contenders(layout.keysOf(keyed), leaders, layout.keys);
      if (rows?.length === 0) continue;
      const kept = compactBatch(rows ? keepRows(keyed, rows) : keyed);
      held.push(kept);
      count += kept.length;
      bytes += 2 * rowBytes(kept);
      if (count < 2 * limit + 256 && bytes <= context.memoryBudget) continue;
      const top = best(held);
      [held, count, bytes] = [[top], top.length, 2 * rowBytes(top)];
      if (count === limit && limit > 0) leaders = layout.keysOf(top);
      if (bytes <= context.memoryBudget / 2) continue;
      if (context.isPartial) yield layout.dropKeys(top);
      else await runs.add([top]);
      [held, count, bytes] = [[], 0, 0];
    }
    for await (const batch of runs.mergedWith(held.length > 0 ? [best(held.splice(0))] : []))
      yield layout.dropKeys(batch);
  } finally {
    runs.discard();
  }
}

/** The order of a row of a key against the last of the leaders; `undefined` where there is no quick way to tell. */
function orderAgainst(key: Vector, leaders: Vector, { descending, nullsFirst }: SortKey): Order | undefined {
  const last = leaders.length - 1;
  const sign = descending ? -1 : 1;
  let compare: Order;
  if (key.form === 'number' && leaders.form === 'number') {
    const [{ data, wide }, bound] = [key, leaders.wide?.get(last) ?? leaders.data[last]];
    compare = (row) => compareNumbers(wide?.get(row) ?? data[row], bound);
  } else if (key.form === 'text' && leaders.form === 'text') {
    const [{ bytes, starts, ends }, start, end] = [key, leaders.starts[last], leaders.ends[last]];
    compare = (row) => compareRanges(bytes, starts[row], ends[row], leaders.bytes, start, end);
  } else return undefined;
  const [{ nulls }, nullSign] = [key, nullsFirst ? -1 : 1];
  if (leaders.nulls?.[last]) return (row) => (nulls?.[row] ? 0 : -nullSign);
  return (row) => (nulls !== null && nulls[row] !== 0 ? nullSign : sign * compare(row));
}

/** The rows that may come before the last of the leaders. One that ties with it on every key does not, as it came later. */
function contenders({ length, columns }: Batch, leaders: Batch, keys: readonly SortKey[]): Int32Array {
  const isIn = newBytes(length);
  const tied = intRange(0, length);
  for (let k = 0, count = length; k < keys.length && count > 0; k++) {
    const orderOf = orderAgainst(unwrap(columns[k]), unwrap(leaders.columns[k]), keys[k]);
    const open = count;
    count = 0;
    for (let i = 0; i < open; i++) {
      const order = orderOf ? orderOf(tied[i]) : -1;
      if (order < 0) isIn[tied[i]] = 1;
      else if (order === 0) tied[count++] = tied[i];
    }
  }
  return rowsWhere(isIn, 1, tied);
}
