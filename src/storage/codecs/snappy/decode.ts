/** Snappy's own framing, and Hadoop's blocks. */
import { createCRC32 } from 'hash-wasm';
import { viewOf } from '../../chunk-reader.js';
import type { ByteChunks } from '../../object-store.js';
import type { FrameReader } from '../frames.js';
import { hadoopBlocks } from '../hadoop.js';
import { decodeSnappyBlock } from './block.js';

const COMPRESSED = 0x00;
const STORED = 0x01;
const FIRST_SKIPPABLE = 0x80;
const IDENTIFIER = 0xff;
const CHUNK_BYTES = 64 * 1024;
const CASTAGNOLI = 0x82f63b78;

function masked(crc: number): number {
  return (((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0;
}

export async function* snappyFrames(input: FrameReader): ByteChunks {
  const head = await input.bytes(1);
  input.putBack(head);
  if (head[0] !== IDENTIFIER) return yield* hadoopBlocks(input, decodeSnappyBlock);
  const crc = await createCRC32(CASTAGNOLI);
  while (!(await input.isAtEnd())) {
    const word = await input.uint32('little');
    const [kind, length] = [word & 0xff, word >>> 8];
    if (kind >= FIRST_SKIPPABLE) {
      await input.pass(length);
      continue;
    }
    if ((kind !== COMPRESSED && kind !== STORED) || length < 4) input.damaged('a chunk is of no known kind');
    const chunk = await input.bytes(length);
    const content = kind === STORED ? chunk.subarray(4) : decodeSnappyBlock(chunk.subarray(4), CHUNK_BYTES);
    if (!content) return input.damaged('a block cannot be decoded');
    if (masked(parseInt(crc.init().update(content).digest(), 16)) !== viewOf(chunk).getUint32(0, true))
      input.damaged('its checksum does not match');
    yield content;
  }
}
