/** The table that fits a terminal. Of a long result it keeps only the first and the last rows. */
import { isNested, isNumeric, typeName, type Field } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Value } from '../types/value.js';
import { toValues } from '../vectors/read.js';
import { distinctFromNull, readableWriter } from './cell.js';
import type { Chunks, FormatOptions, Rows } from './format.js';
import { printable, printableLines } from './escape.js';
import { painter, type Style } from './style.js';
import { fitColumns, withKey, type Demand } from './table-fit.js';
import { cellMeasure, frame } from './table-frame.js';
import { sample } from './table-sample.js';
import { displayWidth, truncate, truncateStart, widest, wrap } from './width.js';

const DEFAULT_ROWS = 40;
/** Text is not squeezed below this width, nor a name below the next. */
const LEAST_TEXT = 12;
const LEAST_NAME = 20;
/** A column grows for the name of its type up to the first width, and shows it up to the second. */
const [IDEAL_TYPE, LONGEST_TYPE] = [40, 200];
/** More UTF-16 units than this for each column of the screen cannot be shown. */
const UNITS_PER_COLUMN = 12;

const DOTTED = /^[^(]+\.[^(]+$/;

interface Column extends Demand {
  readonly name: string;
  readonly type: string;
  readonly alignRight: boolean;
  readonly isKey?: boolean;
  /** `null` for NULL. */
  readonly cells: readonly (string | null)[];
}

export async function* table({ schema, settings, batches }: Rows, options: FormatOptions): Chunks {
  const { width = Infinity, maxRows = DEFAULT_ROWS } = options;
  const paint = painter(options.color);
  const { count, kept, headRows } = await sample(batches, maxRows);
  const valuesOf = (index: number): Value[] => kept.flatMap(({ columns }) => toValues(columns[index]));
  const only = count === 1 && schema.fields.length === 1 ? valuesOf(0)[0] : null;
  if (typeof only === 'string' && only.includes('\n')) return yield `${printableLines(only).trimEnd()}\n`;

  const columns = schema.fields
    .slice(0, width)
    .map((each, i) => toColumn(each, valuesOf(i), settings, options, options.keyed === true && i === 0));
  const widths = columns.length === 0 ? [] : fitColumns(options.keyed ? withKey(columns, width) : columns, width);
  const shown = columns.slice(0, widths.length);
  const hidden = schema.fields.slice(widths.length);
  const shownRows = Math.min(count, maxRows);
  if (shown.length > 0) {
    const gapAt = count > shownRows ? headRows : undefined;
    if (hidden.length === 0) yield draw(shown, widths, gapAt, options);
    else yield draw([...shown, gapColumn(shownRows)], [...widths, 1], gapAt, options);
  }
  const isCut = shown.some(({ full }, i) => full > widths[i]);
  const notes = footer(count, shownRows, hidden, isCut, width);
  yield notes.map((line) => `${paint('dim', line)}\n`).join('');
}

function toColumn(
  { name: given, type }: Field,
  values: Value[],
  settings: Settings,
  { width = Infinity, color }: FormatOptions,
  isKey: boolean,
): Column {
  // A key is cut at its start, so all of it is needed.
  const screen = isKey ? Infinity : width;
  const visible = (text: string): string => printable(text.slice(0, screen * UNITS_PER_COLUMN));
  const write = distinctFromNull(readableWriter(type, settings));
  const cells = values.map((value) => (value === null ? null : visible(write(value))));
  const [name, typeText] = [visible(given), truncate(visible(typeName(type)), Math.min(screen, LONGEST_TYPE))];
  const measure = cellMeasure(color);
  const cellWidth = widest(cells.map((cell) => measure(cell ?? 'NULL')));
  const typeWidth = isNested(type) ? type.kind.length + 1 : typeText.length;
  const full = Math.max(cellWidth, measure(name), 1);
  // Part of a number would read as another number.
  const leastCell = isNumeric(type) ? cellWidth : Math.min(cellWidth, LEAST_TEXT);
  const least = Math.max(leastCell, Math.min(displayWidth(name), LEAST_NAME), Math.min(typeWidth, LEAST_TEXT));
  const ideal = Math.max(full, Math.min(displayWidth(typeText), IDEAL_TYPE));
  return { name, type: typeText, alignRight: isNumeric(type), isKey, cells, full, least, ideal };
}

function gapColumn(rows: number): Column {
  return { name: '…', type: '', alignRight: false, cells: new Array(rows).fill('…'), full: 1, least: 1, ideal: 1 };
}

function draw(
  columns: readonly Column[],
  widths: readonly number[],
  gapAt: number | undefined,
  { color }: FormatOptions,
): string {
  const { top, middle, bottom, line } = frame(widths, color);
  const measure = cellMeasure(color);
  const fill = (textOf: (column: Column, width: number) => string | null, style?: Style): string =>
    line(
      columns.map((column, i) => {
        const text = textOf(column, widths[i]);
        const cut = (column.isKey ? truncateStart : truncate)(text ?? 'NULL', widths[i], measure);
        return { text: cut, alignRight: column.alignRight, style: text === null ? 'dim' : style };
      }),
    );
  const body = columns[0].cells.map((_, row) => fill(({ cells }) => cells[row]));
  const gap = fill(() => '⋮', 'dim');
  if (gapAt !== undefined) body.splice(gapAt, 0, gap);
  // The names that `**` gives differ at their ends.
  const names = fill(({ name }, width) => (DOTTED.test(name) ? truncateStart(name, width, measure) : name), 'bold');
  const types = fill(({ type }) => type, 'dim');
  return `${[top, names, types, ...(body.length > 0 ? [middle] : []), ...body, bottom].join('\n')}\n`;
}

function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

function footer(count: number, shownRows: number, hidden: readonly Field[], isCut: boolean, width: number): string[] {
  const rows = counted(count, 'row') + (count > shownRows ? ` (${shownRows} shown)` : '');
  const lines = wrap(isCut ? `${rows}; values cut at … are whole in the vertical format` : rows, width);
  if (hidden.length === 0) return lines;
  const names = hidden.slice(0, width).map(({ name }) => printable(name));
  return [...lines, truncate(`${counted(hidden.length, 'more column')}: ${names.join(', ')}`, width)];
}
