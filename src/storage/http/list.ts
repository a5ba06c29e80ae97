/** The files of a URL: its one response, or its pages. A query fetches each once, unless it is read by ranges. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { optionValue } from '../../parser/options.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { ListedFile, Listing, ListingOptions } from '../listing.js';
import type { ObjectInfo, ObjectStore } from '../object-store.js';
import type { Access } from '../place.js';
import { Scratch } from '../scratch.js';
import { cannotRead, type HeaderMap, type Reply } from './client.js';
import { pagesOf } from './pages.js';
import { CHANGED_STATUSES, extentOf, rangeReader, validatorOf, type Validator } from './ranges.js';
import { checkWhole, isEncoded } from './reply.js';
import { Site } from './site.js';

const MEGABYTE = 1024 * 1024;
/** A query may need only parts of these, so ranges pay from a small size on. */
const READ_IN_PARTS = /\.(parquet|zip)$/i;
const [RANGED_PARTS_BYTES, RANGED_TEXT_BYTES] = [MEGABYTE, 64 * MEGABYTE];
/** A response of at most this size is fetched before it is read. */
const SMALL_BYTES = 4 * MEGABYTE;

type Content = Pick<ObjectInfo, 'kind' | 'size'> &
  Partial<Pick<ObjectInfo, 'version'> & Pick<ObjectStore, 'open' | 'stream'>>;

function listed(
  { url, label, headers }: Reply,
  site: Site,
  { kind, size, version, open, stream }: Content,
): ListedFile {
  // Two addresses may differ only in their queries, which may be secret.
  const query = label === site.label ? site.url.search : url.search;
  const location = label + (query && `#${bytesToHex(sha256(encodeUtf8(query)))}`);
  const modifiedAt = Date.parse(headers.get('last-modified') ?? '') || 0;
  const object = { kind, label, location, size, modifiedAt, version: version ?? String(Math.random()) };
  const store: ObjectStore = {
    isShared: false,
    normalize: (path) => path,
    locate: (path) => path,
    uri: () => label,
    stat: async () => undefined,
    list: async () => [],
    open: open ?? (() => cannotRead(label, 'the server gives it only as a whole')),
    stream,
  };
  return { object, partition: [], store };
}

async function kept(chunks: AsyncIterable<Uint8Array> | Uint8Array[], scratch: Scratch): Promise<Content> {
  const start = scratch.length;
  const hash = sha256.create();
  for await (const chunk of chunks) {
    scratch.append(chunk);
    hash.update(chunk);
  }
  const reader = scratch.readerFrom(start);
  return { kind: 'file', size: scratch.length - start, version: bytesToHex(hash.digest()), open: async () => reader };
}

function ranged(site: Site, size: number, validator: Validator): Content {
  const get = async (headers: HeaderMap): Promise<Reply> => {
    const reply = await site.get(headers);
    return reply.status === 206 || CHANGED_STATUSES.includes(reply.status) ? reply : checkWhole(reply);
  };
  const open = async () => rangeReader({ label: site.label, size, validator, get });
  return { kind: 'file', size, version: `${validator[1]}:${size}`, open };
}

async function oneResponse(site: Site, scratch: Scratch): Promise<ListedFile> {
  const isInParts = READ_IN_PARTS.test(site.label);
  let reply = await site.get(isInParts ? { range: `bytes=0-${RANGED_PARTS_BYTES - 1}` } : {});
  const { size } = extentOf(reply);
  const validator = isEncoded(reply) ? undefined : validatorOf(reply);
  const isPart = isInParts && reply.status === 206;
  const takesRanges = isPart || (!isInParts && reply.status === 200 && reply.headers.get('accept-ranges') === 'bytes');
  if (takesRanges && validator && size > (isInParts ? RANGED_PARTS_BYTES : RANGED_TEXT_BYTES)) {
    reply.cancel();
    return listed(reply, site, ranged(site, size, validator));
  }
  const isAll = isPart && reply.headers.get('content-range') === `bytes 0-${size - 1}/${size}`;
  if (isInParts && !isAll && [206, 416].includes(reply.status)) {
    reply.cancel();
    reply = await site.get();
  }
  const { chunks } = isAll ? reply : checkWhole(reply);
  if (extentOf(reply).size <= SMALL_BYTES && !isEncoded(reply))
    return listed(reply, site, await kept(chunks(), scratch));
  return listed(reply, site, { kind: 'pipe', size: 0, stream: async () => chunks() });
}

export async function listUrl(address: string, options: ListingOptions, access: Access): Promise<Listing> {
  const site = new Site(address, access);
  const scratch = new Scratch({ what: `the content of ${site.label}`, otherwise: 'download it' }, access.host);
  access.onEnd(() => scratch.free());
  const paginate = optionValue(access.options, 'paginate');
  if (paginate === undefined) return access.archives.unpack({ files: [await oneResponse(site, scratch)] }, options);
  const files: ListedFile[] = [];
  for await (const [reply, body] of pagesOf(site, paginate, access))
    files.push(listed(reply, site, await kept([body], scratch)));
  return { files };
}
