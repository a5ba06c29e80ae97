/** What the main thread and a worker say to each other. */
import type { Join } from '../../planner/plan.js';
import type { Condition } from '../../types/conditions.js';
import { JsqlError, toJsqlError, type Span } from '../../types/errors.js';
import { WrongGuess } from '../../planner/table.js';
import type { Warning } from '../../types/warning.js';
import type { RunOptions, RunSurroundings } from '../run-context.js';
import type { Work } from './lane.js';

export interface Assignment {
  readonly work: Work;
  readonly heldRows: ReadonlyMap<Join, Uint8Array>;
  readonly claims: SharedArrayBuffer;
  /** One integer: the bytes that the worker has sent and the main thread has not yet used. */
  readonly backlog: SharedArrayBuffer;
  readonly surroundings: Pick<RunSurroundings, 'settings' | 'limits' | 'currentDatabase' | 'startedAt'>;
  readonly parameters: RunOptions['parameters'];
  readonly memoryBudget: number;
}

type SentError =
  'wrong guess' | { readonly condition: string; readonly reason: string; readonly hint?: string; readonly at?: Span };

export type Report =
  | { readonly kind: 'rows'; readonly first: number; readonly bytes: Uint8Array }
  | { readonly kind: 'end'; readonly first: number; readonly last: number; readonly outcome: unknown }
  | { readonly kind: 'error'; readonly first: number; readonly error: SentError }
  | { readonly kind: 'warning'; readonly warning: Warning }
  | { readonly kind: 'idle' };

/** A lane waits while this many of its bytes wait for their turn. */
export const MAX_BACKLOG = 8 * 1024 * 1024;

export function packError(error: unknown): SentError {
  if (error instanceof WrongGuess) return 'wrong guess';
  const { condition, reason, hint, at } = toJsqlError(error);
  return { condition, reason, hint, at };
}

export function unpackError(sent: SentError): Error {
  return sent === 'wrong guess' ? new WrongGuess() : new JsqlError(sent.condition as Condition, sent.reason, sent);
}
