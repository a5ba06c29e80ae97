/** The seam for a file format. A format knows nothing of listing, compression, partition folders or threads. */
import type { Chunks, Rows } from '../output/format.js';
import type { OptionList } from '../parser/statement.js';
import type { Finding, ReadContext, ScanRequest } from '../planner/table.js';
import type { TextOptions } from '../storage/decode.js';
import type { Input } from '../storage/input.js';
import type { StorageHost } from '../storage/object-store.js';
import type { OpenBytes } from '../types/byte-source.js';
import type { Field, StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Warning } from '../types/warning.js';
import type { Batch } from '../vectors/vector.js';

/** An entry of the registry. Its reader and its writer load on first use. */
export interface FileFormat {
  /** The name in `USING name`, in name.`path`, and in `format(name)`. */
  readonly name: string;
  /** The endings, without the dot, by which a plain path picks this format. */
  readonly extensions: readonly string[];
  /** The options of its reader, less those that every format has. They decide which formats a session's options reach. */
  readonly optionNames?: readonly string[];
  /** The options that a plain path and the format's table function imply, and Spark's syntax does not. */
  readonly plainOptions?: OptionList;
  reader?(): Promise<FormatReader>;
  writer?(): Promise<FormatWriter>;
}

/**
 * A format brings three kinds of plain data, which cross between threads. A `Task` says what to read from one input, a
 * `Start` is the place in an input at which a morsel begins, and an `Outcome` is what a read found besides rows.
 */
export interface FormatReader<Task = unknown, Start = unknown, Outcome = unknown> {
  /** Roughly how many times longer a file takes to read than JSON of its size. Its morsels are so much smaller. */
  readonly cost?: number;
  /** Whether its inputs may be runs of small files. See `Input.parts`. */
  readonly readsRuns?: boolean;
  /** Checks the options, and reads nothing. */
  configure(setup: ReaderSetup): ConfiguredReader<Task, Start, Outcome>;
  /** Reads a range of one input, on any thread. The outcome is up to date after each batch. */
  read(range: InputRange<Task, Start>): { readonly batches: AsyncIterable<Batch>; readonly outcome: Outcome };
}

export interface ReaderSetup {
  readonly label: string;
  /** Those that are left for the format. */
  readonly options: OptionList;
  /** The names of the options that every format has, for hints. */
  readonly commonOptions: readonly string[];
  /** The columns that the user has given. */
  readonly schema: StructType | undefined;
  readonly settings: Settings;
}

export interface InputRange<Task, Start> {
  readonly task: Task;
  readonly label: string;
  readonly open: OpenBytes;
  /** For a run of small files: opens each of them, the first included. */
  readonly parts?: readonly OpenBytes[];
  readonly host: StorageHost;
  /** Left out at the start of the input. */
  readonly start?: Start;
  /** Left out if the range runs to the end of the input. */
  readonly end?: Start;
  /** Asked at `end`, which saves starting afresh. It gives a later end, or `false` if the range is to stop. */
  extend(): Start | undefined | false;
  checkpoint(): Promise<void> | undefined;
}

/** A format with its options, for the life of one table. */
export interface ConfiguredReader<Task = unknown, Start = unknown, Outcome = unknown> {
  /** How inputs become UTF-8. Left out by a binary format, which gets the bytes as they are. */
  readonly text?: TextOptions;
  /** Whether rows come without a pass over the whole input, so that a stream may be endless. */
  readonly streams: boolean;
  /** The columns that `*` leaves out, besides those that every file has. */
  readonly hiddenColumns?: readonly Field[];
  /** See `Table.search`. */
  search?(text: string, inputs: readonly Input[], context: InferContext): Promise<Finding[]>;
  /** Left out by a format that cannot be followed. */
  follow?(): Promise<FormatFollower>;
  infer(inputs: readonly Input[], context: InferContext): Promise<InferredFiles<Task, Start, Outcome>>;
}

/** Reads files that keep growing, as pieces that hold whole records. */
export interface FormatFollower {
  /** How many of these bytes are whole records. They have no `origin` yet if they are the first of their file. */
  wholeBytes(bytes: Uint8Array, origin: object | undefined): number;
  /** The schema covers this piece and all before it. The pieces of one file have the same `origin`. */
  infer(piece: Input, context: InferContext, origin: object): Promise<InferredFiles>;
  /** The schema so far as a guess, if a scan under it makes `infer` of the same piece free. */
  guess?(): InferredFiles | undefined;
}

export interface InferContext extends ReadContext {
  /** Whether the schema may rest on the first records. */
  readonly mayGuess: boolean;
  /** Runs a pass that gives no rows, on threads where that pays. */
  runPass(inputs: readonly Input[], pass: FilePass): Promise<void>;
}

/** What is known of a set of inputs before their rows are read. */
export interface InferredFiles<Task = unknown, Start = unknown, Outcome = unknown> {
  /** Without the columns of partition folders, unless the user has given them. */
  readonly schema: StructType;
  /** The number of rows in all the inputs, if inference has found it. */
  readonly rows?: number;
  /** See `Table.guess`. */
  readonly guess?: { readonly isWrong: boolean };
  /** A pass that gives the request's columns, and then its hidden ones, from some of the inputs. */
  scan(request: FormatScanRequest, inputs: readonly Input[], context: ReadContext): FilePass<Task, Start, Outcome>;
}

export interface FormatScanRequest extends ScanRequest {
  /** The columns that come from folder names. They are not in `schema`, but filters may name them. */
  readonly partitionColumns: readonly Field[];
}

/** One pass over some inputs, which go by their indexes. It stays on the thread that made it. */
export interface FilePass<Task = unknown, Start = unknown, Outcome = unknown> {
  task(input: number): Task;
  /** Where the morsels of a large file start, after the first. They are about `bytes` apart. */
  cut?(input: number, bytes: number): Promise<readonly Start[]>;
  /** Takes each outcome, in the order of the input. The pass ends early if this gives false. */
  accept?(input: number, outcome: Outcome): Promise<boolean>;
  /** For starts that are guesses: where the last accepted range ended, if that is not at `start`. */
  correct?(start: Start): Start | undefined;
  /** Gives the warnings so far, at the end and when a stream falls silent. `unfinished` is of the input being read. */
  warn?(unfinished?: Outcome): Promise<void>;
  /** Whether its ranges must be read one after another. */
  readonly isSequential?: boolean;
}

export interface FormatWriter {
  /** Besides `compression` and `timeZone`. */
  readonly optionNames: readonly string[];
  /** The ending of a part file, without the dot. */
  readonly extension: string;
  /** For a format that compresses its own blocks: the values of `compression`, the default first. */
  readonly compressions?: readonly string[];
  /** Checks the options, and gives a function that makes the content of one file. */
  configure(setup: WriterSetup): (rows: Rows) => Chunks;
  /**
   * For a format whose files are made of independent blocks: encodes rows on the thread that has made them. A block is a
   * batch of one row, with its content in one further column. Rows that are too few for a block pass as they are. The
   * function that `configure` gives takes both.
   */
  encodeBlocks?(
    batches: AsyncIterable<Batch>,
    schema: StructType,
    compression: string,
    host: StorageHost,
  ): AsyncGenerator<Batch, void>;
}

export interface WriterSetup {
  readonly options: OptionList;
  /** Whether it writes the part files of a folder, whose defaults are Spark's. */
  readonly isPart: boolean;
  readonly compression: string;
  readonly host: StorageHost;
  warn(warning: Warning): void;
}
