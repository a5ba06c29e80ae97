import { outputOf, type Apply } from '../../planner/plan.js';
import { intRange, newDoubles } from '../../vectors/allocate.js';
import { containsType, STRING } from '../../types/data-type.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { textWriter } from '../../types/value-text.js';
import { fromValues } from '../../vectors/build.js';
import { batchBytes, keptBatch } from '../../vectors/memory.js';
import { toValues } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { numberVector, type Batch, type Vector } from '../../vectors/vector.js';
import type { ExecutionContext, Input } from '../context.js';
import { compileAll } from '../expressions/evaluate.js';
import { firstRows, keyTable } from '../../vectors/hash/key-table.js';

/** A row's number, and its place in the table of parameters. Their values may copy the whole row. */
const TABLE_BYTES_PER_ROW = 48;

function numbers(values: Int32Array): Vector {
  const data = newDoubles(values.length);
  data.set(values);
  return numberVector(data, null);
}

/** Holds as much of its input as memory allows, and runs the body once for all of that. */
export function applyOperator(plan: Apply, outer: Input, body: Input, context: ExecutionContext): BatchSource {
  const input = outputOf(plan.input);
  const inputTypes = input.map((column) => column.type);
  const evaluate = compileAll(
    plan.params.map((param) => param.expr),
    input,
    context,
  );
  const types = plan.params.map((param) => param.column.type);
  // Values that group together may still differ to the subquery: 0.0 and -0.0, or maps whose keys are in another order.
  const spelt = types.flatMap((type, index) =>
    containsType(type, ({ kind }) => ['float', 'double', 'map', 'variant'].includes(kind))
      ? [{ index, write: textWriter(type, 'cast', context.settings) }]
      : [],
  );

  function run(held: readonly Batch[]): AsyncGenerator<Batch, void> {
    const table = keyTable([...types, ...spelt.map(() => STRING)]);
    const domain: Batch[] = [];
    const rows = held.map((batch) => {
      const [params, known] = [evaluate(batch), table.size];
      const texts = spelt.map(({ index, write }) => fromValues(STRING, toValues(params[index]).map(write)));
      const groups = table.insert([...params, ...texts], batch.length);
      const firsts = firstRows(groups, known, table.size);
      const values = [numbers(intRange(known, table.size)), ...params.map((param) => take(param, firsts))];
      if (firsts.length > 0) domain.push({ length: firsts.length, columns: values });
      return { ...batch, columns: [...batch.columns, numbers(groups)] };
    });
    context.workTables.set(plan.rowsId, { ids: [...input.map((column) => column.id), plan.number.id], batches: rows });
    context.workTables.set(plan.domainId, {
      ids: [plan.number.id, ...plan.params.map((param) => param.column.id)],
      batches: domain,
    });
    return readBatches(body());
  }

  return batchSource(async function* () {
    let held: Batch[] = [];
    let bytes = 0;
    for await (const batch of readBatches(outer())) {
      held.push(keptBatch(inputTypes, batch));
      bytes += 2 * batchBytes(held[held.length - 1]) + TABLE_BYTES_PER_ROW * batch.length;
      if (bytes <= context.memoryBudget) continue;
      yield* run(held);
      [held, bytes] = [[], 0];
    }
    if (held.length > 0) yield* run(held);
  });
}
