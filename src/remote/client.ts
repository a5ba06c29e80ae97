/** One session on a Spark Connect server. It keeps the process alive only while a request is under way. */
import { randomUUID } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import {
  Client as Channel,
  credentials,
  Metadata,
  type ChannelCredentials,
  type ClientReadableStream,
} from '@grpc/grpc-js';
import { canceled } from '../runtime/stopping.js';
import type { StructType } from '../types/data-type.js';
import { fail, JsqlError } from '../types/errors.js';
import type { Batch } from '../vectors/vector.js';
import type { Address } from './address.js';
import { readArrow } from './arrow/read.js';
import { fromGrpc } from './errors.js';
import { decode, encode, INTERRUPT_BY_OPERATION, pairs, SERVICE } from './protocol.js';
import type { ExecuteReply, Method, Reply, WireCommand, WirePlan, WireRelation, WireType } from './protocol.js';
import { typeFromWire } from './wire-type.js';

export type Signal = AbortSignal | undefined;

export interface Rows {
  readonly schema: StructType;
  readonly batches: AsyncGenerator<Batch, void>;
}

/** By default a gRPC server hangs up on a client that pings more often than every five minutes. */
const PING_MILLISECONDS = 310_000;
const SETTINGS_MILLISECONDS = 60_000;
const FAREWELL_MILLISECONDS = 5000;
/** A stream that ends sooner than this with nothing new did not end because it grew old. */
const SHORT_STREAM_MILLISECONDS = 1000;
const MAX_SHORT_STREAMS = 3;

function checkNotStopped(signal: Signal): void {
  if (signal?.reason instanceof JsqlError) throw signal.reason;
  if (signal?.aborted) throw canceled(signal);
}

/** Not `createSsl`, which drops Node's roots and NODE_EXTRA_CA_CERTS where GRPC_DEFAULT_SSL_ROOTS_FILE_PATH is set. */
function channelCredentials(useTls: boolean): ChannelCredentials {
  return useTls ? credentials.createFromSecureContext(createSecureContext()) : credentials.createInsecure();
}

export class Client {
  private readonly channel: Channel;
  private readonly headers = new Metadata();
  private readonly caller: object;
  /** The server's own id of the session. It refuses a request that names an earlier one. */
  private seen: string | undefined;
  private wasReached = false;
  private readonly farewells = new Set<Promise<unknown>>();
  private readonly streams = new Set<ClientReadableStream<ExecuteReply>>();

  constructor(
    private readonly address: Address,
    systemUser: string | undefined,
  ) {
    const { endpoint, useTls, token, headers, maxMessageBytes } = address;
    // Without the scheme, a host named `unix` would be taken for a socket file.
    this.channel = new Channel(`dns:${endpoint}`, channelCredentials(useTls), {
      'grpc.max_receive_message_length': maxMessageBytes,
      'grpc.max_send_message_length': maxMessageBytes,
      'grpc.keepalive_time_ms': PING_MILLISECONDS,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.service_config_disable_resolution': 1,
    });
    for (const [key, value] of headers) this.headers.set(key, key.endsWith('-bin') ? Buffer.from(value) : value);
    if (token !== undefined) this.headers.set('authorization', `Bearer ${token}`);
    this.caller = {
      session: address.sessionId ?? randomUUID(),
      user: { id: address.userId ?? systemUser },
      client: address.userAgent ?? 'jsql',
    };
  }

  async set(settings: Iterable<readonly [string, string]>, signal: Signal): Promise<void> {
    await this.call(
      'Config',
      { change: { set: { pairs: pairs(settings) } } },
      'ConfigReply',
      signal,
      SETTINGS_MILLISECONDS,
    );
  }

