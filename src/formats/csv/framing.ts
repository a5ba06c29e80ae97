/** Finds where a record ends, in any dialect. `splitRecord` then cuts it into cells. */
import { splitRecord } from '../../functions/csv/split.js';
import { LINE_FEED, RETURN } from '../../json/bytes.js';
import { startsWith } from '../../types/bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { MAX_RECORD_BYTES, type Dialect } from './options.js';
import type { TextRepair } from './text-repair.js';

const SPACE = 0x20;
/** What `closeQuote` gives instead of an index. */
const [UNFINISHED, UNCLOSED] = [-1, -2];

export interface CsvRecord {
  readonly start: number;
  readonly end: number;
  /** The index after its line break. */
  readonly next: number;
  readonly text: string;
  /** A comment and a blank line have none. */
  readonly cells: readonly (string | null)[];
  readonly hasUnclosedQuote: boolean;
}

export class Framer {
  private readonly delimiter: Uint8Array;
  private readonly quote: Uint8Array;
  private readonly escape: Uint8Array;
  private readonly comment: Uint8Array;
  private readonly lineSep: Uint8Array;

  constructor(
    private readonly dialect: Dialect,
    private readonly repair: TextRepair,
    /** Cells past so many are not cut. */
    private readonly maxCells: number,
  ) {
    const marks = [dialect.delimiter, dialect.quote, dialect.escape, dialect.comment, dialect.lineSep];
    [this.delimiter, this.quote, this.escape, this.comment, this.lineSep] = marks.map(encodeUtf8);
  }

  /** The record at `start`; `undefined` if it needs more bytes. `isLast` says that there are no more. */
  read(bytes: Uint8Array, start: number, isLast: boolean): CsvRecord | undefined {
    const { dialect } = this;
    const spansLines = dialect.multiLine && !isAt(bytes, start, this.comment);
    const found = spansLines ? this.endOfCells(bytes, start, isLast) : this.lineEnd(bytes, start);
    const end = found === UNCLOSED ? this.lineEnd(bytes, start) : found;
    // A line feed may yet follow a carriage return at the very end.
    if (end === UNFINISHED || (!isLast && end + Number(bytes[end] === RETURN) >= bytes.length)) return undefined;
    const next = this.lineSep.length > 0 ? Math.min(end + this.lineSep.length, bytes.length) : nextLine(bytes, end);
    const text = this.repair.decode(bytes, start, end);
    const cells = this.isBlank(text) ? [] : splitRecord(text, dialect, this.maxCells);
    return { start, end, next, text, cells, hasUnclosedQuote: found === UNCLOSED };
  }

  private isBlank(text: string): boolean {
    const { multiLine, isDetected } = this.dialect;
    if (isDetected && text.includes('\t') && this.dialect.delimiter === '\t') return false;
    return multiLine && !isDetected ? text === '' : !/[^\0- ]/.test(text);
  }

  private endOfCells(bytes: Uint8Array, start: number, isLast: boolean): number {
    for (let at = start; ; at += this.delimiter.length) {
      if (this.dialect.trimStart) at = this.skipBlanks(bytes, at);
      if (isAt(bytes, at, this.quote)) at = this.closeQuote(bytes, at + this.quote.length, isLast, start);
      if (at < 0) return at;
      while (!this.endsCell(bytes, at)) at++;
      if (!isAt(bytes, at, this.delimiter)) return at;
    }
  }

  /**
   * The index after the quote that ends a cell. Spark lets a quote that is never closed take the rest of the file. In a
   * detected file it spoils only its own line.
   */
  private closeQuote(bytes: Uint8Array, from: number, isLast: boolean, recordStart: number): number {
    const { quote, escape } = this;
    const { isDetected } = this.dialect;
    let hasBreak = false;
    for (let at = from; at < bytes.length; at++) {
      const after = at + escape.length;
      if (isAt(bytes, at, escape) && (isAt(bytes, after, quote) || isAt(bytes, after, escape))) at = after;
      else if (isAt(bytes, at, quote)) {
        const isStray = !this.endsCell(bytes, this.skipBlanks(bytes, at + quote.length));
        return isDetected && hasBreak && isStray ? UNCLOSED : at + quote.length;
      } else hasBreak ||= this.endsLine(bytes, at);
    }
    if (isDetected && (isLast || bytes.length - recordStart >= MAX_RECORD_BYTES)) return UNCLOSED;
    return isLast ? bytes.length : UNFINISHED;
  }

  private skipBlanks(bytes: Uint8Array, at: number): number {
    while (bytes[at] <= SPACE && !this.endsCell(bytes, at)) at++;
    return at;
  }

  private endsCell(bytes: Uint8Array, at: number): boolean {
    return this.endsLine(bytes, at) || isAt(bytes, at, this.delimiter);
  }

  private endsLine(bytes: Uint8Array, at: number): boolean {
    return at >= bytes.length || (this.lineSep.length > 0 ? isAt(bytes, at, this.lineSep) : isBreak(bytes[at]));
  }

  private lineEnd(bytes: Uint8Array, at: number): number {
    while (!this.endsLine(bytes, at)) at++;
    return at;
  }
}

function isBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

/** An empty mark is nowhere. */
function isAt(bytes: Uint8Array, at: number, mark: Uint8Array): boolean {
  return mark.length > 0 && bytes[at] === mark[0] && (mark.length === 1 || startsWith(bytes, mark, at));
}

/** The start of the line after the one that holds `at`. */
export function nextLine(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && !isBreak(bytes[at])) at++;
  return Math.min(at + (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1), bytes.length);
}

export function countLines(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++)
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) count++;
  return count;
}

export function isFilled(cell: string | null | undefined): cell is string {
  return typeof cell === 'string' && cell.trim() !== '';
}

/** The count of cells up to the last one that is filled. */
export function filledWidth(cells: readonly (string | null)[]): number {
  return cells.findLastIndex(isFilled) + 1;
}
