/** Deflate in its two wrappers: gzip, and the zlib stream that Spark writes as `.deflate`. */
import { startsWith } from '../../types/bytes.js';
import type { Codec } from './codec.js';

export const gzip: Codec = {
  name: 'gzip',
  extensions: ['gz'],
  cost: 16,
  recognizes: (head) => startsWith(head, [0x1f, 0x8b]),
  async *decode(chunks, { label, host, onCutOff }) {
    yield* (await host.zlib()).inflate('gzip', chunks, label, onCutOff);
  },
  async *encode(chunks, host) {
    yield* (await host.zlib()).gzip(chunks);
  },
};

export const deflate: Codec = {
  name: 'deflate',
  extensions: ['deflate', 'zz'],
  cost: 16,
  // The other headers of zlib can also start a text, such as `x^`, so they count only with the extension.
  recognizes: ([first, second], name) =>
    (first === 0x78 && (second === 0x01 || second === 0x9c)) ||
    (/\.(deflate|zz)$/i.test(name) && (first & 0x8f) === 0x08 && (first * 256 + second) % 31 === 0),
  async *decode(chunks, { label, host, onCutOff }) {
    yield* (await host.zlib()).inflate('zlib', chunks, label, onCutOff);
  },
};
