/** The registry of compressions. */
import type { Codec } from './codec.js';
import { gzip } from './gzip.js';

export const CODECS: readonly Codec[] = [gzip];

/** The codec that a file's name ends in. */
export function codecOfName(name: string): Codec | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return CODECS.find(({ extensions }) => extensions.includes(extension));
}

export function withoutCompression(name: string): string {
  return codecOfName(name) ? name.slice(0, name.lastIndexOf('.')) : name;
}
