/** The columns of a table as text, and the choice of those that the screen has room for. */
import { isNested, isNumeric, typeName, type Field } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import type { Value } from '../types/value.js';
import { distinctFromNull, readableWriter } from './cell.js';
import { printable } from './escape.js';
import type { FormatOptions } from './format.js';
import { fitColumns, withKey, type Demand } from './table-fit.js';
import { cellMeasure } from './table-frame.js';
import { displayWidth, truncate, widest } from './width.js';

/** Text is not squeezed below this width, nor a name below the next. */
const LEAST_TEXT = 12;
const LEAST_NAME = 20;
/** A column grows for the name of its type up to the first width, and shows it up to the second. */
const [IDEAL_TYPE, LONGEST_TYPE] = [40, 200];
/** More UTF-16 units than this for each column of the screen cannot be shown. */
const UNITS_PER_COLUMN = 12;
/** Beside a key, text gives way further so that every column fits, unless its values are short and of one width, as bars are. */
const [LEAST_BESIDE_KEY, LONGEST_EVEN] = [8, 10];

export interface Column extends Demand {
  readonly name: string;
  readonly type: string;
  readonly alignRight: boolean;
  /** Every value is NULL. */
  readonly isEmpty?: boolean;
  readonly isKey?: boolean;
  /** `null` for NULL. */
  readonly cells: readonly (string | null)[];
}

/** The columns that are shown, by their place in the schema, and their widths. */
export interface Layout {
  readonly indexes: readonly number[];
  readonly widths: readonly number[];
  readonly hidesOnlyNulls?: boolean;
}

/** Where not all columns fit, those that are all NULL are left out first. */
export function layOut(
  count: number,
  columnAt: (index: number) => Column,
  { width = Infinity, keyed }: FormatOptions,
): Layout {
  const fit = (indexes: readonly number[]): Layout => {
    const columns = indexes.map(columnAt);
    const widths =
      count === 0 ? [] : fitColumns(keyed ? withKey(columns, width) : columns, width, indexes.length < count);
    return { indexes: indexes.slice(0, widths.length), widths };
  };
  const all = Array.from({ length: count }, (_, index) => index);
  const plain = fit(all.slice(0, width));
  if (plain.indexes.length === count || !plain.indexes.some((index) => columnAt(index).isEmpty)) return plain;
  const filled: number[] = [];
  for (let index = 0; index < count && filled.length < width; index++) if (!columnAt(index).isEmpty) filled.push(index);
  if (filled.length === 0) return plain;
  const layout = fit(filled);
  return { ...layout, hidesOnlyNulls: layout.indexes.length === filled.length };
}

export function toColumn(
  { name: given, type }: Field,
  values: Value[],
  settings: Settings,
  { width = Infinity, color, keyed }: FormatOptions,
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
  const isEven = cellWidth <= LONGEST_EVEN && cells.every((cell) => cell === null || measure(cell) === cellWidth);
  const leastText = keyed && !isEven ? LEAST_BESIDE_KEY : LEAST_TEXT;
  // Part of a number would read as another number.
  const leastCell = isNumeric(type) ? cellWidth : Math.min(cellWidth, leastText);
  const least = Math.max(leastCell, Math.min(displayWidth(name), LEAST_NAME), Math.min(typeWidth, LEAST_TEXT));
  const ideal = Math.max(full, Math.min(displayWidth(typeText), IDEAL_TYPE));
  const isEmpty = cells.length > 0 && cells.every((cell) => cell === null);
  return { name, type: typeText, isEmpty, alignRight: isNumeric(type), isKey, cells, full, least, ideal };
}
