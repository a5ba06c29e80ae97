/** Reads a stream from front to back, and writes and reads its bitmaps. */
import { newBytes, viewOf } from '../../../vectors/allocate.js';

export class ByteReader {
  private at = 0;

  constructor(private readonly source: Uint8Array) {}

  byte(): number {
    return this.source[this.at++];
  }

  bytes(count: number): Uint8Array {
    return this.source.subarray(this.at, (this.at += count));
  }

  view(count: number): DataView {
    return viewOf(this.bytes(count));
  }
}

/** A bit for each byte, lowest first, which is set where the byte is 1. */
export function encodeBitmap(flags: Uint8Array, length: number): Uint8Array {
  const bits = newBytes((length + 7) >> 3);
  for (let i = 0; i < length; i++) bits[i >> 3] |= (flags[i] & 1) << (i & 7);
  return bits;
}

export function decodeBitmap(input: ByteReader, length: number): Uint8Array {
  const bits = input.bytes((length + 7) >> 3);
  const flags = newBytes(length);
  for (let i = 0; i < length; i++) flags[i] = (bits[i >> 3] >> (i & 7)) & 1;
  return flags;
}
