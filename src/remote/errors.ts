/** What gRPC and Spark report, as a `JsqlError`. */
import { status, type ServiceError } from '@grpc/grpc-js';
import type { Condition } from '../types/conditions.js';
import { JsqlError } from '../types/errors.js';
import { withoutControls } from '../types/quote.js';
import type { Address } from './address.js';
import { decode, type Pair } from './protocol.js';
import type { Transport } from './transport.js';

const SESSION_LOST = /^INVALID_HANDLE\.SESSION_(CLOSED|CHANGED|NOT_FOUND)$/;
/** These failures say nothing about what the request asked for. */
const NO_VERDICT = /^(QUERY_CANCELED|CLUSTER_UNAVAILABLE|CLUSTER_ACCESS_DENIED|RESOURCE_LIMIT_EXCEEDED)/;

function isFromGrpc(error: unknown): error is ServiceError {
  return error instanceof Error && 'code' in error && 'details' in error;
}

/** Whether gRPC's error came from the connection, so that the same request may succeed on a new one. */
export function isTransient(error: unknown): boolean {
  if (!isFromGrpc(error)) return false;
  const facts = sparkFacts(error);
  if (facts) return facts.get('errorClass') === 'INVALID_CURSOR.DISCONNECTED';
  // Proxies end a long stream by resetting it, which gRPC reports as cancelled or as internal.
  if (error.code === status.INTERNAL) return error.details.includes('RST_STREAM');
  return error.code === status.UNAVAILABLE || error.code === status.CANCELLED;
}

export function isSessionLost(error: unknown): error is JsqlError {
  return error instanceof JsqlError && SESSION_LOST.test(error.condition);
}

/** Whether the request itself was found wrong, as opposed to being stopped or never heard. */
export function isRefusal(error: unknown): error is JsqlError {
  return error instanceof JsqlError && !NO_VERDICT.test(error.condition) && !isSessionLost(error);
}

/** What Spark says about one of its exceptions; nothing if the failure is not Spark's. */
function sparkFacts({ metadata }: ServiceError): Map<string, string> | undefined {
  const [bytes] = metadata?.get('grpc-status-details-bin') ?? [];
  if (!(bytes instanceof Uint8Array)) return undefined;
  try {
    const { details = [] } = decode<{ details?: { type: string; value: Uint8Array }[] }>('Status', bytes);
    const info = details.find(({ type }) => type.endsWith('.ErrorInfo'));
    const { facts = [] } = info ? decode<{ facts?: Pair[] }>('ErrorInfo', info.value) : {};
    return new Map(facts.map(({ key, value }) => [key, value]));
  } catch {
    return undefined;
  }
}

function withoutSecrets(text: string, { token, headers }: Address): string {
  // A header can be a credential too. Short values are not, and hiding them would garble the message.
  const secrets = [...(token ? [token] : []), ...[...headers.values()].filter((value) => value.length >= 8)];
  return secrets.reduce(
    (rest, secret) => rest.replaceAll(secret, '***').replaceAll(encodeURIComponent(secret), '***'),
    text,
  );
}

function sparkError(text: string, name = ''): JsqlError {
  // The plan, the SQL and the stack that follow are those of the rewritten query.
  const reason = text
    .replace(/^\s*\[[\w.]+\] /, '')
    .replace(/ SQLSTATE: [^]*|\n+(== SQL|JVM stacktrace|\tat )[^]*/, '');
  const isNamed = /^[A-Z][\w.]*$/.test(name) && !name.startsWith('INTERNAL_ERROR');
  const lines = reason.trim().split('\n').map(withoutControls);
  return new JsqlError(isNamed ? (name as Condition) : 'CLUSTER_ERROR', lines.join('\n'));
}

/** The error has no `cause`, which could show the token. */
export function fromGrpc(error: unknown, { address, wasReached }: Pick<Transport, 'address' | 'wasReached'>): unknown {
  if (!isFromGrpc(error)) return error;
  const { code, details } = error;
  const text = withoutSecrets(details, address);
  const facts = sparkFacts(error);
  if (facts) return sparkError(text, facts.get('errorClass'));
  const said = withoutControls(text.replace(/\s*Resolution note:\s*$/, ''));
  const cluster = `Spark at ${address.endpoint}`;
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return new JsqlError('CLUSTER_ACCESS_DENIED', `${cluster} refused access: ${said}`, {
      hint: 'Check `token` in the address.',
    });
  if (code === status.RESOURCE_EXHAUSTED)
    return new JsqlError('RESOURCE_LIMIT_EXCEEDED', `A message to or from ${cluster} was refused: ${said}`);
  if (code === status.UNKNOWN) return sparkError(text);
  return wasReached
    ? new JsqlError('CLUSTER_UNAVAILABLE', `The connection to ${cluster} was lost: ${said}`, {
        hint: 'Any rows that came before this are only a part of the result.',
      })
    : new JsqlError('CLUSTER_UNAVAILABLE', `Cannot reach ${cluster}: ${said}`, {
        hint: `Check that a Spark Connect server listens there, ${address.useTls ? 'with TLS and a certificate that Node trusts' : 'and whether it needs use_ssl=true'}.`,
      });
}
