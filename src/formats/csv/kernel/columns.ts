/** Turns the cells of one column into the arrays of a vector. */
import {
  CELLS,
  FORM_BOOLEAN,
  FORM_COMMA_DOUBLE,
  FORM_DATE,
  FORM_DOUBLE,
  FORM_INT,
  FORM_LONG,
  FORM_TIMESTAMP,
  FORM_WIDE_LONG,
  HAS_HIGH_BYTES,
  IS_LOCAL,
  NULL_TEXT,
  NULLS,
  STARTS_WITHIN_CHARACTER,
  VALUES,
} from './layout';
import { booleanOf, dateAt, doubleOf, EXACT_DIGITS, integerOf, isLocal, timestampOf } from './numbers';
import { byteAt, width } from './records';

/** The length of NULL_TEXT, or -1 if only a missing cell is NULL. */
let nullLength: i32 = -1;
/** What the last `gather` found. */
export let textFlags: i32 = 0;

export function setNullLength(length: i32): void {
  nullLength = length;
}

function isNull(start: i32, end: i32): bool {
  return start === 0 || (end - start === nullLength && inline.always(isNullText(start)));
}

function isNullText(at: i32): bool {
  for (let i = 0; i < nullLength; i++) if (byteAt(at + i) !== byteAt(NULL_TEXT + i)) return false;
  return true;
}

function intOf(start: i32, end: i32, isWanted: bool): f64 {
  const value = inline.always(integerOf(start, end, 10, isWanted || end - start >= 10));
  return abs(value) <= <f64>i32.MAX_VALUE ? value : NaN;
}

function valueOf(start: i32, end: i32, form: i32, isWanted: bool): f64 {
  if (form === FORM_INT) return inline.always(intOf(start, end, isWanted));
  if (form === FORM_LONG) return inline.always(integerOf(start, end, EXACT_DIGITS, isWanted));
  if (form === FORM_WIDE_LONG) return inline.always(integerOf(start, end, isWanted ? EXACT_DIGITS : 18, isWanted));
  if (form === FORM_DOUBLE) return inline.always(doubleOf(start, end, 0x2e, isWanted));
  if (form === FORM_COMMA_DOUBLE) return inline.always(doubleOf(start, end, 0x2c, isWanted));
  if (form === FORM_BOOLEAN) return inline.always(booleanOf(start, end));
  if (form === FORM_DATE) return end - start === 10 ? inline.always(dateAt(start, isWanted)) : NaN;
  return form === FORM_TIMESTAMP ? inline.always(timestampOf(start, end, isWanted)) : NaN;
}

function convertAs(column: i32, form: i32, isWanted: bool, row: i32, rows: i32): i32 {
  const step = width * 8;
  for (let cell = CELLS + row * step + column * 8; row < rows; row++, cell += step) {
    const start = load<i32>(cell);
    const end = load<i32>(cell, 4);
    const isAbsent = inline.always(isNull(start, end));
    const value = isAbsent ? 0 : inline.always(valueOf(start, end, form, isWanted));
    if (isNaN(value)) break;
    if (!isWanted) continue;
    store<f64>(VALUES + row * 8, value);
    store<u8>(NULLS + row, isAbsent);
    if (form === FORM_TIMESTAMP) store<u8>(IS_LOCAL + row, isLocal);
  }
  return row;
}

/**
 * Fills in VALUES and NULLS from `row` on. It gives the first row that is not in the form, or else `rows`. Each of the
 * common forms gets a loop of its own.
 */
export function convert(column: i32, form: i32, isWanted: bool, row: i32, rows: i32): i32 {
  if (form === FORM_INT) return inline.always(convertAs(column, FORM_INT, isWanted, row, rows));
  if (form === FORM_LONG) return inline.always(convertAs(column, FORM_LONG, isWanted, row, rows));
  if (form === FORM_WIDE_LONG) return inline.always(convertAs(column, FORM_WIDE_LONG, isWanted, row, rows));
  if (form === FORM_DOUBLE) return inline.always(convertAs(column, FORM_DOUBLE, isWanted, row, rows));
  if (form === FORM_DATE) return inline.always(convertAs(column, FORM_DATE, isWanted, row, rows));
  if (form === FORM_TIMESTAMP) return inline.always(convertAs(column, FORM_TIMESTAMP, isWanted, row, rows));
  return convertAs(column, form, isWanted, row, rows);
}

/** Copies the texts to `target`, fills in VALUES and NULLS, and gives the count of bytes. */
export function gather(column: i32, rows: i32, target: i32): i32 {
  const step = width * 8;
  let length = 0;
  let flags = 0;
  for (let row = 0, cell = CELLS + column * 8; row < rows; row++, cell += step) {
    const start = load<i32>(cell);
    const isAbsent = inline.always(isNull(start, load<i32>(cell, 4)));
    const count = select<i32>(0, load<i32>(cell, 4) - start, isAbsent);
    for (let i = 0; i < count; i += 16) v128.store(target + length + i, v128.load(start + i));
    if ((byteAt(start) & 0xc0) === 0x80 && count > 0) flags = STARTS_WITHIN_CHARACTER;
    store<i32>(VALUES + row * 4, length);
    length += count;
    store<i32>(VALUES + (rows + row) * 4, length);
    store<u8>(NULLS + row, isAbsent);
  }
  let seen = i8x16.splat(0);
  v128.store(target + length, seen);
  for (let i = 0; i < length; i += 16) seen = v128.or(seen, v128.load(target + i));
  textFlags = flags | (i8x16.bitmask(seen) === 0 ? 0 : HAS_HIGH_BYTES);
  return length;
}
