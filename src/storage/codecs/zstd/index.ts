import { startsWith } from '../../../types/bytes.js';
import type { Codec } from '../codec.js';
import { decodeFrames } from '../frames.js';

export const zstd: Codec = {
  name: 'zstd',
  extensions: ['zst', 'zstd'],
  cost: 12,
  // `pzstd` starts with a skippable frame, which lz4 has too.
  recognizes: (head, name) =>
    startsWith(head, [0x28, 0xb5, 0x2f, 0xfd]) ||
    (head[0] >> 4 === 5 && startsWith(head, [0x2a, 0x4d, 0x18], 1) && !/\.lz4$/i.test(name)),
  async *decode(chunks, context) {
    yield* decodeFrames('zstd', (await import('./decode.js')).zstdFrames, chunks, context);
  },
  async *encode(chunks) {
    yield* (await import('./encode.js')).encodeZstd(chunks);
  },
};
