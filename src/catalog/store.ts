/** Where databases, tables and views that are not temporary are kept. Names arrive in lower case. */
import type { Query } from '../parser/ast.js';
import type { SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { ReadContext, ScanFilter, Table } from '../planner/table.js';
import type { Batch } from '../vectors/vector.js';

export interface ObjectName {
  readonly database: string;
  readonly name: string;
}

export function labelOf({ database, name }: ObjectName): string {
  return `${database}.${name}`;
}

/** What holds no rows of its own. */
export type Definition =
  | {
      readonly kind: 'view';
      readonly query: Query;
      readonly columns?: readonly string[];
      /** The database that was current when the view was made. */
      readonly database: string;
      /** Where its relative paths start, if that is not the working directory. */
      readonly folder?: string;
    }
  | { readonly kind: 'external'; readonly source: SourceSpec };

export type StoredObject = Definition | { readonly kind: 'table'; readonly schema: StructType; readonly table: Table };

export type Rows = AsyncIterable<Batch> | Iterable<Batch>;

export interface LoadedFile {
  readonly path: string;
  /** Any text that differs once the file has changed, such as its size and time, or an ETag. */
  readonly version: string;
}

/** Changes one table. Rows that it is given have the schema as it is at that moment. */
export interface TableEditor {
  readonly schema: StructType;
  /** In row order, the ids of the chunks in which a row may pass the filters. Those of this edit's appends are left out. */
  chunks(filters?: readonly ScanFilter[], among?: readonly number[]): number[];
  /** `wanted` is the schema less the columns and nested fields that are not needed. */
  read(chunk: number, wanted?: StructType): Batch;
  /** The chunk keeps its id and its place. With no rows, it is deleted. */
  replace(chunk: number, rows: Batch): void;
  append(rows: Rows): Promise<void>;
  /** As the last step of an edit, joins a few appended rows with the small chunks before them, so those do not pile up. */
  joinSmallChunks(): void;
  /**
   * Adds, drops, reorders and widens columns and nested fields, which are matched by their exact names. It rewrites no
   * rows, and fails if a value that stays would change.
   */
  alter(schema: StructType): void;
  /** The path has exact names, with `element`, `key` and `value` for the steps into arrays and maps. */
  renameField(path: readonly string[], name: string): void;
  /** The last version that was recorded for each path. A table that `write` replaces starts with none. */
  loadedFiles(): Map<string, string>;
  recordLoaded(file: LoadedFile): void;
}

/** Each change happens whole or not at all. */
export interface Store {
  /** Runs one statement's checks and changes, with no other writer in between. Every change needs it. */
  change<T>(statement: () => Promise<T>, context: ReadContext): Promise<T>;
  databases(): string[];
  createDatabase(database: string): void;
  dropDatabase(database: string): void;
  names(database: string): string[];
  find(name: ObjectName): StoredObject | undefined;
  define(name: ObjectName, definition: Definition): void;
  /** Makes or replaces a table. The rows may come from the table itself. */
  write(name: ObjectName, schema: StructType, rows: Rows): Promise<void>;
  /** Queries that `action` runs see the table as it was. If it fails, the whole statement must fail. */
  edit(name: ObjectName, action: (editor: TableEditor) => Promise<void> | void): Promise<void>;
  rename(from: ObjectName, to: ObjectName): void;
  drop(name: ObjectName): void;
  close(): void;
}

export const DEFAULT_DATABASE = 'default';
