/** The registry of compressions. */
import { bzip2 } from './bzip2/index.js';
import type { Codec } from './codec.js';
import { deflate, gzip } from './deflate.js';
import { lz4 } from './lz4/index.js';
import { snappy } from './snappy/index.js';
import { xz } from './xz/index.js';
import { zstd } from './zstd/index.js';

export const CODECS: readonly Codec[] = [gzip, zstd, bzip2, xz, lz4, snappy, deflate];

/** The codec that a file's name ends in. */
export function codecOfName(name: string): Codec | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return CODECS.find(({ extensions }) => extensions.includes(extension));
}

export function withoutCompression(name: string): string {
  return codecOfName(name) ? name.slice(0, name.lastIndexOf('.')) : name;
}
