/** Writes one STRING column, a line for each row. NULL gives an empty line. */
import type { Chunks, Rows } from '../../output/format.js';
import { toValues } from '../../vectors/read.js';
import type { FormatWriter } from '../format.js';
import { checkTextColumns, lineSeparator } from './options.js';

async function* linesOf({ schema, batches }: Rows, separator: string): Chunks {
  checkTextColumns(schema.fields);
  for await (const { columns } of batches)
    yield (toValues(columns[0]) as (string | null)[]).join(separator) + separator;
}

export const textWriter: FormatWriter = {
  optionNames: ['lineSep'],
  extension: 'txt',
  configure({ options }) {
    const separator = lineSeparator(options) ?? '\n';
    return (rows) => linesOf(rows, separator);
  },
};