  async unset(keys: readonly string[], signal: Signal): Promise<void> {
    await this.call('Config', { change: { unset: { keys } } }, 'ConfigReply', signal, SETTINGS_MILLISECONDS);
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
    for (const stream of this.streams) stream.cancel();
    await Promise.all(this.farewells);
    if (this.wasReached && this.address.sessionId === undefined) await this.farewell('ReleaseSession', {});
    this.channel.close();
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
      const batches = readArrow(chunks.length === 1 ? arrow : Buffer.concat(chunks), schema);
      if (batches.reduce((sum, { length }) => sum + length, 0) !== count) this.incomplete('lacks rows');
      [chunks, total] = [[], total + count];
      yield* batches.filter(({ length }) => length > 0);
    }
    if (!schema || chunks.length > 0) this.incomplete('ended early');
  }

  private incomplete(how: string): never {
    return fail(
      'CLUSTER_UNAVAILABLE',
      `The result from Spark at ${this.address.endpoint} ${how}, so it is incomplete.`,
    );
  }

  /**
   * The server ends a stream after some minutes or bytes, and the client takes up the operation where it was. Only a
   * reply that says `complete` ends the result.
   */
  private async *replies(plan: WirePlan, signal: Signal): AsyncGenerator<ExecuteReply, void> {
    checkNotStopped(signal);
    const operation = randomUUID();
    const options = [{ reattachable: { on: true } }, { chunked: { on: true } }];
    let stream = this.stream('ExecutePlan', { operation, plan, options });
    let after: string | undefined;
    let isComplete = false;
    let hasEnded = false;
    const end = (): void => {
      if (hasEnded) return;
      hasEnded = true;
      const release = (): Promise<unknown> => this.farewell('ReleaseExecute', { operation, all: {} });
      const done = isComplete
        ? release()
        : this.farewell('Interrupt', { operation, by: INTERRUPT_BY_OPERATION }).then(release);
      this.farewells.add(done);
      void done.then(() => this.farewells.delete(done));
      stream.cancel();
    };
    signal?.addEventListener('abort', end);
    try {
      for (let short = 0; short < MAX_SHORT_STREAMS;) {
        const [before, started] = [after, Date.now()];
        for await (const reply of stream as AsyncIterable<ExecuteReply>) {
          checkNotStopped(signal);
          this.note(reply);
          after = reply.id;
          isComplete ||= reply.complete !== undefined;
          yield reply;
        }
        if (isComplete) return;
        checkNotStopped(signal);
        short = after === before && Date.now() - started < SHORT_STREAM_MILLISECONDS ? short + 1 : 0;
        stream = this.stream('ReattachExecute', { operation, after });
      }
      this.incomplete('ended early');
    } catch (error) {
      checkNotStopped(signal);
      throw fromGrpc(error, this.address, this.wasReached);
    } finally {
      signal?.removeEventListener('abort', end);
      end();
    }
  }

  private stream(method: Method, request: object): ClientReadableStream<ExecuteReply> {
    const read = (bytes: Buffer): ExecuteReply => decode('ExecutePlanReply', bytes);
    const stream = this.channel.makeServerStreamRequest(
      SERVICE + method,
      this.writer(method),
      read,
      request,
      this.headers,
    );
    this.streams.add(stream);
    // Cancelling raises an error, also when nobody reads any more.
    return stream.on('error', () => {}).on('status', () => this.streams.delete(stream));
  }

  private call<T extends Reply>(
    method: Method,
    request: object,
    replyName: string,
    signal: Signal,
    milliseconds = Infinity,
  ): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      checkNotStopped(signal);
      const cancel = (): void => call.cancel();
      const call = this.channel.makeUnaryRequest(
        SERVICE + method,
        this.writer(method),
        (bytes) => decode<T>(replyName, bytes),
        request,
        this.headers,
        { deadline: Date.now() + milliseconds },
        (error, reply) => {
          signal?.removeEventListener('abort', cancel);
          if (reply) resolve(this.note(reply));
          else reject(error);
        },
      );
      signal?.addEventListener('abort', cancel);
    }).catch((error: unknown) => {
      checkNotStopped(signal);
      throw fromGrpc(error, this.address, this.wasReached);
    });
  }

  /** Frees something on the server. If that fails, the server frees it when it has lain unused for a while. */
  private farewell(method: Method, request: object): Promise<unknown> {
    return this.call(method, request, 'Empty', undefined, FAREWELL_MILLISECONDS).catch(() => {});
  }

  private writer(method: Method): (request: object) => Buffer {
    return (request) => encode(method, { ...this.caller, seen: this.seen, ...request });
  }

  private note<T extends Reply>(reply: T): T {
    this.wasReached = true;
    this.seen ??= reply.instance;
    return reply;
  }
}
