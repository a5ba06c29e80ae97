/** Runs a plan over its tables. */
import { buildOperator } from '../executor/build.js';
import type { ExecutionContext, OperatorStats, SpillFile } from '../executor/context.js';
import { ONE_ROW } from '../planner/build.js';
import type { QueryPlan } from '../planner/catalog.js';
import { parallelize } from '../planner/parallelize.js';
import { outputOf, structOf, type Gather, type Plan, type Scan } from '../planner/plan.js';
import type { StructType } from '../types/data-type.js';
import { fail, toJsqlError } from '../types/errors.js';
import { WrongGuess, type ReadContext, type ScanRequest } from '../planner/table.js';
import { batchSource, type BatchSource } from '../vectors/batch-source.js';
import type { Batch } from '../vectors/vector.js';
import { checkRoom, memoryBudget } from './budget.js';
import type { Limits } from './limits.js';
import type { RunContext } from './run-context.js';
import { spillFile } from './spill-file.js';
import { gatherPieces, pipelineOf, readHeldSides } from './threads/gather.js';
import { warmWorkers } from './threads/pool.js';

export function schemaOf(plan: Plan): StructType {
  return structOf(outputOf(plan));
}

function scanRequest({ columns, fileName, filters, limit, sliceable }: Scan): ScanRequest {
  return {
    schema: structOf(columns),
    fileName: fileName !== undefined,
    filters,
    limit,
    sliceable,
  };
}

function refuseSpill({ memory }: Limits): SpillFile {
  return fail(
    'RESOURCE_LIMIT_EXCEEDED',
    `The query needs more than its limit of ${Math.round(memory / 2 ** 20)} MB of memory.`,
  );
}

function executionContext(
  { plan, tables }: QueryPlan,
  run: RunContext,
  limits: Limits,
  stats?: Map<Plan, OperatorStats>,
): ExecutionContext & RunContext {
  const own = {
    stats,
    memoryBudget: memoryBudget(plan, limits),
    checkRoom: checkRoom(limits),
    workTables: new Map(),
    spill: () => (limits.sandboxed ? refuseSpill(limits) : spillFile()),
    scan: (node: Scan) => tables[node.table].scan(scanRequest(node), run),
    async gather({ input }: Gather): Promise<BatchSource | undefined> {
      const scan = pipelineOf(input).at(-1) as Scan;
      const split = await tables[scan.table].split?.(scanRequest(scan), run);
      if (!split) return undefined;
      const heldRows = await readHeldSides(input, context);
      return heldRows && batchSource(() => gatherPieces(split, input, heldRows, context));
    },
  };
  // A spread with further properties makes a new hidden class each time, which a small query would feel.
  const context: ExecutionContext & RunContext = Object.assign(own, run);
  return context;
}

function mayUseThreads({ threads, sandboxed }: Limits): boolean {
  return threads > 1 && !sandboxed;
}

/** The context for finding a table's schema. */
export function withThreads(run: RunContext, limits: Limits): ReadContext {
  if (!mayUseThreads(limits)) return run;
  return {
    ...run,
    expectThreads: () => warmWorkers(limits.threads),
    async readPieces(split) {
      for await (const _ of gatherPieces(
        split,
        undefined,
        new Map(),
        executionContext({ plan: ONE_ROW, tables: [] }, run, limits),
      ));
    },
  };
}

function onThreads({ plan, tables }: QueryPlan, { settings }: RunContext, limits: Limits): Plan {
  const isLarge = tables.map((table) => mayUseThreads(limits) && table.isLarge?.(settings) === true);
  if (!isLarge.includes(true)) return plan;
  return parallelize(plan, {
    isLarge: (scan) => isLarge[scan.table],
    maxHeldBytes: memoryBudget(plan, limits) / limits.threads,
  });
}

export async function* execute(
  planned: QueryPlan,
  run: RunContext,
  limits: Limits,
  stats?: Map<Plan, OperatorStats>,
): AsyncGenerator<Batch, void> {
  try {
    run.checkTime();
    const plan = onThreads(planned, run, limits);
    const root = buildOperator(plan, executionContext({ plan, tables: planned.tables }, run, limits, stats));
    try {
      await root.open();
      for (let batch; (batch = await root.next());) yield batch;
    } finally {
      await root.close();
    }
  } catch (error) {
    throw error instanceof WrongGuess ? error : toJsqlError(error);
  }
}
