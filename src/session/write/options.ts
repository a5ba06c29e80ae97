/** The formats of written files, and their options. */
import { booleanOption } from '../../json/options.js';
import type { Chunks, Rows } from '../../output/format.js';
import { formatResult } from '../../output/index.js';
import type { OptionList } from '../../parser/statement.js';
import { isAmong } from '../../sources/jdbc/options.js';
import { optionValue } from '../../sources/open.js';
import { checkZone } from '../../types/datetime/zone.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import { didYouMean } from '../../types/suggest.js';
import type { Warning } from '../../types/warning.js';

/** How rows become the bytes of a file. */
export interface Encoder {
  readonly encode: (rows: Rows) => Chunks;
  /** Whether those bytes are to be compressed. */
  readonly gzip: boolean;
}

const SEPARATED = ['header', 'escapeFormulas'];
const DATE_FORMATS = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];
const OPTION_NAMES: Readonly<Record<string, readonly string[]>> = {
  jsonl: ['ignoreNullFields', ...DATE_FORMATS],
  json: ['ignoreNullFields', ...DATE_FORMATS],
  csv: [...SEPARATED, 'sep', 'delimiter'],
  tsv: SEPARATED,
};

function checkNames(format: string, options: OptionList): void {
  const known = ['compression', 'timeZone', ...(Object.hasOwn(OPTION_NAMES, format) ? OPTION_NAMES[format] : [])];
  const unknown = options.find(([name]) => !isAmong(name, known))?.[0];
  if (unknown === undefined) return;
  fail('INVALID_OPTIONS.UNKNOWN_OPTION', `There is no option \`${unknown}\` for writing this format.`, {
    hint: didYouMean(unknown, known, 1) ?? `Its options are ${known.join(', ')}.`,
  });
}

function compressionOf(options: OptionList, allowed: readonly string[]): string {
  const given = optionValue(options, 'compression')?.toLowerCase() ?? allowed[0];
  const codec = given === 'uncompressed' ? 'none' : given;
  return allowed.includes(codec)
    ? codec
    : fail('CODEC_NOT_AVAILABLE', `There is no compression ${quoteValue(given)} for this format.`, {
        hint: `Use one of ${allowed.join(', ')}.`,
      });
}

export async function encoderFor(
  format: string,
  options: OptionList,
  warn: (warning: Warning) => void,
): Promise<Encoder> {
  checkNames(format, options);
  const text = (name: string): string | undefined => optionValue(options, name.toLowerCase());
  const flag = (name: string, otherwise: boolean): boolean => booleanOption(text(name) ?? String(otherwise), name);
  if (format === 'parquet') {
    const codec = compressionOf(options, ['snappy', 'gzip', 'none']);
    if (text('timeZone') !== undefined)
      warn({
        condition: 'OPTION_IGNORED',
        message: 'The option `timeZone` has no effect on Parquet, which holds no text of times.',
      });
    const { parquet } = await import('./parquet.js');
    return { encode: (rows) => parquet(rows, codec), gzip: false };
  }
  const gzip = compressionOf(options, ['none', 'gzip']) === 'gzip';
  const zone = text('timeZone') && checkZone(String(text('timeZone')));
  const zoned = (rows: Rows): Rows => (zone ? { ...rows, settings: { ...rows.settings, timeZone: zone } } : rows);
  const [dateFormat, timestampFormat, timestampNTZFormat] = DATE_FORMATS.map(text);
  const separator = (text('sep') ?? text('delimiter'))?.replace('\\t', '\t');
  if (separator !== undefined && !/^[^\w"\r\n.+\-']$/u.test(separator))
    fail(
      'INVALID_OPTIONS.BAD_VALUE',
      'The option `sep` must be one character that is no part of a word or a number, and no quote.',
    );
  // One notice is enough for all the files of a folder.
  let isTold = false;
  const warnOnce = (warning: Warning): void => {
    if (!isTold) warn(warning);
    isTold = true;
  };
  const formatOptions = {
    header: flag('header', true),
    escapeFormulas: flag('escapeFormulas', true),
    separator,
    json: { keepNulls: !flag('ignoreNullFields', false), dateFormat, timestampFormat, timestampNTZFormat },
    maxRows: Infinity,
    warn: warnOnce,
  };
  return { encode: (rows) => formatResult(format, zoned(rows), formatOptions), gzip };
}
