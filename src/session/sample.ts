/** The statistics of a scan, from the first rows of its table. */
import { compile } from '../executor/expressions/evaluate.js';
import type { ColumnRef, Expr } from '../functions/expr.js';
import { isVolatile } from '../functions/lookup.js';
import { allOf } from '../planner/build.js';
import type { ScanStatistics } from '../planner/costs/estimate.js';
import { guessSelectivity } from '../planner/costs/selectivity.js';
import { exprKey } from '../planner/expr-key.js';
import { retyper } from '../planner/optimizer/usage.js';
import { structOf, type Scan } from '../planner/plan.js';
import type { Table } from '../planner/table.js';
import { idsOf, readsOnly } from '../planner/traverse.js';
import type { RunContext } from '../runtime/run-context.js';
import { isNested } from '../types/data-type.js';
import { JsqlError } from '../types/errors.js';
import { readBatches } from '../vectors/batch-source.js';
import { asBooleans } from '../vectors/build.js';
import { concatBatches } from '../vectors/concat.js';
import { keyTable } from '../vectors/hash/key-table.js';
import { rowsWhere } from '../vectors/loops.js';
import { keptBatch } from '../vectors/memory.js';
import type { Batch, Vector } from '../vectors/vector.js';

const SAMPLE = { rows: 4096, bytes: 2 * 1024 * 1024 };
/** What is assumed of a table that does not say. */
const ASSUMED = { rows: 10_000, bytesPerValue: 16 };

export async function sampleScan(scan: Scan, table: Table, context: RunContext): Promise<ScanStatistics> {
  const { rows, canSample } = table.statistics?.() ?? { canSample: table.isInMemory === true };
  const head = canSample ? await readHead(scan, table, context) : undefined;
  const bySize = async (): Promise<number> =>
    scan.estimatedBytes === undefined
      ? ASSUMED.rows
      : scan.estimatedBytes / ASSUMED.bytesPerValue / Math.max((await table.schema(context)).fields.length, 1);
  return new Sample(rows ?? head?.tableRows ?? (await bySize()), head?.batch, scan.columns, context);
}

/** `tableRows` follows from the share of its bytes that the table says it has read. */
async function readHead(
  { columns }: Scan,
  table: Table,
  context: RunContext,
): Promise<{ batch: Batch; tableRows?: number } | undefined> {
  const types = columns.map(({ type }) => type);
  const batches: Batch[] = [];
  let [rows, done, total] = [0, 0, 0];
  // The query's own scan gives the warnings and the errors.
  const quiet = { ...context, warn() {}, progress: (read: number, all: number) => void ([done, total] = [read, all]) };
  try {
    for await (const batch of readBatches(table.scan({ schema: structOf(columns), filters: [] }, quiet))) {
      batches.push(keptBatch(types, batch));
      if ((rows += batch.length) >= SAMPLE.rows || done >= SAMPLE.bytes)
        return { batch: concatBatches(types, batches), tableRows: done > 0 ? (rows * total) / done : undefined };
    }
    return { batch: concatBatches(types, batches), tableRows: rows };
  } catch (error) {
    return giveUp(error, context);
  }
}

function giveUp(error: unknown, context: RunContext): undefined {
  context.checkTime();
  if (error instanceof JsqlError) return undefined;
  throw error;
}

class Sample implements ScanStatistics {
  private readonly measured = new Map<string, number | undefined>();

  constructor(
    readonly rows: number,
    private readonly batch: Batch | undefined,
    private readonly columns: readonly ColumnRef[],
    private readonly context: RunContext,
  ) {}

  selectivity(conditions: readonly Expr[]): number | undefined {
    return this.measure('share', allOf(conditions) as Expr, (values) => {
      const passed = rowsWhere(asBooleans(values).data, 1).length;
      const share = Math.max(passed, 0.5) / values.length;
      // In a sorted table, the first rows may all pass or all fail, and say little of the others.
      const isTelling = values.length >= this.rows || (passed > 0 && passed < values.length);
      return isTelling ? share : Math.sqrt(share * guessSelectivity(conditions));
    });
  }

  distinctValues(expr: Expr): number | undefined {
    if (isNested(expr.type) || expr.type.kind === 'variant') return undefined;
    return this.measure('distinct', expr, (values) => {
      const table = keyTable([expr.type]);
      const groups = table.insert([values], values.length);
      let runs = 0;
      for (let row = 0; row < groups.length; row++) if (row === 0 || groups[row] !== groups[row - 1]) runs++;
      return Math.min(populationOf(table.size, runs), table.size * Math.max(this.rows / values.length, 1));
    });
  }

  private measure(what: string, expr: Expr, summarize: (values: Vector) => number): number | undefined {
    const { batch, columns, context, measured } = this;
    if (!batch?.length || isVolatile(expr) || !readsOnly(expr, idsOf(columns))) return undefined;
    const key = what + exprKey(expr);
    try {
      if (!measured.has(key)) measured.set(key, summarize(compile(retyper(columns)(expr), columns, context)(batch)));
    } catch (error) {
      measured.set(key, giveUp(error, context));
    }
    return measured.get(key);
  }
}

/**
 * The number of equally likely values of which so many draws are expected to show `seen`. A run of equal values is one
 * draw, as in a table that is sorted by them.
 */
function populationOf(seen: number, draws: number): number {
  if (seen === draws) return Infinity;
  let [low, high] = [seen, draws * draws];
  while (high > 1.01 * low) {
    const middle = Math.sqrt(low * high);
    if (-middle * Math.expm1(-draws / middle) < seen) low = middle;
    else high = middle;
  }
  return low;
}
