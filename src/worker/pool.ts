/** The workers that all sessions share. Each runs one query at a time, so terminating it harms no other. */
import { canceled } from '../runtime/stopping.js';
import type { Platform, QueryWorker } from '../session/platform.js';
import { JsqlError, unsupported } from '../types/errors.js';
import { Channel, type Respond } from './channel.js';
import type { ToHost, ToWorker } from './protocol.js';

const [LEAST_WORKERS, MOST_WORKERS] = [4, 16];
/** Paused workers, which wait for a slow reader or a silent stream, do not count as busy. With them, there may be this many times more. */
const PAUSED_FACTOR = 4;
/** While queries wait, the workers are checked this often. */
const CHECK_MILLISECONDS = 50;
/** After so many checks in a row, a paused worker gives up its place; after the larger number, it counts as stuck. */
const [PAUSED_CHECKS, STUCK_CHECKS] = [3, 200];
const IDLE_MILLISECONDS = 30_000;

export interface Worker {
  readonly thread: QueryWorker;
  readonly channel: Channel<ToWorker, ToHost>;
  state: 'starting' | 'free' | 'busy';
  /** The number of the session that has it, or had it last. */
  session?: number;
  isPaused?: () => boolean;
  /** At how many checks in a row it was paused. */
  pauses: number;
  cancelRetirement?: () => void;
}

interface Waiter {
  readonly session: number;
  resolve(worker: Worker): void;
  reject(error: Error): void;
}

function failure(cause: Error, hasStarted: boolean): JsqlError {
  return hasStarted
    ? new JsqlError('RESOURCE_LIMIT_EXCEEDED', `The query's worker thread failed: ${cause.message}`, {
        cause,
        limit: 'memory',
      })
    : new JsqlError('UNSUPPORTED_FEATURE', `No thread can start for \`worker: true\`: ${cause.message}`, { cause });
}

export class Pool {
  private readonly workers = new Set<Worker>();
  /** The waiting queries of each session. The session that was served last comes last. */
  private readonly waiting = new Map<number, Waiter[]>();
  private readonly size: number;
  private isCheckDue = false;

  constructor(
    private readonly platform: Platform,
    private readonly respond: Respond<ToHost>,
  ) {
    this.size = Math.min(Math.max(platform.cores, LEAST_WORKERS), MOST_WORKERS);
  }

  /** Waits for a worker, which the caller must release or terminate. */
  acquire(session: number, signal: AbortSignal): Promise<Worker> {
    if (!this.platform.startWorker) unsupported('`worker: true`, on this platform,');
    return new Promise((resolve, reject) => {
      if (signal.aborted) return reject(canceled(signal));
      const waiter = { session, resolve, reject };
      this.waiting.set(session, (this.waiting.get(session) ?? []).concat(waiter));
      signal.addEventListener('abort', () => this.leave(waiter) && reject(canceled(signal)));
      this.dispatch();
    });
  }

  release(worker: Worker): void {
    if (!this.workers.has(worker)) return;
    Object.assign(worker, { state: 'free', isPaused: undefined, pauses: 0 });
    worker.cancelRetirement = this.platform.after(IDLE_MILLISECONDS, () => this.terminate(worker));
    this.dispatch();
  }

  terminate(worker: Worker, error: Error = canceled()): void {
    if (!this.workers.delete(worker)) return;
    worker.cancelRetirement?.();
    worker.thread.terminate();
    worker.channel.close(error);
    this.dispatch();
  }

  forget(tables: readonly number[]): void {
    for (const { channel } of this.workers) channel.ask({ kind: 'forget', tables });
  }

  private leave(waiter: Waiter): boolean {
    const queue = this.waiting.get(waiter.session) ?? [];
    const place = queue.indexOf(waiter);
    if (place >= 0) queue.splice(place, 1);
    if (queue.length === 0) this.waiting.delete(waiter.session);
    return place >= 0;
  }

  /** Sessions take turns, and none gets more than half of the workers. */
  private dispatch(): void {
    const inState = (state: Worker['state']): Worker[] => [...this.workers].filter((each) => each.state === state);
    const busy = inState('busy').filter(({ pauses }) => pauses < PAUSED_CHECKS);
    let starting = inState('starting').length;
    let room = this.size - busy.length;
    // A session that is served moves to the end of the map, where this loop meets it again.
    for (const [session, queue] of this.waiting) {
      if (room <= 0) break;
      if (busy.filter((each) => each.session === session).length >= this.size >> 1) continue;
      room--;
      const free = inState('free');
      // The session's last worker has its tables.
      const worker = free.find((each) => each.session === session) ?? free.at(0);
      if (!worker) {
        if (starting-- <= 0 && this.workers.size < this.size * PAUSED_FACTOR) this.start(queue[0]);
        continue;
      }
      worker.cancelRetirement?.();
      busy.push(Object.assign(worker, { state: 'busy', session }));
      queue.shift()?.resolve(worker);
      this.waiting.delete(session);
      if (queue.length > 0) this.waiting.set(session, queue);
    }
    if (this.waiting.size === 0 || this.isCheckDue) return;
    this.isCheckDue = true;
    this.platform.after(CHECK_MILLISECONDS, () => this.check());
  }

  /** Without this, a loop over one result that runs other queries could wait for its own worker. */
  private check(): void {
    this.isCheckDue = false;
    for (const worker of this.workers) worker.pauses = worker.isPaused?.() ? worker.pauses + 1 : 0;
    if ([...this.workers].filter(({ pauses }) => pauses >= STUCK_CHECKS).length >= this.size * PAUSED_FACTOR) {
      const reason = `All ${this.workers.size} worker threads wait for a result to be read, or for a stream.`;
      const hint = 'Read each stream to its end, or leave its loop.';
      for (const waiter of [...this.waiting.values()].flat())
        if (this.leave(waiter)) waiter.reject(new JsqlError('RESOURCE_LIMIT_EXCEEDED', reason, { hint }));
    }
    this.dispatch();
  }

  /** If the thread cannot start, the query that it was meant for fails. */
  private start(waiter: Waiter): void {
    const refuse = (cause: Error): void => void (this.leave(waiter) && waiter.reject(failure(cause, false)));
    const channel = new Channel<ToWorker, ToHost>((...args) => worker.thread.post(...args), this.respond);
    const onError = (cause: Error): void => {
      if (worker.state === 'starting') refuse(cause);
      this.terminate(worker, failure(cause, true));
    };
    let thread: QueryWorker;
    try {
      thread = this.platform.startWorker?.({
        onMessage: (message) => channel.receive(message),
        onError,
      }) as QueryWorker;
    } catch (cause) {
      return refuse(cause as Error);
    }
    const worker: Worker = { thread, channel, state: 'starting', pauses: 0 };
    this.workers.add(worker);
    channel.ask({ kind: 'start' }).onEnd = () => this.release(worker);
  }
}
