import { startsWith } from '../../types/bytes.js';
import type { Codec } from './codec.js';

export const gzip: Codec = {
  name: 'gzip',
  extensions: ['gz'],
  cost: 16,
  recognizes: (head) => startsWith(head, [0x1f, 0x8b]),
  async *decode(chunks, { label, host, onCutOff }) {
    yield* (await host.zlib()).gunzip(chunks, label, onCutOff);
  },
  async *encode(chunks, host) {
    yield* (await host.zlib()).gzip(chunks);
  },
};
