/** The wanted values, written to a tape as they are met, and then laid out column by column. */
import {
  CELL_BYTES,
  COLUMN_BYTES,
  COLUMN_DATA,
  COLUMN_FIRST_ENTRY,
  COLUMN_FORM,
  COLUMN_ITEM_BYTES,
  COLUMN_ITEM_COLUMNS,
  COLUMN_ITEMS,
  COLUMN_KIND,
  COLUMN_LAST_ROW,
  COLUMN_LENGTH,
  COLUMN_NULLS,
  COLUMN_OWNER,
  COLUMN_PRESENT,
  COLUMNS,
  ENTRY_BYTES,
  FORM_BOOLEAN,
  FORM_DOUBLE,
  FORM_INT,
  FORM_LIST,
  FORM_LONG,
  FORM_MAP,
  FORM_SOURCE,
  FORM_STRING,
  FORM_STRUCT,
  KIND_ARRAY,
  KIND_BOOLEAN,
  KIND_DECIMAL,
  KIND_DOUBLE,
  KIND_LONG,
  KIND_OBJECT,
  KIND_STRING,
  NODE_COLUMN,
  OUTPUT,
  OUTPUT_BYTES,
  TAPE,
  TEXT,
} from './layout';
import { doubleOf, longOf } from './numbers';
import { copyText, unescapeText } from './text';
import { byteAt, lastEscape, QUOTE } from './tokens';

/** A batch is full at this many bytes of any one kind, which keeps it in the processor's cache. */
const FULL_BYTES = 1024 * 1024;
const MAX_SAFE_INTEGER: i64 = 9007199254740991;

export let textEnd: i32 = TEXT;
/** After `layOut`: the entries of the integers past 2^53 lie from TAPE up to here. */
export let wideEnd: i32 = TAPE;
let tapeEnd: i32 = TAPE;
let outputBytes: i32 = 0;
let columnsEnd: i32 = COLUMNS;
/** The bytes of output that one record needs, apart from the items of its lists. */
let recordBytes: i32 = 0;
let recordColumns: i32 = 0;
let keptTapeEnd: i32 = TAPE;
let keptTextEnd: i32 = TEXT;
let keptOutputBytes: i32 = 0;

export function resetColumns(): void {
  columnsEnd = COLUMNS;
  recordColumns = 0;
  clearTape();
}

/** A column comes after its owner. One without a node holds the keys of a map. */
export function addColumn(node: i32, form: i32, owner: i32): i32 {
  const column = columnsEnd;
  columnsEnd += COLUMN_BYTES;
  memory.fill(column, 0, COLUMN_BYTES);
  store<i32>(column, form, COLUMN_FORM);
  store<i32>(column, ownKind(form), COLUMN_KIND);
  store<i32>(column, -1, COLUMN_LAST_ROW);
  store<i32>(column, owner, COLUMN_OWNER);
  if (owner === 0) recordBytes = ++recordColumns;
  else {
    const count = load<i32>(owner, COLUMN_ITEM_COLUMNS) + 1;
    store<i32>(owner, count, COLUMN_ITEM_COLUMNS);
    store<i32>(owner, count, COLUMN_ITEM_BYTES);
  }
  if (node !== 0) store<i32>(node, column, NODE_COLUMN);
  return column;
}

export function clearTape(): void {
  keptTapeEnd = tapeEnd = TAPE;
  keptTextEnd = textEnd = TEXT;
  keptOutputBytes = outputBytes = 0;
  recordBytes = recordColumns;
  for (let column = COLUMNS; column < columnsEnd; column += COLUMN_BYTES) {
    store<i32>(column, -1, COLUMN_LAST_ROW);
    store<i32>(column, 0, COLUMN_ITEMS);
    store<i32>(column, 0, COLUMN_FIRST_ENTRY);
    store<i32>(column, load<i32>(column, COLUMN_ITEM_COLUMNS), COLUMN_ITEM_BYTES);
  }
}

export function keepRecord(): void {
  keptTapeEnd = tapeEnd;
  keptTextEnd = textEnd;
  keptOutputBytes = outputBytes += recordBytes;
}

export function dropRecord(): void {
  for (; tapeEnd > keptTapeEnd; tapeEnd -= ENTRY_BYTES) {
    const column = load<i32>(tapeEnd - ENTRY_BYTES);
    store<i32>(column, -1, COLUMN_LAST_ROW);
    if (load<i32>(column, COLUMN_FIRST_ENTRY) !== tapeEnd - ENTRY_BYTES) continue;
    store<i32>(column, 0, COLUMN_FIRST_ENTRY);
    addCellBytes(column, -CELL_BYTES);
  }
  textEnd = keptTextEnd;
  outputBytes = keptOutputBytes;
}

