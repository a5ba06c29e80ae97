/** Where databases, tables and views that are not temporary are kept. Names arrive in lower case. */
import type { Query } from '../parser/ast.js';
import type { SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { ReadContext, Table } from '../planner/table.js';
import type { Batch } from '../vectors/vector.js';

export interface ObjectName {
  readonly database: string;
  readonly name: string;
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

/** Each change happens whole or not at all. */
export interface Store {
  /** Runs one statement's checks and its one change, with no other writer in between. Every change needs it. */
  change<T>(statement: () => Promise<T>, context: ReadContext): Promise<T>;
  databases(): string[];
  createDatabase(database: string): void;
  dropDatabase(database: string): void;
  names(database: string): string[];
  find(name: ObjectName): StoredObject | undefined;
  define(name: ObjectName, definition: Definition): void;
  /** Makes or replaces a table, or with `append` adds to it. The rows may come from the table itself. */
  write(
    name: ObjectName,
    schema: StructType,
    rows: AsyncIterable<Batch> | Iterable<Batch>,
    append: boolean,
  ): Promise<void>;
  drop(name: ObjectName): void;
  close(): void;
}

export const DEFAULT_DATABASE = 'default';
