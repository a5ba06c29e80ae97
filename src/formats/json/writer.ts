/** Writes JSON. A part file has Spark's layout and defaults: a line for each row, without its NULL fields. */
import { booleanOption } from '../../json/options.js';
import { formatResult } from '../../output/index.js';
import type { FormatWriter } from '../format.js';
import { optionValue, parsedOption } from '../options.js';

const DATE_FORMATS = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];

export function jsonWriter(format: 'json' | 'jsonl'): FormatWriter {
  return {
    optionNames: ['ignoreNullFields', ...DATE_FORMATS],
    extension: format,
    configure({ options, isPart, warn }) {
      const [dateFormat, timestampFormat, timestampNTZFormat] = DATE_FORMATS.map((name) => optionValue(options, name));
      const keepNulls = !(parsedOption(options, 'ignoreNullFields', booleanOption) ?? isPart);
      const json = { keepNulls, dateFormat, timestampFormat, timestampNTZFormat };
      return (rows) => formatResult(isPart ? 'jsonl' : format, rows, { json, warn });
    },
  };
}
