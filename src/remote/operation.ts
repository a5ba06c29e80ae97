/**
 * One run of a plan on the server. A stream ends after some minutes or bytes, or when its connection drops, and the
 * client reattaches after the last reply that it read. Only a reply that says `complete` ends the operation.
 */
import { randomUUID } from 'node:crypto';
import type { ClientReadableStream } from '@grpc/grpc-js';
import { fail, JsqlError } from '../types/errors.js';
import { fromGrpc } from './errors.js';
import type { ExecuteReply, WirePlan } from './protocol.js';
import { Retries } from './retries.js';
import type { Transport } from './transport.js';

const RUN_OPTIONS = [{ reattachable: { on: true } }, { chunked: { on: true } }];
/** A stream that ends sooner than this with nothing new did not end because it grew old. */
const SHORT_STREAM_MILLISECONDS = 1000;
const MAX_SHORT_STREAMS = 3;
/** A stream that lasted this long had a connection, even if the query gave no reply in that time. */
const HEALTHY_STREAM_MILLISECONDS = 30_000;

type StreamMethod = 'ExecutePlan' | 'ReattachExecute';

export class Operation {
  readonly id = randomUUID();
  isComplete = false;
  private stream: ClientReadableStream<ExecuteReply> | undefined;
  /** The id of the last reply. */
  private after: string | undefined;
  /** Whether the server may have started the plan. Until then, its refusal means that nothing has happened. */
  private mayHaveStarted = false;
  private readonly retries: Retries;

  constructor(
    private readonly plan: WirePlan,
    private readonly transport: Transport,
    private readonly withCaller: (request: object) => object,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.retries = new Retries(transport, signal);
  }

  /** Ends without `isComplete` if the server keeps closing streams that bring nothing. */
  async *replies(): AsyncGenerator<ExecuteReply, void> {
    let method: StreamMethod = 'ExecutePlan';
    for (let short = 0; !this.isComplete && short < MAX_SHORT_STREAMS && !this.signal?.aborted;) {
      const [before, started] = [this.after, Date.now()];
      try {
        yield* this.read(method);
        short = this.after === before && Date.now() - started < SHORT_STREAM_MILLISECONDS ? short + 1 : 0;
        method = 'ReattachExecute';
      } catch (error) {
        if (Date.now() - started >= HEALTHY_STREAM_MILLISECONDS) this.retries.reset();
        if (this.isComplete) return;
        if (await this.retries.wait(error)) [method, short] = ['ReattachExecute', 0];
        else [method, short] = [this.recover(error, method), short + 1];
      }
      this.mayHaveStarted = true;
    }
  }

  cancel(): void {
    this.stream?.cancel();
  }

  private async *read(method: StreamMethod): AsyncGenerator<ExecuteReply, void> {
    const request = method === 'ExecutePlan' ? { plan: this.plan, options: RUN_OPTIONS } : { after: this.after };
    this.stream = this.transport.stream(method, this.withCaller({ operation: this.id, ...request }));
    for await (const reply of this.stream as AsyncIterable<ExecuteReply>) {
      this.retries.reset();
      this.mayHaveStarted = true;
      this.after = reply.id;
      this.isComplete ||= reply.complete !== undefined;
      yield reply;
    }
  }

  /** After a failure that is not retried, gives the request that continues the operation, or throws. */
  private recover(cause: unknown, failed: StreamMethod): StreamMethod {
    const error = fromGrpc(cause, this.transport);
    if (!(error instanceof JsqlError) || !this.mayHaveStarted) throw error;
    if (this.after === undefined) {
      // The plan was lost with the connection. It cannot run twice, since the server takes each id only once.
      if (failed === 'ReattachExecute' && error.condition.endsWith('.OPERATION_NOT_FOUND')) return 'ExecutePlan';
      if (error.condition.endsWith('.OPERATION_ALREADY_EXISTS')) return 'ReattachExecute';
    }
    if (!/^INVALID_(CURSOR|HANDLE)\./.test(error.condition)) throw error;
    return fail(
      'CLUSTER_UNAVAILABLE',
      `Spark at ${this.transport.address.endpoint} can no longer continue the statement: ${error.reason}`,
      { hint: 'Any rows that came before this are only a part of the result, and a write may have taken effect.' },
    );
  }
}
