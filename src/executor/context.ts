/** What a running query gives to its operators. Files, threads and temporary space are handed in here. */
import type { EvalContext } from '../functions/definition.js';
import type { Gather, Join, Plan, Scan } from '../planner/plan.js';
import type { ReadContext } from '../planner/table.js';
import type { BatchSource } from '../vectors/batch-source.js';
import type { Batch } from '../vectors/vector.js';
import type { HeldSide } from './join/probe.js';

export type Batches = AsyncIterable<Batch> | Iterable<Batch>;

/** Batches on disk. They are all written, and then read, any number of times. */
export interface SpillFile {
  write(batch: Batch): void;
  read(): Generator<Batch, void>;
  at(index: number): Batch;
  /** May be called more than once. */
  discard(): void;
}

/** Rows that a `recursion` or an `apply` hands down. */
export interface WorkRows {
  readonly ids: readonly number[];
  readonly batches: readonly Batch[];
}

export interface OperatorStats {
  rows: number;
  /** Including the time of the operators below. */
  milliseconds: number;
}

export interface ExecutionContext extends EvalContext, ReadContext {
  /** The bytes that one operator may hold before it spills. */
  readonly memoryBudget: number;
  /** Throws where nothing may be written. */
  spill(): SpillFile;
  /**
   * For what has outgrown the budget and cannot spill: throws if the process has no room for it, or the JavaScript
   * heap where it may become objects. `what` is a plural that starts the message.
   */
  checkRoom(bytes: number, place: 'process' | 'heap', what: string): void;
  scan(node: Scan): BatchSource;
  /** Runs the node's input on several threads; `undefined` if that does not pay. */
  gather(node: Gather): Promise<BatchSource | undefined>;
  readonly workTables: Map<number, WorkRows>;
  /** In a thread that runs a part of the plan many times: the held sides of its joins, each indexed once. */
  readonly heldSides?: ReadonlyMap<Join, HeldSide>;
  /** In such a thread nothing spills: a later step takes up whatever does not fit. */
  readonly isLane?: boolean;
  /** For EXPLAIN ANALYZE. */
  readonly stats?: Map<Plan, OperatorStats>;
}

/** Makes the operator for a plan. Operators that run a part of their plan more than once are given this. */
export type Build = (plan: Plan) => BatchSource;
