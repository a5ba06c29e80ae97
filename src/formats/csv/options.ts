/** The options of reading CSV files. */
import { csvOptions, type CsvOptions } from '../../functions/csv/options.js';
import type { Splitting } from '../../functions/csv/split.js';
import { booleanOption, countOption } from '../../json/options.js';
import { checkEncoding } from '../../storage/encoding.js';
import { fail } from '../../types/errors.js';
import type { ReaderSetup } from '../format.js';
import { checkOptionNames, optionValue, parsedOption } from '../options.js';
import { CSV_OPTIONS, DETECTION_OPTIONS } from './option-names.js';

/** Spark's default for `maxColumns`. */
const DEFAULT_COLUMNS = 20_480;
export const MAX_COLUMNS = 100_000;
export const MAX_RECORD_BYTES = 32 * 1024 * 1024;

/** How the text of one file is cut into cells. */
export interface Dialect extends Splitting {
  /** Whether a quoted cell may hold line breaks. */
  readonly multiLine: boolean;
  /** What ends a record. If it is empty, any line break does. */
  readonly lineSep: string;
  /** A cell with this text is NULL, as is an empty one without quotes. */
  readonly nullValue: string | undefined;
  /** Whether the rules for detected files hold, and not Spark's. */
  readonly isDetected: boolean;
  /** Whether `\t`, `\n`, `\r` and `\\` in a cell stand for those characters. */
  readonly hasBackslashEscapes?: boolean;
  /** With `multiLine`, Spark makes the file's own line break a line feed within cells. */
  readonly ownBreak?: string;
}

/** Plain data, so it can be sent to another thread. What is `undefined` is left to detection. */
export interface ReadOptions {
  readonly format: 'csv' | 'tsv';
  readonly csv: CsvOptions;
  readonly detect: boolean;
  /** The names that the user gave, in lower case. */
  readonly given: readonly string[];
  readonly header: boolean | undefined;
  readonly inferSchema: boolean;
  readonly multiLine: boolean;
  readonly encoding: string | undefined;
  readonly decimal: '.' | ',' | undefined;
  readonly skipLines: number | undefined;
  readonly skipEmptyRows: boolean;
  readonly enforceSchema: boolean;
  readonly columnPruning: boolean;
  readonly maxColumns: number;
  readonly maxCharsPerColumn: number;
}

export function readOptions(format: 'csv' | 'tsv', { options, commonOptions, settings }: ReaderSetup): ReadOptions {
  checkOptionNames(options, [...CSV_OPTIONS, ...commonOptions], 'for reading CSV');
  const flag = (name: string): boolean | undefined => parsedOption(options, name, booleanOption);
  const detect = format === 'tsv' || (flag('detect') ?? false);
  const idle = detect ? undefined : DETECTION_OPTIONS.slice(1).find((name) => optionValue(options, name) !== undefined);
  if (idle) fail('INVALID_OPTIONS.BAD_VALUE', `The option \`${idle}\` needs the option \`detect\` to be true.`);
  const multiLine = flag('multiLine') ?? detect;
  const limit = (value: string, name: string): number => (value === '-1' ? Infinity : countOption(value, name));
  return {
    format,
    csv: csvOptions(options, 'read', settings),
    detect,
    given: options.map(([name]) => name.toLowerCase()),
    header: flag('header'),
    inferSchema: flag('inferSchema') ?? detect,
    multiLine,
    encoding: parsedOption(options, 'encoding', checkEncoding) ?? parsedOption(options, 'charset', checkEncoding),
    decimal: parsedOption(options, 'decimal', decimalMark),
    skipLines: parsedOption(options, 'skipLines', countOption),
    skipEmptyRows: flag('skipEmptyRows') ?? detect,
    enforceSchema: flag('enforceSchema') ?? true,
    columnPruning: flag('columnPruning') ?? !multiLine,
    maxColumns: Math.min(parsedOption(options, 'maxColumns', countOption) ?? DEFAULT_COLUMNS, MAX_COLUMNS),
    maxCharsPerColumn: parsedOption(options, 'maxCharsPerColumn', limit) ?? Infinity,
  };
}

export function isGiven({ given }: ReadOptions, ...names: string[]): boolean {
  return names.some((name) => given.includes(name.toLowerCase()));
}

/** The dialect that the options give, with Spark's defaults. */
export function givenDialect({ csv, multiLine, detect }: ReadOptions): Dialect {
  const { delimiter, quote, escape, escapeEscape, comment, trimStart, trimEnd, emptyValue, nullValue } = csv;
  const splitting = { delimiter, quote, escape, escapeEscape, comment, trimStart, trimEnd, emptyValue };
  const lineSep = (csv.shared.lineSep ?? '').replace(/^[\r\n]+$/, '');
  return { ...splitting, lineSep, nullValue, multiLine, isDetected: detect };
}

function decimalMark(value: string): '.' | ',' {
  if (value === '.' || value === ',') return value;
  return fail('INVALID_OPTIONS.BAD_VALUE', `The option \`decimal\` must be '.' or ',', but it is '${value}'.`);
}
