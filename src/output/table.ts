/** The table that fits a terminal. Of a long result it keeps only the first and the last rows. */
import type { Field } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { toValues } from '../vectors/read.js';
import { Bursts } from './bursts.js';
import type { Chunks, FormatOptions, Rows } from './format.js';
import { printable, printableLines } from './escape.js';
import { painter, type Style } from './style.js';
import { layOut, toColumn, type Column, type Layout } from './table-columns.js';
import { cellMeasure, frame } from './table-frame.js';
import { sample, type Sample } from './table-sample.js';
import { truncate, truncateStart, wrap } from './width.js';

const DEFAULT_ROWS = 40;
/** Where every row is shown, so many bytes of rows are laid out at a time. */
const PART_BYTES = 2 * 1024 * 1024;

const DOTTED = /^[^(]+\.[^(]+$/;

/** The rows of a live source, and all rows of a long result, are drawn as they come, under one head for as long as they suit its columns. */
export async function* table(result: Rows, options: FormatOptions): Chunks {
  const { width = Infinity, maxRows = DEFAULT_ROWS, isLive = () => false } = options;
  const { fields } = result.schema;
  const bursts = new Bursts(result.batches, isLive, maxRows === Infinity ? PART_BYTES : Infinity);
  let [layout, bottom, count, shownRows, isCut] = [undefined as Layout | undefined, '', 0, 0, false];
  do {
    const rows = await sample(bursts.next(), maxRows);
    const only = bursts.isDone && !layout && rows.count === 1 && fields.length === 1 ? valuesOf(rows, 0)[0] : null;
    if (typeof only === 'string' && only.includes('\n')) return yield `${printableLines(only).trimEnd()}\n`;
    if (layout && rows.count === 0) break;
    const columnAt = columnsOf(result, rows, options);
    const previous = layout && suits(layout, fields.length, columnAt, options) ? layout : undefined;
    const { indexes, widths } = (layout = previous ?? widened(layOut(fields.length, columnAt, options), layout, width));
    const shown = indexes.map(columnAt);
    count += rows.count;
    shownRows += Math.min(rows.count, maxRows);
    isCut ||= shown.some(({ full }, i) => full > widths[i]);
    if (shown.length === 0) continue;
    const gapAt = rows.count > maxRows ? rows.headRows : undefined;
    const drawn =
      shown.length === fields.length
        ? draw(shown, widths, gapAt, options)
        : draw([...shown, gapColumn(shown[0].cells.length)], [...widths, 1], gapAt, options);
    yield (previous ? '' : bottom + drawn.head) + drawn.body;
    bottom = drawn.bottom;
  } while (!bursts.isDone);
  const notes = [...rowNotes(count, shownRows, isCut, width), ...columnNotes(fields, layout, width)];
  const paint = painter(options.color);
  yield bottom + lines(notes.map((line) => paint('dim', line)));
}

function valuesOf({ kept }: Sample, index: number): Value[] {
  return kept.flatMap(({ columns }) => toValues(columns[index]));
}

/** A column is made when it is first asked for, since a wide result shows few of its columns. */
function columnsOf({ schema, settings }: Rows, rows: Sample, options: FormatOptions): (index: number) => Column {
  const made: Column[] = [];
  return (i) =>
    (made[i] ??= toColumn(schema.fields[i], valuesOf(rows, i), settings, options, options.keyed === true && i === 0));
}

/** Whether the layout of earlier rows shows as much of these rows as one of their own would. */
function suits(
  { indexes, widths }: Layout,
  count: number,
  columnAt: (index: number) => Column,
  options: FormatOptions,
): boolean {
  const own = layOut(count, columnAt, options);
  return (
    own.indexes.every((index, i) => {
      const { full, isEmpty } = columnAt(index);
      return isEmpty || (widths[indexes.indexOf(index)] ?? 0) >= Math.min(full, own.widths[i]);
    }) && indexes.every((index, i) => widths[i] >= Math.min(columnAt(index).least, columnAt(index).full))
  );
}

/** Where the width is free, no column shrinks, so that a new head is soon no longer needed. */
function widened(layout: Layout, earlier: Layout | undefined, width: number): Layout {
  if (!earlier || width < Infinity) return layout;
  return { ...layout, widths: layout.widths.map((own, i) => Math.max(own, earlier.widths[i])) };
}

function lines(texts: readonly string[]): string {
  return texts.map((text) => `${text}\n`).join('');
}

function gapColumn(rows: number): Column {
  return { name: '…', type: '', alignRight: false, cells: new Array(rows).fill('…'), full: 1, least: 1, ideal: 1 };
}

function draw(
  columns: readonly Column[],
  widths: readonly number[],
  gapAt: number | undefined,
  { color }: FormatOptions,
): { head: string; body: string; bottom: string } {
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
  return {
    head: lines([top, names, types, ...(body.length > 0 ? [middle] : [])]),
    body: lines(body),
    bottom: lines([bottom]),
  };
}

function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

function rowNotes(count: number, shownRows: number, isCut: boolean, width: number): string[] {
  const rows = counted(count, 'row') + (count > shownRows ? ` (${shownRows} shown)` : '');
  return wrap(isCut ? `${rows}; values cut at … are whole in the vertical format` : rows, width);
}

function columnNotes(fields: readonly Field[], layout: Layout | undefined, width: number): string[] {
  const shown = new Set(layout?.indexes);
  const hidden = fields.filter((_, index) => !shown.has(index));
  if (hidden.length === 0) return [];
  const names = hidden.slice(0, width).map(({ name }) => printable(name));
  const nulls = layout?.hidesOnlyNulls ? ', NULL in these rows' : '';
  return [truncate(`${counted(hidden.length, 'more column')}${nulls}: ${names.join(', ')}`, width)];
}
