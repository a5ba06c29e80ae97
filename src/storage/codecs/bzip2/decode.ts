/** Decodes bzip2, a block at a time. The libraries that need no compiler refuse Hadoop's randomized blocks. */
import type { ByteChunks } from '../../object-store.js';
import type { FrameReader } from '../frames.js';
import { BitReader } from './bits.js';
import { readBlock } from './block.js';

const STREAM_MAGIC = 0x425a68;
const BLOCK_MAGIC = 0x314159265359;
const END_MAGIC = 0x177245385090;

/** The CRC-32 of bzip2 takes the highest bit first, unlike that of gzip. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

function checksumOf(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[i]];
  return ~crc;
}

export async function* bzip2Streams(input: FrameReader): ByteChunks {
  const bits = new BitReader(input);
  while (await bits.fill()) yield* stream(bits);
}

async function* stream(bits: BitReader): ByteChunks {
  const level = bits.read(24) === STREAM_MAGIC ? bits.read(8) - 0x30 : 0;
  if (level < 1 || level > 9) bits.damaged('the header of a stream is wrong');
  for (let combined = 0; ; await bits.fill()) {
    const [magic, checksum] = [bits.read(24) * 2 ** 24 + bits.read(24), bits.int32()];
    if (magic !== BLOCK_MAGIC && magic !== END_MAGIC) bits.damaged();
    const block = magic === BLOCK_MAGIC ? readBlock(bits, level * 100_000) : undefined;
    if (checksum !== (block ? checksumOf(block) : combined)) bits.damaged('its checksum does not match');
    if (!block) return bits.alignToByte();
    combined = ((combined << 1) | (combined >>> 31)) ^ checksum;
    yield block;
  }
}
