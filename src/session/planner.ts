/** Plans one run of a query: fetches the schemas that the analyzer asks for, then analyzes and optimizes. */
import { inferJsonType } from './infer-column.js';
import type { Call, Query } from '../parser/ast.js';
import { analyze } from '../planner/analyzer/index.js';
import {
  NotReady,
  whenReady,
  type AnalysisHost,
  type AnalyzedQuery,
  type Names,
  type Observer,
  type QueryPlan,
} from '../planner/catalog.js';
import { optimize } from '../planner/optimizer/index.js';
import type { DataType, StructType } from '../types/data-type.js';
import { WrongGuess, type Table } from '../planner/table.js';
import { execute, withThreads } from '../runtime/execute.js';
import type { Limits } from '../runtime/limits.js';
import type { RunContext } from '../runtime/run-context.js';

/** A query, with what its names mean. */
export interface BoundQuery {
  readonly query: Query;
  readonly names: Names;
}

export class Planner {
  /** The schemas that the plan rests on. */
  readonly schemas = new Map<Table, StructType>();
  /** Whether the plan holds a value of this run, such as the time or a parameter, and cannot serve another. */
  dependsOnRun = false;
  private readonly guesses = new Map<Table, Table>();
  private readonly inferred = new Map<number, DataType>();

  /** With `guess`, a large table whose schema is not yet known is planned on its first records. */
  constructor(
    private readonly context: RunContext,
    private readonly limits: Limits,
    private readonly schemaKind: 'exact' | 'guess' = 'exact',
  ) {}

  get hasGuessed(): boolean {
    return this.guesses.size > 0;
  }

  async plan(query: BoundQuery): Promise<QueryPlan> {
    return this.optimize(await this.analyze(query));
  }

  async analyze({ query, names }: BoundQuery, observer?: Observer): Promise<AnalyzedQuery> {
    const host: AnalysisHost = {
      names,
      observer,
      context: this.context,
      open: (table) => ({
        table: this.guesses.get(table) ?? table,
        schema: this.schemas.get(table) ?? wait(this.fetchSchema(table), (schema) => this.schemas.set(table, schema)),
      }),
      inferJson: (key, column, node) =>
        this.inferred.get(key) ?? wait(this.inferJson(column, node), (type) => this.inferred.set(key, type)),
      dependsOnRun: () => void (this.dependsOnRun = true),
    };
    return whenReady(() => analyze(query, host));
  }

  optimize({ plan, tables, ids }: AnalyzedQuery): QueryPlan {
    return { plan: this.context.settings.optimize ? optimize(plan, { ids, context: this.context }) : plan, tables };
  }

  protected async fetchSchema(table: Table): Promise<StructType> {
    const context = withThreads(this.context, this.limits);
    const guess = this.schemaKind === 'guess' ? await table.guess?.(context) : undefined;
    if (guess) this.guesses.set(table, guess);
    return (guess ?? table).schema(context);
  }

  protected inferJson(column: AnalyzedQuery, _node: Call): Promise<DataType> {
    if (this.hasGuessed) throw new WrongGuess();
    this.dependsOnRun = true;
    return inferJsonType(execute(this.optimize(column), this.context, this.limits), this.context);
  }
}

function wait<T>(work: Promise<T>, keep: (result: T) => unknown): never {
  throw new NotReady(work.then(keep));
}
