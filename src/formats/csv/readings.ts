/**
 * The ways to read a cell of a detected file. Each is a bit, and a column keeps the bits that all of its cells have, so
 * the order of the rows does not matter.
 */
import { cellReader } from '../../functions/csv/cells.js';
import type { TextReader } from '../../json/atoms.js';
import { DATE, TIMESTAMP } from '../../types/data-type.js';
import { isValidDate, MONTH_NAMES } from '../../types/datetime/calendar.js';
import { parseTimestamp } from '../../types/datetime/text.js';
import { isExactDouble } from '../../types/float.js';
import { fitsLong } from '../../types/value.js';
import type { ReadOptions } from './options.js';

export const BOOLEAN_WORD = 1;
/** Digits alone, which fit a BIGINT or a DECIMAL. */
export const [PLAIN_LONG, PLAIN_DECIMAL] = [2, 4];
/** Numbers as in `1,234.5`, and those of them that are whole. */
export const [POINT_LONG, POINT_DOUBLE] = [8, 16];
/** The same as in `1.234,5`. */
export const [COMMA_LONG, COMMA_DOUBLE] = [32, 64];
/** Dates that can be read only one way: the year comes first, the month is a word, or an option gives the pattern. */
export const CLEAR_DATE = 128;
export const [DAY_FIRST, MONTH_FIRST] = [256, 512];
/** Goes with the three above: no cell has a time of day. */
export const NO_TIME = 1024;
/** For a cell that stands for a missing value, and for a column without any other. */
export const ANY_READING = 2047;

export const POINT = POINT_LONG | POINT_DOUBLE;
export const COMMA = COMMA_LONG | COMMA_DOUBLE;

const MISSING = new Set(['', 'NA', 'N/A', 'n/a', '#N/A', 'NULL', 'null', 'None', '\\N', '-']);
export const NON_FINITE = /^(?:NaN|nan|[+-]?(?:Infinity|Inf|inf))$/;
const numberPattern = (group: string, mark: string): RegExp =>
  new RegExp(`^[+-]?(?=${mark}?\\d)(0?|[1-9]\\d*|[1-9]\\d{0,2}(?:${group}\\d{3})+)(${mark}\\d+)?([eE][+-]?\\d{1,3})?$`);
const POINT_NUMBER = numberPattern("[,'’\u00a0\u202f]", '\\.');
const COMMA_NUMBER = numberPattern("[.'’ \u00a0\u202f]", ',');
/** A sign before so many digits marks a telephone number. */
const TELEPHONE = /^\+\d{7,}$/;
const MAX_TYPED_LENGTH = 100;

