/** The logical plan: read-only plain data that can be compared, printed and posted to a worker thread. */
import type { SortKey } from '../functions/definition.js';
import type { CallExpr, ColumnRef, Expr } from '../functions/expr.js';
import { structType, type StructType } from '../types/data-type.js';
import type { ScanFilter, WantedText } from './table.js';

/** An expression, and the column that holds its result. */
export interface Assignment {
  readonly column: ColumnRef;
  readonly expr: Expr;
}

export interface AggregateCall {
  readonly column: ColumnRef;
  readonly call: CallExpr;
  readonly distinct: boolean;
  readonly filter?: Expr;
}

/**
 * `undefined` is unbounded. In a `rows` frame a bound is a count of rows from the current one, negative before it.
 * In a `range` frame it is 0 for the current row's peers, or else an expression for the boundary value (the sort
 * key plus or minus the offset), which has the sort key's type.
 */
export type WindowFrame =
  | { readonly unit: 'rows'; readonly start: number | undefined; readonly end: number | undefined }
  | { readonly unit: 'range'; readonly start: Expr | 0 | undefined; readonly end: Expr | 0 | undefined };

/** A window function, or an aggregate over a frame. */
export interface WindowCall extends AggregateCall {
  readonly frame: WindowFrame;
}

export interface Scan {
  readonly kind: 'scan';
  /** An index into the query's list of tables, which keeps the plan plain data. */
  readonly table: number;
  readonly label: string;
  /** Named as in the table. */
  readonly columns: readonly ColumnRef[];
  /** The table's hidden columns that the query reads, which follow the others. */
  readonly hidden?: readonly ColumnRef[];
  readonly filters: readonly ScanFilter[];
  readonly wanted?: readonly WantedText[];
  readonly limit?: number;
  readonly sliceable?: readonly string[];
  readonly estimatedBytes?: number;
}

export interface Values {
  readonly kind: 'values';
  readonly columns: readonly ColumnRef[];
  readonly rows: readonly (readonly Expr[])[];
}

export interface Range {
  readonly kind: 'range';
  readonly column: ColumnRef;
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
}

/** The rows that an enclosing `recursion` or `apply` with this id hands down. */
export interface WorkTable {
  readonly kind: 'workTable';
  readonly id: number;
  readonly columns: readonly ColumnRef[];
  /** For each column, the id that it has where it is handed down. */
  readonly sources: readonly number[];
}

export interface Project {
  readonly kind: 'project';
  readonly input: Plan;
  readonly items: readonly Assignment[];
}

export interface Filter {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly condition: Expr;
  /** The columns that it gives, whose structs may have fewer fields here. By default, those of the input. */
  readonly kept?: readonly ColumnRef[];
}

/** Gives the `kept` columns of the input, whose structs may have fewer fields here, then the generator's. */
export interface Generate {
  readonly kind: 'generate';
  readonly input: Plan;
  readonly call: CallExpr;
  readonly outer: boolean;
  readonly kept: readonly ColumnRef[];
  readonly columns: readonly ColumnRef[];
}

/** Gives the keys, then the aggregates. With no keys there is always one row. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly input: Plan;
  readonly keys: readonly Assignment[];
  readonly aggregates: readonly AggregateCall[];
}

/** Gives each input row once for each projection: the input of grouping sets, and UNPIVOT. */
export interface Expand {
  readonly kind: 'expand';
  readonly input: Plan;
  readonly projections: readonly (readonly Expr[])[];
  readonly columns: readonly ColumnRef[];
}

/** Gives the input's columns, then one for each call, sorted by partition and order. */
export interface Window {
  readonly kind: 'window';
  readonly input: Plan;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly calls: readonly WindowCall[];
}

/**
 * Leaves out rows that have at least `limit` others before them in their partition, which a filter on a rank above
 * would drop. It need not find them all. Ties with a kept row stay, and rows keep their order.
 */
export interface RankLimit {
  readonly kind: 'rankLimit';
  readonly input: Plan;
  readonly partitionBy: readonly Expr[];
  /** The first key of the window's order. */
  readonly key: SortKey;
  readonly limit: number;
}

/** A stable sort. With a limit it is a top-N. */
export interface Sort {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly keys: readonly SortKey[];
  readonly limit?: number;
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Plan;
  readonly limit: number | undefined;
  readonly offset: number;
}

export interface JoinKey {
  readonly left: Expr;
  readonly right: Expr;
  /** What a NULL does: it matches nothing, it matches NULL, or, as in `IN`, it may make a mark NULL. */
  readonly nulls: 'differ' | 'match' | 'unknown';
}

