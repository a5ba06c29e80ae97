/** Writes CSV and TSV. A part file has no header by default, as in Spark. */
import { booleanOption } from '../../json/options.js';
import { formatResult } from '../../output/index.js';
import type { OptionList } from '../../parser/statement.js';
import { fail } from '../../types/errors.js';
import type { FormatWriter } from '../format.js';
import { optionValue, parsedOption } from '../options.js';

function separatorOf(options: OptionList): string | undefined {
  const separator = (optionValue(options, 'sep') ?? optionValue(options, 'delimiter'))?.replace('\\t', '\t');
  if (separator === undefined || /^[^\w"\r\n.+\-']$/u.test(separator)) return separator;
  return fail(
    'INVALID_OPTIONS.BAD_VALUE',
    'The option `sep` must be one character that is no part of a word or a number, and no quote.',
  );
}

export function csvWriter(format: 'csv' | 'tsv'): FormatWriter {
  return {
    optionNames: ['header', 'escapeFormulas', ...(format === 'csv' ? ['sep', 'delimiter'] : [])],
    extension: format,
    configure({ options, isPart, warn }) {
      const header = parsedOption(options, 'header', booleanOption) ?? !isPart;
      const escapeFormulas = parsedOption(options, 'escapeFormulas', booleanOption) ?? true;
      const separator = separatorOf(options);
      return (rows) => formatResult(format, rows, { header, escapeFormulas, separator, warn });
    },
  };
}
