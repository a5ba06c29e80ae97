/** A stream of bytes that is read into the reader's own buffer. */

export interface ByteSource {
  /** Copies up to `length` bytes into `target`, and returns how many: 0 only at the end. */
  read(target: Uint8Array, offset: number, length: number): number | Promise<number>;
  close(): void | Promise<void>;
  /** Makes the next read start at this offset. */
  seek?(offset: number): void;
  /** No more bytes than this will come, which keeps the window of a small input small. */
  readonly size?: number;
  /** A read may wait for as long as the writer likes, so rows are handed on before each. */
  readonly live?: boolean;
  /** Once the end is reached: why it came too early, if it did. */
  readonly cutOff?: string;
  /** The encoding that the bytes were turned from. What was not valid in it has become `INVALID_BYTE`. */
  readonly encoding?: string;
}

/** Opens the input at its first byte. */
export type OpenBytes = () => ByteSource | Promise<ByteSource>;

/** A byte that UTF-8 never holds. */
export const INVALID_BYTE = 0xff;
export const CHUNK_BYTES = 256 * 1024;

export function memorySource(bytes: Uint8Array): ByteSource {
  let position = 0;
  return {
    size: bytes.length,
    read(target, offset, length) {
      const part = bytes.subarray(position, position + length);
      target.set(part, offset);
      position += part.length;
      return part.length;
    },
    seek(offset) {
      position = offset;
    },
    close() {},
  };
}
