import { startsWith } from '../../../types/bytes.js';
import type { Codec } from '../codec.js';
import { decodeFrames } from '../frames.js';

export const xz: Codec = {
  name: 'xz',
  extensions: ['xz'],
  cost: 60,
  recognizes: (head) => startsWith(head, [0xfd, 0x37, 0x7a, 0x58]),
  async *decode(chunks, context) {
    yield* decodeFrames('xz', (await import('./decode.js')).xzStreams, chunks, context);
  },
};
