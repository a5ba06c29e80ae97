/** The options of the CSV functions, under Spark's names. */
import { booleanOption, functionOptions, type JsonOptions } from '../../json/options.js';
import { fail, unsupported } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';

export interface CsvOptions {
  /** The options that JSON has too: the mode, the corrupt-record column, the date formats and the time zone. */
  readonly shared: JsonOptions;
  readonly delimiter: string;
  /** These three are one character, or empty for none. */
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  /** Escapes the escape character. */
  readonly escapeEscape: string;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
  readonly nullValue: string;
  readonly emptyValue: string;
  readonly nonFinite: readonly (readonly [string, number])[];
  readonly quoteAll: boolean;
  readonly escapeQuotes: boolean;
  readonly preferDate: boolean;
}

const DELIMITER_ESCAPES: Readonly<Record<string, string>> = { t: '\t', r: '\r', b: '\b', f: '\f', u0000: '\0' };

function readDelimiter(text: string): string {
  if (text === '') fail('INVALID_OPTIONS.BAD_VALUE', 'The option `sep` must not be empty.');
  return text.replace(/\\(u0000|[trbf"'\\]?)/g, (_, name: string) => {
    if (name === '') fail('INVALID_OPTIONS.BAD_VALUE', `The option \`sep\` has an unknown escape: '${text}'.`);
    return DELIMITER_ESCAPES[name] ?? name;
  });
}

/** Reading and writing differ in some defaults. Unknown names are passed over, as in Spark. */
export function csvOptions(
  pairs: readonly (readonly [string, string])[],
  use: 'read' | 'write',
  settings: Settings,
): CsvOptions {
  const given = new Map(pairs.map(([name, value]) => [name.toLowerCase(), value]));
  const text = (name: string, otherwise: string): string => given.get(name.toLowerCase()) ?? otherwise;
  const flag = (name: string, otherwise: boolean): boolean => booleanOption(text(name, String(otherwise)), name);
  function character(name: string, otherwise: string): string {
    const value = text(name, otherwise);
    if (value.length <= 1) return value === '\0' ? '' : value;
    return fail(
      'OPTION_VALUE_EXCEEDS_ONE_CHARACTER',
      `The option \`${name}\` must be one character, but it is '${value}'.`,
    );
  }
  const quoteHandling = text('unescapedQuoteHandling', 'STOP_AT_DELIMITER');
  if (quoteHandling.toUpperCase() !== 'STOP_AT_DELIMITER') unsupported(`unescapedQuoteHandling=${quoteHandling}`);
  const writing = use === 'write';
  const escape = character('escape', '\\');
  return {
    shared: functionOptions(pairs, settings),
    delimiter: readDelimiter(text('sep', text('delimiter', ','))),
    quote: character('quote', '"'),
    escape,
    comment: character('comment', writing ? '#' : ''),
    escapeEscape: character('charToEscapeQuoteEscaping', escape),
    trimStart: flag('ignoreLeadingWhiteSpace', writing),
    trimEnd: flag('ignoreTrailingWhiteSpace', writing),
    nullValue: text('nullValue', ''),
    emptyValue: text('emptyValue', writing ? '""' : ''),
    nonFinite: [
      [text('nanValue', 'NaN'), NaN],
      [text('positiveInf', 'Inf'), Infinity],
      [text('negativeInf', '-Inf'), -Infinity],
    ],
    quoteAll: flag('quoteAll', false),
    escapeQuotes: flag('escapeQuotes', true),
    preferDate: flag('preferDate', true),
  };
}

/** Drops spaces and control characters from the ends that the options name. */
export function trimCell(cell: string, { trimStart, trimEnd }: Pick<CsvOptions, 'trimStart' | 'trimEnd'>): string {
  let [start, end] = [0, cell.length];
  while (trimStart && start < end && cell[start] <= ' ') start++;
  while (trimEnd && start < end && cell[end - 1] <= ' ') end--;
  return cell.slice(start, end);
}