function addCellBytes(column: i32, bytes: i32): void {
  const owner = load<i32>(column, COLUMN_OWNER);
  if (owner === 0) recordBytes += bytes;
  else store<i32>(owner, load<i32>(owner, COLUMN_ITEM_BYTES) + bytes, COLUMN_ITEM_BYTES);
}

/** Makes room for a column that gets its first value, and so for its earlier rows too. False if there is none. */
function startColumn(column: i32, row: i32): bool {
  if ((outputBytes += CELL_BYTES * (row + 1)) > OUTPUT_BYTES) return false;
  store<i32>(column, tapeEnd, COLUMN_FIRST_ENTRY);
  addCellBytes(column, CELL_BYTES);
  return true;
}

export function isFull(): bool {
  return tapeEnd - TAPE > FULL_BYTES || textEnd - TEXT > FULL_BYTES || outputBytes > 2 * FULL_BYTES;
}

/** The row of the next item of a list or map, or -1 if there is no room for it. */
export function nextItem(column: i32): i32 {
  outputBytes += load<i32>(column, COLUMN_ITEM_BYTES);
  const row = load<i32>(column, COLUMN_ITEMS);
  store<i32>(column, row + 1, COLUMN_ITEMS);
  return outputBytes > OUTPUT_BYTES ? -1 : row;
}

/** `quotes` is 1 to leave out those of a string, and to read its escapes. */
function writeText(entry: i32, start: i32, end: i32, quotes: i32): void {
  const from = textEnd;
  const to =
    lastEscape * quotes > start
      ? unescapeText(start + 1, end - 1, from)
      : inline.always(copyText(start + quotes, end - quotes, from));
  store<i32>(entry, from - TEXT, 8);
  store<i32>(entry, to - TEXT, 12);
  textEnd = to;
}

/** Takes a value for a column. False if it does not fit, or its key is repeated: the general reader knows what then. */
export function emit(column: i32, row: i32, kind: i32, start: i32, end: i32): bool {
  const entry = tapeEnd;
  const form = load<i32>(column, COLUMN_FORM);
  if (load<i32>(column, COLUMN_LAST_ROW) === row) return false;
  if (entry === TEXT) return false;
  if (load<i32>(column, COLUMN_FIRST_ENTRY) === 0) {
    if (!startColumn(column, row)) return false;
  }
  store<i32>(column, row, COLUMN_LAST_ROW);
  store<i32>(entry, column);
  store<i32>(entry, row, 4);
  tapeEnd = entry + ENTRY_BYTES;
  if (kind !== load<i32>(column, COLUMN_KIND)) return convert(entry, form, kind, start, end);
  if (kind === KIND_STRING) inline.always(writeText(entry, start, end, 1));
  else if (kind === KIND_LONG) store<i64>(entry, inline.always(longOf(start, end)), 8);
  else if (kind === KIND_DOUBLE) store<f64>(entry, doubleOf(start, end), 8);
  else if (kind === KIND_BOOLEAN) store<i32>(entry, i32(byteAt(start) === 0x74), 8);
  else store<i32>(entry, load<i32>(column, COLUMN_ITEMS), 8);
  return true;
}

/** The kind of value that a column of this form takes as it is, or -1. */
function ownKind(form: i32): i32 {
  if (form === FORM_INT || form === FORM_SOURCE) return -1;
  if (form === FORM_STRING) return KIND_STRING;
  if (form === FORM_LONG) return KIND_LONG;
  if (form === FORM_DOUBLE) return KIND_DOUBLE;
  if (form === FORM_BOOLEAN) return KIND_BOOLEAN;
  return form === FORM_LIST ? KIND_ARRAY : KIND_OBJECT;
}

/** Fills in the entry for a value of another kind than the column's own. The kind of null and of `""` is 0. */
function convert(entry: i32, form: i32, kind: i32, start: i32, end: i32): bool {
  const isString = byteAt(start) === QUOTE;
  if (form === FORM_SOURCE || (form === FORM_STRING && (isString || kind !== 0)))
    writeText(entry, start, end, i32(isString && form === FORM_STRING));
  else if (kind === 0) store<i32>(entry, -1, 4);
  else if (form === FORM_DOUBLE && kind === KIND_LONG) store<f64>(entry, <f64>longOf(start, end), 8);
  else if (form === FORM_DOUBLE && kind === KIND_DECIMAL) store<f64>(entry, doubleOf(start, end), 8);
  else if (form === FORM_INT && kind === KIND_LONG) {
    const value = longOf(start, end);
    store<i64>(entry, value, 8);
    return value === <i64>(<i32>value);
  } else return false;
  return true;
}

