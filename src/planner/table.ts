/** What the engine asks of a source of rows. */
import type { DataType, Field, StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Value } from '../types/value.js';
import type { Warning } from '../types/warning.js';
import type { BatchSource } from '../vectors/batch-source.js';
import type { Batch } from '../vectors/vector.js';

/** What one running query gives to its sources. */
export interface ReadContext {
  readonly settings: Settings;
  /** The same object throughout one run of a query, however often that is planned. */
  readonly run: object;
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
  /** For a pass that finds a schema, where there are threads to spare. */
  readonly threads?: {
    readonly count: number;
    /** Says that a pass on threads is likely to follow. */
    warm(): void;
    /** Reads every morsel, for the outcomes alone. */
    read(morsels: Morsels): Promise<void>;
  };
}

/** A condition on a top-level column. The values have that column's type. */
export type ScanFilter =
  | { readonly test: '=' | '<' | '<=' | '>' | '>='; readonly column: string; readonly value: Value }
  | { readonly test: 'in'; readonly column: string; readonly values: readonly Value[] }
  | { readonly test: 'isNull' | 'isNotNull'; readonly column: string };

/** A string in one of the columns, at any depth, contains one of the texts; or an integer there is one of them. */
export interface WantedText {
  readonly columns: readonly string[];
  readonly texts: readonly string[];
}

/** A comparison of a column with a constant, as the query's text has it. `=` may have several, of which one must match. */
export interface Condition {
  readonly column: string;
  readonly test: '=' | '<' | '<=' | '>' | '>=';
  readonly values: readonly { readonly value: Value; readonly type: DataType }[];
}

export interface ScanRequest {
  /** The columns wanted, in order: the table's schema less the columns and nested struct fields that nobody reads. */
  readonly schema: StructType;
  /** Those of the table's `hiddenColumns` that are wanted, whole. They follow the others. */
  readonly hidden?: readonly Field[];
  /** Rows that fail one of these may be left out. The engine applies them again. */
  readonly filters: readonly ScanFilter[];
  /** The same holds for these. */
  readonly wanted?: readonly WantedText[];
  /** No more rows than this are needed. Never given together with filters. */
  readonly limit?: number;
  /**
   * The path, through structs, of an array that the query only explodes. The source may give one record as
   * several rows, each with a slice of that array and with all the other fields.
   */
  readonly sliceable?: readonly string[];
}

/** The hidden column that `input_file_name()` reads. */
export const FILE_NAME = 'input_file_name()';

/** What a thread needs to read morsels, as plain data. The `kind` tells a worker which source reads them. */
export interface MorselJob {
  readonly kind: string;
}

/** A run: consecutive morsels that one thread reads without starting afresh. */
export interface MorselRun {
  readonly first: number;
  /** Asks for the next morsel. The run ends when that is refused. */
  claim(morsel: number): boolean;
  checkpoint(): Promise<void> | undefined;
}

/** Gives the rows of a run, and then its outcome: what else the source learnt, as plain data. */
export type ReadMorsels = (job: MorselJob, run: MorselRun) => AsyncGenerator<Batch, unknown>;

/** A scan that is cut into morsels, which any thread can read in any order. */
export interface Morsels {
  readonly job: MorselJob;
  readonly count: number;
  readonly bytes: number;
  /** For the thread that made the scan. */
  readonly read: ReadMorsels;
  /** Takes the outcome of each run, in the order of the input. The scan ends early if this gives false. */
  accept?(outcome: unknown): Promise<boolean>;
  /**
   * The start of a morsel may be a guess, which the run before it confirms by ending there. If that run ended
   * elsewhere, this gives a job in which the morsel starts at the right place.
   */
  correct?(morsel: number): MorselJob | undefined;
  /** Called once, after the last run or when no more are wanted. */
  finish?(): Promise<void>;
}

/** What a table knows of itself without reading. The planner orders joins by it. */
export interface TableStatistics {
  /** The number of rows, or an estimate of it. */
  readonly rows?: number;
  /** Whether the planner may read the first rows as a sample: that is quick, and takes nothing from a later scan. */
  readonly canSample: boolean;
}

/** A path whose key or value holds a text. */
export interface Finding {
  readonly path: string;
  readonly count: number;
  /** The file and the line of the first match, where there are such. */
  readonly first: string | null;
}

export interface Table {
  /** What `EXPLAIN` shows. It never holds a password. */
  readonly label: string;
  /** Its rows are at hand, and its schema changes only with a command. */
  readonly isInMemory?: boolean;
  /**
   * For a table whose content changes by itself: the version of it that one query plans on and reads. With `mayGuess`,
   * a schema that would take a pass of its own may be that of the first records. The query wants no row that fails one
   * of the `conditions`.
   */
  snapshot?(context: ReadContext, mayGuess: boolean, conditions?: readonly Condition[]): Promise<Table>;
  /** Set on a snapshot that has left out files because of the conditions, so that it may lack some of the table's columns. */
  readonly isNarrowed?: boolean;
  /** Called when a query is planned on this snapshot for good, to tell the user what they should know of its schema. */
  warnOfSchema?(context: ReadContext): void;
  /**
   * Set on a snapshot whose schema is a guess. Its scan infers as it goes, so that the exact schema then costs nothing.
   * At a record that does not fit, the scan ends early and marks the guess as wrong.
   */
  readonly guess?: { readonly isWrong: boolean };
  /** The schema that covers every row, as of now. Called for each query, so a source caches what is costly. */
  schema(context: ReadContext): Promise<StructType>;
  /** Whether the schema comes from the data, so that other data might have more fields. */
  readonly isInferred?: boolean;
  /** The columns that `*` leaves out, and that cost nothing unless a query names them. */
  readonly hiddenColumns?: readonly Field[];
  /** Whether a statement made it for its own query. No end user can read it, so a sandbox keeps its hidden columns. */
  readonly isInternal?: boolean;
  scan(request: ScanRequest, context: ReadContext): BatchSource;
  /** Searches the records as they were written, without a schema. It gives `undefined` if the format has no way to. */
  search?(text: string, context: ReadContext): Promise<Finding[] | undefined>;
  /** Whether `morsels` is likely to give any. */
  isLarge?(settings: Settings): boolean;
  /** The scan for threads, if it is large enough for them. */
  morsels?(request: ScanRequest, context: ReadContext): Promise<Morsels | undefined>;
  /** Whether it holds the result of a command, which need not go to a cluster and back. */
  readonly isAnswer?: boolean;
  /** Whether its rows come from a JavaScript callback, which cannot run on a cluster. */
  readonly callsUserCode?: boolean;
  /** Without it, a table that is in memory is sampled, and its rows are estimated from its size. */
  statistics?(): TableStatistics;
  /** A rough size, which decides whether joins are worth planning. */
  estimatedBytes?(): number | undefined;
  /** Frees what the table holds between queries, such as a spool file. */
  dispose?(): Promise<void>;
}
