/** The seam for a compression. */
import type { ByteChunks, StorageHost } from '../object-store.js';

export interface DecodeContext {
  readonly label: string;
  readonly host: StorageHost;
  /** Says that the input ended too early. All that came before the cut has been given. */
  onCutOff(): void;
}

/** Every codec is imported at start-up, so it loads any library that it needs on first use. */
export interface Codec {
  /** The value of the option `compression`. */
  readonly name: string;
  /** Without the dot. Written files get the first. */
  readonly extensions: readonly string[];
  /** Roughly how many times longer a file takes to read than a plain one of its size. */
  readonly cost: number;
  /** Whether content with these first bytes, in a file of this name, is of this kind. */
  recognizes(head: Uint8Array, name: string): boolean;
  /** Streams, in bounded memory. */
  decode(chunks: ByteChunks, context: DecodeContext): ByteChunks;
  encode?(chunks: AsyncIterable<Uint8Array>, host: StorageHost): ByteChunks;
}
