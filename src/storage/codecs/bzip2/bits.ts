import { concatBytes } from '../../../types/bytes.js';
import { CutOff, type FrameReader } from '../frames.js';

/** More than a compressed block takes: 900,000 symbols of at most 20 bits, and their tables. */
const LOOKAHEAD_BYTES = 2560 * 1024;

/** Bits, the highest first. The block decoder cannot wait for input, so a whole block is at hand before it starts. */
export class BitReader {
  private bytes: Uint8Array = new Uint8Array(0);
  private next = 0;
  private word = 0;
  private count = 0;

  constructor(private readonly input: FrameReader) {}

  /** Returns whether any input is left. */
  async fill(): Promise<boolean> {
    if (this.bytes.length - this.next < LOOKAHEAD_BYTES && !(await this.input.isAtEnd())) {
      this.bytes = concatBytes([this.bytes.subarray(this.next), await this.input.take(LOOKAHEAD_BYTES)]);
      this.next = 0;
    }
    return this.next < this.bytes.length;
  }

  /** Up to 24 bits. */
  read(wanted: number): number {
    for (; this.count < wanted; this.count += 8) {
      if (this.next === this.bytes.length) throw new CutOff();
      this.word = (this.word << 8) | this.bytes[this.next++];
    }
    this.count -= wanted;
    return (this.word >>> this.count) & ((1 << wanted) - 1);
  }

  int32(): number {
    return (this.read(16) << 16) | this.read(16);
  }

  alignToByte(): void {
    this.count = 0;
  }

  damaged(how = 'a block cannot be decoded'): never {
    return this.input.damaged(how);
  }
}
