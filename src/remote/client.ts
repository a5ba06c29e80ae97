/** One session on a Spark Connect server. */
import { randomUUID } from 'node:crypto';
import { canceled } from '../runtime/stopping.js';
import type { StructType } from '../types/data-type.js';
import { fail, JsqlError } from '../types/errors.js';
import type { Batch } from '../vectors/vector.js';
import { readArrow } from '../formats/arrow/read.js';
import { fromGrpc } from './errors.js';
import { Operation } from './operation.js';
import { INTERRUPT_BY_OPERATION, pairs, type Pair } from './protocol.js';
import type { ExecuteReply, Method, Reply, WireCommand, WirePlan, WireRelation, WireType } from './protocol.js';
import { Retries } from './retries.js';
import type { Transport } from './transport.js';
import { typeFromWire } from './wire-type.js';

export type Signal = AbortSignal | undefined;

export interface Rows {
  readonly schema: StructType;
  readonly batches: AsyncGenerator<Batch, void>;
}

const SETTINGS_MILLISECONDS = 60_000;
const FAREWELL_MILLISECONDS = 5000;

function checkNotStopped(signal: Signal): void {
  if (signal?.reason instanceof JsqlError) throw signal.reason;
  if (signal?.aborted) throw canceled(signal);
}

export class Client {
  private readonly caller: object;
  /** The server's own id of the session. It refuses a request that names an earlier one. */
  private seen: string | undefined;
  private readonly farewells = new Set<Promise<unknown>>();

  constructor(
    private readonly transport: Transport,
    systemUser: string | undefined,
  ) {
    const { address } = transport;
    this.caller = {
      session: address.sessionId ?? randomUUID(),
      user: { id: address.userId ?? systemUser },
      client: address.userAgent ?? 'jsql',
    };
  }

  async set(settings: Iterable<readonly [string, string]>, signal: Signal): Promise<void> {
    await this.configure({ set: { pairs: pairs(settings) } }, signal);
  }

  async get(key: string, signal: Signal): Promise<string | undefined> {
    return (await this.configure({ get: { keys: [key] } }, signal)).pairs?.[0].value;
  }

  async unset(keys: readonly string[], signal: Signal): Promise<void> {
    await this.configure({ unset: { keys } }, signal);
  }

  async schema(query: WireRelation, signal: Signal): Promise<StructType> {
    const request = { schemaOf: { plan: { query } } };
    const reply = await this.call<Reply & { schema: { type: WireType } }>(
      'AnalyzePlan',
      request,
      'AnalyzePlanReply',
      signal,
    );
    return typeFromWire(reply.schema.type) as StructType;
  }

  async command(command: WireCommand, signal: Signal): Promise<void> {
    for await (const _ of this.replies({ command }, signal));
  }

  async query(query: WireRelation, signal: Signal): Promise<Rows> {
    // Taking the schema starts the generator, so that its `return` always ends the operation.
    const parts = this.schemaThenBatches(query, signal);
    const schema = (await parts.next()).value as StructType;
    return { schema, batches: parts as AsyncGenerator<Batch, void> };
  }

  /** A session that the address names is left for those who share it. */
  async close(): Promise<void> {
    const { wasReached, address } = this.transport;
    await Promise.all(this.farewells);
    if (wasReached && address.sessionId === undefined) await this.farewell('ReleaseSession', {});
  }

  private configure(change: object, signal: Signal): Promise<Reply & { pairs?: Pair[] }> {
    return this.call('Config', { change }, 'ConfigReply', signal, SETTINGS_MILLISECONDS);
  }

  private async *schemaThenBatches(query: WireRelation, signal: Signal): AsyncGenerator<StructType | Batch, void> {
    let schema: StructType | undefined;
    let chunks: Uint8Array[] = [];
    let total = 0;
    for await (const reply of this.replies({ query }, signal)) {
      if (reply.schema && !schema) yield (schema = typeFromWire(reply.schema) as StructType);
      if (!reply.rows) continue;
      const { count = 0, offset = total, chunk = 0, chunks: wanted = 1, arrow = new Uint8Array() } = reply.rows;
      if (!schema || offset !== total || chunk !== chunks.length) this.incomplete('came out of order');
      if (chunks.push(arrow) < wanted) continue;
      const batches = readRows(chunks.length === 1 ? arrow : Buffer.concat(chunks), schema);
      if (batches.reduce((sum, { length }) => sum + length, 0) !== count) this.incomplete('lacks rows');
      [chunks, total] = [[], total + count];
      yield* batches.filter(({ length }) => length > 0);
    }
    if (!schema || chunks.length > 0) this.incomplete('ended early');
  }

  private incomplete(how: string): never {
    return fail(
      'CLUSTER_UNAVAILABLE',
      `The result from Spark at ${this.transport.address.endpoint} ${how}, so it is incomplete.`,
    );
  }

  /** Runs the plan as one operation, and frees it on the server however the reading ends. */
  private async *replies(plan: WirePlan, signal: Signal): AsyncGenerator<ExecuteReply, void> {
    checkNotStopped(signal);
    const operation = new Operation(plan, this.transport, (request) => this.withCaller(request), signal);
    let hasEnded = false;
    const end = (): void => {
      if (hasEnded) return;
      hasEnded = true;
      const release = (): Promise<unknown> => this.farewell('ReleaseExecute', { operation: operation.id, all: {} });
      const done = operation.isComplete
        ? release()
        : this.farewell('Interrupt', { operation: operation.id, by: INTERRUPT_BY_OPERATION }).then(release);
      this.farewells.add(done);
      void done.then(() => this.farewells.delete(done));
      operation.cancel();
    };
    signal?.addEventListener('abort', end);
    try {
      for await (const reply of operation.replies()) {
        checkNotStopped(signal);
        yield this.note(reply);
      }
      if (!operation.isComplete) this.incomplete('ended early');
    } catch (error) {
      checkNotStopped(signal);
      throw fromGrpc(error, this.transport);
    } finally {
      signal?.removeEventListener('abort', end);
      end();
    }
  }

  /** The request must be one that does no harm if it arrives twice. */
  private async call<T extends Reply>(
    method: Method,
    request: object,
    replyName: string,
    signal: Signal,
    milliseconds = Infinity,
  ): Promise<T> {
    const { transport } = this;
    checkNotStopped(signal);
    for (const retries = new Retries(transport, signal); ;) {
      try {
        return this.note(await transport.call<T>(method, this.withCaller(request), replyName, milliseconds, signal));
      } catch (error) {
        if (await retries.wait(error)) continue;
        checkNotStopped(signal);
        throw fromGrpc(error, transport);
      }
    }
  }

  /** Frees something on the server. If that fails, the server frees it when it has lain unused for a while. */
  private farewell(method: Method, request: object): Promise<unknown> {
    return this.transport.call(method, this.withCaller(request), 'Empty', FAREWELL_MILLISECONDS).catch(() => {});
  }

  private withCaller(request: object): object {
    return { ...this.caller, seen: this.seen, ...request };
  }

  private note<T extends Reply>(reply: T): T {
    this.transport.wasReached = true;
    this.seen ??= reply.instance;
    return reply;
  }
}

function readRows(arrow: Uint8Array, schema: StructType): Batch[] {
  try {
    return readArrow(arrow, schema);
  } catch (cause) {
    return fail('CLUSTER_ERROR', `The rows that Spark sent cannot be read: ${(cause as Error).message}`, { cause });
  }
}
