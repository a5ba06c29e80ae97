/** Cuts UTF-8 text into lines. */
import { RETURN, LINE_FEED } from '../../json/bytes.js';
import { indexOfBytes } from '../../types/bytes.js';
import { decodeUtf8, isValidUtf8 } from '../../types/utf8.js';
import { STRING } from '../../types/data-type.js';
import { fromValues } from '../../vectors/build.js';
import { textVector, type Vector } from '../../vectors/vector.js';

/** Finds the line breaks in one buffer, from its start to its end. */
export class LineBreaks {
  /** Where the line after the last break starts. */
  next = 0;
  private lineFeed = -1;
  private carriageReturn = -1;

  constructor(
    private readonly bytes: Uint8Array,
    /** By default a line ends with `\n`, `\r\n` or `\r`. */
    private readonly separator: Uint8Array | undefined,
    /** Whether nothing follows the buffer. */
    private readonly isLast: boolean,
  ) {}

  /** The end of the line that starts at `from`; -1 if its break is not in the buffer. */
  find(from: number): number {
    const { bytes, separator } = this;
    if (separator) {
      const end = indexOfBytes(bytes, separator, from);
      this.next = end + separator.length;
      return end;
    }
    if (this.lineFeed < from) this.lineFeed = this.search(LINE_FEED, from);
    if (this.carriageReturn < from) this.carriageReturn = this.search(RETURN, from);
    const end = Math.min(this.lineFeed, this.carriageReturn);
    // A line feed may yet follow a carriage return at the very end.
    if (end === bytes.length || (end === this.carriageReturn && end === bytes.length - 1 && !this.isLast)) return -1;
    this.next = end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    return end;
  }

  private search(byte: number, from: number): number {
    const at = this.bytes.indexOf(byte, from);
    return at < 0 ? this.bytes.length : at;
  }
}

/** A copy of these ascending ranges. Bytes that are not UTF-8 become U+FFFD. */
export function linesVector(bytes: Uint8Array, starts: readonly number[], ends: readonly number[]): Vector {
  const [base] = starts;
  const own = bytes.slice(base, ends.at(-1));
  if (!isValidUtf8(own)) {
    const lines = starts.map((start, row) => decodeUtf8(bytes, start, ends[row]));
    return fromValues(STRING, lines);
  }
  const rebased = (offsets: readonly number[]): Int32Array => new Int32Array(offsets).map((offset) => offset - base);
  return textVector(own, rebased(starts), rebased(ends), null);
}

/** How many of the bytes are lines that have ended. */
export function wholeLines(bytes: Uint8Array): number {
  return bytes.lastIndexOf(0x0a) + 1;
}
