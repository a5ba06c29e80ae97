/** The warnings and errors about CSV files. */
import type { Input } from '../../storage/input.js';
import { quoteName } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { quoteValue } from '../../types/quote.js';
import type { Warning } from '../../types/warning.js';
import type { CsvFiles } from './files.js';
import type { ReadOptions } from './options.js';
import type { Fault } from './task.js';
import type { ColumnType } from './typing.js';

export interface BadRows {
  readonly count: number;
  /** A sentence about the first one. */
  readonly first: string;
}

export async function describeRow(input: Input, { offset, cause }: Fault): Promise<string> {
  const position = await input.locate(offset);
  // Lines are counted by their line feeds, so a row in the middle of one follows a lone carriage return.
  const place = position?.column === 1 ? `${input.label}:${position.line}` : `${input.label}, byte ${offset},`;
  return `The row at ${place} ${cause}`;
}

export function failFast({ first }: BadRows): never {
  return fail('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', first, {
    hint: 'To read past bad rows, set the option `mode` to PERMISSIVE or DROPMALFORMED.',
  });
}

export function badRowWarning({ count, first }: BadRows, { csv }: ReadOptions): Warning {
  const { mode, columnNameOfCorruptRecord } = csv.shared;
  const effect =
    mode === 'DROPMALFORMED'
      ? 'Bad rows are left out.'
      : `A bad row keeps the cells that fit, and its text is in the column ${quoteName(columnNameOfCorruptRecord)}.`;
  const message = `Found ${count} bad ${count === 1 ? 'row' : 'rows'}. ${first} ${effect}`;
  return { condition: 'MALFORMED_RECORD_IN_PARSING', message };
}

export function encodingWarning({ label }: Input, { detect, encoding }: ReadOptions): Warning {
  const effect = detect && encoding === undefined ? 'It is read as windows-1252.' : 'Such bytes become U+FFFD.';
  const message = `${label} has text that is not ${encoding ?? 'UTF-8'}. ${effect} The option \`encoding\` names another.`;
  return { condition: 'CSV_LAYOUT_DETECTED', message };
}

export function totalWarning(label: string, cell: string): Warning {
  const message = `The last row of ${label} starts with ${quoteValue(cell)}. It is read like any other, so leave it out of sums.`;
  return { condition: 'CSV_LAYOUT_DETECTED', message };
}

const DOUBTS = {
  number: 'a number such as 1,234 or 1.234 can be read in two ways. The option `decimal` settles it',
  date: 'the day or the month may come first. The option `dateFormat` or `timestampFormat` settles it',
};

/** What detection left out, and what it left as text. */
export function detectionWarnings(inputs: readonly Input[], known: CsvFiles, types: readonly ColumnType[]): Warning[] {
  const titled = known.files.findIndex(({ layout }) => layout.title);
  const { lines, text } = known.files[titled]?.layout.title ?? {};
  const messages = Object.entries(DOUBTS).flatMap(([kind, why]) => {
    const names = known.names.filter((_, i) => types[i].doubt === kind && types[i].type.kind === 'string');
    const more = names.length > 1 ? ` and ${names.length - 1} more stay` : ' stays';
    return names.length === 0 ? [] : [`The column ${quoteValue(names[0])}${more} text, since ${why}.`];
  });
  if (text !== undefined) {
    const what = `${lines === 1 ? 'line' : `${lines} lines`} of ${inputs[titled].label}`;
    messages.unshift(
      `Left out the first ${what} as a title: ${quoteValue(text)}. The option \`skipLines\` sets how many.`,
    );
  }
  const subheader = known.files.find(({ layout }) => layout.subheader)?.layout.subheader;
  if (subheader)
    messages.push(
      `The first row, ${quoteValue(subheader)}, looks like part of the header. It is read as data, and makes its columns text.`,
    );
  return messages.map((message) => ({ condition: 'CSV_LAYOUT_DETECTED', message }));
}
