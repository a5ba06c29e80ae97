/** CSV and TSV. NULL is an empty cell. */
import { quoteCell } from '../functions/csv/quoting.js';
import { quoteValue } from '../types/quote.js';
import { separatedWriter, type CellRules } from './csv-batch.js';
import type { Chunks, FormatOptions, Rows } from './format.js';

interface Dialect extends Omit<CellRules, 'cell'> {
  readonly escape: (text: string) => string;
  /** The start of a cell that a spreadsheet would run. */
  readonly formula: RegExp;
}

const PLAIN_NUMBER = /^ *[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)? *$/i;
const TSV_ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

function csvDialect(separator: string): Dialect {
  const quoting = { delimiter: separator, quote: '"', escape: '"', escapeEscape: '' };
  return {
    separator,
    // Some spreadsheets split at semicolons and tabs too.
    special: '",;\t\n\r',
    quotes: true,
    escape: (text) => quoteCell(text, quoting, /[",;\t]|^ | $|^$/.test(text)),
    formula: /^\s*[=+\-@＝＋－＠][^]/,
    blankLine: '""',
  };
}

const TSV: Dialect = {
  separator: '\t',
  special: Object.keys(TSV_ESCAPES).join(''),
  quotes: false,
  escape: (text) => text.replace(/[\t\n\r\\]/g, (char) => TSV_ESCAPES[char]),
  // A spreadsheet takes the quotes off a cell before it looks at it.
  formula: /^[\s"]*[=+\-@＝＋－＠][^]/,
  blankLine: '',
};

export function csv(result: Rows, options: FormatOptions): Chunks {
  return separated(csvDialect(options.separator ?? ','), result, options);
}

export function tsv(result: Rows, options: FormatOptions): Chunks {
  return separated(TSV, result, options);
}

/** The names wait for the first rows, so that a query that fails at once prints nothing. */
async function* separated(dialect: Dialect, { schema, settings, batches }: Rows, options: FormatOptions): Chunks {
  const neutralise = neutraliser(dialect, options);
  const cell = (text: string): string => dialect.escape(neutralise(text));
  const write = separatedWriter(schema, settings, { ...dialect, cell });
  let head = options.header === false ? '' : `${schema.fields.map(({ name }) => cell(name)).join(dialect.separator)}\n`;
  for await (const batch of batches) {
    if (head !== '') yield head;
    head = '';
    yield write(batch);
  }
  if (head !== '') yield head;
}

function neutraliser({ formula }: Dialect, { escapeFormulas = true, warn }: FormatOptions): (text: string) => string {
  let told = false;
  return (text) => {
    if (!escapeFormulas || !formula.test(text) || PLAIN_NUMBER.test(text)) return text;
    if (!told) {
      warn?.({
        condition: 'FORMULA_ESCAPED',
        message:
          `Text that a spreadsheet would run as a formula, such as ${quoteValue(text)}, is written with ' before it. ` +
          'To write it as it is, use --no-escape-formulas, or set the option `escapeFormulas` to false.',
      });
    }
    told = true;
    return `'${text}`;
  };
}
