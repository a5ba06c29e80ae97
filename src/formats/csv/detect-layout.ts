/** Finds the header of a file as people save it, and what stands above it. */
import { decodeUtf8 } from '../../types/utf8.js';
import { commonest, detectDialect, SAMPLE_BYTES, type Sample } from './detect-dialect.js';
import { countLines, filledWidth, isFilled, nextLine, type CsvRecord } from './framing.js';
import { columnNames, type Layout } from './layout.js';
import type { ReadOptions } from './options.js';
import { ANY_READING, readingsOf } from './readings.js';

const MAX_TITLE_ROWS = 30;
const MAX_ROWS_APART = 5;

/** `undefined` if it needs more bytes. */
export function detectLayout(bytes: Uint8Array, isLast: boolean, options: ReadOptions): Layout | undefined {
  if (!isLast && bytes.length < SAMPLE_BYTES) return undefined;
  // Excel takes the separator from a first line such as `sep=;`.
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(decodeUtf8(bytes, 0, Math.min(bytes.length, 10)))?.[1];
  let start = 0;
  for (let left = options.skipLines ?? Number(declared !== undefined); left > 0 && start < bytes.length; left--)
    start = nextLine(bytes, start);
  const sample = detectDialect({ bytes, start, isLast }, options, declared);
  const { dialect } = sample;
  if (!isLast && sample.rows.length < 2) return undefined;
  if (sample.rows.length === 0) return { dialect, start: bytes.length, line: 1, names: [], header: '' };
  const titleRows = options.skipLines === undefined ? countTitleRows(sample, options) : 0;
  const [first, ...rest] = sample.rows.slice(titleRows);
  const evidence = headerEvidence(first, rest, options);
  const hasHeader = options.header ?? evidence !== 'data';
  const cells = Array.from({ length: widthOf(first, rest) }, (_, i) => (hasHeader && first.cells[i]?.trim()) || null);
  const dataStart = hasHeader ? first.next : first.start;
  return {
    dialect,
    start: dataStart,
    line: 1 + countLines(bytes, 0, dataStart),
    names: columnNames(cells),
    header: hasHeader && evidence === 'header' ? first.text : '',
    title: titleRows > 0 ? { lines: countLines(bytes, 0, first.start), text: sample.rows[0].text } : undefined,
    subheader: hasHeader && isSubheader(rest, options) ? rest[0].text : undefined,
  };
}

/** A separator at the end of each line makes no column. Cells that most rows have beyond the header do. */
function widthOf(first: CsvRecord, rest: readonly CsvRecord[]): number {
  const widths = rest.map(({ cells }) => filledWidth(cells));
  const usual = commonest(widths);
  const underHeader = Math.min(first.cells.length, Math.max(0, ...widths));
  return Math.max(filledWidth(first.cells), underHeader, usual.count > Math.max(1, rest.length / 2) ? usual.value : 0);
}

function countTitleRows(sample: Sample, options: ReadOptions): number {
  return countNarrowRows(sample, options) || countRowsApart(sample, options);
}

function looksLikeNames({ cells }: CsvRecord, options: ReadOptions): boolean {
  return (
    cells.every((cell) => !isFilled(cell) || [0, ANY_READING].includes(readingsOf(cell, options, false))) ||
    isYears(cells)
  );
}

function followsBlank({ rows, records }: Sample, row: number): boolean {
  return records[records.indexOf(rows[row]) - 1] !== rows[row - 1];
}

/** A title is narrower than the table: by half, or by any amount if it is a comment or a blank line sets it apart. */
function countNarrowRows(sample: Sample, options: ReadOptions): number {
  const { rows } = sample;
  const widths = rows.map(({ cells }) => filledWidth(cells));
  const width = commonest(widths.filter((each) => each > 1).reverse()).value;
  const isComment = (row: number): boolean => /^#(?!\s*[,;|\t])/.test(rows[row].text);
  const isWide = (row: number): boolean => widths[row] >= width;
  const startsTable = (row: number): boolean =>
    isWide(row) && !(isComment(row) && row + 1 < rows.length && looksLikeNames(rows[row + 1], options));
  const first = rows.slice(0, MAX_TITLE_ROWS).findIndex((_, row) => startsTable(row));
  if (first <= 0) return 0;
  const isHeader = looksLikeNames(rows[first], options);
  const narrow = isHeader ? Math.max(1, width / 2) : Number(width > 2);
  const areTitles = widths.slice(0, first).every((each, row) => each <= narrow || (isHeader && isComment(row)));
  return areTitles || (isHeader && followsBlank(sample, first)) ? first : 0;
}

/** A title as wide as the table shows only by a blank line, under which names stand over typed columns. */
function countRowsApart(sample: Sample, options: ReadOptions): number {
  const { rows } = sample;
  const first = rows.slice(0, MAX_ROWS_APART + 1).findIndex((_, row) => row > 0 && followsBlank(sample, row));
  if (first < 0 || rows[first].text === rows[0].text || !looksLikeNames(rows[first], options)) return 0;
  const rest = rows.slice(first + 1);
  const continuesTable = first > 1 && headerEvidence(rows[0], rows.slice(1, first), options) === 'header';
  return !continuesTable && headerEvidence(rows[first], rest, options) === 'header' ? first : 0;
}

function isSubheader([first, ...rest]: readonly CsvRecord[], options: ReadOptions): boolean {
  return (
    rest.length > 2 &&
    first.cells.length > 1 &&
    looksLikeNames(first, options) &&
    headerEvidence(first, rest, options) === 'header'
  );
}

/** Columns are often named for years, which would otherwise pass for data. */
function isYears(cells: readonly (string | null)[]): boolean {
  const numbers = cells.filter((cell) => cell !== null && /^[\d.,-]+$/.test(cell)).map(Number);
  const follows = (year: number, i: number): boolean => i === 0 || Math.abs(year - numbers[i - 1]) <= 10;
  const areYears = numbers.every(
    (year, i) => Number.isInteger(year) && year >= 1800 && year <= 2200 && follows(year, i),
  );
  return numbers.length > 1 && areYears && new Set(numbers).size === numbers.length;
}

/** What the first row is, judged by the columns whose other cells have a type. Text over text tells nothing. */
function headerEvidence(
  first: CsvRecord,
  rest: readonly CsvRecord[],
  options: ReadOptions,
): 'header' | 'data' | 'unknown' {
  let fitting = 0;
  const readings = (cell: string | null): number => (cell === null ? ANY_READING : readingsOf(cell, options, true));
  for (const [column, cell] of first.cells.entries()) {
    const own = readings(cell);
    const below = rest.map(({ cells }) => readings(cells[column] ?? null)).filter((each) => each !== ANY_READING);
    const isTyped = below.filter((each) => each !== 0).length > below.length / 2;
    if (own === 0 && isTyped && !/^\s*[+-]?\d+\s*$/.test(cell ?? '')) return 'header';
    if (own !== 0 && own !== ANY_READING && (isTyped || below.length === 0)) fitting++;
  }
  const isOnlyYears = isYears(first.cells) && !rest.some(({ cells }) => isYears(cells));
  return fitting > 0 && !isOnlyYears ? 'data' : 'unknown';
}
