import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { md5, sha1, sha2 } from '../../src/functions/hash/digests.js';

it.each<[string, (bytes: Uint8Array) => Uint8Array | undefined]>([
  ['md5', md5],
  ['sha1', sha1],
  ['sha224', (bytes) => sha2(bytes, 224, () => {})],
  ['sha256', (bytes) => sha2(bytes, 256, () => {})],
  ['sha384', (bytes) => sha2(bytes, 384, () => {})],
  ['sha512', (bytes) => sha2(bytes, 512, () => {})],
])("%s agrees with Node's around the edges of blocks", (name, digest) => {
  for (const length of [0, 1, 55, 56, 63, 64, 65, 111, 112, 127, 128, 129, 1000]) {
    const bytes = Uint8Array.from({ length: length + 1 }, (_, i) => i * 37).subarray(1);
    expect(Buffer.from(digest(bytes)!).toString('hex')).toBe(createHash(name).update(bytes).digest('hex'));
  }
});
