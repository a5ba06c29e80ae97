/** Searches a range of one input for a text. Only the records whose bytes may hold it are parsed. */
import type { OpenBytes } from '../../types/byte-source.js';
import * as B from '../bytes.js';
import { FastReader } from '../fast-reader.js';
import { Framer, TOP_LEVEL, type Frame } from '../framer.js';
import type { JsonOptions } from '../options.js';
import { PREFIX_COLUMN, type PassStart } from '../report.js';
import { prefixedRecord, type Salvaged } from '../salvage.js';
import { MAX_RECORD_BYTES, Window } from '../window.js';
import { searchGiant, type Search } from './giant.js';
import { addHit, type Hits } from './hits.js';
import { Matcher } from './match.js';
import { Sieve, SieveLineCounter } from './sieve.js';
import { lastTopLevelLine } from './top-level.js';

export interface SearchRequest {
  readonly text: string;
  readonly options: JsonOptions;
  readonly start?: PassStart;
  /** Stops at the first record that starts at or after this offset, unless `extend` gives a later one. */
  readonly end: number;
  extend(): number | undefined;
  checkpoint(): Promise<void> | undefined;
}

export interface SearchReport {
  readonly hits: Hits;
  /** Its `line` is the number of line feeds that were passed. */
  readonly stop: PassStart;
  /** Why the input was not searched to its end. */
  readonly shortfall?: string;
}

const GIANT_BYTES = 2 * 1024 * 1024;
const TOO_LARGE = `A record is larger than ${MAX_RECORD_BYTES >> 20} MB.`;

export class Searcher implements Search {
  readonly window: Window;
  readonly options: JsonOptions;
  readonly sieve: Sieve;
  readonly matcher: Matcher;
  readonly hits: Hits = new Map();
  private readonly framer: Framer;
  private end: number;
  /** Up to this offset, no further line is known to start a record. */
  private linesTriedTo = 0;
  private fast: FastReader | undefined;

  constructor(
    open: OpenBytes,
    private readonly request: SearchRequest,
  ) {
    const { text, options, start, end, checkpoint } = request;
    this.options = options;
    this.end = end;
    this.sieve = new Sieve(text, options);
    this.matcher = new Matcher(text, options);
    this.window = new Window(open, checkpoint);
    this.window.lines = new SieveLineCounter(start?.offset ?? 0, this.sieve);
    this.framer = new Framer(this.window, options, start?.state ?? TOP_LEVEL);
  }

  async run(): Promise<SearchReport> {
    const { window, framer, hits } = this;
    try {
      await window.seek(this.request.start?.offset ?? 0);
      const shortfall = await this.searchRange();
      const stop = { offset: window.offset, state: { ...framer.state }, line: window.lineAt(window.position) };
      return { hits, stop, shortfall };
    } finally {
      await window.close();
      this.fast?.close();
      this.sieve.close();
    }
  }

  private async searchRange(): Promise<string | undefined> {
    const { window } = this;
    for (;;) {
      this.sieve.load(window.bytes.subarray(0, window.length), window.base);
      const step = this.advance();
      if (step === 'done') return window.ended ? window.source?.cutOff : undefined;
      if (step === 'more' && window.pending >= GIANT_BYTES && window.bytes[window.position] === B.OPEN_BRACE) {
        await searchGiant(this);
        this.framer.passed();
      } else if (window.pending < MAX_RECORD_BYTES) await window.fill();
      else return TOO_LARGE;
    }
  }

  private advance(): 'more' | 'skipped' | 'done' {
    const { window, framer } = this;
    for (;;) {
      const next = framer.toRecord();
      if (next === 'more') return next;
      if (next === 'end') return 'done';
      if (next !== 'record') continue;
      while (window.offset >= this.end) {
        const later = this.request.extend();
        if (later === undefined) return 'done';
        this.end = later;
      }
      if (this.skip()) {
        // The read has most likely cut the next record short, and a parse would only find that out.
        if (!window.ended && this.sieve.next(window.offset) >= window.base + window.length) return 'skipped';
        continue;
      }
      const frame = framer.take();
      if (frame === 'more') return frame;
      this.search(frame);
    }
  }

  /** Passes over records that end before the next candidate, and tells whether there were any. */
  private skip(): boolean {
    const candidate = this.sieve.next(this.window.offset);
    const inArray = this.framer.state.place !== 'top';
    return (!inArray && this.skipLines(candidate)) || this.skipWithKernel(inArray, candidate);
  }

  private skipLines(candidate: number): boolean {
    const { window, options } = this;
    const { bytes, base, position } = window;
    const limit = Math.min(candidate, this.end, base + window.length - 1);
    if (limit <= this.linesTriedTo || options.allowComments || options.allowUnquotedControlChars) return false;
    this.linesTriedTo = limit;
    window.position = lastTopLevelLine(bytes, position, limit - base);
    return window.position > position;
  }

  /** The kernel checks records far faster than the framer, but it builds no tree. */
  private skipWithKernel(inArray: boolean, candidate: number): boolean {
    const { window, options } = this;
    const start = window.offset;
    if (candidate === start || window.bytes[window.position] !== B.OPEN_BRACE) return false;
    if (!FastReader.canRead(options, undefined, false)) return false;
    const fast = (this.fast ??= new FastReader(window, options, undefined, undefined));
    let { taken } = fast.run(inArray, Math.min(candidate, this.end), Infinity);
    if (window.offset > candidate) {
      // The last of them holds the candidate.
      window.position = start - window.base;
      if (--taken > 0) fast.run(inArray, candidate, taken);
    }
    if (taken > 0) this.framer.passed();
    return taken > 0;
  }

  private search(frame: Frame): void {
    const { bytes, base } = this.window;
    const mayHold = (start: number, end: number): boolean => this.sieve.next(base + start) < base + end;
    if (frame.frame === 'bad') {
      if (mayHold(frame.start, frame.end)) this.searchBad(frame.start, frame.end);
    } else if (frame.origin) this.searchSalvaged({ node: frame.node, origin: frame.origin });
    else if (mayHold(frame.node.start, frame.node.end))
      this.matcher.inValue(frame.node, bytes, '$', (path, at) => this.note(path, at), mayHold);
  }

  /** A log line with a prefix gets its paths even where the reader would not look for one. */
  private searchBad(start: number, end: number): void {
    const { window, options } = this;
    window.position = start;
    const prefixed = options.repair === 'off' ? undefined : prefixedRecord(window, options);
    window.position = end;
    if (typeof prefixed === 'object' && prefixed.origin.end <= end) this.searchSalvaged(prefixed);
    else this.searchText(options.columnNameOfCorruptRecord, start, end);
  }

  /** A repair moves the bytes, so its matches are placed at the start of the record. */
  private searchSalvaged({ node, origin: { bytes, start, prefix } }: Salvaged): void {
    if (prefix !== undefined) this.searchText(PREFIX_COLUMN, prefix, start);
    this.matcher.inValue(node, bytes, '$', (path) => this.note(path, start));
  }

  private searchText(path: string, start: number, end: number): void {
    const at = this.matcher.inText(this.window.bytes, start, end);
    if (at >= 0) this.note(path, at);
  }

  private note(path: string, at: number): void {
    addHit(this.hits, path, { count: 1, offset: this.window.base + at, lines: this.window.lineAt(at) });
  }
}
