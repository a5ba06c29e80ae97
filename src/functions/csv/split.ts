/** Cuts one CSV record into cells. A line break is an ordinary character. */
import { trimCell, type CsvOptions } from './options.js';

/** The options that decide the cells. An empty delimiter makes the record one cell. */
export type Splitting = Pick<
  CsvOptions,
  'delimiter' | 'quote' | 'escape' | 'escapeEscape' | 'comment' | 'trimStart' | 'trimEnd' | 'emptyValue'
>;

/** `end` is the place of the delimiter after the cell, or the end of the text. */
interface Cell {
  readonly text: string | null;
  readonly end: number;
}

const BYTE_ORDER_MARK = '\ufeff';

/** An empty cell without quotes is `null`. A comment has no cells. */
export function splitRecord(given: string, options: Splitting, maxCells = Infinity): (string | null)[] {
  const record = given.startsWith(BYTE_ORDER_MARK) ? given.slice(1) : given;
  const cells: (string | null)[] = [];
  if (record[0] === options.comment) return cells;
  for (let at = 0; at <= record.length && cells.length < maxCells;) {
    const start = options.trimStart ? skipBlanks(record, at, options) : at;
    const { text, end } = (record[start] === options.quote ? quotedCell : plainCell)(record, start, options);
    cells.push(text);
    at = end + (options.delimiter.length || 1);
  }
  return cells;
}

function endsCell(record: string, at: number, { delimiter }: Splitting): boolean {
  return at >= record.length || (delimiter !== '' && record.startsWith(delimiter, at));
}

function skipBlanks(record: string, from: number, options: Splitting): number {
  let at = from;
  while (!endsCell(record, at, options) && record[at] <= ' ') at++;
  return at;
}

function plainCell(record: string, start: number, options: Splitting): Cell {
  const found = options.delimiter === '' ? -1 : record.indexOf(options.delimiter, start);
  const end = found < 0 ? record.length : found;
  return { text: trimCell(record.slice(start, end), options) || null, end };
}

function quotedCell(record: string, start: number, options: Splitting): Cell {
  const { quote, escape, escapeEscape, emptyValue } = options;
  let text = '';
  // The characters from here on are not yet in `text`.
  let from = start + 1;
  for (let at = from; at < record.length; at++) {
    const [char, next] = [record[at], record[at + 1]];
    if ((char === escape && next === quote) || (char === escapeEscape && next === escape)) {
      text += record.slice(from, at);
      from = ++at;
    } else if (char === quote) {
      text += record.slice(from, at);
      const end = skipBlanks(record, at + 1, options);
      if (endsCell(record, end, options)) return { text: text || emptyValue, end };
      if (next === quote && endsCell(record, at + 2, options)) return { text: text + quote, end: at + 2 };
      // A stray quote shows that the cell was not a quoted one after all.
      const rest = plainCell(record, at, options);
      return { text: quote + text + (rest.text ?? ''), end: rest.end };
    }
  }
  return { text: text + record.slice(from) || emptyValue, end: record.length };
}
