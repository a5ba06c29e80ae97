/** Reads the content of one member of a zip archive. */
import { createCRC32, type IHasher } from 'hash-wasm';
import { viewOf } from '../chunk-reader.js';
import { bzip2 } from '../codecs/bzip2/index.js';
import type { Codec } from '../codecs/codec.js';
import { xz } from '../codecs/xz/index.js';
import { zstd } from '../codecs/zstd/index.js';
import type { ByteChunks, ObjectReader, StorageHost } from '../object-store.js';
import { chunksBetween, cutOff, readExactly, streamReader, withoutFirst } from '../readers.js';
import { damaged, unreadableMember } from './archive.js';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  readonly storedSize: number;
  /** Where its local header lies. */
  readonly start: number;
  readonly modifiedAt: number;
  readonly isEncrypted: boolean;
  readonly isLink: boolean;
  readonly method: number;
  readonly crc: number;
}

const LOCAL_HEADER = { signature: 0x04034b50, bytes: 30 };
const STORED = 0;

/** By the number of the method. */
const DECODERS: Readonly<Record<number, Codec['decode'] | undefined>> = {
  [STORED]: (chunks) => chunks,
  async *8(chunks, { label, host, onCutOff }) {
    yield* (await host.zlib()).inflate('raw', chunks, label, onCutOff);
  },
  12: bzip2.decode,
  93: zstd.decode,
  95: xz.decode,
};

/** Each is an instance of WebAssembly, which takes longer to make than a small member takes to read. */
const idleHashers: IHasher[] = [];

/** The last chunk waits for the checks, since a reader that has all of its bytes asks for no more. */
async function* verified(chunks: ByteChunks, { size, crc }: ZipEntry, label: string): ByteChunks {
  const hasher = (idleHashers.pop() ?? (await createCRC32())).init();
  let length = 0;
  let last: Uint8Array | undefined;
  try {
    for await (const chunk of chunks) {
      if ((length += chunk.length) > size) damaged(label, 'it is longer than the archive says');
      hasher.update(chunk);
      if (length < size) yield chunk;
      else last ??= chunk;
    }
    if (length < size) cutOff(label);
    if (parseInt(hasher.digest(), 16) !== crc) damaged(label, 'its checksum does not match');
  } finally {
    idleHashers.push(hasher);
  }
  if (last) yield last;
}

export function entryReader(archive: ObjectReader, entry: ZipEntry, label: string, host: StorageHost): ObjectReader {
  const { method, storedSize } = entry;
  if (entry.isEncrypted) unreadableMember(label, 'encrypted');
  const decode =
    DECODERS[method] ??
    unreadableMember(label, `compressed with ${method === 9 ? 'Deflate64' : `zip's method ${method}`}`);
  async function* chunksFrom(position: number): ByteChunks {
    const header = viewOf(await readExactly(archive, entry.start, LOCAL_HEADER.bytes, label));
    if (header.getUint32(0, true) !== LOCAL_HEADER.signature) damaged(label, 'its header is missing');
    const start = entry.start + LOCAL_HEADER.bytes + header.getUint16(26, true) + header.getUint16(28, true);
    if (method === STORED && position > 0)
      return yield* chunksBetween(archive, start + position, start + storedSize, label);
    const stored = chunksBetween(archive, start, start + storedSize, label);
    const content = storedSize === 0 ? stored : decode(stored, { label, host, onCutOff: () => cutOff(label) });
    yield* withoutFirst(position, verified(content, entry, label));
  }
  return streamReader(chunksFrom, method === STORED ? 0 : Infinity);
}
