/** The host's side of one query: it sends the query, serves the worker's requests, and stops it when it must. */
import type { Table } from '../planner/table.js';
import type { RunContext, RunOptions } from '../runtime/run-context.js';
import { canceled, MAX_DELAY, outOfTime, untilAborted } from '../runtime/stopping.js';
import type { Result } from '../session/backend.js';
import type { Engine } from '../session/engine.js';
import type { BoundQuery } from '../session/planner.js';
import type { Platform } from '../session/platform.js';
import { JsqlError, toJsqlError } from '../types/errors.js';
import { unpackBatch } from '../vectors/pack.js';
import type { Reply } from './channel.js';
import { HostNames } from './host-names.js';
import { HostTables, TableIds } from './host-tables.js';
import { Lease } from './lease.js';
import { Pool } from './pool.js';
import type { Head, HostRequest, TableOrigin, Task } from './protocol.js';

/** Only a closing session leaves a reader behind to see it. It is made once, since a stack trace is slow to make. */
const ENDED = new JsqlError('SESSION_CLOSED', 'The session was closed before the result was read to its end.');

const pools = new WeakMap<Platform, Pool>();
const jobs = new Map<number, HostJob>();
/** A table of the host may run a query of its own, as a cache does. It passes on its signal, which tells whose it is. */
const owners = new WeakMap<AbortSignal, Lease>();
let [nextJob, nextSession] = [0, 0];

async function* nothing(): AsyncGenerator<never, void> {}

/** What the queries of one session share. */
export class WorkerClient {
  readonly id = nextSession++;
  readonly pool: Pool;
  readonly tableIds = new TableIds((ids) => this.pool.forget(ids));

  constructor(
    readonly engine: Engine,
    readonly origins: WeakMap<Table, TableOrigin>,
  ) {
    const { platform } = engine;
    this.pool = pools.get(platform) ?? new Pool(platform, respond);
    pools.set(platform, this.pool);
  }

  run(task: Task, query: BoundQuery, options: RunOptions): Promise<Result> {
    return new HostJob(this, query, options).start(task);
  }

  close(): void {
    this.tableIds.close();
  }
}

function respond(request: HostRequest & { job: number }): AsyncIterable<unknown> {
  return jobs.get(request.job)?.serve(request) ?? nothing();
}

class HostJob {
  private readonly id = nextJob++;
  private readonly context: RunContext;
  private readonly names: HostNames;
  private readonly tables: HostTables;
  /** Ends what the host does for the job. */
  private readonly stopper = new AbortController();
  private reply: Reply | undefined;
  private lease: Lease | undefined;
  /** How many requests of the worker are being served, and whether one has advanced since `isPaused` was called. */
  private serving = 0;
  private hasAdvanced = false;
  /** What a table of the host threw. The copy that comes back from the worker lacks its cause. */
  private hostError: JsqlError | undefined;

  constructor(
    private readonly client: WorkerClient,
    private readonly query: BoundQuery,
    private readonly options: RunOptions,
  ) {
    const { engine, tableIds, origins } = client;
    this.context = engine.context(options);
    this.tables = new HostTables(tableIds, origins, () => engine.context({ ...options, signal: this.stopper.signal }));
    this.names = new HostNames(query.names, (table) => this.tables.send(table));
  }

  async start(task: Task): Promise<Result> {
    const { signal, encoding } = this.options;
    try {
      signal?.addEventListener('abort', this.onAbort);
      await this.send(task);
      const { schema } = (await this.next<Head>()) as Head;
      return { schema, settings: this.context.settings, batches: this.batches(), encoding };
    } catch (error) {
      await this.dispose();
      throw error;
    }
  }

  async *serve(request: HostRequest): AsyncGenerator<unknown, void> {
    this.serving++;
    try {
      for await (const item of this.answer(request)) {
        this.hasAdvanced = true;
        yield item;
      }
    } catch (error) {
      throw (this.hostError = toJsqlError(error));
    } finally {
      this.serving--;
    }
  }

  /** The worker waits for the result's reader, or for a table of the host, such as a silent stream. */
  isPaused(): boolean {
    const isStalled = this.serving > 0 && !this.hasAdvanced;
    this.hasAdvanced = false;
    return isStalled || this.reply?.isFull === true;
  }

  /** Gives up the rest of the result. */
  async dispose(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.onAbort);
    this.stop(ENDED);
  }

  private readonly onAbort = (): void => this.stop(canceled(this.options.signal));

  private async *answer(request: HostRequest): AsyncGenerator<unknown, void> {
    switch (request.kind) {
      case 'lookUp':
        return yield await this.names.answer(request.lookups);
      case 'open':
        return yield await this.tables.open(request.table);
      case 'scan':
        return yield* this.tables.scan(request.table, request.scan);
      case 'warn':
        return this.context.warn(request.warning);
      case 'progress':
        return this.context.progress(request.done, request.total);
    }
  }

  private async send(task: Task): Promise<void> {
    const { client, context, id, stopper } = this;
    const { signal, encoding, blocks, partitionBy, onProgress } = this.options;
    const { settings, limits, currentDatabase, machine } = context.surroundings;
    context.checkTime();
    const described = await untilAborted(this.names.describe(this.query.query, context.checkTime), signal);
    const owner = signal && owners.get(signal);
    const lease = owner?.isWanted
      ? owner
      : new Lease(await machine.keepAlive(client.pool.acquire(client.id, stopper.signal)), client.pool, machine);
    (this.lease = lease).add(this);
    try {
      if (stopper.signal.aborted) throw stopper.signal.reason;
      const surroundings = { settings, limits, currentDatabase };
      const job = {
        id,
        task,
        ...described,
        surroundings,
        options: { encoding, blocks, partitionBy },
        wantsProgress: !!onProgress,
      };
      this.reply = lease.worker.channel.ask({ kind: 'job', ...job });
    } catch (error) {
      lease.remove(this);
      throw error;
    }
    this.watch(this.reply, lease);
  }

  private watch(reply: Reply, lease: Lease): void {
    const { engine } = this.client;
    const { milliseconds } = this.context.surroundings.limits;
    jobs.set(this.id, engine.own(this));
    owners.set(this.stopper.signal, lease);
    const onTimeout = (): void => this.stop(outOfTime(milliseconds));
    const cancelTimer = milliseconds < MAX_DELAY ? engine.platform.after(milliseconds, onTimeout) : undefined;
    reply.onEnd = () => {
      cancelTimer?.();
      this.stopper.abort(ENDED);
      jobs.delete(this.id);
      engine.disown(this);
      lease.remove(this);
    };
  }

  private stop(error: Error): void {
    this.reply?.stop(error);
    this.stopper.abort(error);
    this.lease?.abandon(this);
  }

  private async next<Item>(): Promise<Item | undefined> {
    const reply = this.reply as Reply;
    try {
      return await (reply.hasEnded ? reply.next<Item>() : this.client.engine.platform.keepAlive(reply.next<Item>()));
    } catch (error) {
      throw error instanceof JsqlError && error.reason === this.hostError?.reason ? this.hostError : error;
    }
  }

  private batches(): Result['batches'] {
    const batches = this.read();
    // A generator that has not started skips its `finally`, and one that waits for a batch puts `return` off.
    const close = batches.return.bind(batches);
    batches.return = async (value) => (await this.dispose(), close(value));
    return batches;
  }

  private async *read(): Result['batches'] {
    try {
      for (let packed; (packed = await this.next<Uint8Array>());) yield unpackBatch(packed);
    } finally {
      await this.dispose();
    }
  }
}
