/** Takes bytes by count from a stream of chunks. */
import { concatBytes } from '../types/bytes.js';

const NO_BYTES = new Uint8Array(0);

export class ChunkReader {
  private rest: Uint8Array = NO_BYTES;

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async isAtEnd(): Promise<boolean> {
    while (this.rest.length === 0) {
      const step = await this.chunks.next();
      if (step.done) return true;
      this.rest = step.value;
    }
    return false;
  }

  /** The bytes that are at hand, up to `most`. The result is empty only at the end. */
  async some(most: number): Promise<Uint8Array> {
    await this.isAtEnd();
    const part = this.rest.subarray(0, most);
    this.rest = this.rest.subarray(part.length);
    return part;
  }

  /** The result is shorter than `length` only at the end. Nothing is allocated for bytes that never come. */
  async take(length: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let left = length; left > 0 && !(await this.isAtEnd()); left -= parts[parts.length - 1].length)
      parts.push(await this.some(left));
    return parts.length === 1 ? parts[0] : concatBytes(parts);
  }

  /** Returns whether there were that many bytes. */
  async skip(length: number): Promise<boolean> {
    let left = length;
    while (left > 0 && !(await this.isAtEnd())) left -= (await this.some(left)).length;
    return left === 0;
  }

  /** Makes these bytes the next ones. */
  putBack(bytes: Uint8Array): void {
    this.rest = this.rest.length === 0 ? bytes : concatBytes([bytes, this.rest]);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
