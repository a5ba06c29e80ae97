/** A followed query under one plan: it takes new rows, and gives what they change. */
import { RunningAggregate } from '../../executor/aggregate/running.js';
import type { QueryPlan } from '../../planner/catalog.js';
import { outputOf, schemaOf, type Plan, type Scan } from '../../planner/plan.js';
import type { ScanRequest, Table } from '../../planner/table.js';
import { mapInputs } from '../../planner/traverse.js';
import { execute, queryContext, scanRequest, toExecutable } from '../../runtime/execute.js';
import type { RunContext } from '../../runtime/run-context.js';
import type { StructType } from '../../types/data-type.js';
import { batchSource } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import { Pipeline } from './pipeline.js';
import { splitPlan, withoutLimit, type RowRange, type SplitPlan } from './split.js';

export async function collect(batches: AsyncIterable<Batch>): Promise<Batch[]> {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all;
}

export class FollowedQuery {
  readonly schema: StructType;
  /** Left out if the optimizer has found that no row of the table matters. */
  readonly request: ScanRequest | undefined;
  /** The LIMIT of a query without an aggregate. */
  readonly range: RowRange | undefined;
  private readonly split: SplitPlan | undefined;
  private readonly pipeline: Pipeline | undefined;
  private running: RunningAggregate | undefined;

  constructor(
    private readonly planned: QueryPlan & { readonly table: number },
    private readonly context: RunContext,
  ) {
    const { plan, range } = withoutLimit(planned.plan, planned.table);
    const split = (this.split = splitPlan(plan, planned.table));
    const execution = queryContext(planned.tables, 1, context);
    this.schema = schemaOf(plan);
    this.range = split?.aggregate ? undefined : range;
    this.request = split && { ...scanRequest(split.scan, new Map()), limit: undefined };
    this.pipeline = split && new Pipeline(split, execution);
    this.running = split?.aggregate && new RunningAggregate(split.aggregate, execution);
  }

  /** Whether it gives whole results, and not rows to append. */
  get isWhole(): boolean {
    return !this.split || this.running !== undefined;
  }

  get hasEnded(): boolean {
    return this.pipeline?.hasEnded ?? true;
  }

  /** Takes over the groups of the plan before, and says whether that was possible. */
  continueFrom({ running }: FollowedQuery): boolean {
    const aggregate = this.split?.aggregate;
    if (!running || !aggregate) return !running;
    if (!running.adopt(aggregate)) return false;
    this.running = running;
    return true;
  }

  /** Gives the rows to append, if the query has no aggregate. */
  async *push(batches: AsyncIterable<Batch> | Iterable<Batch>): AsyncGenerator<Batch, void> {
    for await (const batch of this.pipeline?.push(batches) ?? []) {
      if (this.running) this.running.add(batch);
      else yield batch;
    }
  }

  /** Runs all that lies above the aggregate, over its results so far. */
  result(): Promise<Batch[]> {
    const { planned, running, context } = this;
    const aggregate = this.split?.aggregate;
    if (!running || !aggregate) return collect(execute(toExecutable(planned, context), context));
    const label = 'groups';
    const groups: Table = {
      label,
      schema: async () => schemaOf(aggregate),
      scan: () => batchSource(() => running.results()),
    };
    const scan: Scan = { kind: 'scan', table: planned.tables.length, label, columns: outputOf(aggregate), filters: [] };
    const above = (node: Plan): Plan => (node === aggregate ? scan : mapInputs(node, above));
    return collect(
      execute(toExecutable({ plan: above(planned.plan), tables: [...planned.tables, groups] }, context), context),
    );
  }

  async close(): Promise<void> {
    await this.pipeline?.close();
  }
}
