/** Decompresses one page. */
import { decodeLz4Block } from '../../../storage/codecs/lz4/block.js';
import type { StorageHost } from '../../../storage/object-store.js';
import { unsupported } from '../../../types/errors.js';
import { viewOf } from '../../../vectors/allocate.js';
import { damaged, MAX_PAGE_BYTES, tooLarge } from '../faults.js';
import { decompressSnappy } from '../loops.js';
import type { Compression } from '../spec.js';

export interface PageOrigin {
  readonly label: string;
  readonly host: StorageHost;
}

/** The caller may change the result, which is either new or `bytes` itself. */
export async function decompress(
  compression: Compression,
  bytes: Uint8Array,
  size: number,
  origin: PageOrigin,
): Promise<Uint8Array> {
  if (compression === 'none') return bytes;
  if (size > MAX_PAGE_BYTES) tooLarge('A page', MAX_PAGE_BYTES, 'bytes');
  if (size === 0) return new Uint8Array();
  const page = await DECODERS[compression](bytes, size, origin);
  return page?.length === size ? page : damaged(`a page is not valid ${compression}`);
}

type Page = Uint8Array | undefined;
type Decoder = (bytes: Uint8Array, size: number, origin: PageOrigin) => Page | Promise<Page>;

const DECODERS: Record<Exclude<Compression, 'none'>, Decoder> = {
  snappy: decompressSnappy,
  lz4_raw: decompressLz4,
  // Some writers gave this name to plain blocks.
  lz4: (bytes, size) => decompressHadoopLz4(bytes, size) ?? decompressLz4(bytes, size),
  gzip: gunzip,
  async zstd(bytes, size) {
    const { zstdBlockDecoder } = await import('../../../storage/codecs/zstd/decode.js');
    return (await zstdBlockDecoder())(bytes, size);
  },
  async brotli(bytes, size, { label, host }) {
    const { unbrotli } = await host.zlib();
    return unbrotli
      ? unbrotli(bytes, size)
      : unsupported(`Brotli, with which ${label} is compressed, on this platform`);
  },
  lzo: (_bytes, _size, { label }) => unsupported(`LZO, with which ${label} is compressed,`),
};

async function gunzip(bytes: Uint8Array, size: number, { label, host }: PageOrigin): Promise<Page> {
  async function* input(): AsyncGenerator<Uint8Array, void> {
    yield bytes;
  }
  const page = new Uint8Array(size);
  let filled = 0;
  for await (const part of (await host.zlib()).inflate('gzip', input(), label, () => damaged('a page is cut off'))) {
    if (part.length > size - filled) return undefined;
    page.set(part, filled);
    filled += part.length;
  }
  return page.subarray(0, filled);
}

function decompressLz4(bytes: Uint8Array, size: number): Page {
  const page = new Uint8Array(size);
  return decodeLz4Block(bytes, page) === size ? page : undefined;
}

/** Hadoop starts each frame with its decoded length, and each block of a frame with its stored length. */
function decompressHadoopLz4(bytes: Uint8Array, size: number): Page {
  const [view, page] = [viewOf(bytes), new Uint8Array(size)];
  let [at, filled] = [0, 0];
  while (at + 4 <= bytes.length) {
    const frameEnd = filled + view.getUint32(at);
    if (frameEnd > size) return undefined;
    for (at += 4; filled < frameEnd;) {
      if (at + 4 > bytes.length) return undefined;
      filled = decodeLz4Block(bytes.subarray(at + 4, (at += 4 + view.getUint32(at))), page, filled);
      if (filled < 0) return undefined;
    }
  }
  return filled === size ? page : undefined;
}
