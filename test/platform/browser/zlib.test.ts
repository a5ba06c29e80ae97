/** The browser's deflate and Brotli, against Node's. */
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inflate, unbrotli } from '../../../src/platform/browser/zlib.js';
import type { DeflateWrapper } from '../../../src/storage/object-store.js';

const TEXT = Array.from({ length: 40_000 }, (_, i) => `{"n":${i % 700}}\n`).join('');

async function inflated(wrapper: DeflateWrapper, bytes: Uint8Array, chunkBytes = 1000) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const parts: Uint8Array[] = [];
  let isCutOff = false;
  for await (const part of inflate(wrapper, chunks(), 'a.gz', () => (isCutOff = true))) parts.push(part);
  return { text: Buffer.concat(parts).toString(), isCutOff };
}

test('each wrapper gives the text, however its bytes are cut into chunks', async () => {
  const inputs: [DeflateWrapper, Uint8Array][] = [
    ['gzip', Buffer.concat([gzipSync(TEXT.slice(0, 99)), gzipSync(''), gzipSync(TEXT.slice(99)), Buffer.alloc(9)])],
    ['zlib', deflateSync(TEXT)],
    ['raw', deflateRawSync(TEXT)],
  ];
  const sizes = [
    1,
    gzipSync(TEXT.slice(0, 99)).length,
    1e6,
    ...fc.sample(fc.integer({ min: 2, max: 999 }), { seed: 1, numRuns: 3 }),
  ];
  for (const [wrapper, bytes] of inputs)
    for (const size of sizes) expect(await inflated(wrapper, bytes, size)).toEqual({ text: TEXT, isCutOff: false });
});

test('a cut gives all that came before it', async () => {
  expect(await inflated('gzip', gzipSync(TEXT).subarray(0, -4))).toEqual({ text: TEXT, isCutOff: true });
});

test('a wrong checksum, and data after the end, are damage', async () => {
  const bytes = gzipSync(TEXT);
  await expect(inflated('gzip', Buffer.concat([bytes, Buffer.alloc(3), bytes]))).rejects.toThrow(/more data follows/);
  bytes[bytes.length - 6] ^= 1;
  await expect(inflated('gzip', bytes)).rejects.toThrow(/gzip data in a.gz is damaged/);
});

test('Brotli gives the text, and nothing for damaged data or too much of it', async () => {
  const text = `The following information is available. ${TEXT.slice(0, 5000)}`;
  const bytes = brotliCompressSync(text);
  expect(Buffer.from((await unbrotli(bytes, text.length)) as Uint8Array).toString()).toBe(text);
  expect(await unbrotli(bytes, 10)).toBeUndefined();
  expect(await unbrotli(bytes.subarray(0, 50), text.length)).toBeUndefined();
});
