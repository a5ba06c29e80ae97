/** Deflate in bounded memory. Gzip may have any number of members. */
import { pipeline, Readable } from 'node:stream';
import { brotliDecompressSync, createGunzip, createGzip, createInflate, createInflateRaw } from 'node:zlib';
import type { DeflateWrapper } from '../../storage/object-store.js';
import { fail } from '../../types/errors.js';

const OUTPUT_BYTES = 1024 * 1024;
const COMPRESSED_BYTES = 256 * 1024;
const DECODERS = { gzip: createGunzip, zlib: createInflate, raw: createInflateRaw };

export function unbrotli(bytes: Uint8Array, most: number): Uint8Array | undefined {
  try {
    return new Uint8Array(brotliDecompressSync(bytes, { maxOutputLength: most }));
  } catch {
    return undefined;
  }
}

export function gzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // A failure reaches the reader of the last stream.
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), createGzip({ chunkSize: COMPRESSED_BYTES }), () => {});
}

export async function* inflate(
  wrapper: DeflateWrapper,
  chunks: AsyncIterable<Uint8Array>,
  label: string,
  onCutOff: () => void,
): AsyncGenerator<Uint8Array, void> {
  const stream = DECODERS[wrapper]({ chunkSize: wrapper === 'raw' ? COMPRESSED_BYTES : OUTPUT_BYTES });
  const subject = `The ${wrapper === 'gzip' ? 'gzip' : 'deflate'} data in ${label}`;
  let failure: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  stream.on('readable', () => wake());
  stream.on('close', () => wake());
  stream.on('error', (error) => (failure = error));

  // An error discards what the stream still holds, so it is emptied before it is given more.
  async function* drain(done: () => boolean): AsyncGenerator<Uint8Array, void> {
    while (!stream.destroyed) {
      const output = stream.read() as Buffer | null;
      if (output) yield output;
      else if (done()) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  let given = 0;
  try {
    for await (const chunk of chunks) {
      let written = false;
      const start = given;
      given += chunk.length;
      if (stream.bytesWritten === start) {
        stream.write(chunk, () => {
          written = true;
          wake();
        });
        yield* drain(() => written);
      }
      if (stream.destroyed) break;
      // zlib takes a zero after a member for padding, and passes over all the rest without a word.
      if (chunk.subarray(Math.max(0, stream.bytesWritten - start)).some((byte) => byte !== 0))
        damaged(subject, 'more data follows its end');
    }
    if (!stream.destroyed) stream.end();
    yield* drain(() => false);
  } finally {
    stream.destroy();
  }
  const error = failure ?? (stream.errored as NodeJS.ErrnoException | null);
  if (error?.code === 'Z_BUF_ERROR') onCutOff();
  else if (error) damaged(subject, error.message, error);
}

function damaged(subject: string, how: string, cause?: unknown): never {
  return fail('FAILED_READ_FILE.NO_HINT', `${subject} is damaged: ${how}.`, { cause });
}
