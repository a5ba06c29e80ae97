/**
 * Deflate, with a port of zlib. The browser's `DecompressionStream` refuses a gzip file of several members, as rotated
 * logs are, and cannot tell a cut from damage.
 */
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from 'pako';
import type { ByteChunks, DeflateWrapper } from '../../storage/object-store.js';
import { fail, unsupported } from '../../types/errors.js';

const OUTPUT_BYTES = 256 * 1024;
/** zlib takes the wrapper as a part of the size of its window. */
const WINDOW_BITS = { gzip: 31, zlib: 15, raw: -15 };

export async function unbrotli(bytes: Uint8Array, most: number): Promise<Uint8Array | undefined> {
  const { decompress } = await import('brotli/decompress');
  try {
    const output = decompress(bytes, most);
    return output.length <= most ? output : undefined;
  } catch {
    return undefined;
  }
}

export function gzip(): never {
  return unsupported('Writing gzip, in a browser,');
}

export async function* inflate(
  wrapper: DeflateWrapper,
  chunks: AsyncIterable<Uint8Array>,
  label: string,
  onCutOff: () => void,
): ByteChunks {
  const damaged = (how: string): never =>
    fail(
      'FAILED_READ_FILE.NO_HINT',
      `The ${wrapper === 'gzip' ? 'gzip' : 'deflate'} data in ${label} is damaged: ${how}.`,
    );
  const stream = new ZStream();
  zlibInflateInit2(stream, WINDOW_BITS[wrapper]);
  const output = new Uint8Array(OUTPUT_BYTES);
  let [isAtEnd, isPadding] = [false, false];
  for await (const chunk of chunks) {
    Object.assign(stream, { input: chunk, next_in: 0, avail_in: chunk.length });
    // A full output buffer may leave more behind, even when all of the input has been taken.
    while (stream.avail_in > 0 || (!isAtEnd && stream.avail_out === 0)) {
      if (isAtEnd) {
        // Only another member of a gzip file, or zeros, may follow the end.
        isPadding ||= wrapper !== 'gzip' || chunk[stream.next_in] === 0;
        if (isPadding && chunk.subarray(stream.next_in).some((byte) => byte !== 0))
          damaged('more data follows its end');
        if (isPadding) break;
        zlibInflateReset(stream);
      }
      Object.assign(stream, { output, next_out: 0, avail_out: OUTPUT_BYTES });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      isAtEnd = status === Z_STREAM_END;
      if (!isAtEnd && status !== Z_OK && status !== Z_BUF_ERROR) damaged(stream.msg || 'it needs a dictionary');
      if (stream.next_out > 0) yield output.slice(0, stream.next_out);
    }
  }
  if (!isAtEnd) onCutOff();
}
