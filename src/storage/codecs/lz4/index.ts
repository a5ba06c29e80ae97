import { startsWith } from '../../../types/bytes.js';
import type { Codec } from '../codec.js';
import { decodeFrames } from '../frames.js';
import { isHadoopFile } from '../hadoop.js';

export const lz4: Codec = {
  name: 'lz4',
  extensions: ['lz4'],
  cost: 8,
  recognizes: (head, name) =>
    startsWith(head, [0x04, 0x22, 0x4d, 0x18]) ||
    (/\.lz4$/i.test(name) && startsWith(head, [0x2a, 0x4d, 0x18], 1)) ||
    isHadoopFile(head, name, 'lz4'),
  async *decode(chunks, context) {
    yield* decodeFrames('lz4', (await import('./decode.js')).lz4Frames, chunks, context);
  },
};
