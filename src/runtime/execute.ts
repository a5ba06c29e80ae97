/** Runs a plan over its tables. */
import type { RowEncoding } from '../json/write.js';
import { buildOperator } from '../executor/build.js';
import type { OperatorStats } from '../executor/context.js';
import type { QueryPlan } from '../planner/catalog.js';
import { addExchanges, type ScanCost } from '../planner/physical/exchanges.js';
import { planPhysical } from '../planner/physical/index.js';
import { operatorsOf, type BlockFormat, type PhysicalPlan } from '../planner/physical/plan.js';
import { holdsRows } from '../planner/physical/traits.js';
import { schemaOf, structOf, type Scan } from '../planner/plan.js';
import type { Morsels, ReadContext, ScanRequest, Table } from '../planner/table.js';
import type { StructType } from '../types/data-type.js';
import { toJsqlError } from '../types/errors.js';
import { MIN_MORSELS } from '../types/settings.js';
import { batchSource } from '../vectors/batch-source.js';
import type { Batch } from '../vectors/vector.js';
import { memoryBudget, memoryGuards } from './budget.js';
import { usableThreads } from './limits.js';
import type { RunContext, RunOptions } from './run-context.js';
import { gather } from './threads/gather.js';
import { Stage, type QueryContext } from './threads/stage.js';

/** A query that is ready to run, any number of times. */
export interface Executable {
  readonly root: PhysicalPlan;
  readonly tables: readonly Table[];
  /** How many operators share the memory budget. */
  readonly holders: number;
}

const MORSELS_PER_BLOCK = 4;

export function scanRequest(node: Scan, keyFilters: QueryContext['keyFilters']): ScanRequest {
  const { columns, hidden, wanted, limit, sliceable } = node;
  const offered = keyFilters.get(node);
  const filters = offered ? [node, ...offered.values()].flatMap((each) => each.filters) : node.filters;
  return { schema: structOf(columns), hidden: hidden && structOf(hidden).fields, filters, wanted, limit, sliceable };
}

function mayUseThreads({ surroundings: { limits, machine } }: RunContext): boolean {
  return limits.threads > 1 && !limits.sandboxed && machine.threads !== undefined;
}

function encoded(rows: PhysicalPlan, schema: StructType, encoding?: RowEncoding, blocks?: BlockFormat): PhysicalPlan {
  if (blocks) return { kind: 'encodeBlocks', blocks, schema, inputs: [rows] };
  return encoding ? { kind: 'encode', encoding, schema, inputs: [rows] } : rows;
}

/** No block spans two morsels, so the morsels of a query that writes blocks are as large as its input allows. */
function forBlocks(run: RunContext, table: Table): RunContext {
  const { morselBytes } = run.settings;
  const factor = Math.floor((table.estimatedBytes?.() ?? 0) / (morselBytes * MIN_MORSELS));
  const settings = { ...run.settings, morselBytes: morselBytes * Math.min(Math.max(factor, 1), MORSELS_PER_BLOCK) };
  return { ...run, settings };
}

/** With `encoding`, the rows leave as text. See `Result.encoding`. */
export function toExecutable(
  { plan, tables }: QueryPlan,
  run: RunContext,
  { encoding, blocks }: RunOptions = {},
): Executable {
  const rows = planPhysical(plan, run.settings);
  const serial = encoded(rows, schemaOf(plan), encoding, blocks);
  const isLarge = tables.map((table) => mayUseThreads(run) && table.isLarge?.(run.settings) === true);
  const costOf = ({ table }: Scan): ScanCost =>
    !isLarge[table] ? 'small' : tables[table].isInMemory ? 'in memory' : 'costly';
  const root = isLarge.includes(true) ? addExchanges(serial, costOf) : serial;
  return { root, tables, holders: operatorsOf(serial).filter(holdsRows).length };
}

export function queryContext(
  tables: readonly Table[],
  holders: number,
  run: RunContext,
  stats?: QueryContext['stats'],
): QueryContext {
  const morselsOf = async (node: Scan): Promise<Morsels | undefined> =>
    tables[node.table].morsels?.(
      scanRequest(node, context.keyFilters),
      run.options.blocks ? forBlocks(run, tables[node.table]) : run,
    );
  const own = {
    stats,
    memoryBudget: memoryBudget(holders, run.surroundings),
    workTables: new Map(),
    sharedRows: new Map(),
    buildSides: new Map(),
    futileAggregates: new Set<never>(),
    keyFilters: new Map(),
    isInMemory: (node: Scan) => tables[node.table].isInMemory === true,
    scan: (node: Scan) => tables[node.table].scan(scanRequest(node, context.keyFilters), run),
    gather: (exchange: PhysicalPlan) => batchSource(() => gather(exchange, morselsOf, context)),
  };
  // A spread with further properties makes a new hidden class each time, which a small query would feel.
  const context: QueryContext = Object.assign(own, memoryGuards(run.surroundings), run);
  return context;
}

/** The context for finding a table's schema. */
export function withThreads(run: RunContext): ReadContext {
  if (!mayUseThreads(run)) return run;
  const { machine, limits } = run.surroundings;
  const read = async (morsels: Morsels): Promise<void> => {
    for await (const _ of new Stage(morsels, undefined, undefined, new Map(), queryContext([], 0, run)).run());
  };
  return {
    ...run,
    threads: { count: usableThreads(limits), warm: () => machine.threads?.warm(usableThreads(limits)), read },
  };
}

/** With `stats`, each operator is measured. */
export async function* execute(
  { root, tables, holders }: Executable,
  run: RunContext,
  stats?: Map<PhysicalPlan, OperatorStats>,
): AsyncGenerator<Batch, void> {
  try {
    run.checkTime();
    const operator = buildOperator(root, queryContext(tables, holders, run, stats));
    try {
      await operator.open();
      for (let batch; (batch = await operator.next());) yield batch;
    } finally {
      await operator.close();
    }
  } catch (error) {
    throw toJsqlError(error);
  }
}
