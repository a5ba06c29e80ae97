/** Finds the separator and the quoting of a file from its first records. */
import { filledWidth, Framer, type CsvRecord } from './framing.js';
import { givenDialect, isGiven, type Dialect, type ReadOptions } from './options.js';
import { TextRepair } from './text-repair.js';

/** On a tie the earlier one wins, since text and numbers hold it less often. */
const DELIMITERS = ['\t', '\x1f', '\x01', ';', '|', ','];
const SAMPLE_RECORDS = 200;
export const SAMPLE_BYTES = 256 * 1024;
/** The share of the rows that a separator must cut into the same number of cells, unless it cuts the first row. */
const LEAST_SHARE = 0.5;

/** The first bytes of a file, from the line on that detection starts at. */
export interface Head {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly isLast: boolean;
}

export interface Sample {
  readonly dialect: Dialect;
  /** With the blank ones. */
  readonly records: readonly CsvRecord[];
  /** Those with a cell that is filled. */
  readonly rows: readonly CsvRecord[];
}

function sampleOf({ bytes, start, isLast }: Head, dialect: Dialect, options: ReadOptions): Sample {
  const framer = new Framer(dialect, new TextRepair(options), options.maxColumns + 1);
  const [records, rows]: CsvRecord[][] = [[], []];
  for (let at = start; at < bytes.length && rows.length < SAMPLE_RECORDS && (at < SAMPLE_BYTES || rows.length < 2);) {
    const record = framer.read(bytes, at, isLast);
    if (!record) break;
    const isRow = filledWidth(record.cells) > 0;
    if (isRow) rows.push(record);
    // One blank record stands for a run of them.
    if (isRow || records.at(-1) === rows.at(-1)) records.push(record);
    at = record.next;
  }
  return { dialect, records, rows };
}

/** The value that most of these have, and how many have it. On a tie it is the one that came first. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best = { value: 0, count: 0 };
  for (const [value, count] of counts) if (count > best.count) best = { value, count };
  return best;
}

/** How well a dialect explains the sample, from 0 for not at all. */
function score({ rows, dialect }: Sample): number {
  const cut = rows.filter(({ cells }) => cells.length > 1);
  if (cut.length === 0) return 0;
  const { count } = commonest(cut.map(({ cells }) => cells.length));
  const cutsFirst = cut[0] === rows[0];
  if (!cutsFirst && (count <= rows.length * LEAST_SHARE || count < 2 || isProse(cut, dialect))) return 0;
  const isMisquoted = ({ cells, hasUnclosedQuote }: CsvRecord): boolean =>
    hasUnclosedQuote || cells.some((cell) => cell !== null && /^\s*"/.test(cell));
  return (count + Number(cutsFirst) / 2 - cut.filter(isMisquoted).length / 2) / rows.length;
}

/** Under a header of one cell, `Doe, Jane` and `1,5` are values and not rows of two. */
function isProse(rows: readonly CsvRecord[], { delimiter }: Dialect): boolean {
  return delimiter === ',' && rows.every(({ text }) => !/,\S/.test(text) || /^\s*-?[\d.]+,\d+\s*$/.test(text));
}

function best(samples: readonly Sample[]): Sample {
  const scores = samples.map(score);
  return samples[scores.indexOf(Math.max(...scores))];
}

/** `declared` is the separator that the file names in its first line. */
export function detectDialect(head: Head, options: ReadOptions, declared: string | undefined): Sample {
  const given = givenDialect(options);
  const withEscape = (escape: string): Dialect => ({ ...given, escape, escapeEscape: escape, nullValue: undefined });
  const base = isGiven(options, 'escape') ? given : withEscape(given.quote);
  const sample = (dialect: Dialect): Sample => sampleOf(head, dialect, options);
  const known = isGiven(options, 'sep', 'delimiter') ? given.delimiter : declared;
  const present = DELIMITERS.filter((each) => head.bytes.subarray(0, SAMPLE_BYTES).includes(each.charCodeAt(0)));
  // Without a separator, each line is one cell.
  const candidates = known === undefined ? ['', ...present] : [known];
  let chosen = best(candidates.map((delimiter) => sample({ ...base, delimiter })));
  const { delimiter } = chosen.dialect;
  if (!isGiven(options, 'ignoreLeadingWhiteSpace') && isSpaced(chosen))
    chosen = sample({ ...chosen.dialect, trimStart: true });
  if (!isGiven(options, 'escape') && chosen.rows.some(({ text }) => text.includes('\\"'))) {
    const escaped = sample({ ...chosen.dialect, escape: '\\', escapeEscape: '\\' });
    if (misquotedRows(escaped) < misquotedRows(chosen)) chosen = escaped;
  }
  const nullValue = isGiven(options, 'nullValue') ? given.nullValue : quotesEmptyCells(chosen) ? '' : undefined;
  const mayEscape = delimiter === '\t' || (delimiter === '' && options.format === 'tsv');
  const hasBackslashEscapes =
    mayEscape && !isGiven(options, 'escape') && chosen.rows.every(({ text }) => isEscaped(text));
  return { ...chosen, dialect: { ...chosen.dialect, nullValue, hasBackslashEscapes } };
}

/** Whether a space follows each separator, as in `id, name`. */
function isSpaced({ rows, dialect }: Sample): boolean {
  const cut = rows.filter(({ cells }) => cells.length > 1);
  const isPadded = ({ cells }: CsvRecord): boolean => cells.slice(1).every((cell) => cell === null || cell[0] === ' ');
  return dialect.delimiter !== '' && cut.length > 0 && isPadded(cut[0]) && cut.filter(isPadded).length > cut.length / 2;
}

/** A cell that was not a quoted one after all keeps its opening quote, and loses none of the others. */
function misquotedRows({ rows }: Sample): number {
  const keptQuote = (cell: string | null): boolean => cell !== null && (cell[0] === '"' || cell.includes('\\"'));
  return rows.filter(({ cells, hasUnclosedQuote }) => hasUnclosedQuote || cells.some(keptQuote)).length;
}

/** A writer that quotes plain words, or that has one column, has no other way to write NULL than `""`. */
function quotesEmptyCells({ rows, dialect }: Sample): boolean {
  return dialect.delimiter === '' || rows.slice(0, 5).some(({ text }) => /(^|[,;|\t])"[\w.-]+"($|[,;|\t])/.test(text));
}

/** Whether every backslash starts an escape. `C:\temp` is a path. */
export function isEscaped(text: string): boolean {
  return !text.replace(/\\[tnrN\\]/g, '').includes('\\') && !/\b[a-z]:\\[tnrN]/i.test(text);
}
