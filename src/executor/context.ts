/** What a running query gives to its operators. Files, threads and temporary space are handed in here. */
import type { EvalContext } from '../functions/definition.js';
import type { ColumnRef } from '../functions/expr.js';
import type { Aggregate, Scan } from '../planner/plan.js';
import type { ReadContext, ScanFilter } from '../planner/table.js';
import type { BatchSource } from '../vectors/batch-source.js';
import type { Batch } from '../vectors/vector.js';
import type { Expr } from '../functions/expr.js';
import type { StructType } from '../types/data-type.js';
import type { BlockFormat, PhysicalPlan } from '../planner/physical/plan.js';
import type { Bitmap } from '../vectors/hash/bitmap.js';

export type Batches = AsyncIterable<Batch> | Iterable<Batch>;

/** Batches on disk. Those that are written can be read, any number of times. */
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

/** The rows of a definition of a `with`. */
export interface SharedRows {
  readonly columns: readonly ColumnRef[];
  /** The batch at this place, which is computed if no reader has asked for it yet. `undefined` at the end. */
  at(index: number): Promise<Batch | undefined>;
}

/** The build side of a join, ready to be probed. */
export interface JoinIndex {
  /** The joined rows. `matched` carries what earlier blocks of build rows found for these rows. */
  probe(batch: Batch, matched?: Uint8Array): Iterable<Batch>;
  /** For an outer join, after the last probe: the build rows that found no match. */
  unmatched(): Iterable<Batch>;
}

/** What the build side of a join says about one column of a scan. It is plain data. */
export interface KeyFilter {
  readonly slot: number;
  readonly filters: readonly ScanFilter[];
  readonly bitmap?: Bitmap;
}

export interface OperatorStats {
  rows: number;
  /** Including the time of the operators below. */
  milliseconds: number;
  /** For an exchange: how many threads took part in the stage below it, and the milliseconds on the clock. */
  stage?: { readonly threads: number; readonly elapsed: number };
}

export type EncodeBlocks = (
  batches: AsyncIterable<Batch>,
  schema: StructType,
  blocks: BlockFormat,
) => AsyncGenerator<Batch, void>;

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
  isInMemory(node: Scan): boolean;
  /** What the build sides of joins have found out about the rows that a scan need give, by the joins' keys. */
  readonly keyFilters: Map<Scan, Map<Expr, KeyFilter>>;
  gather(exchange: PhysicalPlan): BatchSource;
  readonly encodeBlocks: EncodeBlocks;
  readonly workTables: Map<number, WorkRows>;
  readonly sharedRows: Map<number, SharedRows>;
  /** Within a fragment: the rows of the morsels that this thread has claimed, which stand for the fragment's source. */
  readonly morsels?: BatchSource;
  /** Within a fragment, which a thread runs many times: the build sides of its joins, each indexed once. */
  readonly buildSides: Map<PhysicalPlan, JoinIndex>;
  /** The partial aggregates that have proved not to reduce their rows. */
  readonly futileAggregates: Set<Aggregate>;
  /** Within a fragment, a top-N or a rank limit does not spill: its final step takes up whatever does not fit. */
  readonly isPartial?: boolean;
  /** For EXPLAIN ANALYZE. */
  readonly stats?: Map<PhysicalPlan, OperatorStats>;
}

/** Makes the operator of an input. Operators that may run an input more than once, or not at all, are given this. */
export type Input = () => BatchSource;
