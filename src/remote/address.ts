/** The connection string: `sc://host:port/;key=value;key=value`. Its errors never quote it, as it may hold a token. */
import { fail } from '../types/errors.js';

export interface Address {
  /** `host:port` */
  readonly endpoint: string;
  readonly isLoopback: boolean;
  readonly useTls: boolean;
  readonly token?: string;
  readonly userId?: string;
  readonly userAgent?: string;
  /** A session that others may share. */
  readonly sessionId?: string;
  readonly maxMessageBytes: number;
  /** How long a request is tried again after its connection has dropped. */
  readonly retrySeconds: number;
  /** Any other parameter is a header of each request. */
  readonly headers: ReadonlyMap<string, string>;
}

const DEFAULT_PORT = 15002;
const DEFAULT_MESSAGE_BYTES = 128 * 2 ** 20;
const DEFAULT_RETRY_SECONDS = 60;
const FORM = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(?:;([^]*))?)?$/i;
/** Anything but a strict IPv4 address, such as `127.0.0.256`, is looked up as a name and could be any machine. */
const LOOPBACK = /^(localhost|127(\.(25[0-5]|(2[0-4]|1\d|[1-9])?\d)){3}|\[::1\])$/i;

function invalid(reason: string): never {
  return fail('INVALID_CONNECT_URL', reason, {
    hint: 'The form is sc://HOST:PORT, or sc://HOST:PORT/;use_ssl=true;token=TOKEN. Quote it in a shell.',
  });
}

function readParameter(text: string): [string, string] {
  const [, key, value] = /^([\w.-]+)=([^]+)$/.exec(text) ?? invalid('Each parameter of the address must be KEY=VALUE.');
  try {
    const decoded = decodeURIComponent(value);
    if (key === 'user_id' || /^[ -~]+$/.test(decoded)) return [key, decoded];
  } catch {
    // Reported below.
  }
  return invalid('A parameter of the address has a bad % escape, or a character that is not printable ASCII.');
}

export function parseAddress(text: string): Address {
  const [, host, port = DEFAULT_PORT, rest = ''] = FORM.exec(text) ?? invalid('This is no address of a Spark cluster.');
  if (Number(port) < 1 || Number(port) > 65535) invalid('The port must be from 1 to 65535.');
  const headers = new Map(rest.split(';').filter(Boolean).map(readParameter));
  const take = (key: string, form?: RegExp, wanted?: string): string | undefined => {
    const value = headers.get(key);
    headers.delete(key);
    return value === undefined || !form || form.test(value) ? value : invalid(`\`${key}\` must be ${wanted}.`);
  };
  const token = take('token') ?? (process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined);
  if (token !== undefined && !/^[ -~]+$/.test(token)) invalid('The token must be printable ASCII.');
  const useSsl = take('use_ssl', /^(true|false)$/i, 'true or false')?.toLowerCase() === 'true';
  const isLoopback = LOOPBACK.test(host);
  return {
    endpoint: `${host}:${port}`,
    isLoopback,
    // A token leaves this machine only encrypted.
    useTls: useSsl || (token !== undefined && !isLoopback),
    token,
    userId: take('user_id'),
    userAgent: take('user_agent'),
    sessionId: take('session_id', /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, 'a UUID'),
    maxMessageBytes: Number(
      take('grpc_max_message_size', /^[1-9]\d{3,8}$/, 'a number of bytes, from 1000 up') ?? DEFAULT_MESSAGE_BYTES,
    ),
    retrySeconds: Number(take('retry_seconds', /^\d{1,6}$/, 'a whole number') ?? DEFAULT_RETRY_SECONDS),
    headers,
  };
}
