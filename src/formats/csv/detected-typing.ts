/** The types of a detected file. A column gets one only if no cell loses anything by it. */
import { cellReader } from '../../functions/csv/cells.js';
import type { TextReader } from '../../json/atoms.js';
import * as T from '../../types/data-type.js';
import { startOfDay } from '../../types/datetime/calendar.js';
import { parseDate, parseTimestamp } from '../../types/datetime/text.js';
import { fromLocal } from '../../types/datetime/zone.js';
import * as K from './kernel/layout.js';
import type { ReadOptions } from './options.js';
import * as R from './readings.js';
import { formOfType, type ColumnType, type Typing } from './typing.js';

const TEXT: ColumnType = { type: T.STRING };
const PLAIN = R.PLAIN_LONG | R.PLAIN_DECIMAL;

/** `delimiter` is that of the first file. It tells how likely a decimal comma is. */
export function detectedTyping(options: ReadOptions, delimiter: string): Typing<number> {
  const usualMark = options.decimal ?? (delimiter === ';' ? undefined : '.');
  return {
    none: R.ANY_READING,
    add: (readings, cell) => merge(readings, R.readingsOf(cell, options, delimiter !== ',')),
    merge,
    neutralForm: (readings) => (readings === 0 ? undefined : neutralForm(readings, options)),
    resolve(all) {
      const shown = options.decimal ?? shownMark(all);
      return all.map((readings) => columnType(readings, shown, usualMark));
    },
    form({ type, reading }) {
      const hasComma = (reading ?? (usualMark === '.' ? R.POINT : R.COMMA)) === R.COMMA;
      return type.kind === 'double' && hasComma ? K.FORM_COMMA_DOUBLE : formOfType(type, options);
    },
    reader(column) {
      const read = typedReader(column, options, usualMark);
      return column.type.kind === 'binary' ? read : (cell) => (R.isMissing(cell.trim()) ? null : read(cell.trim()));
    },
  };
}

function merge(a: number, b: number): number {
  return (a & b) === R.NO_TIME ? 0 : a & b;
}

function neutralForm(readings: number, options: ReadOptions): number {
  if (readings === R.ANY_READING || options.csv.shared.dateFormat !== undefined) return K.FORM_NONE;
  if (readings === R.BOOLEAN_WORD) return K.FORM_BOOLEAN;
  if (readings === R.POINT_DOUBLE) return K.FORM_DOUBLE;
  if (readings === R.COMMA_DOUBLE) return K.FORM_COMMA_DOUBLE;
  if (readings & (R.POINT_DOUBLE | R.COMMA_DOUBLE)) return K.FORM_LONG;
  if (readings & (PLAIN | R.POINT | R.COMMA)) return K.FORM_WIDE_LONG;
  return readings & R.CLEAR_DATE ? formOfType(readings & R.NO_TIME ? T.DATE : T.TIMESTAMP, options) : K.FORM_NONE;
}

/** The decimal mark that the columns without doubt agree on. */
function shownMark(all: readonly number[]): '.' | ',' | undefined {
  const [point, comma] = [all.includes(R.POINT_DOUBLE), all.includes(R.COMMA_DOUBLE)];
  return point === comma ? undefined : point ? '.' : ',';
}

function columnType(readings: number, shownMark: string | undefined, usualMark: string | undefined): ColumnType {
  if (readings === 0 || readings === R.ANY_READING) return TEXT;
  if (readings === R.BOOLEAN_WORD) return { type: T.BOOLEAN };
  if (readings & R.PLAIN_LONG) return { type: T.LONG };
  if (readings & R.PLAIN_DECIMAL) return { type: T.decimalType(T.MAX_PRECISION, 0) };
  if (readings & (R.POINT | R.COMMA)) return numberType(readings, shownMark, usualMark);
  const order = readings & ~R.NO_TIME;
  if (order === (R.DAY_FIRST | R.MONTH_FIRST)) return { ...TEXT, doubt: 'date' };
  return { type: readings & R.NO_TIME ? T.DATE : T.TIMESTAMP, reading: order };
}

function numberType(readings: number, shownMark: string | undefined, usualMark: string | undefined): ColumnType {
  const as = (reading: number): ColumnType => ({
    type: readings & reading & (R.POINT_LONG | R.COMMA_LONG) ? T.LONG : T.DOUBLE,
    reading,
  });
  if (!(readings & R.COMMA)) return as(R.POINT);
  // Without a sign of decimal commas, `192.168.100.200` is no number.
  if (!(readings & R.POINT)) return readings & R.COMMA_LONG && shownMark !== ',' ? TEXT : as(R.COMMA);
  // Such cells as `1e3` and `1'000` mean the same either way.
  if (Boolean(readings & R.POINT_LONG) === Boolean(readings & R.COMMA_LONG)) return { ...as(R.POINT), doubt: 'number' };
  const mark = shownMark ?? (readings & R.COMMA_LONG ? usualMark : undefined);
  return { ...(mark === undefined ? TEXT : as(mark === '.' ? R.POINT : R.COMMA)), doubt: 'number' };
}

/** A column that the user has declared has no reading. */
function typedReader({ type, reading }: ColumnType, options: ReadOptions, usualMark: string | undefined): TextReader {
  const read = cellReader(type, options.csv);
  if (T.isNumeric(type)) {
    const hasComma = reading === undefined ? usualMark !== '.' : reading === R.COMMA;
    return (text) => {
      if (R.NON_FINITE.test(text)) return read(/nan/i.test(text) ? 'NaN' : text.replace(/inf.*/i, 'Infinity'));
      const plain = R.plainNumber(text, hasComma);
      return plain !== undefined ? read(plain) : text.includes(',') ? undefined : read(text);
    };
  }
  if (reading === undefined) return read;
  const { timeZone } = options.csv.shared;
  const [givenDate, givenTimestamp] = R.givenPatterns(options);
  return (text) => {
    const days = givenDate?.(text) as number | undefined;
    if (days !== undefined) return type.kind === 'date' ? days : fromLocal(startOfDay(days), timeZone);
    const iso = R.isoText(text, reading) ?? '';
    return type.kind === 'date' ? parseDate(iso) : (givenTimestamp?.(text) ?? parseTimestamp(iso, timeZone));
  };
}
