/** The seam between a session and what runs its statements: this process, or a cluster. */
import type { Literal } from '../functions/expr.js';
import type { FolderOptions } from '../formats/write/destination.js';
import type { Query } from '../parser/ast.js';
import type { Statement } from '../parser/statement.js';
import type { Names } from '../planner/catalog.js';
import type { Table } from '../planner/table.js';
import type { RunOptions } from '../runtime/run-context.js';
import type { SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Batch } from '../vectors/vector.js';
import type { Parameters } from './names.js';
import type { BoundQuery } from './planner.js';

/** The answer to a query. Read `batches` to its end, or call its `return`, so that files and threads are freed. */
export interface Result {
  readonly schema: StructType;
  readonly settings: Settings;
  readonly batches: AsyncGenerator<Batch, void>;
  /** If set, each batch is one BINARY value: whole rows of `schema` as text in that format. */
  readonly encoding?: RunOptions['encoding'];
}

/** Any statement but a query. */
export type CommandStatement = Exclude<Statement, { kind: 'query' }>;

/** What a command is run with. */
export interface CommandCall {
  readonly names: Names;
  readonly parameters: Parameters | undefined;
  readonly options: RunOptions;
  /** Whether the sandbox's restrictions apply to it. */
  readonly isEndUser: boolean;
}

export interface Prepared {
  /** `undefined` if the query must be planned with the values of this run. */
  run(parameters: ReadonlyMap<string | number, Literal>, options: RunOptions): Promise<Result | undefined>;
}

/** The session keeps its statements in order, so none of these waits for another. */
export interface Backend {
  /** With `mayGuess`, the schema may rest on the first records of large files: enough to check a view's definition. */
  schema(query: BoundQuery, options: RunOptions, mayGuess: boolean): Promise<StructType>;
  run(query: BoundQuery, options: RunOptions): Promise<Result>;
  /** Runs the command, and gives a query for its result. */
  command(statement: CommandStatement, call: CommandCall): Promise<BoundQuery>;
  /** Plans that serve many runs, where the backend makes plans itself. */
  prepare(query: Query): Prepared | undefined;
  /** The table of a source: one that a view or a DataFrame holds, or one whose path is written in a query. */
  source(spec: SourceSpec, place: 'definition' | 'query'): Table;
  /** The table of the JSON documents in the one column of a query. */
  parseColumn(texts: BoundQuery, label: string, reader: SourceSpec): Table;
  /** Writes a folder of part files. */
  writeFolder(path: string, query: BoundQuery, folder: FolderOptions, options: RunOptions): Promise<void>;
  close(): Promise<void>;
}
