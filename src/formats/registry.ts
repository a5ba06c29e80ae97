/** The file formats. */
import type { OptionList } from '../parser/statement.js';
import { withoutCompression } from '../storage/codecs/index.js';
import { unsupported } from '../types/errors.js';
import type { FileFormat, FormatReader } from './format.js';
import { csv, tsv } from './csv/index.js';
import { withoutOptions } from './options.js';
import { json, jsonl } from './json/index.js';
import { parquet } from './parquet/index.js';
import { text } from './text/index.js';

export const FILE_FORMATS: readonly FileFormat[] = [jsonl, json, csv, tsv, parquet, text];

export function findFormat(name: string): FileFormat | undefined {
  const short = name.toLowerCase().replace(/^org\.apache\.spark\.sql\./, '');
  return FILE_FORMATS.find((format) => format.name === short);
}

/** The extension, less any compression, picks the format. Any other name is JSON, or the format `otherwise`. */
export function formatOfPath(path: string, otherwise = json.name): FileFormat {
  const extension = /\.(\w+)$/.exec(withoutCompression(path))?.[1].toLowerCase() ?? '';
  const named = FILE_FORMATS.find(({ extensions }) => extensions.includes(extension));
  return !named ? readableFormat(otherwise) : named.reader ? named : json;
}

/** Of the options that a session gives to every input, those that are not meant for other formats alone. */
export function optionsFor(format: FileFormat, options: OptionList): OptionList {
  const unknownTo = ({ optionNames = [] }: FileFormat, some: OptionList): OptionList =>
    withoutOptions(some, optionNames);
  const unknownToAll = FILE_FORMATS.reduce((some, each) => unknownTo(each, some), options);
  return options.filter((option) => unknownToAll.includes(option) || unknownTo(format, [option]).length === 0);
}

export function readableFormat(name: string): FileFormat & { reader(): Promise<FormatReader> } {
  const format = findFormat(name);
  if (format?.reader) return { ...format, reader: format.reader };
  const names = FILE_FORMATS.filter(({ reader }) => reader).map((each) => each.name);
  return unsupported(`Reading the format \`${name}\``, { hint: `The formats are ${names.join(', ')} and jdbc.` });
}
