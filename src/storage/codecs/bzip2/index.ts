import { startsWith } from '../../../types/bytes.js';
import type { Codec } from '../codec.js';
import { decodeFrames } from '../frames.js';

export const bzip2: Codec = {
  name: 'bzip2',
  extensions: ['bz2'],
  cost: 200,
  // A text may start with `BZh` too, so the mark of a first block or of the end must follow.
  recognizes: (head, name) =>
    startsWith(head, [0x42, 0x5a, 0x68]) &&
    (startsWith(head, [0x31, 0x41, 0x59], 4) || startsWith(head, [0x17, 0x72, 0x45], 4) || /\.bz2$/i.test(name)),
  async *decode(chunks, context) {
    yield* decodeFrames('bzip2', (await import('./decode.js')).bzip2Streams, chunks, context);
  },
};
