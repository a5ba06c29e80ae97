/** Gives the kept columns of each input row, once for each row that the generator makes of it. */
import type { Generated } from '../../functions/definition.js';
import { definitionOf } from '../../functions/lookup.js';
import { outputOf, type Generate } from '../../planner/plan.js';
import { newInts } from '../../vectors/allocate.js';
import { locate } from '../../types/errors.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import type { Value } from '../../types/value.js';
import { fromRows } from '../../vectors/build.js';
import { toRows } from '../../vectors/read.js';
import { sliceBatch, take } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';
import { noteBytes, noteConstant, roughBytes, Slicer } from '../expressions/oversize.js';
import { compileKept } from './project.js';
import { repeatParents } from './repeat-parents.js';

export function generateOperator(plan: Generate, source: BatchSource, context: ExecutionContext): BatchSource {
  const generate = compileGenerator(plan, context);
  const keep = compileKept(plan.kept, outputOf(plan.input));
  const slicer = new Slicer(plan.call.args, (batch) => ({ batch, made: generate(batch) }), context);
  return batchSource(async function* () {
    for await (const whole of readBatches(source)) {
      for (const { batch, made } of slicer.over(whole)) {
        const { parents, columns } = plan.outer ? withEmptyParents(made, batch.length) : made;
        const left = { length: batch.length, columns: keep(batch) };
        for (const span of repeatParents(left, parents, context.settings.batchSize * 4)) {
          await context.checkpoint();
          context.meter?.addRows(left.columns, parents.subarray(span.start, span.end));
          const right = sliceBatch({ length: parents.length, columns }, span.start, span.end);
          yield { length: right.length, columns: [...span.columns(), ...right.columns] };
        }
      }
    }
  });
}

function compileGenerator({ call, input, columns }: Generate, context: ExecutionContext): (batch: Batch) => Generated {
  const definition = definitionOf(call, 'generator', context);
  const evaluate = compileAll(call.args, outputOf(input), context);
  const kernel = definition.batch?.(call, context);
  const rowsFor = definition.rows(call, context) as (...args: Value[]) => readonly (readonly Value[])[];
  const byRow = (args: Batch): Generated => {
    const parents: number[] = [];
    const rows: (readonly Value[])[] = [];
    let bytes = 0;
    toRows(args).forEach((values, parent) => {
      const made = rowsFor(...values);
      noteBytes((bytes += roughBytes(made)));
      context.meter?.addValue(made);
      if (context.sandboxed) context.checkTime();
      for (const row of made) parents[rows.push(row) - 1] = parent;
    });
    return {
      parents: Int32Array.from(parents),
      columns: fromRows(
        columns.map((column) => column.type),
        rows,
      ).columns,
    };
  };
  return (batch) => {
    const args = evaluate(batch);
    args.forEach(noteConstant);
    try {
      return kernel?.(args) ?? byRow({ length: batch.length, columns: args });
    } catch (error) {
      throw locate(error, call.at);
    }
  };
}

/** Adds a row of NULLs for each input row that gave none. */
function withEmptyParents(made: Generated, parentCount: number): Generated {
  const parents = newInts(made.parents.length + parentCount);
  const rows = newInts(parents.length);
  let count = 0;
  for (let parent = 0, row = 0; parent < parentCount; parent++) {
    do {
      parents[count] = parent;
      rows[count++] = made.parents[row] === parent ? row++ : -1;
    } while (made.parents[row] === parent);
  }
  if (count === made.parents.length) return made;
  return {
    parents: parents.subarray(0, count),
    columns: made.columns.map((column) => take(column, rows.subarray(0, count))),
  };
}
