/** Gzip of any number of members, in bounded memory. */
import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { fail } from '../../types/errors.js';

const OUTPUT_BYTES = 1024 * 1024;
const COMPRESSED_BYTES = 256 * 1024;

export function gzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // A failure reaches the reader of the last stream.
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), createGzip({ chunkSize: COMPRESSED_BYTES }), () => {});
}

export async function* gunzip(
  chunks: AsyncIterable<Uint8Array>,
  label: string,
  onCutOff: () => void,
): AsyncGenerator<Uint8Array, void> {
  const stream = createGunzip({ chunkSize: OUTPUT_BYTES });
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
        damaged(label, 'more data follows its end');
    }
    if (!stream.destroyed) stream.end();
    yield* drain(() => false);
  } finally {
    stream.destroy();
  }
  const error = failure ?? (stream.errored as NodeJS.ErrnoException | null);
  if (error?.code === 'Z_BUF_ERROR') onCutOff();
  else if (error) damaged(label, error.message, error);
}

function damaged(label: string, how: string, cause?: unknown): never {
  return fail('FAILED_READ_FILE.NO_HINT', `The gzip data in ${label} is damaged: ${how}.`, { cause });
}
