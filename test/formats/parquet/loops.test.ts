import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as loops from '../../../src/formats/parquet/loops.js';
import { decodeSnappyBlock } from '../../../src/storage/codecs/snappy/block.js';
import { decodeUtf8 } from '../../../src/types/utf8.js';

const SEEDED = { seed: 1, numRuns: 300 };

/** Runs of repeated pieces, which make every kind of literal, copy and run. */
function repeats(item: fc.Arbitrary<number>): fc.Arbitrary<number[]> {
  const run = fc.tuple(fc.array(item, { maxLength: 80, size: 'max' }), fc.constantFrom(1, 1, 2, 40));
  const single = fc.tuple(fc.tuple(item), fc.nat(90));
  return fc
    .array(fc.oneof(run, single))
    .map((runs) => runs.flatMap(([piece, times]) => Array.from({ length: times }, () => piece).flat()));
}

test('UTF-8 is judged as the standard decoder judges it', () => {
  const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xe1, 0xed, 0xf0, 0xf4, 0xf5];
  const wrong = [];
  for (let code = 0; code < edges.length ** 4; code++) {
    const sequence = [0, 1, 2, 3].map((place) => edges[Math.floor(code / edges.length ** place) % edges.length]);
    const bytes = Uint8Array.of(...new Array<number>(code % 17).fill(0x20), ...sequence);
    if (loops.isUtf8(bytes) === decodeUtf8(bytes).includes('\ufffd')) wrong.push(bytes);
  }
  expect(wrong).toEqual([]);
});

test('Snappy blocks decode to their input, also with another decoder', () => {
  const property = fc.property(repeats(fc.nat(255)), (numbers) => {
    const bytes = Uint8Array.from([0, ...numbers]);
    const block = loops.compressSnappy(bytes);
    expect(loops.decompressSnappy(block, bytes.length).join()).toBe(bytes.join());
    expect(decodeSnappyBlock(block, bytes.length)?.join()).toBe(bytes.join());
    expect(() => loops.decompressSnappy(block.subarray(0, -1), bytes.length)).toThrow('not valid Snappy');
  });
  fc.assert(property, SEEDED);
});

test.each([1, 5, 255, 70_000])('codes up to %i decode to themselves', (highest) => {
  const property = fc.property(repeats(fc.nat(highest)), (codes) => {
    const bytes = loops.encodeHybrid(Int32Array.from(codes), highest);
    expect(loops.decodeCodes(bytes, loops.bitWidth(highest), codes.length, highest + 1).join()).toBe(codes.join());
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});
