/** Edits a column of JSON documents by copying their bytes around the sites that change. */
import { writeUtf8 } from '../../types/utf8.js';
import { checkOffset, copyBytes, newBytes, newInts, viewOf, withRoom } from '../../vectors/allocate.js';
import { textVector, type Nulls, type TextVector } from '../../vectors/vector.js';
import { SITE_COMMA, SITE_END, SITE_INTS, SITE_MEMBERS, SITE_START, SITE_STEP } from '../kernel/edit-layout.js';
import { INPUT_BYTES } from '../kernel/layout.js';
import type { Step } from '../path.js';
import { addition, type Document } from './addition.js';
import { findSites, type Edit } from './sites.js';

export interface EditChecks {
  /** Hears of each row that is not JSON. If it does not throw, the row becomes NULL. */
  onMalformed(row: number): void;
  /** Throws if a document may not grow to this many bytes. */
  checkSize(size: number): void;
}

const MAX_ROWS = 64 * 1024;
/** Up to this length, a loop copies faster than `set`. */
const SHORT_RANGE = 256;

/** `values` holds the JSON text to write in each row. A removal has none. */
export function editDocuments(text: TextVector, edit: Edit, values: TextVector | null, checks: EditChecks): TextVector {
  const { length, starts, ends } = text;
  const splicer = new Splicer(text, edit, values, checks);
  const offsets = newInts(length + 1);
  let nulls: Nulls = text.nulls?.slice() ?? null;
  for (let first = 0, end = 0; first < length; first = end) {
    let size = 0;
    do size += ends[end] - starts[end++];
    while (end < length && end - first < MAX_ROWS && size + ends[end] - starts[end] <= INPUT_BYTES);
    const { counts, sites } = findSites(text, first, end, size, edit);
    splicer.reserve(size + (size >> 3));
    for (let row = first, site = 0; row < end; row++) {
      const count = counts[row - first];
      if (count >= 0) splicer.writeRow(row, sites, site, (site += SITE_INTS * count));
      else {
        checks.onMalformed(row);
        (nulls ??= newBytes(length))[row] = 1;
      }
      offsets[row + 1] = splicer.size;
    }
  }
  return textVector(splicer.bytes.subarray(0, splicer.size), offsets.subarray(0, length), offsets.subarray(1), nulls);
}

class Splicer {
  bytes = newBytes(0);
  size = 0;
  private view = viewOf(this.bytes);
  private readonly textView: DataView;
  private readonly valuesView: DataView;
  /** For each step, the names from there on. They are read only where none of them is a wildcard. */
  private readonly tails: readonly (readonly Step[])[];

  constructor(
    private readonly text: TextVector,
    { path }: Edit,
    private readonly values: TextVector | null,
    private readonly checks: EditChecks,
  ) {
    this.textView = viewOf(text.bytes);
    this.valuesView = viewOf((values ?? text).bytes);
    this.tails = path.map((_, i) => path.slice(i).map(({ name }) => name as Step));
  }

  reserve(more: number): void {
    if (this.size + more <= this.bytes.length) return;
    this.bytes = withRoom(this.bytes, checkOffset(this.size + more));
    this.view = viewOf(this.bytes);
  }

  /** The row's sites are the integers from `first` up to `end`. */
  writeRow(row: number, sites: Int32Array, first: number, end: number): void {
    const { bytes, starts, ends } = this.text;
    const rowStart = this.size;
    let copied = starts[row];
    let document: Document | undefined;
    for (let site = first; site < end; site += SITE_INTS) {
      if (sites[site + SITE_STEP] < 0) {
        this.copy(bytes, this.textView, copied, sites[site + SITE_START]);
        this.writeValue(row);
        copied = sites[site + SITE_END];
      } else {
        document ??= { bytes, start: starts[row], end: ends[row] };
        copied = this.writeAddition(row, document, copied, sites, site);
      }
      const size = this.size - rowStart + ends[row] - copied;
      if (size > ends[row] - starts[row]) this.checks.checkSize(size);
    }
    this.copy(bytes, this.textView, copied, ends[row]);
  }

  /** Gives the offset from which the document's text goes on. */
  private writeAddition(row: number, document: Document, copied: number, sites: Int32Array, site: number): number {
    const container = {
      start: sites[site + SITE_START],
      end: sites[site + SITE_END],
      members: sites[site + SITE_MEMBERS],
      comma: sites[site + SITE_COMMA],
    };
    const steps = this.tails[sites[site + SITE_STEP]];
    const { start, end, before, after } = addition(document, container, steps, this.checks.checkSize);
    this.copy(document.bytes, this.textView, copied, start);
    this.writeText(before);
    this.writeValue(row);
    this.writeText(after);
    return end;
  }

  private writeValue(row: number): void {
    const { values } = this;
    if (values) this.copy(values.bytes, this.valuesView, values.starts[row], values.ends[row]);
  }

  private writeText(text: string): void {
    this.reserve(3 * text.length);
    this.size = writeUtf8(text, this.bytes, this.size);
  }

  private copy(source: Uint8Array, view: DataView, start: number, end: number): void {
    this.reserve(end - start);
    if (end - start <= SHORT_RANGE) copyBytes(view, start, this.view, this.size, end - start);
    else this.bytes.set(source.subarray(start, end), this.size);
    this.size += end - start;
  }
}
