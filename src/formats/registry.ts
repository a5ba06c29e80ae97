/** The file formats. */
import { withoutCompression } from '../storage/codecs/index.js';
import { unsupported } from '../types/errors.js';
import type { FileFormat, FormatReader } from './format.js';
import { csv, tsv } from './csv/index.js';
import { json, jsonl } from './json/index.js';
import { parquet } from './parquet/index.js';
import { text } from './text/index.js';

export const FILE_FORMATS: readonly FileFormat[] = [jsonl, json, csv, tsv, parquet, text];

export function findFormat(name: string): FileFormat | undefined {
  const short = name.toLowerCase().replace(/^org\.apache\.spark\.sql\./, '');
  return FILE_FORMATS.find((format) => format.name === short);
}

/** The extension, less any compression, picks the format. Any other name is JSON. */
export function formatOfPath(path: string): FileFormat {
  const extension = /\.(\w+)$/.exec(withoutCompression(path))?.[1].toLowerCase() ?? '';
  return FILE_FORMATS.find(({ extensions, reader }) => reader && extensions.includes(extension)) ?? json;
}

export function readableFormat(name: string): FileFormat & { reader(): Promise<FormatReader> } {
  const format = findFormat(name);
  if (format?.reader) return { ...format, reader: format.reader };
  const names = FILE_FORMATS.filter(({ reader }) => reader).map((each) => each.name);
  return unsupported(`Reading the format \`${name}\``, { hint: `The formats are ${names.join(', ')} and jdbc.` });
}
