/** The state of analysis: of the whole query, of one query block, and of one clause. */
import type { ColumnRef, Expr } from '../../functions/expr.js';
import type { Call, CommonTable, Name, NamedWindow, Query } from '../../parser/ast.js';
import type { DataType, StructType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import type { Table } from '../table.js';
import type { Ids } from '../build.js';
import type { AnalysisHost, Names } from '../catalog.js';
import type { Assignment, Definition, Plan } from '../plan.js';
import type { Budget } from './budget.js';
import type { Pending } from './pending.js';

/** What a name may refer to. */
export interface Binding {
  readonly name: string;
  readonly qualifier: Name;
  readonly expr: Expr;
  /** Left out of `*`, and found by a bare name only when nothing else is: the two sides of a USING column. */
  readonly hidden?: boolean;
  /** A hidden column of a table, such as `_metadata`, which stays in reach through aliases and select lists. */
  readonly ofSource?: boolean;
  /** Selected a second time, as in `SELECT a, a`, which does not make the name ambiguous. */
  readonly repeated?: boolean;
}

export interface NamedColumn extends Binding {
  readonly expr: ColumnRef;
}

/** A plan, and the names of its columns. The plan may give further columns, which no name reaches. */
export interface Frame {
  readonly plan: Plan;
  readonly columns: readonly NamedColumn[];
  /** The file that each row came from. */
  readonly fileName?: Expr;
}

/** The types that came from data. They are noted only under `jsql.missingFields = null`. */
export interface InferredTypes {
  readonly tables: Set<StructType>;
  /** The types at every depth, by identity, which a value keeps on its way through a query. */
  readonly parts: Set<DataType>;
}

export interface Analysis {
  readonly host: AnalysisHost;
  readonly settings: Settings;
  readonly ids: Ids;
  readonly budget: Budget;
  readonly tables: Table[];
  /** What each placeholder column stands for. */
  readonly pending: Map<number, Pending>;
  /** The common tables whose mentions share one run. Each comes after those that it reads. */
  readonly definitions: Definition[];
  /** The placeholders of `IN (subquery)` whose unknown result has a stand-in. See spark-quirks.ts. */
  readonly inTests: Set<number>;
  /** A view is analyzed at each mention, and must draw the same random numbers each time. */
  readonly seeds: Map<Call, number>;
  readonly inferred: InferredTypes;
  /** The way back to the top, which keeps the imports of the clauses free of cycles. */
  analyzeQuery(query: Query, env: Environment): Frame;
}

/** The link from a subquery to the clause that holds it. */
export interface Correlation {
  readonly scope: Scope;
  /** The values that the subquery takes from outside, each as a column of its own. */
  readonly params: Assignment[];
}

export interface CommonTableBinding {
  readonly table: CommonTable;
  /** Analyzes one reference to it. */
  readonly open: () => Frame;
}

export interface Environment {
  readonly analysis: Analysis;
  readonly names: Names;
  /** The innermost comes first. */
  readonly commonTables: readonly CommonTableBinding[];
  readonly outer?: Correlation;
  /** The views and SQL functions being expanded, to catch one that uses itself. */
  readonly expanding: readonly object[];
}

export type Special = 'aggregate' | 'window' | 'generator';

export interface Scope {
  readonly env: Environment;
  /** The rows that the clause reads. */
  readonly input: Frame;
  /** Names are sought layer by layer, and then in the enclosing query. */
  readonly layers: readonly (readonly Binding[])[];
  /** Whether a name that is ambiguous in a layer, or lacks its field there, is looked for in the next. */
  readonly triesEveryLayer?: boolean;
  /** Whether a name may yet be found among aliases that are not analyzed so far. */
  readonly isTentative?: boolean;
  /** The layers inside an aggregate's arguments, where they differ. */
  readonly aggregateLayers?: readonly (readonly Binding[])[];
  readonly lambdaParams?: readonly (readonly Binding[])[];
  /** For error messages. */
  readonly clause: string;
  readonly allowed: readonly Special[];
  readonly windows: readonly NamedWindow[];
  /** The placeholders of this query block by what they compute, so that each is computed once. */
  readonly placeholders: Map<string, ColumnRef>;
}

export function scopeOver(input: Frame, env: Environment, clause: string, allowed: readonly Special[] = []): Scope {
  return { env, input, layers: [input.columns], clause, allowed, windows: [], placeholders: new Map() };
}

export function visibleColumns(frame: Frame): NamedColumn[] {
  return frame.columns.filter((column) => !column.hidden);
}

export function refsOf(columns: readonly NamedColumn[]): ColumnRef[] {
  return columns.map((column) => column.expr);
}

export function frameOf(plan: Plan, columns: readonly ColumnRef[], qualifier: Name = []): Frame {
  return { plan, columns: columns.map((expr) => ({ name: expr.name, qualifier, expr })) };
}
