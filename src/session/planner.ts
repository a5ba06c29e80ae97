/** Plans one run of a query: resolves its relations, and then analyzes and optimizes it. */
import type { Call, Query } from '../parser/ast.js';
import { analyze } from '../planner/analyzer/index.js';
import { missingFieldsWarning } from '../planner/analyzer/missing-fields.js';
import type { AnalysisHost, AnalyzedQuery, Names, Observer, OpenedTable } from '../planner/catalog.js';
import { findMentions, type Mentions } from '../planner/mentions.js';
import { optimize } from '../planner/optimizer/index.js';
import type { Table } from '../planner/table.js';
import { nodesOf } from '../planner/traverse.js';
import { execute, toExecutable, withThreads } from '../runtime/execute.js';
import type { RunContext } from '../runtime/run-context.js';
import { structType, VOID, type DataType } from '../types/data-type.js';
import { JsqlError } from '../types/errors.js';
import { inferJsonType } from './infer-column.js';
import { summaryTable } from './summary-table.js';

/** A query, with what its names mean. */
export interface BoundQuery {
  readonly query: Query;
  readonly names: Names;
}

const NO_COLUMNS = structType([]);

export class Planner {
  /** For each table that the query names: the snapshot and the schema that the plan rests on. */
  readonly opened = new Map<Table, OpenedTable>();
  /** Whether the plan holds a value of this run, such as the time or a parameter, and cannot serve another. */
  dependsOnRun = false;
  private mentions: Mentions | undefined;
  private mayNarrow = true;
  private readonly inferred = new Map<number, DataType>();

  /** With `mayGuess`, a large table whose schema is not yet known is planned on its first records. */
  constructor(
    protected readonly context: RunContext,
    private mayGuess = false,
  ) {}

  get hasGuessed(): boolean {
    return [...this.opened.values()].some(({ table }) => table.guess);
  }

  /** The optimized plan, which depends on the tables' schemas and not on their statistics. */
  async plan(query: BoundQuery): Promise<AnalyzedQuery> {
    return this.optimize(await this.analyze(query));
  }

  /**
   * Analysis is synchronous, so the tables are opened before it. Two things show only during analysis: the table of a
   * call such as `read_json`, and the type of `from_json` without a schema. The analyzer gets a stand-in for those,
   * and its result is dropped and made again once they are known.
   */
  async analyze({ query, names }: BoundQuery, observer?: Observer): Promise<AnalyzedQuery> {
    const { context, opened, inferred } = this;
    context.checkTime();
    const { tables, hiddenColumns } = (this.mentions = await findMentions(query, names, context.checkTime));
    for (const table of tables) if (!opened.has(table)) opened.set(table, await this.open(table));
    for (;;) {
      const missing: (() => Promise<unknown>)[] = [];
      const absent = new Set<string>();
      const host: AnalysisHost = {
        names,
        observer,
        context,
        hiddenColumns,
        open(table) {
          if (!opened.has(table)) missing.push(async () => opened.has(table) || opened.set(table, await open(table)));
          return opened.get(table) ?? { table, schema: NO_COLUMNS };
        },
        inferJson: (key, column, node) => {
          // After a stand-in, the column may not be what it seems.
          if (!inferred.has(key) && missing.length === 0) missing.push(() => this.findJsonType(key, column, node));
          return inferred.get(key) ?? VOID;
        },
        dependsOnRun: () => void (this.dependsOnRun = true),
        summarize: (rows) => {
          // The plan around a summary does not show whether a guess about its rows was right.
          this.mayGuess = false;
          if (this.hasGuessed) missing.push(() => this.dropGuesses());
          const isFiltered = nodesOf(rows.plan).some(({ kind }) => kind === 'filter');
          const summary = summaryTable(() => this.optimize(rows), isFiltered, context);
          opened.set(summary.table, summary);
          return summary.table;
        },
        missingField: (name) => void absent.add(name),
      };
      const open = (table: Table): Promise<OpenedTable> => this.open(table);
      try {
        const analyzed = analyze(query, host);
        if (missing.length === 0) {
          if (!this.hasGuessed) this.warnOfSchemas(absent);
          return analyzed;
        }
      } catch (error) {
        if (missing.length === 0 && !this.mayWiden(error)) throw error;
        if (missing.length === 0) await this.widen();
      }
      for (const fetch of missing) await fetch();
    }
  }

  optimize({ plan, tables, ids }: AnalyzedQuery): AnalyzedQuery {
    return {
      plan: this.context.settings.optimize ? optimize(plan, { ids, context: this.context }) : plan,
      tables,
      ids,
    };
  }

  protected async open(named: Table): Promise<OpenedTable> {
    const context = withThreads(this.context);
    const conditions = this.mayNarrow ? this.mentions?.conditionsOn(named) : undefined;
    const table = named.snapshot ? await named.snapshot(context, this.mayGuess, conditions) : named;
    return { table, schema: await table.schema(context) };
  }

  protected inferJson(column: AnalyzedQuery, _node: Call): Promise<DataType> {
    const { context } = this;
    this.dependsOnRun = true;
    return inferJsonType(execute(toExecutable(this.optimize(column), context), context), context);
  }

  private warnOfSchemas(absentFields: ReadonlySet<string>): void {
    const { context } = this;
    if (absentFields.size > 0) context.warn(missingFieldsWarning([...absentFields]));
    for (const { table } of this.opened.values()) table.warnOfSchema?.(context);
  }

  /** The type must cover every row, so the tables that were guessed are first opened again, with their exact schemas. */
  private async findJsonType(key: number, column: AnalyzedQuery, node: Call): Promise<void> {
    this.mayGuess = false;
    if (!this.hasGuessed) return void this.inferred.set(key, await this.inferJson(column, node));
    await this.dropGuesses();
  }

  /** A column that the query names may lie only in the files that were left out. A guess is dropped before that is tried. */
  private mayWiden(error: unknown): boolean {
    const isMissing =
      error instanceof JsqlError && /^(UNRESOLVED_COLUMN|FIELD_NOT_FOUND|INVALID_EXTRACT_BASE)/.test(error.condition);
    return isMissing && !this.hasGuessed && [...this.opened.values()].some(({ table }) => table.isNarrowed);
  }

  private async widen(): Promise<void> {
    this.mayNarrow = false;
    for (const [named, { table }] of this.opened) if (table.isNarrowed) this.opened.set(named, await this.open(named));
  }

  private async dropGuesses(): Promise<void> {
    for (const [named, { table }] of this.opened) if (table.guess) this.opened.set(named, await this.open(named));
  }
}
