/** Finds the table that a query follows, and plans the query for each schema that this table has. */
import type { AnalyzedQuery, OpenedTable } from '../../planner/catalog.js';
import type { Plan } from '../../planner/plan.js';
import type { Table } from '../../planner/table.js';
import { inputsOf, nodesOf } from '../../planner/traverse.js';
import type { RunContext } from '../../runtime/run-context.js';
import { FileTable } from '../../sources/files/table.js';
import { structType, type StructType } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { Planner, type BoundQuery } from '../planner.js';

/** What needs all the rows before the query is planned reads this stand-in, and is refused. */
function standIn({ label, hiddenColumns, isInferred }: Table, schema: StructType): OpenedTable {
  const scan = (): never => unsupported('Following a query with SUMMARIZE, or with from_json and no schema,');
  return { table: { label, hiddenColumns, isInferred, schema: async () => schema, scan }, schema };
}

/** Reads nothing, and so its analysis is likely to fail. */
class TableFinder extends Planner {
  protected override async open(named: Table): Promise<OpenedTable> {
    return named instanceof FileTable ? standIn(named, structType([])) : super.open(named);
  }
}

/** Standard input if the query reads that, and otherwise the first of its tables over files. */
export async function findFollowed(query: BoundQuery, context: RunContext): Promise<FileTable> {
  const finder = new TableFinder(context);
  const failure = await finder.analyze(query).then(
    () => undefined,
    (error: unknown) => error,
  );
  const tables = [...finder.opened.keys()].filter((table) => table instanceof FileTable);
  if (tables.length === 0) {
    if (failure) throw failure;
    unsupported('Following a query that reads no file and no stream', { hint: 'Saved and cached tables stand still.' });
  }
  if (tables.length === 1) return tables[0];
  const followed = tables.find(({ inputs }) => inputs.takeStream) ?? (await firstInPlan(query, tables, context));
  const still = tables.filter((table) => table !== followed).map(({ label }) => label);
  const message = `Only ${followed.label} is followed. Changes to ${still.join(', ')} are not seen.`;
  context.warn({ condition: 'TABLE_NOT_FOLLOWED', message });
  return followed;
}

async function firstInPlan(
  query: BoundQuery,
  candidates: readonly FileTable[],
  context: RunContext,
): Promise<FileTable> {
  const planner = new Planner({ ...context, warn() {} }, true);
  // A table without records has no columns yet, which fails the analysis. Mentions are found from last to first.
  const analyzed = await planner.analyze(query).catch(() => undefined);
  const inOrder = analyzed ? scannedTables(analyzed) : [];
  const named = inOrder.flatMap((table) => candidates.filter((each) => planner.opened.get(each)?.table === table));
  return named[0] ?? candidates[candidates.length - 1];
}

/** From left to right. A table expression counts where it is read. */
function scannedTables({ plan, tables }: AnalyzedQuery): Table[] {
  const definitions = nodesOf(plan).flatMap((node) => (node.kind === 'with' ? node.definitions : []));
  const below = (node: Plan): Table[] => {
    if (node.kind === 'scan') return [tables[node.table]];
    if (node.kind !== 'sharedScan') return inputsOf(node).flatMap(below);
    return definitions.filter(({ id }) => id === node.id).flatMap((each) => below(each.plan));
  };
  return below(plan);
}

export class FollowPlanner extends Planner {
  /** The still tables keep the snapshots of the first plan. `table` is the index of the followed one. */
  async planFor(query: BoundQuery, named: Table, snapshot: Table): Promise<AnalyzedQuery & { table: number }> {
    const opened = standIn(snapshot, await snapshot.schema(this.context));
    this.opened.set(named, opened);
    const planned = await this.plan(query);
    return { ...planned, table: planned.tables.indexOf(opened.table) };
  }
}
