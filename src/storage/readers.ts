/** Between streams of chunks and readers that take a position. */
import { CHUNK_BYTES } from '../types/byte-source.js';
import { fail } from '../types/errors.js';
import type { ByteChunks, ObjectReader } from './object-store.js';

/**
 * A reader over content that comes as a stream. `chunksFrom` starts one at a position, and is told how many bytes are
 * wanted at first. A read that lies at most `reach` bytes ahead goes on with the stream that is open.
 */
export function streamReader(
  chunksFrom: (position: number, wanted: number) => ByteChunks,
  reach: number,
): ObjectReader {
  let chunks: ByteChunks | undefined;
  let chunk: Uint8Array = new Uint8Array(0);
  let start = 0;
  return {
    async read(target, offset, length, position) {
      if (!chunks || position < start || position > start + chunk.length + reach) {
        await chunks?.return();
        [chunks, chunk, start] = [chunksFrom(position, length), new Uint8Array(0), position];
      }
      while (position >= start + chunk.length) {
        // A stream that has failed would seem to have ended, so a later read starts another.
        const step = await chunks.next().catch((error: unknown) => ((chunks = undefined), Promise.reject(error)));
        if (step.done) return 0;
        [chunk, start] = [step.value, start + chunk.length];
      }
      const part = chunk.subarray(position - start, position - start + length);
      target.set(part, offset);
      return part.length;
    },
    close: async () => void (await chunks?.return()),
  };
}

export async function* withoutFirst(count: number, chunks: ByteChunks): ByteChunks {
  for await (const chunk of chunks) {
    if (chunk.length > count) yield chunk.subarray(count);
    count = Math.max(0, count - chunk.length);
  }
}

export function cutOff(label: string): never {
  return fail('FAILED_READ_FILE.NO_HINT', `${label} is cut off.`, { hint: 'Copy or download the file again.' });
}

/** Fails unless the file has all of these bytes. */
export async function readExactly(
  reader: ObjectReader,
  start: number,
  length: number,
  label: string,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  for (let filled = 0; filled < length;)
    filled += (await reader.read(bytes, filled, length - filled, start + filled)) || cutOff(label);
  return bytes;
}

export async function* chunksBetween(reader: ObjectReader, start: number, end: number, label: string): ByteChunks {
  for (let at = start; at < end; at += CHUNK_BYTES)
    yield await readExactly(reader, at, Math.min(CHUNK_BYTES, end - at), label);
}
