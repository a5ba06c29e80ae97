/** UNION ALL, plain and recursive. */
import type { Recursion } from '../../planner/plan.js';
import { fail } from '../../types/errors.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { batchBytes } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import type { ExecutionContext, Input } from '../context.js';

export function unionOperator(inputs: readonly Input[]): BatchSource {
  return batchSource(async function* () {
    for (const input of inputs) yield* readBatches(input());
  });
}

/** Holds the rows of one round, as the input of the next. */
export function recursionOperator(plan: Recursion, anchor: Input, step: Input, context: ExecutionContext): BatchSource {
  return batchSource(async function* () {
    const ids = plan.columns.map((column) => column.id);
    let total = 0;
    for (let level = 1; ; level++) {
      const batches: Batch[] = [];
      let bytes = 0;
      await context.checkpoint();
      for await (const batch of readBatches(level === 1 ? anchor() : step())) {
        total += batch.length;
        checkLimits(plan, level, total);
        if (context.sandboxed && (bytes += batchBytes(batch)) > context.memoryBudget) context.spill();
        batches.push(batch);
        yield batch;
      }
      if (batches.length === 0) return;
      context.workTables.set(plan.id, { ids, batches });
    }
  });
}

/** A limit of -1 is none. */
function checkLimits({ maxLevel, maxRows }: Recursion, level: number, rows: number): void {
  if (maxLevel >= 0 && level > maxLevel) {
    fail('RECURSION_LEVEL_LIMIT_EXCEEDED', `The recursion went past ${maxLevel} levels.`, {
      hint: 'Give it an end, or raise spark.sql.cteRecursionLevelLimit.',
    });
  }
  if (maxRows >= 0 && rows > maxRows) {
    fail('RECURSION_ROW_LIMIT_EXCEEDED', `The recursion gave more than ${maxRows} rows.`, {
      hint: 'Give it an end, or raise spark.sql.cteRecursionRowLimit.',
    });
  }
}
