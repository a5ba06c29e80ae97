/** The gRPC channel to a Spark Connect server. It keeps the process alive only while a request is under way. */
import { createSecureContext } from 'node:tls';
import {
  Client as Channel,
  credentials,
  Metadata,
  type ChannelCredentials,
  type ClientReadableStream,
} from '@grpc/grpc-js';
import type { Address } from './address.js';
import { decode, encode, SERVICE, type ExecuteReply, type Method } from './protocol.js';

/** By default a gRPC server hangs up on a client that pings more often than every five minutes. */
const PING_MILLISECONDS = 310_000;

/** Not `createSsl`, which drops Node's roots and NODE_EXTRA_CA_CERTS where GRPC_DEFAULT_SSL_ROOTS_FILE_PATH is set. */
function channelCredentials(useTls: boolean): ChannelCredentials {
  return useTls ? credentials.createFromSecureContext(createSecureContext()) : credentials.createInsecure();
}

export class Transport {
  /** Whether the server has ever answered. Until then a failure is more likely a wrong address than an outage. */
  wasReached = false;
  isClosed = false;
  private readonly channel: Channel;
  private readonly headers = new Metadata();
  private readonly streams = new Set<ClientReadableStream<ExecuteReply>>();

  constructor(readonly address: Address) {
    const { endpoint, isLoopback, useTls, token, headers, maxMessageBytes } = address;
    // Without the scheme, a host named `unix` would be taken for a socket file.
    this.channel = new Channel(`dns:${endpoint}`, channelCredentials(useTls), {
      'grpc.max_receive_message_length': maxMessageBytes,
      'grpc.max_send_message_length': maxMessageBytes,
      'grpc.keepalive_time_ms': PING_MILLISECONDS,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 2000,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.service_config_disable_resolution': 1,
      // A token for loopback is sent without TLS, so a proxy would be able to read it.
      'grpc.enable_http_proxy': isLoopback ? 0 : 1,
    });
    for (const [key, value] of headers) this.headers.set(key, key.endsWith('-bin') ? Buffer.from(value) : value);
    if (token !== undefined) this.headers.set('authorization', `Bearer ${token}`);
  }

  stream(method: Method, request: object): ClientReadableStream<ExecuteReply> {
    const stream = this.channel.makeServerStreamRequest(
      SERVICE + method,
      (message: object) => encode(method, message),
      (bytes) => decode<ExecuteReply>('ExecutePlanReply', bytes),
      request,
      this.headers,
    );
    this.streams.add(stream);
    // Cancelling raises an error, also when nobody reads any more.
    return stream.on('error', () => {}).on('status', () => this.streams.delete(stream));
  }

  call<T>(method: Method, request: object, replyName: string, milliseconds: number, signal?: AbortSignal): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const cancel = (): void => call.cancel();
      const call = this.channel.makeUnaryRequest(
        SERVICE + method,
        (message: object) => encode(method, message),
        (bytes) => decode<T>(replyName, bytes),
        request,
        this.headers,
        { deadline: Date.now() + milliseconds },
        (error, reply) => {
          signal?.removeEventListener('abort', cancel);
          if (reply) resolve(reply);
          else reject(error);
        },
      );
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Cancels the results that are being read, and closes the channel once `lastRequests` has run. */
  async close(lastRequests: () => Promise<void>): Promise<void> {
    this.isClosed = true;
    for (const stream of this.streams) stream.cancel();
    await lastRequests();
    this.channel.close();
  }
}
