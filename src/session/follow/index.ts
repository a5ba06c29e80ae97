/** Runs a query over a table that keeps growing. */
import { runContext, type RunContext } from '../../runtime/run-context.js';
import { openFollowed } from '../../sources/follow/open.js';
import type { StructType } from '../../types/data-type.js';
import { fail, toJsqlError, unsupported } from '../../types/errors.js';
import type { Warning } from '../../types/warning.js';
import { sliceBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import type { Engine } from '../engine.js';
import type { BoundQuery } from '../planner.js';
import { forbid } from '../sandbox-names.js';
import { Changes } from './changes.js';
import { Follower } from './follower.js';
import { findFollowed } from './planner.js';
import type { FollowedQuery } from './query.js';

export interface FollowOptions {
  /** The milliseconds between two looks at the table. */
  readonly interval?: number;
  /** Ends the updates, without an error. */
  readonly signal?: AbortSignal;
  /** In place of the session's. */
  readonly onWarning?: (warning: Warning) => void;
}

export interface Update {
  /** It may widen from one update to the next. */
  readonly schema: StructType;
  /** The rows that are new, or have changed. */
  readonly changed: readonly Batch[];
  /** For a query with an aggregate: all of its result. */
  readonly whole?: readonly Batch[];
}

export async function* follow(engine: Engine, query: BoundQuery, options: FollowOptions): AsyncGenerator<Update, void> {
  const { interval = 1000, signal, onWarning = engine.options.onWarning } = options;
  if (engine.limits.sandboxed) forbid('Following');
  if (engine.options.worker)
    unsupported('Following, under `worker: true`,', { hint: 'Follow in a session without it.' });
  if (engine.options.remote !== undefined)
    unsupported('Following on a cluster', { hint: 'Use Structured Streaming there.' });
  await engine.idle();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const resource = engine.own({ dispose: async () => stop() });
  signal?.addEventListener('abort', stop);
  let follower: Follower | undefined;
  try {
    if (signal?.aborted) return;
    const context = runContext({ ...engine.context({}).surroundings, onWarning }, { signal: stopper.signal });
    const table = await findFollowed(query, context);
    follower = new Follower(query, table, await openFollowed(table, context), context);
    yield* updatesOf(follower, interval, context);
  } catch (error) {
    if (!stopper.signal.aborted) throw toJsqlError(error);
    if (!signal?.aborted) fail('SESSION_CLOSED', 'The session was closed while a query was followed.');
  } finally {
    signal?.removeEventListener('abort', stop);
    engine.disown(resource);
    await follower?.close();
  }
}

async function* updatesOf(follower: Follower, interval: number, context: RunContext): AsyncGenerator<Update, void> {
  const changes = new Changes();
  let count = 0;
  for (;;) {
    context.checkTime();
    const due = Date.now() + interval;
    for await (const batch of follower.poll(due)) {
      const { schema, range: { start, end } = { start: 0, end: Infinity } } = follower.query as FollowedQuery;
      const [from, to] = [Math.max(start - count, 0), Math.min(end - count, batch.length)];
      if (from < to) yield { schema, changed: [sliceBatch(batch, from, to)] };
      if ((count += batch.length) >= end) return;
      context.checkTime();
    }
    const whole = await follower.newResult();
    const changed = whole && changes.of(whole);
    if (changed) yield { schema: (follower.query as FollowedQuery).schema, changed, whole };
    if (follower.hasEnded) return;
    await sleepUntil(due, context);
  }
}

async function sleepUntil(due: number, context: RunContext): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const slept = new Promise((resolve) => (timer = setTimeout(resolve, Math.max(due - Date.now(), 0))));
  await context.wait(slept).finally(() => clearTimeout(timer));
}
