/** Opens a file as a source of bytes: as UTF-8 text, or as it is. */
import { CHUNK_BYTES, memorySource, type ByteSource } from '../types/byte-source.js';
import { DecodedText, HEAD_BYTES, plainTextStart, textSource, type TextOptions } from './decode.js';
import type { ByteChunks, ObjectInfo, ObjectReader, StorageHost } from './object-store.js';

/** A file up to this size is read whole by the one read that tells its encoding. */
const SMALL_BYTES = 16 * 1024;

/** Without `text`, nothing is decoded. `onRead` is told how many bytes of the file itself are done. */
export async function openFile(
  file: ObjectInfo,
  text: TextOptions | undefined,
  host: StorageHost,
  onRead?: (done: number) => void,
  store = host.files,
): Promise<ByteSource> {
  const reader = await store.open(file);
  try {
    if (!text) return plainSource(file, reader, 0, onRead);
    const isSmall = file.size > 0 && file.size <= SMALL_BYTES;
    const head = await readRange(plainSource(file, reader, 0), 0, isSmall ? file.size : HEAD_BYTES);
    const start = plainTextStart(head.subarray(0, HEAD_BYTES), text, file.label);
    if (isSmall && start !== undefined) {
      onRead?.(file.size);
      return Object.assign(memorySource(head.subarray(start)), { close: () => reader.close() });
    }
    const source = plainSource(file, reader, start ?? 0, onRead);
    if (start !== undefined) return source;
    return textSource(new DecodedText(chunksOf(source), text, file.label, host), () => reader.close());
  } catch (error) {
    await reader.close();
    throw error;
  }
}

/** The bytes from `start` on. */
export function plainSource(
  file: Pick<ObjectInfo, 'size'>,
  reader: ObjectReader,
  start: number,
  onRead?: (done: number) => void,
): ByteSource {
  // The files of /proc and the like have content but no size.
  const size = file.size || Infinity;
  let position = start;
  const advance = (count: number): number => {
    position += count;
    onRead?.(position);
    return count;
  };
  return {
    size,
    read(target, offset, length) {
      if (position >= size) return 0;
      const count = reader.read(target, offset, Math.min(length, size - position), position);
      return typeof count === 'number' ? advance(count) : count.then(advance);
    },
    seek: (offset) => void (position = start + offset),
    close: () => reader.close(),
  };
}

/** Reads from a source that can seek. The result is shorter than `length` only at the end of the input. */
export async function readRange(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  source.seek?.(offset);
  for (let count; filled < length && (count = await source.read(bytes, filled, length - filled)) > 0;) filled += count;
  return bytes.subarray(0, filled);
}

async function* chunksOf(source: ByteSource): ByteChunks {
  for (;;) {
    const chunk = new Uint8Array(Math.min(CHUNK_BYTES, source.size ?? Infinity));
    const count = await source.read(chunk, 0, chunk.length);
    if (count === 0) return;
    yield chunk.subarray(0, count);
  }
}