/** Makes the vectors of the tape's rows in OUTPUT, and gives how many bytes they take. */
export function layOut(rows: i32): i32 {
  let size = 0;
  for (let column = COLUMNS; column < columnsEnd; column += COLUMN_BYTES) size = reserve(column, rows, size);
  wideEnd = TAPE;
  for (let entry = TAPE; entry < tapeEnd; entry += ENTRY_BYTES) inline.always(place(entry));
  for (let column = COLUMNS; column < columnsEnd; column += COLUMN_BYTES)
    if (load<i32>(column, COLUMN_PRESENT) > 0 && hasItems(load<i32>(column, COLUMN_FORM))) closeGaps(column);
  return size;
}

function hasItems(form: i32): bool {
  return form === FORM_LIST || form === FORM_MAP;
}

/** Every row starts as NULL. */
function reserve(column: i32, rows: i32, offset: i32): i32 {
  const owner = load<i32>(column, COLUMN_OWNER);
  const length = owner === 0 ? rows : load<i32>(owner, COLUMN_ITEMS);
  const form = load<i32>(column, COLUMN_FORM);
  const dataBytes =
    form === FORM_STRUCT ? 0 : form === FORM_BOOLEAN ? length : hasItems(form) ? 4 * length + 4 : 8 * length;
  store<i32>(column, length, COLUMN_LENGTH);
  store<i32>(column, 0, COLUMN_PRESENT);
  if (load<i32>(column, COLUMN_FIRST_ENTRY) === 0) return offset;
  store<i32>(column, offset, COLUMN_DATA);
  store<i32>(column, offset + dataBytes, COLUMN_NULLS);
  memory.fill(OUTPUT + offset, form === FORM_BOOLEAN ? 2 : 0, dataBytes);
  memory.fill(OUTPUT + offset + dataBytes, 1, length);
  return (offset + dataBytes + length + 7) & ~7;
}

/** It reads all before it writes, for the reason given in types/loops.ts. */
function place(entry: i32): void {
  const column = load<i32>(entry);
  const row = load<i32>(entry, 4);
  if (row < 0) return;
  const value = load<i64>(entry, 8);
  const form = load<i32>(column, COLUMN_FORM);
  const data = OUTPUT + load<i32>(column, COLUMN_DATA);
  const length = load<i32>(column, COLUMN_LENGTH);
  const nulls = OUTPUT + load<i32>(column, COLUMN_NULLS);
  store<i32>(column, load<i32>(column, COLUMN_PRESENT) + 1, COLUMN_PRESENT);
  store<u8>(nulls + row, 0);
  if (form === FORM_STRUCT) return;
  if (form === FORM_DOUBLE) store<i64>(data + 8 * row, value);
  else if (inline.always(isEither(form, FORM_STRING, FORM_SOURCE))) {
    store<i32>(data + 4 * row, <i32>value);
    store<i32>(data + 4 * (length + row), <i32>(value >> 32));
  } else if (inline.always(isEither(form, FORM_LONG, FORM_INT))) {
    store<f64>(data + 8 * row, <f64>value);
    if (<u64>(value + MAX_SAFE_INTEGER) <= <u64>(2 * MAX_SAFE_INTEGER)) return;
    v128.store(wideEnd, v128.load(entry));
    wideEnd += ENTRY_BYTES;
  } else if (form === FORM_BOOLEAN) store<u8>(data + row, <i32>value);
  else store<i32>(data + 4 * row, <i32>value, 4);
}

function isEither(form: i32, a: i32, b: i32): bool {
  return ((1 << form) & ((1 << a) | (1 << b))) !== 0;
}

/** A NULL list ends where the one before it does. */
function closeGaps(column: i32): void {
  const offsets = OUTPUT + load<i32>(column, COLUMN_DATA);
  const end = offsets + 4 * load<i32>(column, COLUMN_LENGTH);
  for (let at = offsets; at < end; at += 4) store<i32>(at, max(load<i32>(at), load<i32>(at, 4)), 4);
}
