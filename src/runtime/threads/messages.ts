/** What the calling thread and a worker say to each other. */
import type { SharedBuildSide } from '../../executor/join/shared.js';
import type { PhysicalPlan } from '../../planner/physical/plan.js';
import type { Condition } from '../../types/conditions.js';
import { JsqlError, toJsqlError, type Limit, type Span } from '../../types/errors.js';
import type { RunOptions, RunSurroundings } from '../run-context.js';
import type { RunResult, Work } from './fragment.js';
import type { Warning } from '../../types/warning.js';
import type { ExecutionContext } from '../../executor/context.js';

export interface Assignment {
  readonly work: Work;
  /** By the fragment's joins. */
  readonly buildSides: ReadonlyMap<PhysicalPlan, SharedBuildSide>;
  /** Those of the fragment's scan. */
  readonly keyFilters: ExecutionContext['keyFilters'];
  /** The buffer of the `MorselQueue`. */
  readonly queue: SharedArrayBuffer;
  /** One integer: the bytes that the worker has sent and the calling thread has not yet used. */
  readonly backlog: Int32Array;
  /** See `newRoom`. */
  readonly room: Int32Array;
  readonly surroundings: Pick<RunSurroundings, 'settings' | 'limits' | 'currentDatabase' | 'startedAt'>;
  readonly parameters: RunOptions['parameters'];
  readonly memoryBudget: number;
}

export interface SentError {
  readonly condition: string;
  readonly reason: string;
  readonly hint?: string;
  readonly at?: Span;
  readonly limit?: Limit;
}

export type Report =
  | { readonly kind: 'rows'; readonly first: number; readonly bytes: Uint8Array }
  | { readonly kind: 'end'; readonly first: number; readonly result: RunResult }
  | { readonly kind: 'error'; readonly first: number; readonly error: SentError }
  | { readonly kind: 'file'; readonly handle: number }
  | { readonly kind: 'warning'; readonly warning: Warning };

/** A thread waits while this many of its bytes wait for their turn. */
export const MAX_BACKLOG = 8 * 1024 * 1024;

export function packError(error: unknown): SentError {
  const { condition, reason, hint, at, limit } = toJsqlError(error);
  return { condition, reason, hint, at, limit };
}

export function unpackError(sent: SentError): Error {
  return new JsqlError(sent.condition as Condition, sent.reason, sent);
}