const TIME = String.raw`(?:(?:T|,? +)(\d{1,2}):(\d\d)(:\d\d(?:\.\d{1,9})?)?(?: ?([AaPp])[Mm])? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?$`;
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)${TIME}`);
const YEAR_LAST = new RegExp(String.raw`^(\d\d?|[A-Za-z]{3,9})[-/. ](\d\d?|[A-Za-z]{3,9})(?:[-/. ]|, )(\d{4})${TIME}`);

export function isMissing(text: string): boolean {
  return MISSING.has(text);
}

/** `dotsMayGroup` says whether `1.234` can be a thousand and more. */
export function readingsOf(cell: string, options: ReadOptions, dotsMayGroup: boolean): number {
  const text = cell.trim();
  if (isMissing(text)) return ANY_READING;
  if (text.length > MAX_TYPED_LENGTH) return 0;
  if (/^(?:true|false)$/i.test(text)) return BOOLEAN_WORD;
  const dates = patternReadings(text, options);
  return (
    dates ||
    numberReadings(withLeadingMinus(text), options, dotsMayGroup) ||
    (hasPatterns(options, text) ? 0 : dateReadings(text))
  );
}

/** Accounts write `(1.50)` and `1.50-`. Without a fraction, such text is more likely a footnote or a range. */
function withLeadingMinus(text: string): string {
  return text.replace(/^\u2212|^\((\d[\d.,]*[.,]\d+)\)$|^(\d[\d.,]*[.,]\d+)-$/, '-$1$2');
}

function numberReadings(text: string, { decimal }: ReadOptions, dotsMayGroup: boolean): number {
  if (NON_FINITE.test(text)) return POINT_DOUBLE | COMMA_DOUBLE;
  if (TELEPHONE.test(text)) return 0;
  const point = decimal === ',' ? 0 : sizeReadings(POINT_NUMBER.exec(text), POINT_LONG, POINT_DOUBLE);
  const mayBeComma = decimal === ',' || (decimal === undefined && (dotsMayGroup || !/^[^,]*\.[^,]*$/.test(text)));
  const comma = mayBeComma ? sizeReadings(COMMA_NUMBER.exec(text), COMMA_LONG, COMMA_DOUBLE) : 0;
  const isPlain = /^[+-]?(?:0|[1-9]\d{0,37})$/.test(text);
  return point | comma | (isPlain ? PLAIN_DECIMAL | (fitsLong(BigInt(text)) ? PLAIN_LONG : 0) : 0);
}

/** An integer that a double would round is no DOUBLE, and neither is a code such as `12E345`. */
function sizeReadings(match: RegExpExecArray | null, long: number, double: number): number {
  if (!match) return 0;
  const [, whole, fraction, exponent] = match;
  if (fraction || exponent) return Number.isFinite(Number(`1${exponent ?? ''}`)) ? double : 0;
  const digits = whole.replace(/\D/g, '');
  if (digits.length <= 15) return long | double;
  return (fitsLong(BigInt(digits)) ? long : 0) | (digits.length < 20 && isExactDouble(digits) ? double : 0);
}

/** The number in the spelling of JavaScript; `undefined` if it is none under this decimal mark. */
export function plainNumber(cell: string, hasComma: boolean): string | undefined {
  const text = withLeadingMinus(cell);
  const match = (hasComma ? COMMA_NUMBER : POINT_NUMBER).exec(text);
  if (!match) return undefined;
  const [, whole, fraction, exponent = ''] = match;
  return `${text[0] === '-' ? '-' : ''}${whole.replace(/\D/g, '')}${fraction ? `.${fraction.slice(1)}` : ''}${exponent}`;
}

const patternReaders = new WeakMap<ReadOptions, readonly (TextReader | undefined)[]>();

/** The readers for the options `dateFormat` and `timestampFormat`, where they are given. */
export function givenPatterns(options: ReadOptions): readonly (TextReader | undefined)[] {
  const { csv } = options;
  let readers = patternReaders.get(options);
  if (!readers) {
    const { dateFormat, timestampFormat } = csv.shared;
    readers = [
      dateFormat ? cellReader(DATE, csv) : undefined,
      timestampFormat ? cellReader(TIMESTAMP, csv) : undefined,
    ];
    patternReaders.set(options, readers);
  }
  return readers;
}

function patternReadings(text: string, options: ReadOptions): number {
  const [date, timestamp] = givenPatterns(options);
  return date?.(text) !== undefined ? CLEAR_DATE | NO_TIME : timestamp?.(text) !== undefined ? CLEAR_DATE : 0;
}

/** A pattern replaces the guesses at the order of day and month, and leaves ISO dates readable. */
function hasPatterns(options: ReadOptions, text: string): boolean {
  const [date, timestamp] = givenPatterns(options);
  return (text.includes(':') ? timestamp : date) !== undefined && !YEAR_FIRST.test(text);
}

function dateReadings(text: string): number {
  const hasTime = text.includes(':');
  const fits = (reading: number): number => {
    const iso = isoText(text, reading);
    return iso !== undefined && (!hasTime || parseTimestamp(iso, 'UTC') !== undefined) ? reading : 0;
  };
  const orders = fits(CLEAR_DATE) || fits(DAY_FIRST) | fits(MONTH_FIRST);
  return orders && orders | (hasTime ? 0 : NO_TIME);
}

function monthOf(word: string): number {
  const wanted = word.toLowerCase();
  return 1 + MONTH_NAMES.findIndex((name) => [name, name.slice(0, 3)].some((each) => each.toLowerCase() === wanted));
}

/** The year, the month and the day, and then the parts of `TIME`. */
function dateParts(text: string, order: number): (string | number)[] | undefined {
  const yearFirst = order === CLEAR_DATE && YEAR_FIRST.exec(text);
  if (yearFirst) return yearFirst.slice(1);
  const [, a, b, year, ...time] = YEAR_LAST.exec(text) ?? [];
  if (year === undefined || (order === CLEAR_DATE) !== /\D/.test(a + b)) return undefined;
  if (order === CLEAR_DATE) return /\D/.test(a) ? [year, monthOf(a), b, ...time] : [year, monthOf(b), a, ...time];
  return order === DAY_FIRST ? [year, b, a, ...time] : [year, a, b, ...time];
}

/** The date or timestamp as a cast takes it; `undefined` if it is none in this order. */
export function isoText(text: string, order: number): string | undefined {
  const [year, month, day, hour, minute, seconds = ':00', half, zone = ''] = dateParts(text, order) ?? [];
  if (year === undefined || !isValidDate(Number(year), Number(month), Number(day))) return undefined;
  const date = `${year}-${month}-${day}`;
  if (hour === undefined) return date;
  if (half !== undefined && Number(hour) > 12) return undefined;
  const hours = half === undefined ? hour : (Number(hour) % 12) + (/p/i.test(String(half)) ? 12 : 0);
  return `${date} ${hours}:${minute}${seconds}${zone}`;
}
