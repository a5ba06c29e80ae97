/** Reads the records of one range into a table of cells, a batch at a time. */
import { Window } from '../../json/window.js';
import type { InputRange } from '../format.js';
import { CellTable } from './cell-table.js';
import { filledWidth, Framer, type CsvRecord } from './framing.js';
import { TOO_LARGE, tooManyColumns } from './layout.js';
import { MAX_RECORD_BYTES } from './options.js';
import type { CsvTask, Outcome } from './task.js';
import { TextRepair } from './text-repair.js';

/** A morsel starts at a byte offset, and has the records that start at or after it. */
export type CsvRange = Omit<InputRange<CsvTask, number>, 'host'>;

export class Rows {
  readonly table: CellTable;
  readonly repair: TextRepair;
  /** The input that the table's indexes refer to, and its offset in the file. */
  bytes: Uint8Array = new Uint8Array(0);
  base = 0;
  /** The bad rows of the batch, each with its cause. */
  readonly faults = new Map<number, string>();
  /** The rows of the batch that say nothing of their columns' types. */
  readonly untyped = new Set<number>();
  private readonly task: CsvTask;
  private readonly window: Window;
  private readonly framer: Framer;
  private end: number;
  private isRefused = false;

  constructor(
    private readonly range: CsvRange,
    private readonly outcome: Outcome,
  ) {
    const { options, layout, width, batchSize } = (this.task = range.task);
    this.table = CellTable.acquire(layout.dialect, width, layout.header, batchSize);
    this.repair = new TextRepair(options);
    this.framer = new Framer(layout.dialect, this.repair, options.maxColumns + 1);
    this.window = new Window(range.open, range.checkpoint);
    this.end = range.end ?? Infinity;
  }

  /** Yields whenever the table holds a batch. */
  async *batches(): AsyncGenerator<void, void> {
    const { window, table, outcome } = this;
    try {
      await window.seek(outcome.stop);
      for (;;) {
        [this.bytes, this.base] = [window.bytes.subarray(0, window.length), window.base];
        table.load(this.bytes);
        for (let isFull = true; isFull; table.clear()) {
          isFull = this.fillTable();
          outcome.stop = window.offset;
          if (table.rows > 0) yield;
        }
        if (window.pending > MAX_RECORD_BYTES && !this.isRefused) this.refuse(window.position, TOO_LARGE);
        if (this.isRefused || outcome.tooLarge) return;
        if (window.ended) break;
        await window.fill();
      }
      outcome.isComplete = true;
      outcome.cutOff = window.source?.cutOff;
    } finally {
      table.release();
      await window.close();
    }
  }

  /** Gives false when it has run out of bytes, or the range is over. */
  private fillTable(): boolean {
    const { window, table, bytes, base } = this;
    this.faults.clear();
    this.untyped.clear();
    // The kernel checks no limits.
    const usesKernel = this.task.options.maxCharsPerColumn === Infinity;
    while (window.pending > 0 && !this.outcome.tooLarge && this.ownsNextRecord()) {
      const stop = Math.min(this.end - base, bytes.length);
      if (usesKernel && window.pending <= MAX_RECORD_BYTES) window.position = table.cut(window.position, stop);
      if (table.rows === table.maxRows) return true;
      if (window.position >= stop) continue;
      const record = this.framer.read(bytes, window.position, window.ended);
      if (!record) break;
      window.position = record.next;
      this.addRecord(record);
    }
    return false;
  }

  private ownsNextRecord(): boolean {
    while (!this.isRefused && this.window.offset >= this.end) {
      const later = this.range.extend();
      if (later === false) this.isRefused = true;
      else this.end = later ?? Infinity;
    }
    return !this.isRefused;
  }

  private addRecord({ start, end, text, cells, hasUnclosedQuote }: CsvRecord): void {
    const { options, layout, width, checksWidth } = this.task;
    const { detect, maxColumns, maxCharsPerColumn } = options;
    if (end - start > MAX_RECORD_BYTES) return this.refuse(start, TOO_LARGE);
    if (cells.length > maxColumns) return this.refuse(start, tooManyColumns(options));
    if (text.length > maxCharsPerColumn && cells.some((cell) => cell !== null && cell.length > maxCharsPerColumn))
      return this.refuse(start, `has a cell that is longer than the option \`maxCharsPerColumn\` allows.`);
    const isAbsent = (cell: string | null): boolean =>
      cell === null || (cell === '' && layout.dialect.nullValue === '');
    const isEmpty = options.skipEmptyRows && cells.length > 1 && cells.every(isAbsent);
    const repeatsHeader = text === layout.header;
    if (cells.length === 0 || isEmpty || (detect && repeatsHeader)) return;
    const row = this.table.rows;
    this.table.add(cells, start, end);
    const count = detect && cells.length > width ? Math.max(width, filledWidth(cells)) : cells.length;
    if (hasUnclosedQuote) this.faults.set(row, 'has a quote that is not closed.');
    else if (checksWidth && count !== width)
      this.faults.set(row, `has ${count} ${count === 1 ? 'cell' : 'cells'} instead of ${width}.`);
    // The cells of a row that is too long may be shifted, and a lone cell is most likely a note.
    const isAstray = detect && (hasUnclosedQuote || count > width || (count === 1 && width > 1));
    if (repeatsHeader || isAstray) this.untyped.add(row);
  }

  private refuse(start: number, cause: string): void {
    this.outcome.tooLarge ??= { offset: this.base + start, cause };
  }
}
