/** What the engine asks of a source of rows. */
import type { StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Value } from '../types/value.js';
import type { BatchSource } from '../vectors/batch-source.js';
import type { Warning } from '../types/warning.js';

/** What one running query gives to its sources. */
export interface ReadContext {
  readonly settings: Settings;
  /** A warning that repeats an earlier one of the same query is dropped. */
  warn(warning: Warning): void;
  /** Throws if the query was stopped, and now and then lets the event loop turn. Await it once per batch or chunk. */
  checkpoint(): Promise<void> | undefined;
  /** For what passes no checkpoint, such as a silent peer: fails as soon as the query is stopped or out of time. */
  wait<T>(work: Promise<T>): Promise<T>;
  /** Aborted when the caller stops the query. */
  readonly signal: AbortSignal | undefined;
  /** Reports how many bytes of a pass over the input are done. */
  progress(done: number, total: number): void;
  /** Where there are threads to spare: has them read all the pieces of a split that gives no rows. */
  readonly readPieces?: (split: Split) => Promise<void>;
  /** Says that a pass on threads is likely to follow. */
  readonly expectThreads?: () => void;
}

/** A condition on a top-level column. The values have that column's type. */
export type ScanFilter =
  | { readonly test: '=' | '<' | '<=' | '>' | '>='; readonly column: string; readonly value: Value }
  | { readonly test: 'in'; readonly column: string; readonly values: readonly Value[] }
  | { readonly test: 'isNull' | 'isNotNull'; readonly column: string };

export interface ScanRequest {
  /** The columns wanted, in order: the table's schema less the columns and nested struct fields that nobody reads. */
  readonly schema: StructType;
  /** Adds a last STRING column with the URI of each row's file. */
  readonly fileName: boolean;
  /** Rows that fail one of these may be left out. The engine applies them again. */
  readonly filters: readonly ScanFilter[];
  /** No more rows than this are needed. Never given together with filters. */
  readonly limit?: number;
  /**
   * The path, through structs, of an array that the query only explodes. The source may give one record as
   * several rows, each with a slice of that array and with all the other fields.
   */
  readonly sliceable?: readonly string[];
}

/**
 * A pass over a table, cut into pieces for threads to read. A thread reads a stretch of pieces in a row, and ends it
 * with an outcome. Where a piece starts is a guess, which the stretch before it confirms.
 */
export interface Split {
  /** What a thread needs, as plain data. */
  readonly job: object;
  readonly pieceCount: number;
  readonly bytes: number;
  /** Takes the outcome of the next stretch. Throws if the pass must not go on. */
  accept(outcome: unknown): Promise<void>;
  /** If the stretches so far did not end where this piece starts: a job whose piece does start there. */
  mend(piece: number): object | undefined;
  /** Called once, after the last stretch or when no more are wanted. */
  finish(): Promise<void>;
}

/** Thrown by the scan of a guessed table when it meets a record that the guess does not cover. */
export class WrongGuess extends Error {}

export interface Table {
  /** What `EXPLAIN` shows. It never holds a password. */
  readonly label: string;
  /** Its rows are at hand, and its schema changes only with a command. */
  readonly isInMemory?: boolean;
  /** The schema that covers every row, as of now. Called for each query, so a source caches what is costly. */
  schema(context: ReadContext): Promise<StructType>;
  scan(request: ScanRequest, context: ReadContext): BatchSource;
  /**
   * Where `schema` would take a pass of its own: a table with the schema of the first records, whose scan infers as
   * it goes. After that scan, `schema` of this table costs nothing. The guess's rows count only if that confirms it.
   */
  guess?(context: ReadContext): Promise<Table | undefined>;
  /** Whether `split` is likely to give pieces. */
  isLarge?(settings: Settings): boolean;
  /** The scan in pieces, if it is large enough for threads. */
  split?(request: ScanRequest, context: ReadContext): Promise<Split | undefined>;
  /** Whether its rows come from a JavaScript callback, which cannot run on a cluster. */
  readonly callsUserCode?: boolean;
  /** A rough size, which decides the side of a join that is held in memory. */
  estimatedBytes?(): number | undefined;
  /** Frees what the table holds between queries, such as a spool file. */
  dispose?(): Promise<void>;
}
