/** Puts the strings of a vector together from ranges of bytes, row after row. */
import { copyBytes, newBytes, newInts, viewOf, withRoom } from '../../vectors/allocate.js';
import { MAX_BATCH_BYTES } from '../../vectors/memory.js';
import { textVector, type Nulls, type TextVector } from '../../vectors/vector.js';

export class TextBuilder {
  private bytes: Uint8Array;
  private view: DataView;
  private readonly offsets: Int32Array;
  private row = 0;
  private size = 0;
  private isTooLarge = false;

  constructor(
    private readonly length: number,
    private readonly maxValueSize: number,
  ) {
    this.view = viewOf((this.bytes = newBytes(16 * length)));
    this.offsets = newInts(length + 1);
  }

  add(source: DataView, start: number, end: number): void {
    const size = this.size + end - start;
    this.isTooLarge ||= size > 2 * MAX_BATCH_BYTES || size - this.offsets[this.row] > this.maxValueSize;
    if (this.isTooLarge) return;
    if (size > this.bytes.length) this.view = viewOf((this.bytes = withRoom(this.bytes, size)));
    copyBytes(source, start, this.view, this.size, end - start);
    this.size = size;
  }

  endRow(): void {
    this.offsets[++this.row] = this.size;
  }

  /** `undefined` if a string or the batch grew too large, which is for the per-row code to judge. */
  finish(nulls: Nulls): TextVector | undefined {
    if (this.isTooLarge) return undefined;
    return textVector(
      this.bytes.subarray(0, this.size),
      this.offsets.subarray(0, this.length),
      this.offsets.subarray(1),
      nulls,
    );
  }
}
