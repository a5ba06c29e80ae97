/** Encodes zstd with the reference library, as WebAssembly. */
import { compress, init } from '@bokuweb/zstd-wasm';
import type { ByteChunks } from '../../object-store.js';

/** The library makes whole frames only. This is twice the window of its default level, so little is lost. */
const FRAME_BYTES = 4 * 1024 * 1024;

let loading: Promise<void> | undefined;

/** The function makes one frame. */
export async function zstdBlockEncoder(): Promise<(data: Uint8Array) => Uint8Array> {
  await (loading ??= init());
  return (data) => compress(data);
}

export async function* encodeZstd(chunks: AsyncIterable<Uint8Array>): ByteChunks {
  const encode = await zstdBlockEncoder();
  const frame = new Uint8Array(FRAME_BYTES);
  let length = 0;
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length;) {
      if (length === FRAME_BYTES) yield encode(frame);
      length %= FRAME_BYTES;
      const part = chunk.subarray(from, from + FRAME_BYTES - length);
      frame.set(part, length);
      length += part.length;
      from += part.length;
    }
  }
  yield encode(frame.subarray(0, length));
}
