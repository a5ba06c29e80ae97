/** The frames of the `lz4` command, and Hadoop's blocks. */
import { createXXHash32, type IHasher } from 'hash-wasm';
import { concatBytes, startsWith } from '../../../types/bytes.js';
import { viewOf } from '../../chunk-reader.js';
import type { ByteChunks } from '../../object-store.js';
import type { FrameReader } from '../frames.js';
import { hadoopBlocks } from '../hadoop.js';
import { decodeLz4Block } from './block.js';

const FRAME_MAGIC = 0x184d2204;
const LEGACY_MAGIC = 0x184c2102;
const SKIPPABLE_MAGIC = 0x184d2a50;
const WINDOW_BYTES = 64 * 1024;
/** No byte of a block stands for more bytes than this. */
const MAX_RATIO = 255;
const IS_STORED = 2 ** 31;

const INDEPENDENT_BLOCKS = 0x20;
const BLOCK_CHECKSUMS = 0x10;
const CONTENT_SIZE = 0x08;
const CONTENT_CHECKSUM = 0x04;
const DICTIONARY = 0x01;

function decodeBlock(data: Uint8Array, most: number, window: Uint8Array = new Uint8Array(0)): Uint8Array | undefined {
  const output = new Uint8Array(window.length + Math.min(most, data.length * MAX_RATIO));
  output.set(window);
  const end = decodeLz4Block(data, output, window.length);
  return end < 0 ? undefined : output.subarray(0, end);
}

function checksumOf(hash: IHasher): number {
  return parseInt(hash.digest(), 16);
}

export async function* lz4Frames(input: FrameReader): ByteChunks {
  const head = await input.bytes(4);
  input.putBack(head);
  const first = viewOf(head).getUint32(0, true);
  if (first === LEGACY_MAGIC) input.refuse('is in the legacy format', 'lz4 -dc');
  if (first !== FRAME_MAGIC && !startsWith(head, [0x2a, 0x4d, 0x18], 1)) return yield* hadoopBlocks(input, decodeBlock);
  const hashes = await Promise.all([createXXHash32(), createXXHash32()]);
  while (!(await input.isAtEnd())) {
    const magic = await input.uint32('little');
    if (magic === FRAME_MAGIC) yield* frame(input, ...hashes);
    else if ((magic & ~15) === SKIPPABLE_MAGIC) await input.pass(await input.uint32('little'));
    else input.damaged('something else follows a frame');
  }
}

async function frameHeader(input: FrameReader, hash: IHasher): Promise<{ flags: number; blockBytes: number }> {
  const descriptor = await input.bytes(2);
  const [flags, sizeCode] = [descriptor[0], descriptor[1] >> 4];
  const rest = await input.bytes((flags & CONTENT_SIZE ? 8 : 0) + (flags & DICTIONARY ? 4 : 0));
  const [check] = await input.bytes(1);
  const isSound = ((checksumOf(hash.init().update(descriptor).update(rest)) >>> 8) & 0xff) === check;
  if (!isSound || flags >> 6 !== 1 || sizeCode < 4 || sizeCode > 7) input.damaged('the header of a frame is wrong');
  if (flags & DICTIONARY) input.refuse('needs a dictionary', 'lz4 -dc -D DICTIONARY');
  return { flags, blockBytes: 256 * 4 ** sizeCode };
}

async function* frame(input: FrameReader, blockHash: IHasher, contentHash: IHasher): ByteChunks {
  const { flags, blockBytes } = await frameHeader(input, blockHash);
  const verify = async (hash: IHasher): Promise<void> => {
    if ((await input.uint32('little')) !== checksumOf(hash)) input.damaged('its checksum does not match');
  };
  let window: Uint8Array = new Uint8Array(0);
  contentHash.init();
  for (let word; (word = await input.uint32('little')) !== 0;) {
    if (word % IS_STORED > blockBytes) input.damaged('a block is longer than its frame allows');
    const data = await input.bytes(word % IS_STORED);
    if (flags & BLOCK_CHECKSUMS) await verify(blockHash.init().update(data));
    const content = word >= IS_STORED ? data : decodeBlock(data, blockBytes, window)?.subarray(window.length);
    if (!content) return input.damaged('a block cannot be decoded');
    if (flags & CONTENT_CHECKSUM) contentHash.update(content);
    if (!(flags & INDEPENDENT_BLOCKS))
      window = concatBytes([window, content.subarray(-WINDOW_BYTES)]).subarray(-WINDOW_BYTES);
    yield content;
  }
  if (flags & CONTENT_CHECKSUM) await verify(contentHash);
}
