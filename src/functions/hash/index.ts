import type { CHash } from '@noble/hashes/utils.js';
import { BINARY, containsType, INT, LONG, STRING } from '../../types/data-type.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { toLong, type Value } from '../../types/value.js';
import { typeMismatch } from '../checks.js';
import { scalar, type FunctionDefinition, type ScalarFunction } from '../definition.js';
import { crc32 } from './crc32.js';
import { encryptionFunctions } from './encryption.js';
import { loadNoble } from './noble.js';
import { hmac } from './hmac.js';
import { murmur3, rowHash, xxHash64, type SeededHash } from './seeded.js';

/** A batch of inputs this long takes a while, so each of them checks the time limit. */
const LONG_INPUT_BYTES = 4096;
const HEX_DIGITS = '0123456789abcdef';

type Digest = (bytes: Uint8Array) => string;

/** All rows share one hasher and its buffers, since making them takes longer than hashing a short value. */
function inHex(hash: CHash): Digest {
  const [fresh, hasher] = [hash.create(), hash.create()];
  const digest = new Uint8Array(hash.outputLen);
  const digits = new Uint8Array(2 * hash.outputLen);
  return (bytes) => {
    // Only this internal method resets a hasher, so package.json pins the library's exact version.
    fresh._cloneInto(hasher).update(bytes).digestInto(digest);
    for (let i = 0; i < digest.length; i++) {
      digits[2 * i] = HEX_DIGITS.charCodeAt(digest[i] >> 4);
      digits[2 * i + 1] = HEX_DIGITS.charCodeAt(digest[i] & 15);
    }
    return decodeUtf8(digits);
  };
}

function sha2BySize(): ReadonlyMap<number, Digest> {
  const { sha224, sha256, sha384, sha512 } = loadNoble();
  return new Map([sha224, sha256, sha384, sha512].map((hash) => [hash.outputLen * 8, inHex(hash)]));
}

function seededHash<Seed>(
  described: Pick<ScalarFunction, 'names' | 'summary' | 'example'>,
  type: typeof INT,
  hash: SeededHash<Seed>,
  seed: Seed,
  finish: (hash: Seed) => Value,
): FunctionDefinition {
  return scalar({
    ...described,
    signature: 'value, …',
    params: ['any'],
    rest: 'any',
    seesNulls: true,
    returns: ({ name, args }) => {
      for (const kind of ['map', 'variant']) {
        if (!args.some((arg) => containsType(arg.type, (part) => part.kind === kind))) continue;
        typeMismatch(
          `HASH_${kind.toUpperCase()}_TYPE`,
          `\`${name}\` cannot hash a ${kind}.`,
          'Hash its `to_json` text.',
        );
      }
      return { type, nullable: false };
    },
    row: ({ args }) => {
      const hashRow = rowHash(
        args.map((arg) => arg.type),
        hash,
      );
      return (...values: Value[]) => finish(hashRow(values, seed));
    },
  });
}

export const hashFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['md5'],
    signature: 'value',
    summary: 'The MD5 digest of a string or binary value, in hexadecimal.',
    example: { sql: "md5('jsql')", result: 'b1d52825fe1f350feeb7efc9c8cc1bab' },
    params: [BINARY],
    returns: STRING,
    row: () => inHex(loadNoble().md5),
  }),
  scalar({
    names: ['sha1', 'sha'],
    signature: 'value',
    summary: 'The SHA-1 digest of a string or binary value, in hexadecimal.',
    example: { sql: "sha1('jsql')", result: '95eaabccb3c1c54fc56a1c7dfc8f2d9fed8906c2' },
    params: [BINARY],
    returns: STRING,
    row: () => inHex(loadNoble().sha1),
  }),
  scalar({
    names: ['sha2'],
    signature: 'value, bits',
    summary:
      'The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256, and any other size gives NULL.',
    example: { sql: "sha2('jsql', 224)", result: 'e3d1eca1689a6ff05bab015dcfc825b995829cf0e5bdd46740821fc6' },
    params: [BINARY, INT],
    returns: STRING,
    mayGiveNull: true,
    row: (_, context) => {
      const digests = sha2BySize();
      return (bytes: Uint8Array, bits: number) => {
        if (bytes.length > LONG_INPUT_BYTES) context.checkTime();
        return digests.get(bits || 256)?.(bytes) ?? null;
      };
    },
  }),
  scalar({
    names: ['crc32'],
    signature: 'value',
    summary: 'The CRC-32 checksum of a string or binary value.',
    example: { sql: "crc32('jsql')", result: '1363704758' },
    params: [BINARY],
    returns: LONG,
    row: () => crc32,
  }),
  seededHash(
    {
      names: ['hash'],
      summary: 'The 32-bit Murmur3 hash of the values, the same as in Spark.',
      example: { sql: "hash('jsql', 1)", result: '1981658972' },
    },
    INT,
    murmur3,
    42,
    Number,
  ),
  seededHash(
    {
      names: ['xxhash64'],
      summary: 'The 64-bit xxHash of the values, the same as in Spark.',
      example: { sql: "xxhash64('jsql', 1)", result: '-5449814599282659613' },
    },
    LONG,
    xxHash64,
    42n,
    toLong,
  ),
  hmac,
  ...encryptionFunctions,
];
