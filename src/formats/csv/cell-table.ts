/** The cells of some records, in the memory of the WebAssembly kernel. */
import { decodePaddedBase64 } from '../../types/base64.js';
import { decodeUtf8, encodeUtf8, isValidUtf8, writeUtf8 } from '../../types/utf8.js';
import { textVector, type Nulls, type TextVector } from '../../vectors/vector.js';
import * as K from './kernel/layout.js';
import type { Dialect } from './options.js';

/** The compiled kernel in base 64. The build puts it here. */
declare const JSQL_CSV_KERNEL: string;

/** See kernel/ for what these do. A flag is 0 or 1. */
interface Exports {
  setDialect(delimiter: number, quote: number, escape: number, comment: number, isMultiLine: number): void;
  setShape(width: number, allowsEmptyExtras: number, headerLength: number, headerByte: number): void;
  setNullLength(length: number): void;
  cut(start: number, stop: number, end: number, row: number, maxRows: number): number;
  convert(column: number, form: number, isWanted: number, row: number, rows: number): number;
  gather(column: number, rows: number, target: number): number;
  readonly position: { readonly value: number };
  readonly rewrittenEnd: { readonly value: number };
  readonly textFlags: { readonly value: number };
}

const PAGE_BYTES = 64 * 1024;
const INITIAL_BYTES = K.INPUT + 1024 * 1024;
const MAX_IDLE = 2;

let compiled: WebAssembly.Module | undefined;
const idle: CellTable[] = [];

/** Whether the kernel can cut records of this dialect. */
function isPlain({
  delimiter,
  quote,
  escape,
  escapeEscape,
  comment,
  trimStart,
  trimEnd,
  emptyValue,
}: Dialect): boolean {
  const marks = [delimiter, quote, escape, comment];
  const areBytes = marks.every((mark) => /^[^\r\n\u0080-\uffff]?$/.test(mark)) && delimiter !== quote;
  return areBytes && escapeEscape === escape && !trimStart && !trimEnd && emptyValue === '';
}

export class CellTable {
  rows = 0;
  maxRows = 0;
  private readonly memory = new WebAssembly.Memory({ initial: Math.ceil(INITIAL_BYTES / PAGE_BYTES) });
  private readonly exports: Exports;
  private bytes = new Uint8Array(this.memory.buffer);
  private ints = new Int32Array(this.memory.buffer);
  private width = 0;
  private canCut = false;
  private nullValue: string | undefined;
  private input: Uint8Array = new Uint8Array(0);
  private inputEnd = K.INPUT;
  /** The cells that `add` was given follow the input, up to here. */
  private textEnd = K.INPUT;

  private constructor() {
    compiled ??= new WebAssembly.Module(decodePaddedBase64(JSQL_CSV_KERNEL) as Uint8Array<ArrayBuffer>);
    const parseDouble = (start: number, end: number): number =>
      Number(decodeUtf8(this.bytes, start, end).replace(',', '.'));
    const imports = { env: { memory: this.memory }, numbers: { parseDouble } };
    this.exports = new WebAssembly.Instance(compiled, imports).exports as unknown as Exports;
  }

  /** A record that may repeat `header` is never cut by the kernel. */
  static acquire(dialect: Dialect, width: number, header: string, batchSize: number): CellTable {
    const table = idle.pop() ?? new CellTable();
    const { exports } = table;
    const byte = (mark: string): number => (mark === '' ? -1 : mark.charCodeAt(0));
    const { delimiter, quote, escape, comment, multiLine, isDetected, nullValue } = dialect;
    const [headerBytes, nullBytes] = [encodeUtf8(header), encodeUtf8(nullValue ?? '')];
    const knowsNull = nullValue !== undefined && nullBytes.length <= K.MAX_NULL_BYTES;
    exports.setDialect(byte(delimiter), byte(quote), byte(escape), byte(comment), Number(multiLine));
    exports.setShape(width, Number(isDetected), headerBytes.length, headerBytes[0]);
    exports.setNullLength(knowsNull ? nullBytes.length : -1);
    if (knowsNull) table.bytes.set(nullBytes, K.NULL_TEXT);
    table.canCut = width > 0 && dialect.lineSep === '' && isPlain(dialect) && nullBytes.length <= K.MAX_NULL_BYTES;
    table.nullValue = nullValue;
    table.width = width;
    table.maxRows = Math.min(batchSize, K.MAX_ROWS, Math.floor(K.MAX_CELLS / width));
    return table;
  }

  /** A table that has grown for a large record is left to the garbage collector. */
  release(): void {
    this.input = new Uint8Array(0);
    if (idle.length < MAX_IDLE && this.bytes.length < 4 * INITIAL_BYTES) idle.push(this);
  }

