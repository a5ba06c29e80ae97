/** Cuts one CSV record into cells. A line break is an ordinary character. */
import { trimCell, type CsvOptions } from './options.js';

/** `end` is the place of the delimiter after the cell, or the end of the text. */
interface Cell {
  readonly text: string | null;
  readonly end: number;
}

const BYTE_ORDER_MARK = '\ufeff';

/** An empty cell without quotes is `null`. A comment has no cells. */
export function splitRecord(given: string, options: CsvOptions): (string | null)[] {
  const record = given.startsWith(BYTE_ORDER_MARK) ? given.slice(1) : given;
  const cells: (string | null)[] = [];
  if (record[0] === options.comment) return cells;
  for (let at = 0; at <= record.length;) {
    const start = options.trimStart ? skipBlanks(record, at, options) : at;
    const { text, end } = (record[start] === options.quote ? quotedCell : plainCell)(record, start, options);
    cells.push(text);
    at = end + options.delimiter.length;
  }
  return cells;
}

function endsCell(record: string, at: number, { delimiter }: CsvOptions): boolean {
  return at >= record.length || record.startsWith(delimiter, at);
}

function skipBlanks(record: string, from: number, options: CsvOptions): number {
  let at = from;
  while (!endsCell(record, at, options) && record[at] <= ' ') at++;
  return at;
}

function plainCell(record: string, start: number, options: CsvOptions): Cell {
  const found = record.indexOf(options.delimiter, start);
  const end = found < 0 ? record.length : found;
  return { text: trimCell(record.slice(start, end), options) || null, end };
}

function quotedCell(record: string, start: number, options: CsvOptions): Cell {
  const { quote, escape, escapeEscape, emptyValue } = options;
  let text = '';
  for (let at = start + 1; at < record.length; at++) {
    const [char, next] = [record[at], record[at + 1]];
    if ((char === escape && next === quote) || (char === escapeEscape && next === escape)) text += record[++at];
    else if (char !== quote) text += char;
    else {
      const end = skipBlanks(record, at + 1, options);
      if (endsCell(record, end, options)) return { text: text || emptyValue, end };
      if (next === quote && endsCell(record, at + 2, options)) return { text: text + quote, end: at + 2 };
      // A stray quote shows that the cell was not a quoted one after all.
      const rest = plainCell(record, at, options);
      return { text: quote + text + (rest.text ?? ''), end: rest.end };
    }
  }
  return { text: text || emptyValue, end: record.length };
}
