/** What the analyzer asks of the world around a query. */
import type { EvalContext, FunctionDefinition } from '../functions/definition.js';
import type { Expr } from '../functions/expr.js';
import type { Call, Expression, Name, Query, SetOperator, Star } from '../parser/ast.js';
import type { OptionList, StatementOf } from '../parser/statement.js';
import type { DataType, StructType } from '../types/data-type.js';
import type { Table } from './table.js';
import type { Ids } from './build.js';
import type { Listing } from './listing.js';
import type { Plan } from './plan.js';

export type CatalogEntry = {
  /** The name by which its columns may be qualified. */
  readonly qualifier: Name;
} & (
  | { readonly kind: 'table'; readonly table: Table }
  | {
      readonly kind: 'view';
      readonly query: Query;
      /** New names for the query's columns. */
      readonly columns?: readonly string[];
      /** What names mean inside the query, where that differs from the place that uses the view. */
      readonly names?: Names;
    }
);

/** What the names in a query mean. */
export interface Names {
  relation(name: Name): CatalogEntry | undefined;
  relationNames(): readonly string[];
  /** The database of names that have none. */
  database(): string;
  /** Whether files of this format can be read. */
  isFormat(name: string): boolean;
  /** The options that the format's table function implies. */
  plainOptions(format: string): OptionList;
  /** Without a format, the files' names decide. Within one query, the same arguments give the same table. */
  files(paths: readonly string[], options: OptionList, format?: string): CatalogEntry;
  /** What must be awaited before `source` is asked, if anything. */
  loadSource(source: object): Promise<void> | undefined;
  /** What a `source` node of the syntax tree stands for. */
  source(source: object): CatalogEntry;
  sqlFunction(name: string): StatementOf<'createFunction'> | undefined;
  userFunction(name: string): FunctionDefinition | undefined;
  parameter(key: string | number): Expr | undefined;
  /** The rows of a statement that lists what the catalog holds now. */
  list(statement: StatementOf<'show' | 'describeFunction'>): Listing;
  /** Lets go of the temporary views but these, so that a replaced view can be freed. */
  retainOnly?(mentioned: readonly Name[]): void;
}

/** A plan, and the tables that its scans refer to by index. */
export interface QueryPlan {
  readonly plan: Plan;
  readonly tables: readonly Table[];
}

export interface AnalyzedQuery extends QueryPlan {
  /** For the columns that the optimizer adds. */
  readonly ids: Ids;
}

/** Hears what the analyzer makes of the nodes of the syntax tree. A node may be analyzed more than once. */
export interface Observer {
  expression(node: Expression, expr: Expr): void;
  /** The name of the one column that an item of a select list gives. */
  item(node: Expression, name: string): void;
  /** The columns that `**` or `* REPLACE` starts from. */
  extendedStar(node: Star, columns: readonly { name: string; qualifier: Name; expr: Expr }[]): void;
  /** The select lists that line up the two sides of `UNION BY NAME`. */
  unionByName(node: SetOperator, lists: readonly (readonly Expression[])[]): void;
  /** What looks like a lambda is this extraction. */
  arrow(node: Expression, meaning: Expression): void;
}

/** A schema, and the table to scan under it. */
export interface OpenedTable {
  readonly table: Table;
  readonly schema: StructType;
}

export interface AnalysisHost {
  readonly observer?: Observer;
  readonly names: Names;
  /** For the settings, and to evaluate constants. */
  readonly context: EvalContext;
  /** See `Mentions`. */
  readonly hiddenColumns: ReadonlySet<string>;
  open(table: Table): OpenedTable;
  /** The type of the JSON texts in the plan's one column. `key` is the same in each attempt. */
  inferJson(key: number, query: AnalyzedQuery, node: Call): DataType;
  /** The plan depends on something that differs from run to run, such as the value of this expression. */
  dependsOnRun(expr?: Expr): void;
  /** The table of SUMMARIZE over a query. */
  summarize(query: AnalyzedQuery): Table;
  /** Hears of a column or a field that is read as NULL, under `jsql.missingFields`. */
  missingField(name: string): void;
}

/** The files of a name such as json.`path`. */
export function pathEntry(name: Name, names: Names): CatalogEntry | undefined {
  return name.length === 2 && names.isFormat(name[0]) ? names.files([name[1]], [], name[0].toLowerCase()) : undefined;
}

/** Each format has a table function, such as `read_json`, and `read_files` reads any. */
export function isFileFunction(name: string, names: Names): boolean {
  return name === 'read_files' || (name.startsWith('read_') && names.isFormat(name.slice('read_'.length)));
}
