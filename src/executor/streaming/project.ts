/** The operators that look at one batch at a time, and hold nothing. */
import type { ColumnRef } from '../../functions/expr.js';
import { outputOf, type Expand, type Filter, type Project } from '../../planner/plan.js';
import { newInts } from '../../vectors/allocate.js';
import { sameType } from '../../types/data-type.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { concatBatches } from '../../vectors/concat.js';
import { narrow } from '../../vectors/narrow.js';
import { sliceBatch, takeBatch } from '../../vectors/select.js';
import type { Batch, Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compileAll, isPath, slotOf } from '../expressions/evaluate.js';
import { noteConstant, Slicer } from '../expressions/oversize.js';
import { compileSelection } from '../expressions/selection.js';

export function mapBatches(input: BatchSource, change: (batch: Batch) => Batch): BatchSource {
  return {
    open: () => input.open(),
    async next() {
      for (let batch; (batch = await input.next());) {
        const changed = change(batch);
        if (changed.length > 0) return changed;
      }
      return undefined;
    },
    close: () => input.close(),
  };
}

/** As `mapBatches`, where one batch may have to be changed in several slices. */
export function mapSlices(input: BatchSource, slicer: Slicer<Batch>, context: ExecutionContext): BatchSource {
  let batch: Batch | undefined;
  let start = 0;
  return {
    open: () => input.open(),
    async next() {
      for (;;) {
        if (batch && start < batch.length) await context.checkpoint();
        else [batch, start] = [await input.next(), 0];
        if (!batch) return undefined;
        const { result, end } = slicer.from(batch, start);
        start = end;
        if (result.length > 0) return result;
      }
    },
    close: () => input.close(),
  };
}

/** `rows` ascend, so if they are as many as the batch has, they are all of it. */
export function keepRows(batch: Batch, rows: Int32Array): Batch {
  return rows.length === batch.length ? batch : takeBatch(batch, rows);
}

/** Picks these columns out of batches, without the struct fields that they have lost. */
export function compileKept(kept: readonly ColumnRef[], input: readonly ColumnRef[]): (batch: Batch) => Vector[] {
  const readers = kept.map(({ id, type }) => {
    const slot = slotOf(input, id);
    const isSame = sameType(input[slot].type, type);
    return ({ columns }: Batch) => (isSame ? columns[slot] : narrow(columns[slot], input[slot].type, type));
  });
  return (batch) => readers.map((read) => read(batch));
}

export function projectOperator(plan: Project, input: BatchSource, context: ExecutionContext): BatchSource {
  const exprs = plan.items.map((item) => item.expr);
  const evaluate = compileAll(exprs, outputOf(plan.input), context);
  const computed = exprs.flatMap((expr, slot) => (isPath(expr) ? [] : [slot]));
  const project = (batch: Batch): Batch => {
    const columns = evaluate(batch);
    for (const slot of computed) noteConstant(columns[slot]);
    return { length: batch.length, columns };
  };
  return mapSlices(input, new Slicer(exprs, project, context), context);
}

export function filterOperator(plan: Filter, input: BatchSource, context: ExecutionContext): BatchSource {
  const select = compileSelection(plan.condition, outputOf(plan.input), context);
  const keep = plan.kept && compileKept(plan.kept, outputOf(plan.input));
  const filter = (batch: Batch): Batch => {
    const rows = select(batch);
    return keepRows(keep ? { length: batch.length, columns: keep(batch) } : batch, rows);
  };
  return mapSlices(input, new Slicer([plan.condition], filter, context), context);
}

/** The rows for one input row come together, in the order of the projections. */
export function expandOperator(plan: Expand, input: BatchSource, context: ExecutionContext): BatchSource {
  const projections = plan.projections.map((exprs) => compileAll(exprs, outputOf(plan.input), context));
  const types = plan.columns.map((column) => column.type);
  const count = projections.length;
  const expand = (batch: Batch): Batch => {
    const { length } = batch;
    const all = concatBatches(
      types,
      projections.map((evaluate) => ({ length, columns: evaluate(batch) })),
    );
    const order = newInts(all.length);
    for (let i = 0; i < order.length; i++) order[i] = (i % count) * length + Math.floor(i / count);
    return takeBatch(all, order);
  };
  const slicer = new Slicer(plan.projections.flat(), expand, context);
  return batchSource(async function* () {
    const size = Math.ceil((4 * context.settings.batchSize) / count);
    for await (const batch of readBatches(input)) {
      for (let start = 0; start < batch.length; start += size) {
        await context.checkpoint();
        yield* slicer.over(sliceBatch(batch, start, start + size));
      }
    }
  });
}
