// Damaged compressed streams, archives, S3 listings and Link headers. Each ends in its content or in a JsqlError.
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { nodeMachine as host } from '../../src/platform/node/machine.js';
import { openArchive } from '../../src/storage/archives/store.js';
import { CODECS } from '../../src/storage/codecs/index.js';
import { nextLink } from '../../src/storage/http/pages.js';
import { listFiles } from '../../src/storage/listing.js';
import { parsePage } from '../../src/storage/s3/xml.js';
import { concatBytes } from '../../src/types/bytes.js';
import { JsqlError } from '../../src/types/errors.js';
import { mutateText, words } from './mutate.mjs';

const TAR_BLOCK = 512;

function fixtures(folder) {
  const path = `test/fixtures/${folder}`;
  return readdirSync(path).map((name) => ({ name, bytes: readFileSync(`${path}/${name}`) }));
}

/** Half of the edits are near an end, where the headers and the directories lie. */
function mutateBytes(random, sample) {
  let bytes = Buffer.from(sample);
  for (let edits = 1 + random.below(3); edits > 0 && bytes.length > 0; edits--) {
    const near = random.below(Math.min(bytes.length, 160));
    const at = random.pick([near, bytes.length - 1 - near, random.below(bytes.length), random.below(bytes.length)]);
    const end = Math.min(bytes.length, at + 1 + random.below(8));
    random.pick([
      () => (bytes[at] ^= 1 << random.below(8)),
      () => (bytes[at] = random.below(256)),
      () => bytes.fill(random.pick([0, 0x37, 0x7f, 0xff]), at, end),
      () => (bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(random.oneIn(3) ? bytes.length : end)])),
      () => (bytes = Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)])),
    ])();
  }
  return bytes;
}

/** Without this, no edit of a header would get past its checksum. */
function withTarChecksums(bytes) {
  for (let at = 0; at + TAR_BLOCK <= bytes.length; at += TAR_BLOCK) {
    const header = bytes.subarray(at, at + TAR_BLOCK);
    if (header.toString('latin1', 257, 262) !== 'ustar') continue;
    const sum = header.fill(' ', 148, 156).reduce((a, b) => a + b);
    header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  }
  return bytes;
}

/** Whether there was an answer. */
const outcome = (run) => async (input) => {
  try {
    return (await run(input)) !== false;
  } catch (error) {
    if (error instanceof JsqlError && error.condition !== 'INTERNAL_ERROR') return false;
    throw error;
  }
};

/** `undefined` after a cut. */
async function decoded(name, bytes, chunkBytes) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const codec = CODECS.find(({ extensions }) => extensions.includes(name.split('.').at(-1)));
  const parts = [];
  let isCut = false;
  for await (const part of codec.decode(chunks(), { label: name, host, onCutOff: () => (isCut = true) }))
    parts.push(part);
  return isCut ? undefined : Buffer.from(concatBytes(parts));
}

function frames() {
  const samples = fixtures('compressed');
  const content = Buffer.from(
    Array.from({ length: 3000 }, (_, i) => `{"n":${i % 100},"s":"${'ab'.repeat(60)}"}\n`).join(''),
  );
  return {
    make(random) {
      const { name, bytes } = random.pick(samples);
      return {
        name,
        chunkBytes: random.pick([7, 300, 100_000]),
        base64: mutateBytes(random, bytes).toString('base64'),
      };
    },
    run: outcome(async ({ name, chunkBytes, base64 }) => {
      const result = await decoded(name, Buffer.from(base64, 'base64'), chunkBytes);
      // Only these have a checksum of the whole content, and a mark at their end.
      if (result?.length > 0 && /(zst|bz2|xz|deflate)$|command.*lz4/.test(name) && !result.equals(content))
        throw new Error('Damage went unnoticed.');
      return result !== undefined;
    }),
  };
}

function archives() {
  const samples = fixtures('archives').map(({ name, bytes }) =>
    name.endsWith('.tgz') ? { name: 'a.tar', bytes: gunzipSync(bytes) } : { name, bytes },
  );
  return {
    make(random) {
      const { name, bytes } = random.pick(samples);
      return { name, base64: withTarChecksums(mutateBytes(random, bytes)).toString('base64') };
    },
    run: outcome(async ({ name, base64 }) => {
      const bytes = Buffer.from(base64, 'base64');
      const read = (target, offset, length, at) =>
        at < bytes.length ? bytes.copy(target, offset, at, Math.min(at + length, bytes.length)) : 0;
      const store = { open: async () => ({ read, close() {} }) };
      const object = {
        kind: 'file',
        label: name,
        location: `/${name}`,
        size: bytes.length,
        modifiedAt: 0,
        version: '',
      };
      const archive = await openArchive({ object, partition: [], store }, { host, checkpoint() {} });
      try {
        for (const file of (await listFiles(archive, '', { recursiveFileLookup: true }, name)).files)
          await readMember(archive, file.object);
      } finally {
        archive.free();
      }
    }),
  };
}

async function readMember(archive, member) {
  const reader = await archive.open(member);
  const buffer = new Uint8Array(4096);
  let length = 0;
  try {
    for (let count; (count = await reader.read(buffer, 0, buffer.length, length)) > 0;) length += count;
  } finally {
    await reader.close();
  }
  if (length !== member.size) throw new Error(`A member of ${member.size} bytes gave ${length}.`);
}

function listings() {
  const samples = [
    '<ListBucketResult><EncodingType>url</EncodingType><IsTruncated>true</IsTruncated><NextContinuationToken>a=</NextContinuationToken><Contents><Key>t/a+%C3%A9</Key><Size>7</Size><ETag>&#34;1&quot;</ETag><LastModified>2026-01-01T00:00:00Z</LastModified></Contents><CommonPrefixes><Prefix>t/&#x41;/</Prefix></CommonPrefixes></ListBucketResult>',
    '<https://example.org/?page=1,2>; title="a \\" b"; rel=first, </2>; rel="last next"',
  ];
  const pieces = words(
    '<Contents> </Contents> <Key> </Key> <Size> &amp; &#x110000; &#55296; % %FF < > ; , " \\ rel= next',
  );
  return {
    make: (random) => mutateText(random, random.pick(samples), pieces, samples),
    // `fetch` allows 16 KB of headers.
    run: outcome((text) => nextLink(text.slice(0, 16_384)) ?? parsePage(text, 'a listing')),
  };
}

export const storageTargets = { frames, archives, listings };
