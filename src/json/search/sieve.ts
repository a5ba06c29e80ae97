/** Finds the places in JSON text where a string may be, however it is escaped, without parsing. */
import { encodeUtf8 } from '../../types/utf8.js';
import { LINE_FEED } from '../bytes.js';
import { acquireKernel, releaseKernel } from '../kernel-instance.js';
import { INPUT, TEXT } from '../kernel/layout.js';
import { LineCounter } from '../lines.js';
import type { JsonSyntax } from '../options.js';

const UNIT_COUNT = 2 ** 16;
const UNITS = TEXT;
const NEEDLE = UNITS + UNIT_COUNT;
const MAX_NEEDLE_BYTES = 256;

/** The characters that have an escape other than `\u`, and those that decoding puts in the place of faults. */
const UNRELIABLE = /["'\\/?\ufffd\0-\x1f]/;
/** JSON inside a string is escaped twice, so the characters of its own escapes may be escapes. */
const ESCAPE_CHARACTERS = '\\u0123456789abcdefABCDEF';

/** The longest part of the text that is written either as it is or with `\u` escapes. It may be empty. */
function needleOf(text: string, syntax: JsonSyntax): string {
  if (syntax.allowBackslashEscapingAnyCharacter) return '';
  return text.split(UNRELIABLE).reduce((longest, part) => (part.length > longest.length ? part : longest));
}

/** Works on a copy of the bytes that were loaded last. Its offsets are those of the input. */
export class Sieve {
  private readonly kernel = acquireKernel();
  private readonly needleLength: number;
  private start = 0;
  private end = 0;
  /** The last answer of `next`, which holds for every offset from `searchedFrom` up to it. */
  private found = -1;
  private searchedFrom = 0;

  constructor(text: string, syntax: JsonSyntax) {
    const { bytes } = this.kernel;
    const needle = needleOf(text, syntax);
    const encoded = encodeUtf8(needle).subarray(0, MAX_NEEDLE_BYTES);
    bytes.set(encoded, NEEDLE);
    this.needleLength = encoded.length;
    bytes.fill(0, UNITS, UNITS + UNIT_COUNT);
    for (const unit of (needle + ESCAPE_CHARACTERS).split('')) bytes[UNITS + unit.charCodeAt(0)] = 1;
  }

  /** `start` is the offset of the first byte. More bytes than the kernel holds are all taken for candidates. */
  load(bytes: Uint8Array, start: number): void {
    const { input } = this.kernel;
    const fits = bytes.length <= input.length;
    if (fits) input.set(bytes);
    [this.start, this.end, this.found] = [start, fits ? start + bytes.length : start, -1];
  }

  /** The first offset from this one on at which a match may be, or the end of the loaded bytes. */
  next(from: number): number {
    const { start, end, needleLength } = this;
    if (needleLength === 0 || from >= end) return from;
    if (from < this.searchedFrom || from > this.found) {
      const shift = INPUT - start;
      this.found = this.kernel.exports.findCandidate(from + shift, end + shift, NEEDLE, needleLength, UNITS) - shift;
      this.searchedFrom = from;
    }
    return this.found;
  }

  /** `undefined` if the range is not loaded. */
  countLineFeeds(from: number, end: number): number | undefined {
    const shift = INPUT - this.start;
    if (from < this.start || end > this.end) return undefined;
    return this.kernel.exports.countByte(from + shift, end + shift, LINE_FEED);
  }

  close(): void {
    releaseKernel(this.kernel);
  }
}

/** Counts in the sieve's copy of the bytes where it can, which is several times as fast. */
export class SieveLineCounter extends LineCounter {
  constructor(
    offset: number,
    private readonly sieve: Sieve,
  ) {
    super(offset, 0);
  }

  override advance(bytes: Uint8Array, base: number, index: number): number {
    const end = base + index;
    const count = end > this.offset ? this.sieve.countLineFeeds(this.offset, end) : undefined;
    if (count === undefined) return super.advance(bytes, base, index);
    this.offset = end;
    return (this.line += count);
  }
}
