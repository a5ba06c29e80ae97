/** A Spark Connect server on loopback that answers as a test tells it to. */
import * as grpc from '@grpc/grpc-js';
import { writeArrow } from '../../src/formats/arrow/write.js';
import {
  decode,
  encode,
  SERVICE,
  type ExecuteReply,
  type Method,
  type Pair,
  type WireCommand,
  type WireRelation,
} from '../../src/remote/protocol.js';
import { typeToWire } from '../../src/remote/wire-type.js';
import { field, INT, structType, type StructType } from '../../src/types/data-type.js';
import { fromRows } from '../../src/vectors/build.js';

export interface Request {
  readonly method: Method;
  readonly headers: Record<string, unknown>;
  readonly session: string;
  readonly user: { id: string };
  readonly operation?: string;
  readonly after?: string;
  readonly plan?: { query?: Extract<WireRelation, { sql: unknown }>; command?: WireCommand };
  readonly change?: { set?: { pairs: Pair[] }; get?: { keys: string[] }; unset?: { keys: string[] } };
}

export type Stream = grpc.ServerWritableStream<object, ExecuteReply>;

export const NUMBERS = structType([field('n', INT)]);
export const SCHEMA: ExecuteReply = { id: 'schema', schema: typeToWire(NUMBERS) };
export const COMPLETE: ExecuteReply = { id: 'complete', complete: {} };

export function numbers(offset: number, ...values: number[]): ExecuteReply & { rows: { arrow: Uint8Array } } {
  const arrow = writeArrow(NUMBERS, [
    fromRows(
      [INT],
      values.map((value) => [value]),
    ),
  ]);
  return { id: `rows${offset}`, rows: { count: values.length, offset, arrow } };
}

export function send(stream: Stream, ...replies: ExecuteReply[]): void {
  for (const reply of replies) stream.write(reply);
  stream.end();
}

export function sparkFailure(errorClass: string, details: string): Partial<grpc.ServiceError> {
  const value = encode('ErrorInfo', { facts: [{ key: 'errorClass', value: errorClass }] });
  const metadata = new grpc.Metadata();
  metadata.set(
    'grpc-status-details-bin',
    encode('Status', { details: [{ type: 'type.googleapis.com/google.rpc.ErrorInfo', value }] }),
  );
  return { code: grpc.status.INTERNAL, details, metadata };
}

export class MockServer {
  readonly requests: Request[] = [];
  /** What every table and query has. */
  schema: StructType = NUMBERS;
  /** Answers a query, and each attempt to take it up again. */
  onQuery = (stream: Stream, _request: Request): void => send(stream, SCHEMA, numbers(0, 1), COMPLETE);
  /** Answers a request about settings with values, or throws a `sparkFailure`. */
  onConfig = (_request: Request): Pair[] => [];
  port = 0;
  private readonly server = new grpc.Server();

  async start(credentials = grpc.ServerCredentials.createInsecure()): Promise<this> {
    for (const method of ['ExecutePlan', 'ReattachExecute'] as const) {
      this.register(method, 'ExecutePlanReply', 'serverStream', (stream: Stream) => {
        const request = this.note(method, stream);
        if (request.plan?.command) send(stream, COMPLETE);
        else this.onQuery(stream, request);
      });
    }
    for (const method of ['AnalyzePlan', 'Config', 'Interrupt', 'ReleaseExecute', 'ReleaseSession'] as const) {
      this.register(
        method,
        method === 'AnalyzePlan' ? 'AnalyzePlanReply' : 'ConfigReply',
        'unary',
        (call: Stream, reply: grpc.sendUnaryData<object>) => {
          const request = this.note(method, call);
          try {
            const pairs = method === 'Config' ? this.onConfig(request) : [];
            reply(null, { pairs, schema: { type: typeToWire(this.schema) } });
          } catch (failure) {
            reply(failure as grpc.ServiceError);
          }
        },
      );
    }
    this.port = await new Promise((resolve, reject) =>
      this.server.bindAsync('127.0.0.1:0', credentials, (error, port) => (error ? reject(error) : resolve(port))),
    );
    return this;
  }

  get url(): string {
    return `sc://127.0.0.1:${this.port}`;
  }

  of(method: Method): Request[] {
    return this.requests.filter((request) => request.method === method);
  }

  /** The SQL of the queries that were run. */
  get queries(): string[] {
    return this.requests.flatMap(({ plan }) => plan?.query?.sql.text ?? []);
  }

  stop(): void {
    this.server.forceShutdown();
  }

  private register(method: Method, reply: string, type: string, handler: unknown): void {
    this.server.register(
      SERVICE + method,
      handler as grpc.UntypedHandleCall,
      (message: object) => encode(reply, message),
      (bytes) => decode(method, bytes),
      type,
    );
  }

  private note(method: Method, { request, metadata }: Stream): Request {
    const noted = { ...request, method, headers: metadata.getMap() } as Request;
    this.requests.push(noted);
    return noted;
  }
}
