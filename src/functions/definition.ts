/** The one definition that each built-in function has. Analysis, evaluation, help and the reference all read it. */
import type { DataType } from '../types/data-type.js';
import type { Meter } from '../vectors/meter.js';
import type { Settings } from '../types/settings.js';
import type { Long, Value } from '../types/value.js';
import type { Warning } from '../types/warning.js';
import type { Vector } from '../vectors/vector.js';
import type { CallExpr, CallOptions, Expr, LambdaExpr } from './expr.js';

/** What a running query gives to functions. */
export interface EvalContext {
  readonly settings: Settings;
  /** When the query started, in microseconds. */
  readonly now: Long;
  readonly currentDatabase: string;
  /** Left out where the system does not say, or must not. */
  readonly currentUser?: string;
  /** Regular expressions must run in linear time. */
  readonly sandboxed: boolean;
  /** The most characters or elements that one value may be given; see `checkSize`. */
  readonly maxValueSize: number;
  /** In a sandbox, counts the values that are computed for the current batch. */
  readonly meter?: Meter;
  /** Throws once the query's time is up. A loop that can run long inside one row calls it now and then. */
  checkTime(): void;
  warn(warning: Warning): void;
  parameter(key: string | number): Value;
  /** A function that the user registered. */
  userFunction(name: string): FunctionDefinition | undefined;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A call under analysis. */
export interface Call {
  /** The name that was used, in lower case. */
  readonly name: string;
  /** Already cast as `params` asks. The place of a lambda holds a NULL until `lambda` binds it. */
  readonly args: readonly Expr[];
  readonly settings: Settings;
  /** Whether `DISTINCT` was written. The executor does the de-duplication. */
  readonly distinct: boolean;
  /** `IGNORE NULLS` or `RESPECT NULLS`, for definitions with `nullTreatment`. */
  readonly ignoreNulls: boolean | undefined;
  /** `WITHIN GROUP (ORDER BY …)`, for definitions with `withinGroup`. */
  readonly withinGroup: readonly SortKey[] | undefined;
  /** The `ORDER BY` of the window, for window functions. */
  readonly windowOrder: readonly SortKey[] | undefined;
  /** The name that an argument has of itself (an alias, a column, a field), as `struct` uses it. */
  argumentName(index: number): string | undefined;
  /** Analyzes a call of another function, for a function that is defined by others. */
  call(name: string, ...args: Expr[]): Expr;
  /** The value of a constant expression; `undefined` if it is not constant. */
  constant(expr: Expr): Value | undefined;
  /** How many parameters the lambda at this place has; `undefined` if the argument is no lambda. */
  lambdaArity(index: number): number | undefined;
  /** Analyzes the argument at this place as a lambda. It is an error if the counts of parameters differ. */
  lambda(index: number, params: readonly { type: DataType; nullable: boolean }[]): LambdaExpr;
  /** A seed that is random, and the same each time this place in the query is analyzed. */
  seed(): number;
}

/** The outcome of analysis. Whatever is left out stays as it was. */
export interface Resolution {
  /** For a generator, a struct of the columns it gives. */
  readonly type: DataType;
  readonly args?: readonly Expr[];
  /** Default: whether any argument is nullable, for a scalar function; otherwise true. */
  readonly nullable?: boolean;
  readonly options?: CallOptions;
}

/**
 * What an argument must be. It is cast where Spark would cast it, and is an error otherwise. A list takes a type
 * that it names as it is, and else casts to the first one possible.
 */
export type Param = DataType | ParamClass | readonly (DataType | ParamClass)[];
export type ParamClass =
  'any' | 'numeric' | 'integral' | 'decimal' | 'array' | 'map' | 'struct' | 'year_month' | 'day_time' | 'lambda';

/** What the reference says of a function. */
export interface FunctionText {
  /** The main name, then its aliases; lower case. */
  readonly names: readonly string[];
  /** The parameters as the reference shows them: `str, pos[, len]`. */
  readonly signature: string;
  /** One or two sentences. */
  readonly summary: string;
  /**
   * A call and its result in the `hive` format, rows apart by newlines. It runs as a test: as `SELECT sql`, or as
   * `SELECT sql FROM from`. A result that varies is left out.
   */
  readonly example: { readonly sql: string; readonly from?: string; readonly result?: string };
  /** Only the analyzer and other functions call it. It is not listed. */
  readonly internal?: boolean;
  /** Spark has no such function. */
  readonly extension?: boolean;
}

interface Described extends FunctionText {
  readonly params: readonly Param[];
  /** How many of the last `params` may be left out. */
  readonly optional?: number;
  /** What any further arguments must be. Without it there may be none. */
  readonly rest?: Param;
  /** For `name => value` arguments: the name of each parameter, and the default of one that may be skipped. */
  readonly named?: readonly { readonly name: string; readonly default?: Expr }[];
  /** The name of a column of this call, where it is not `name(arg, …)`. `args` are the arguments' own names. */
  display?(args: readonly string[], call: CallExpr): string;
}

interface Resolved extends Described {
  /** The result type, or a function that checks the call further and works it out. */
  readonly returns: DataType | ((call: Call) => Resolution);
}

/** Takes the arguments of one row, each as value.ts holds it; a lambda arrives as a `Lambda`. */
export type RowFunction<Result = Value> = (...args: never[]) => Result;
export type Lambda = (...args: Value[]) => Value;

/** Computes a whole batch, or gives `undefined` to leave this batch to the per-row implementation. */
export type Kernel = (args: readonly Vector[], length: number) => Vector | undefined;

/** Runs a lambda for many sets of parameters at once. `rows` says which row of the batch each set belongs to. */
export type BatchLambda = (params: readonly Vector[], rows: Int32Array) => Vector;

/** The kernel of a function that takes lambdas. It gets them apart from the other arguments. */
export type LambdaKernel = (args: readonly Vector[], lambdas: readonly BatchLambda[]) => Vector | undefined;

export interface ScalarFunction extends Resolved {
  readonly kind: 'scalar';
  /** Whether `row` also sees NULL arguments. By default a NULL argument gives NULL without a call. */
  readonly seesNulls?: boolean;
  /** Whether it may give NULL for arguments that are not NULL. */
  readonly mayGiveNull?: boolean;
  /** It may give different results for the same arguments, so it is never folded, moved or repeated. */
  readonly volatile?: boolean;
  /** Its result is fixed for one run of a query but not for the next, as that of `now()`. */
  readonly perQuery?: boolean;
  /** For arguments that another expression serves, that expression. It is asked before `returns`. */
  rewrite?(call: Call): Expr | undefined;
  /** Whether the column of a rewritten call is still named after the call. */
  readonly rewriteKeepsName?: boolean;
  /**
   * For pruning: it gives an `element` of its first argument, an array or map, or reads only that argument's
   * `outline` (whether it is NULL, and its size). Either way, struct fields inside may be left out.
   */
  readonly access?: 'element' | 'outline';
  /**
   * For pruning: it reads the elements of its first argument only as this `parameter` of the lambda at this `place`.
   * If it `keeps` them, its result is an array of some of them.
   */
  readonly visits?: { readonly place: number; readonly parameter: number; readonly keeps?: boolean };
  /** Called once per query, so work that depends on types or literal arguments is done here. */
  row(call: CallExpr, context: EvalContext): RowFunction;
  batch?(call: CallExpr, context: EvalContext): Kernel | undefined;
  /** It may run a lambda where `row` would not: after an error, `row` takes the batch. */
  batchWithLambdas?(call: CallExpr): LambdaKernel;
}

/** A function that is written in terms of others. Its column keeps the name of the call. */
export interface MacroFunction extends Described {
  readonly kind: 'macro';
  /** An expansion that sets its own `display` keeps it. */
  expand(call: Call): Expr;
}

/** An aggregate, one row at a time. `add` and `merge` may change their first argument; `finish` may not. */
export interface Reducer<State> {
  start(): State;
  add(state: State, ...args: never[]): State;
  /** `later` comes from rows that follow those of `state`. */
  merge(state: State, later: State): State;
  finish(state: State): Value;
  /** Needed when the state is not a `Value` as it stands: it crosses threads and is spilled in this form. */
  save?(state: State): Value;
  load?(saved: Value): State;
  /** How many values the state holds, where that grows with the input. */
  size?(state: State): number;
  /** Whether later rows cannot change the result, so that they need not be read. */
  isSettled?(state: State): boolean;
}

/** The state of an aggregate over a window frame, which rows enter and leave in the same order. */
export interface SlidingState {
  /** `sign` is 1 for a row that enters, and -1 for one that leaves. */
  change(sign: number, ...args: never[]): void;
  result(): Value;
}

/** An aggregate over many groups at once. Groups are numbered from 0. */
export interface Accumulator {
  /** Makes room for this many groups. Called before they are used. */
  grow(groupCount: number): void;
  /** Row i of the arguments belongs to `groups[i]`. */
  add(groups: Int32Array, args: readonly Vector[]): void;
  /** The partial states of these groups, in a form that only `merge` reads and that `take` can pick rows from. */
  save(groups: Int32Array): Vector;
  merge(groups: Int32Array, saved: Vector): void;
  finish(groups: Int32Array): Vector;
  /** Roughly the memory held. */
  bytes(): number;
  /** Where the results hold the values that were added: roughly the least that they will take. */
  resultBytes?(): number;
}

export interface AggregateFunction extends Resolved {
  readonly kind: 'aggregate';
  /** Whether `add` also sees rows with a NULL argument. By default they are skipped. */
  readonly seesNulls?: boolean;
  readonly nullTreatment?: boolean;
  /** It takes `WITHIN GROUP`; `returns` moves what it needs of the order into the arguments and options. */
  readonly withinGroup?: boolean;
  /** Its result depends on where the rows were cut before states were merged, so threads do not share it. */
  readonly dependsOnCuts?: boolean;
  reducer(call: CallExpr, context: EvalContext): Reducer<unknown>;
  /** A faster accumulator than the one that is lifted from `reducer`. */
  accumulator?(call: CallExpr, context: EvalContext): Accumulator | undefined;
  /** For frames that move or grow, where the reducer's `finish` takes time in proportion to the frame. */
  sliding?(call: CallExpr): SlidingState;
}

/** The rows of one window partition, in order. Rows are counted from 0, and ends are exclusive. */
export interface WindowPartition {
  readonly size: number;
  argument(index: number, row: number): Value;
  /** The rows that the window's order does not tell from this one. */
  peersStart(row: number): number;
  peersEnd(row: number): number;
  frameStart(row: number): number;
  frameEnd(row: number): number;
}

export interface WindowFunction extends Resolved {
  readonly kind: 'window';
  readonly nullTreatment?: boolean;
  /** Whether it reads the frame. The others have a fixed one, which column names show. */
  readonly frame: 'given' | 'rowsToCurrent' | 'rangeToCurrent' | 'offset';
  /** It treats rows that tie in the window's order like any others, so they need not be looked for. */
  readonly ignoresPeers?: boolean;
  /** For a rank that earlier rows decide, so that no partition need be held. All three count from 0. */
  rankOf?(row: number, peersStart: number, earlierPeerGroups: number): number;
  /** Gives a function that calls `emit` once for each row of a partition, in order. */
  compute(call: CallExpr, context: EvalContext): (partition: WindowPartition, emit: (value: Value) => void) => void;
}

/** Generated rows: `parents[i]`, which never decreases, is the input row that gave row i. */
export interface Generated {
  readonly parents: Int32Array;
  readonly columns: readonly Vector[];
}

export interface GeneratorFunction extends Resolved {
  readonly kind: 'generator';
  /** An input row that gives no rows gives one of NULLs. The executor adds it. */
  readonly outer?: boolean;
  /** It walks its one argument, an array, and gives each element or each element's fields as its last columns. */
  readonly walks?: 'elements' | 'fields';
  /** The rows for one input row. It sees NULL arguments. */
  rows(call: CallExpr, context: EvalContext): RowFunction<readonly (readonly Value[])[]>;
  batch?(call: CallExpr, context: EvalContext): ((args: readonly Vector[]) => Generated | undefined) | undefined;
}

export type FunctionDefinition =
  ScalarFunction | MacroFunction | AggregateFunction | WindowFunction | GeneratorFunction;

export function scalar(definition: Omit<ScalarFunction, 'kind'>): ScalarFunction {
  return { kind: 'scalar', ...definition };
}

export function macro(definition: Omit<MacroFunction, 'kind'>): MacroFunction {
  return { kind: 'macro', ...definition };
}

export function aggregate(definition: Omit<AggregateFunction, 'kind'>): AggregateFunction {
  return { kind: 'aggregate', ...definition };
}

export function windowFunction(definition: Omit<WindowFunction, 'kind'>): WindowFunction {
  return { kind: 'window', ...definition };
}

export function generator(definition: Omit<GeneratorFunction, 'kind'>): GeneratorFunction {
  return { kind: 'generator', ...definition };
}
