/** Reads one version of an object by range requests. */
import { fail } from '../../types/errors.js';
import type { ByteChunks, ObjectReader } from '../object-store.js';
import { streamReader, withoutFirst } from '../readers.js';
import { cannotRead, type HeaderMap, type Reply } from './client.js';

export interface RemoteObject {
  readonly label: string;
  readonly size: number;
  /** The header that tells its versions apart, and its value. */
  readonly validator: Validator;
  /** Fails at an error status, other than those of a failed condition. */
  get(headers: HeaderMap): Promise<Reply>;
}

export type Validator = readonly [header: 'etag' | 'last-modified', value: string];

/** While a reader goes straight on, each request asks for more, from the first of these up to the second. */
const [LEAST_RANGE_BYTES, MOST_RANGE_BYTES] = [256 * 1024, 64 * 1024 * 1024];
/** Passing over this much takes about as long as a new request. */
const REACH_BYTES = 256 * 1024;

/** The statuses by which a server says that the object is no longer the same. */
export const CHANGED_STATUSES = [404, 412, 416];

/** A weak ETag does not promise the same bytes. */
export function validatorOf({ headers }: Reply): Validator | undefined {
  const [etag, modified] = [headers.get('etag'), headers.get('last-modified')];
  if (etag?.startsWith('"')) return ['etag', etag];
  return modified ? ['last-modified', modified] : undefined;
}

/** The first byte of a reply's body, and the size of the whole object. NaN where the reply does not say. */
export function extentOf({ status, headers }: Reply): { start: number; size: number } {
  if (status !== 206) return { start: 0, size: Number(headers.get('content-length') ?? NaN) };
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? [];
  return { start: Number(start), size: Number(size) };
}

/** Gives the bytes from `start` on: up to `end`, or as far as the server likes. */
async function* oneRange({ label, size, validator, get }: RemoteObject, start: number, end: number): ByteChunks {
  const [header, value] = validator;
  const condition = header === 'etag' ? 'if-match' : 'if-unmodified-since';
  const reply = await get({ range: `bytes=${start}-${end - 1}`, [condition]: value });
  try {
    const extent = extentOf(reply);
    // Not every server heeds the condition.
    const isOther = (reply.headers.get(header) ?? value) !== value || (extent.size >= 0 && extent.size !== size);
    if (CHANGED_STATUSES.includes(reply.status) || isOther)
      fail('FAILED_READ_FILE.NO_HINT', `${label} changed while the query read it.`, { hint: 'Run the query again.' });
    if (!(extent.start <= start)) cannotRead(label, 'the server sends another range than was asked for');
    yield* withoutFirst(start - extent.start, reply.chunks());
  } finally {
    reply.cancel();
  }
}

export async function* rangeChunks(object: RemoteObject, position: number, wanted: number): ByteChunks {
  for (
    let bytes = Math.max(wanted, LEAST_RANGE_BYTES);
    position < object.size;
    bytes = Math.min(4 * bytes, MOST_RANGE_BYTES)
  ) {
    const start = position;
    for await (const chunk of oneRange(object, start, Math.min(start + bytes, object.size))) {
      if ((position += chunk.length) > object.size) cannotRead(object.label, 'the server sends more than its size');
      yield chunk;
    }
    if (position === start) cannotRead(object.label, 'the server sends less than its size');
  }
}

export function rangeReader(object: RemoteObject): ObjectReader {
  return streamReader((position, wanted) => rangeChunks(object, position, wanted), REACH_BYTES);
}
