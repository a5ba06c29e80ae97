/** A stable sort of row numbers: a radix sort on one word of a key, and then on the next within each run of ties. */
import { intRange, newInts } from '../../vectors/allocate.js';
import { compareRows, SIGN, type KeyColumn } from './keys.js';

/** Up to so many rows are sorted by insertion: comparing whole keys, or one word of them. */
const FEW_ROWS = 4;
const FEW_WORDS = 40;
/** The depth at which a key's NULLs are set apart, before its first word. */
const NULLS = -1;

export function sortRows(keys: readonly KeyColumn[], length: number): Int32Array {
  const sorter = new Sorter(keys, length);
  while (sorter.step());
  return sorter.rows;
}

export class Sorter {
  readonly rows: Int32Array;
  private readonly words: Int32Array;
  private readonly spareRows: Int32Array;
  private readonly spareWords: Int32Array;
  /** The ranges still to sort, as start, end, key and depth. */
  private readonly tasks: number[] = [];

  constructor(
    private readonly keys: readonly KeyColumn[],
    length: number,
  ) {
    this.rows = intRange(0, length);
    const room = length > FEW_ROWS ? length : 0;
    [this.words, this.spareRows, this.spareWords] = [newInts(room), newInts(room), newInts(room)];
    this.schedule(0, length, 0, NULLS);
  }

  /** Does a bounded share of the work, where the rows allow. False once they are sorted. */
  step(): boolean {
    const { tasks } = this;
    for (let work = 0; tasks.length > 0 && work < 1 << 16;) {
      const depth = tasks.pop() as number;
      const k = tasks.pop() as number;
      const end = tasks.pop() as number;
      const start = tasks.pop() as number;
      if (depth === NULLS) this.setNullsApart(start, end, k);
      else this.sortByWord(start, end, k, depth);
      work += end - start;
    }
    return tasks.length > 0;
  }

  private schedule(start: number, end: number, k: number, depth: number): void {
    if (end - start < 2 || k === this.keys.length) return;
    if (end - start > FEW_ROWS) this.tasks.push(start, end, k, depth);
    else insertionSort(this.rows, start, end, this.keys, k);
  }

  private setNullsApart(start: number, end: number, k: number): void {
    const { nulls, nullsFirst } = this.keys[k];
    if (nulls === null) return this.schedule(start, end, k, 0);
    const { rows, spareRows } = this;
    let [middle, later] = [start, 0];
    for (let i = start; i < end; i++) {
      if ((nulls[rows[i]] !== 0) === nullsFirst) rows[middle++] = rows[i];
      else spareRows[later++] = rows[i];
    }
    rows.set(spareRows.subarray(0, later), middle);
    this.schedule(start, middle, nullsFirst ? k + 1 : k, nullsFirst ? NULLS : 0);
    this.schedule(middle, end, nullsFirst ? k : k + 1, nullsFirst ? 0 : NULLS);
  }

  private sortByWord(start: number, end: number, k: number, depth: number): void {
    const { rows, words, keys } = this;
    const key = keys[k];
    if (!key.words) return void rows.subarray(start, end).sort((a, b) => compareRows(keys, a, b, k) || a - b);
    key.words(rows, start, end, depth, words);
    const flip = key.descending ? -1 : 0;
    if (end - start > FEW_WORDS) this.radixSort(start, end, flip);
    else insertByWord(rows, words, start, end, flip ^ SIGN);
    this.scheduleTies(start, end, k, depth);
  }

  private scheduleTies(start: number, end: number, k: number, depth: number): void {
    const { words } = this;
    const key = this.keys[k];
    for (let from = start, to = start + 1; from < end; from = to++) {
      while (to < end && words[to] === words[from]) to++;
      if (to - from < 2) continue;
      if (key.continues(words[from], depth)) this.schedule(from, to, k, depth + 1);
      else this.schedule(from, to, k + 1, NULLS);
    }
  }

  /** By the words as unsigned numbers, after an exclusive or with `flip`. Bits that all words share are skipped. */
  private radixSort(start: number, end: number, flip: number): void {
    let { rows, words, spareRows, spareWords } = this;
    const varying = varyingBits(words, start, end);
    const bits = end - start > 1024 ? 11 : end - start > 128 ? 8 : 6;
    for (let shift = 0; shift < 32 && varying >>> shift !== 0; shift += bits) {
      while (((varying >>> shift) & 1) === 0) shift++;
      scatter(rows, words, spareRows, spareWords, start, end, flip, shift, (1 << bits) - 1);
      [rows, words, spareRows, spareWords] = [spareRows, spareWords, rows, words];
    }
    if (rows === this.rows) return;
    this.rows.set(rows.subarray(start, end), start);
    this.words.set(words.subarray(start, end), start);
  }
}

function varyingBits(words: Int32Array, start: number, end: number): number {
  let varying = 0;
  for (let i = start; i < end; i++) varying |= words[i] ^ words[start];
  return varying;
}

/** By the words as signed numbers, after an exclusive or with `flip`. */
function insertByWord(rows: Int32Array, words: Int32Array, start: number, end: number, flip: number): void {
  for (let i = start + 1; i < end; i++) {
    const row = rows[i];
    const word = words[i];
    let j = i;
    for (; j > start && (words[j - 1] ^ flip) > (word ^ flip); j--) {
      rows[j] = rows[j - 1];
      words[j] = words[j - 1];
    }
    rows[j] = row;
    words[j] = word;
  }
}

const counts = new Int32Array(2048);

function scatter(
  rows: Int32Array,
  words: Int32Array,
  toRows: Int32Array,
  toWords: Int32Array,
  start: number,
  end: number,
  flip: number,
  shift: number,
  mask: number,
): void {
  counts.fill(0, 0, mask + 1);
  for (let i = start; i < end; i++) counts[((words[i] ^ flip) >>> shift) & mask]++;
  for (let digit = 0, next = start; digit <= mask; digit++) {
    const count = counts[digit];
    counts[digit] = next;
    next += count;
  }
  for (let i = start; i < end; i++) {
    const to = counts[((words[i] ^ flip) >>> shift) & mask]++;
    toRows[to] = rows[i];
    toWords[to] = words[i];
  }
}

function insertionSort(
  rows: Int32Array,
  start: number,
  end: number,
  keys: readonly KeyColumn[],
  firstKey: number,
): void {
  for (let i = start + 1; i < end; i++) {
    const row = rows[i];
    let j = i;
    for (; j > start && compareRows(keys, rows[j - 1], row, firstKey) > 0; j--) rows[j] = rows[j - 1];
    rows[j] = row;
  }
}
