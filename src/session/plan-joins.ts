/** Samples the tables of a query that joins large ones, and plans its joins by what they show. */
import type { AnalyzedQuery } from '../planner/catalog.js';
import type { ScanStatistics } from '../planner/costs/estimate.js';
import { rangeRows, type Plan, type Scan } from '../planner/plan.js';
import { nodesOf } from '../planner/traverse.js';
import type { RunContext } from '../runtime/run-context.js';

const BYTES_PER_NUMBER = 8;

export async function withJoinsPlanned(query: AnalyzedQuery, context: RunContext): Promise<AnalyzedQuery> {
  const { optimize, smallBytes } = context.settings;
  const nodes = optimize ? nodesOf(query.plan) : [];
  if (!nodes.some(({ kind }) => kind === 'join') || nodes.every((node) => bytesOf(node) < smallBytes)) return query;
  const [{ planJoins }, { sampleScan }] = await Promise.all([
    import('../planner/costs/index.js'),
    import('./sample.js'),
  ]);
  const samples = new Map<number, ScanStatistics>();
  const ofTables = new Map<number, ScanStatistics>();
  for (const scan of nodes.filter((node) => node.kind === 'scan')) {
    const sample = await sampleScan(scan, query.tables[scan.table], context);
    ofTables.set(scan.table, sample);
    for (const { id } of scan.columns) samples.set(id, sample);
  }
  // Rules rebuild a scan, so it is known by a column. Of one that has none, only the number of rows is asked.
  const statistics = (scan: Scan): ScanStatistics =>
    (samples.get(scan.columns[0]?.id) ?? ofTables.get(scan.table)) as ScanStatistics;
  return { ...query, plan: planJoins(query.plan, statistics, { ids: query.ids, context }) };
}

function bytesOf(node: Plan): number {
  return node.kind === 'scan'
    ? (node.estimatedBytes ?? 0)
    : node.kind === 'range'
      ? rangeRows(node) * BYTES_PER_NUMBER
      : 0;
}
