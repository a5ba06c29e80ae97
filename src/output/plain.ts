/** The formats that need no fitting to a screen. */
import { isNested, isNumeric } from '../types/data-type.js';
import { textWriter } from '../types/value-text.js';
import type { Value } from '../types/value.js';
import { toRows } from '../vectors/read.js';
import { sliceBatch } from '../vectors/select.js';
import { distinctFromNull, readableWriter } from './cell.js';
import { textLines, type CellWriter, type Chunks, type FormatOptions, type Rows } from './format.js';
import { escapeControls, printable } from './escape.js';
import { indentJson } from './indent-json.js';
import { showString } from './show.js';
import { painter } from './style.js';
import { displayWidth, padEnd, widest } from './width.js';

const SHOW_ROWS = 20;
const SHOW_TRUNCATE = 20;

/** What `spark-sql` prints. */
export function hive({ schema, settings, batches }: Rows): Chunks {
  const writers = schema.fields.map(({ type }) => textWriter(type, 'hive', settings));
  return textLines(batches, writers, (cells) => cells.join('\t'));
}

export async function* show({ schema, settings, batches }: Rows, { maxRows = SHOW_ROWS }: FormatOptions): Chunks {
  const rows: Value[][] = [];
  for await (const batch of batches) {
    for (const row of toRows(sliceBatch(batch, 0, Math.min(batch.length, maxRows + 1 - rows.length)))) rows.push(row);
    if (rows.length > maxRows) break;
  }
  const text = showString(schema, rows, { limit: maxRows, truncate: SHOW_TRUNCATE, vertical: false, settings });
  yield text.endsWith('\n') ? text : `${text}\n`;
}

/** An underscore inside a word has no meaning in Markdown, and is common in names. */
function markdownText(text: string): string {
  const escaped = text.replace(/[\\`*[\]<>|&~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&');
  return escapeControls(escaped.replace(/\r\n|[\r\n]/g, '<br>'));
}

export function markdown({ schema: { fields }, settings, batches }: Rows): Chunks {
  const writers = fields.map(({ type }): CellWriter => {
    const write = distinctFromNull(readableWriter(type, settings));
    return (value) => markdownText(write(value));
  });
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const names = line(fields.map(({ name }) => markdownText(name)));
  const rule = line(fields.map(({ type }) => (isNumeric(type) ? '---:' : '---')));
  return textLines(batches, writers, line, `${names}\n${rule}\n`);
}

/** A line for each value, which is never cut. A nested value is indented over several lines. */
export async function* vertical({ schema: { fields }, settings, batches }: Rows, { color }: FormatOptions): Chunks {
  const paint = painter(color);
  const names = fields.map(({ name }) => printable(name));
  const nameWidth = widest(names.map(displayWidth));
  const writers = fields.map(({ type }, i): CellWriter => {
    const write = distinctFromNull(readableWriter(type, settings));
    const label = `${paint('bold', padEnd(names[i], nameWidth))} ${paint('dim', '│')} `;
    const margin = `\n${' '.repeat(nameWidth)} ${paint('dim', '│')} `;
    const spread =
      isNested(type) || type.kind === 'variant'
        ? (text: string) => indentJson(text).split('\n').map(printable).join(margin)
        : printable;
    return (value) => label + (value === null ? paint('dim', 'NULL') : spread(write(value)));
  });
  let count = 0;
  const rule = (): string => paint('dim', `── row ${++count} `.padEnd(Math.max(nameWidth + 2, 24), '─'));
  yield* textLines(batches, writers, (cells) => [rule(), ...cells].join('\n'));
  if (count === 0) yield `${paint('dim', '0 rows')}\n`;
}
