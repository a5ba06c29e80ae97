/**
 * What the host, the thread that made the session, and a worker ask of each other. The host keeps all of a session's
 * state. A worker holds only copies, so it can be terminated at any moment.
 */
import type { Name, Query } from '../parser/ast.js';
import type { OptionList, StatementOf } from '../parser/statement.js';
import type { ScanRequest, Table, TableStatistics } from '../planner/table.js';
import type { RunOptions, RunSurroundings } from '../runtime/run-context.js';
import type { SentError } from '../runtime/threads/messages.js';
import type { SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Warning } from '../types/warning.js';
import type { PackedSyntax } from './syntax.js';

/** A call of one of the methods of `Names`. */
export type Lookup =
  | readonly ['relation', Name]
  | readonly ['source', number]
  | readonly ['files', readonly string[], OptionList, string | undefined]
  | readonly ['sqlFunction', string]
  | readonly ['parameter', string | number]
  | readonly ['list', StatementOf<'show' | 'describeFunction'>]
  | readonly ['database' | 'relationNames'];

/** A scope is the number of one `Names` of the host. The query's own is 0. */
export type ScopedLookup = readonly [scope: number, lookup: Lookup];

export function lookupKey(lookup: ScopedLookup): string {
  return JSON.stringify(lookup, (key, value: unknown) => (key === 'at' ? undefined : value));
}

export interface Answers {
  /** It comes first, so that the trees below are cloned as references into it. */
  readonly syntax: PackedSyntax;
  /** By `lookupKey`. */
  readonly outcomes: ReadonlyMap<string, { readonly value?: unknown; readonly error?: SentError }>;
}

/** Files or a database, which a worker reads by itself. */
export interface TableOrigin {
  readonly spec: SourceSpec;
  readonly settings: Settings;
}

export interface SentTable {
  readonly id: number;
  readonly label: string;
  readonly origin?: TableOrigin;
}

export type SentEntry = { readonly qualifier: Name } & (
  | { readonly kind: 'table'; readonly table: SentTable }
  | { readonly kind: 'view'; readonly query: Query; readonly columns?: readonly string[]; readonly scope?: number }
);

/** One version of a table that only the host can read. */
export interface TableVersion extends Pick<Table, 'isInferred' | 'isInternal' | 'hiddenColumns'> {
  readonly id: number;
  readonly schema: StructType;
  /** Whether its rows are in memory and never change, so that a worker may keep them. */
  readonly isFixed: boolean;
  readonly statistics?: TableStatistics;
  readonly bytes?: number;
}

export type Task =
  | { readonly kind: 'run' }
  | { readonly kind: 'schema'; readonly mayGuess: boolean }
  | { readonly kind: 'explain'; readonly mode: StatementOf<'explain'>['mode'] };

/** Its answer is a `Head`, and then packed batches. */
export interface Job {
  readonly kind: 'job';
  readonly id: number;
  readonly task: Task;
  readonly answers: Answers;
  readonly query: Query;
  readonly surroundings: Pick<RunSurroundings, 'settings' | 'limits' | 'currentDatabase'>;
  readonly options: Pick<RunOptions, 'encoding' | 'blocks' | 'partitionBy'>;
  readonly wantsProgress: boolean;
}

export interface Head {
  readonly schema: StructType;
}

export type ToWorker =
  | Job
  /** Its answer ends once the worker has loaded. */
  | { readonly kind: 'start' }
  | { readonly kind: 'forget'; readonly tables: readonly number[] };

export type HostRequest =
  | { readonly kind: 'lookUp'; readonly lookups: readonly ScopedLookup[] }
  | { readonly kind: 'open'; readonly table: number }
  | { readonly kind: 'scan'; readonly table: number; readonly scan: ScanRequest }
  | { readonly kind: 'warn'; readonly warning: Warning }
  | { readonly kind: 'progress'; readonly done: number; readonly total: number };

export type ToHost = HostRequest & { readonly job: number };
