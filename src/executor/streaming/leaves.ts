/** The operators without an input. */
import { evaluateConstant } from '../../functions/evaluate-row.js';
import type { Range, Values, WorkTable } from '../../planner/plan.js';
import { newDoubles } from '../../vectors/allocate.js';
import { LONG } from '../../types/data-type.js';
import { batchSource, type BatchSource } from '../../vectors/batch-source.js';
import { toLong } from '../../types/value.js';
import { fromRows, fromValues } from '../../vectors/build.js';
import { numberVector, type Vector } from '../../vectors/vector.js';
import type { ExecutionContext, WorkRows } from '../context.js';

export function valuesOperator({ columns, rows }: Values, context: ExecutionContext): BatchSource {
  return batchSource(function* () {
    const { batchSize } = context.settings;
    const types = columns.map((column) => column.type);
    for (let start = 0; start < rows.length; start += batchSize) {
      yield fromRows(
        types,
        rows.slice(start, start + batchSize).map((row) => row.map((expr) => evaluateConstant(expr, context))),
      );
    }
  });
}

export function rangeOperator({ start, end, step }: Range, context: ExecutionContext): BatchSource {
  return batchSource(async function* () {
    const batchSize = BigInt(context.settings.batchSize);
    const count = (end - start + step - (step > 0n ? 1n : -1n)) / step;
    for (let done = 0n; done < count; done += batchSize) {
      await context.checkpoint();
      const length = Number(count - done < batchSize ? count - done : batchSize);
      yield { length, columns: [sequence(start + done * step, step, length)] };
    }
  });
}

function sequence(first: bigint, step: bigint, length: number): Vector {
  const [from, by] = [Number(first), Number(step)];
  if (Math.abs(from) + Math.abs(by) * length > Number.MAX_SAFE_INTEGER) {
    return fromValues(
      LONG,
      Array.from({ length }, (_, i) => toLong(first + BigInt(i) * step)),
    );
  }
  const data = newDoubles(length);
  for (let i = 0; i < length; i++) data[i] = from + i * by;
  return numberVector(data, null);
}

export function workTableOperator({ id, sources }: WorkTable, context: ExecutionContext): BatchSource {
  return batchSource(async function* () {
    const { ids, batches } = context.workTables.get(id) as WorkRows;
    const slots = sources.map((source) => ids.indexOf(source));
    for (const { length, columns } of batches) {
      await context.checkpoint();
      yield { length, columns: slots.map((slot) => columns[slot]) };
    }
  });
}