  /** Starts on new input. The indexes that the other methods take and give are those of `input`. */
  load(input: Uint8Array): void {
    this.input = input;
    this.inputEnd = K.INPUT + input.length;
    this.reserve(this.inputEnd);
    this.bytes.set(input, K.INPUT);
    this.clear();
  }

  clear(): void {
    this.rows = 0;
    this.textEnd = this.inputEnd + K.PADDING;
  }

  /** Adds the regular records that start from `start` up to `stop`, and gives the start of the next one. */
  cut(start: number, stop: number): number {
    if (!this.canCut) return start;
    this.rows = this.exports.cut(K.INPUT + start, K.INPUT + stop, this.inputEnd, this.rows, this.maxRows);
    const next = this.exports.position.value - K.INPUT;
    // A quote that is not closed leads the kernel into later records, which it must find unchanged.
    const rewrittenEnd = this.exports.rewrittenEnd.value - K.INPUT;
    if (rewrittenEnd > next) this.bytes.set(this.input.subarray(next, rewrittenEnd), K.INPUT + next);
    return next;
  }

  /** Adds a record that the kernel did not cut. */
  add(cells: readonly (string | null)[], start: number, end: number): void {
    const row = this.rows++;
    this.ints[K.RECORDS / 4 + 2 * row] = K.INPUT + start;
    this.ints[K.RECORDS / 4 + 2 * row + 1] = K.INPUT + end;
    for (let column = 0, at = this.cellAt(row, 0); column < this.width; column++, at += 2) {
      const cell = cells[column] ?? null;
      if (cell === null || cell === this.nullValue) this.ints[at] = this.ints[at + 1] = 0;
      else {
        this.reserve(this.textEnd + 3 * cell.length);
        this.ints[at] = this.textEnd;
        this.ints[at + 1] = this.textEnd = writeUtf8(cell, this.bytes, this.textEnd);
      }
    }
  }

  recordStart(row: number): number {
    return this.ints[K.RECORDS / 4 + 2 * row] - K.INPUT;
  }

  recordEnd(row: number): number {
    return this.ints[K.RECORDS / 4 + 2 * row + 1] - K.INPUT;
  }

  cellText(row: number, column: number): string {
    const at = this.cellAt(row, column);
    return decodeUtf8(this.bytes, this.ints[at], this.ints[at + 1]);
  }

  /** The first row from `from` on whose cell is neither NULL nor in the form; `rows` if there is none. */
  check(column: number, form: number, from: number): number {
    return this.exports.convert(column, form, 0, from, this.rows);
  }

  /** The same, and it keeps the values of the rows before that one for `converted`. */
  convert(column: number, form: number, from: number): number {
    return this.exports.convert(column, form, 1, from, this.rows);
  }

  /** `isLocal` is a view, which the next call of `convert` overwrites. */
  converted(): { data: Float64Array; nulls: Uint8Array; isLocal: Uint8Array } {
    const { bytes, rows } = this;
    return {
      data: new Float64Array(bytes.buffer, K.VALUES, rows).slice(),
      nulls: bytes.slice(K.NULLS, K.NULLS + rows),
      isLocal: bytes.subarray(K.IS_LOCAL, K.IS_LOCAL + rows),
    };
  }

  /** A copy of the column's bytes, and whether each cell is UTF-8. */
  texts(column: number): { vector: TextVector; isValid: boolean } {
    const { rows, exports } = this;
    const target = this.textEnd + K.PADDING;
    this.reserve(target + (target - K.INPUT));
    const text = this.bytes.slice(target, target + exports.gather(column, rows, target));
    const offsets = this.ints.slice(K.VALUES / 4, K.VALUES / 4 + 2 * rows);
    const nulls = this.bytes.subarray(K.NULLS, K.NULLS + rows);
    const ownNulls: Nulls = nulls.includes(1) ? nulls.slice() : null;
    const flags = exports.textFlags.value;
    return {
      vector: textVector(text, offsets.subarray(0, rows), offsets.subarray(rows), ownNulls),
      isValid: flags === 0 || (flags === K.HAS_HIGH_BYTES && isValidUtf8(text)),
    };
  }

  private cellAt(row: number, column: number): number {
    return K.CELLS / 4 + 2 * (row * this.width + column);
  }

  private reserve(end: number): void {
    const lacking = end + K.PADDING - this.bytes.length;
    if (lacking <= 0) return;
    this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.bytes = new Uint8Array(this.memory.buffer);
    this.ints = new Int32Array(this.memory.buffer);
  }
}