/**
 * Gives the left columns, then the right ones; `semi` and `anti` give the left ones only. `single` is a left join
 * that fails on a second match. `mark` gives the left columns and `mark`, which says whether a match exists.
 */
export interface Join {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'single' | 'mark';
  readonly left: Plan;
  readonly right: Plan;
  readonly keys: readonly JoinKey[];
  /** What must hold besides the keys. */
  readonly condition?: Expr;
  readonly mark?: ColumnRef;
  /** The memory that each side would take. Left out where the tables are small. */
  readonly estimatedBytes?: { readonly left: number; readonly right: number };
}

/**
 * Runs a correlated subquery for many rows at once. Each distinct combination of `params` gets a `number`. The work
 * table `domainId` has a row for each combination: its number and the params. The work table `rowsId` has the
 * input's rows, each with its number. `body` joins the latter to the subquery, which was rewritten to read the former.
 */
export interface Apply {
  readonly kind: 'apply';
  readonly input: Plan;
  readonly params: readonly Assignment[];
  readonly number: ColumnRef;
  readonly domainId: number;
  readonly rowsId: number;
  readonly body: Plan;
}

/** The inputs have the same types, column by column. */
export interface Union {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
  readonly columns: readonly ColumnRef[];
}

/** Gives the anchor's rows, then runs `step` over the last round's rows (the work table `id`) until it gives none. */
export interface Recursion {
  readonly kind: 'recursion';
  readonly id: number;
  readonly anchor: Plan;
  readonly step: Plan;
  readonly columns: readonly ColumnRef[];
  readonly maxLevel: number;
  readonly maxRows: number;
}

/** A plan that runs at most once, however many `sharedScan`s read it. */
export interface Definition {
  readonly id: number;
  readonly plan: Plan;
}

/** Gives the rows of `body`. The body reads the definitions, and each definition may read those before it. */
export interface With {
  readonly kind: 'with';
  readonly definitions: readonly Definition[];
  readonly body: Plan;
}

/** The rows of the definition with this id, in an enclosing `with`. Structs may have fewer fields here. */
export interface SharedScan {
  readonly kind: 'sharedScan';
  readonly id: number;
  readonly columns: readonly ColumnRef[];
  /** For each column, the id that it has in the definition. */
  readonly sources: readonly number[];
}

export type Plan =
  | With
  | SharedScan
  | RankLimit
  | Scan
  | Values
  | Range
  | WorkTable
  | Project
  | Filter
  | Generate
  | Aggregate
  | Expand
  | Window
  | Sort
  | Limit
  | Join
  | Apply
  | Union
  | Recursion;

export function rangeRows({ start, end, step }: Range): number {
  return Math.max(Number((end - start) / step), 0);
}

export function structOf(columns: readonly ColumnRef[]): StructType {
  return structType(columns.map(({ name, type, nullable }) => ({ name, type, nullable })));
}

export function schemaOf(plan: Plan): StructType {
  return structOf(outputOf(plan));
}

const outputs = new WeakMap<Plan, readonly ColumnRef[]>();

/** The columns that a plan gives, in order. */
export function outputOf(plan: Plan): readonly ColumnRef[] {
  let output = outputs.get(plan);
  if (!output) outputs.set(plan, (output = computeOutput(plan)));
  return output;
}

function computeOutput(plan: Plan): readonly ColumnRef[] {
  switch (plan.kind) {
    case 'scan':
      return plan.hidden ? [...plan.columns, ...plan.hidden] : plan.columns;
    case 'values':
    case 'workTable':
    case 'sharedScan':
    case 'expand':
    case 'union':
    case 'recursion':
      return plan.columns;
    case 'range':
      return [plan.column];
    case 'project':
      return plan.items.map((item) => item.column);
    case 'filter':
      return plan.kept ?? outputOf(plan.input);
    case 'rankLimit':
    case 'sort':
    case 'limit':
      return outputOf(plan.input);
    case 'generate':
      return [...plan.kept, ...plan.columns];
    case 'aggregate':
      return [...plan.keys, ...plan.aggregates].map((item) => item.column);
    case 'window':
      return [...outputOf(plan.input), ...plan.calls.map((call) => call.column)];
    case 'join':
      if (plan.mark) return [...outputOf(plan.left), plan.mark];
      if (plan.type === 'semi' || plan.type === 'anti') return outputOf(plan.left);
      return [...outputOf(plan.left), ...outputOf(plan.right)];
    case 'apply':
    case 'with':
      return outputOf(plan.body);
  }
}
