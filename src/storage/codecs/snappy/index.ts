import { startsWith } from '../../../types/bytes.js';
import type { Codec } from '../codec.js';
import { decodeFrames } from '../frames.js';
import { isHadoopFile } from '../hadoop.js';

export const snappy: Codec = {
  name: 'snappy',
  extensions: ['snappy', 'sz'],
  cost: 8,
  recognizes: (head, name) => startsWith(head, [0xff, 0x06, 0x00, 0x00]) || isHadoopFile(head, name, 'snappy'),
  async *decode(chunks, context) {
    yield* decodeFrames('snappy', (await import('./decode.js')).snappyFrames, chunks, context);
  },
};
