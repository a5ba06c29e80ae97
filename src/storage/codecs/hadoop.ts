/** The blocks in which Hadoop, and so Spark, wraps lz4 and snappy. They have no signature and no checksum. */
import type { ByteChunks } from '../object-store.js';
import type { FrameReader } from './frames.js';

/** Hadoop writes blocks of 256 KB, unless one record is longer. */
const MAX_BLOCK_BYTES = 64 * 1024 * 1024;

/** Gives `undefined` if the data is damaged, or holds more than `most` bytes. */
export type DecodeBlock = (data: Uint8Array, most: number) => Uint8Array | undefined;

/** A file starts with the length of its first block, whose highest byte is below that of any text. */
export function isHadoopFile(head: Uint8Array, name: string, extension: string): boolean {
  return name.toLowerCase().endsWith(`.${extension}`) && head[0] <= MAX_BLOCK_BYTES >>> 24;
}

/** A block is its decoded length, and then as many compressed parts as fill it, each after its own length. */
export async function* hadoopBlocks(input: FrameReader, decode: DecodeBlock): ByteChunks {
  const length = async (): Promise<number> => {
    const bytes = await input.uint32('big');
    return bytes <= MAX_BLOCK_BYTES ? bytes : input.damaged('a block claims more than 64 MB');
  };
  while (!(await input.isAtEnd())) {
    for (let left = await length(); left > 0;) {
      const part = decode(await input.bytes(await length()), left) ?? input.damaged('a block cannot be decoded');
      left -= part.length;
      yield part;
    }
  }
}
