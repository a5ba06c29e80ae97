import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { EvalContext } from '../../src/functions/definition.js';
import type { CallExpr } from '../../src/functions/expr.js';
import { gunzip } from '../../src/functions/string/gunzip.js';

function decompress(bytes: Uint8Array, maxValueSize = 2 ** 28): Buffer {
  const row = gunzip.row({} as CallExpr, { maxValueSize, checkTime() {} } as EvalContext);
  return Buffer.from(row(bytes as never) as Uint8Array);
}

const noise = (length: number): Buffer => createHash('shake128', { outputLength: length }).update('seed').digest();

describe('gunzip', () => {
  it.each([0, 1, 9])('reads what zlib writes at level %i', (level) => {
    for (const content of [noise(0), noise(70_000), Buffer.from(noise(200_000).toString('hex')), Buffer.alloc(3e6)]) {
      expect(decompress(gzipSync(content, { level })).equals(content)).toBe(true);
    }
  });

  it('reads members that follow each other, wherever a slice ends', () => {
    for (let length = 4030; length < 4100; length++) {
      const parts = [noise(length), noise(0), noise(9)];
      expect(decompress(Buffer.concat(parts.map((part) => gzipSync(part)))).equals(Buffer.concat(parts))).toBe(true);
    }
  });

  it('refuses data that is cut off or damaged', () => {
    const whole = gzipSync('some text, and some more text');
    for (let at = 0; at < whole.length; at++) expect(() => decompress(whole.subarray(0, at))).toThrow(/cannot read/);
    for (let at = 10; at < whole.length; at++) {
      expect(() => decompress(whole.map((byte, i) => (i === at ? byte ^ 1 : byte)))).toThrow(/cannot read/);
    }
    expect(() => decompress(Buffer.concat([whole, noise(20)]))).toThrow(/cannot read/);
  });

  it('stops at the size limit', () => {
    expect(() => decompress(gzipSync(Buffer.alloc(2e7)), 1000)).toThrow(/the limit is 1000/);
  });
});
