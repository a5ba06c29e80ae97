/** Counts lines as the input passes, for the column `_line`. */
import { viewOf } from '../vectors/allocate.js';
import { LINE_FEED } from './bytes.js';

/** Four bytes at a time: a byte of `sums` counts the line feeds in its place, so it is emptied before it overflows. */
function countLineFeeds(bytes: Uint8Array, words: DataView, from: number, end: number): number {
  let count = 0;
  while (from + 4 <= end) {
    let sums = 0;
    for (const last = Math.min(end - 4, from + 4 * 62); from <= last; from += 4) {
      const word = words.getInt32(from, true) ^ 0x0a0a0a0a;
      sums = (sums + ((~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) >>> 7) & 0x01010101)) | 0;
    }
    count += Math.imul(sums, 0x01010101) >>> 24;
  }
  for (; from < end; from++) if (bytes[from] === LINE_FEED) count++;
  return count;
}

export class LineCounter {
  private bytes: Uint8Array = new Uint8Array(0);
  private words = viewOf(this.bytes);

  /** The input's byte at `offset` is on `line`. */
  constructor(
    public offset: number,
    public line: number,
  ) {}

  /** Counts on up to `bytes[index]`, and gives its line. `base` is the offset of `bytes[0]`. It never counts back. */
  advance(bytes: Uint8Array, base: number, index: number): number {
    if (base + index <= this.offset) return this.line;
    if (bytes !== this.bytes) [this.bytes, this.words] = [bytes, viewOf(bytes)];
    this.line += countLineFeeds(bytes, this.words, this.offset - base, index);
    this.offset = base + index;
    return this.line;
  }
}
