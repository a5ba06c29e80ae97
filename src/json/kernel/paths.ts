/** Finds paths in a column of documents, and validates each document on the way. */
import {
  COLUMNS,
  FOUND_BOOLEAN,
  FOUND_CONTAINER,
  FOUND_ESCAPED_STRING,
  FOUND_NULL,
  FOUND_NUMBER,
  FOUND_STRING,
  JOURNAL,
  PLACE_CHILD,
  PLACE_KEY,
  PLACE_RESULTS,
  PLACE_ROW,
  PLACE_SIBLING,
  PLACE_SIZE,
} from './layout';
import { sameText } from './text';
import {
  blank,
  byteAt,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  forgetEscapes,
  lastEscape,
  MAX_DEPTH,
  nonDigits,
  NULL_WORD,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  skipFraction,
  skipInteger,
  skipString,
  skipWord,
} from './tokens';

let row: i32 = 0;
let rowCount: i32 = 0;
/** Turns an address into an offset in the caller's bytes. */
let toOffset: i32 = 0;
/** The hashes of the keys of the objects that are open are a stack in the journal's memory. 0 if keys may repeat. */
let keysEnd: i32 = 0;
/** Each key may be compared with those before it, so a larger object is left to the general reader. */
const MAX_CHECKED_KEYS = 1024;

/**
 * `rows` has three integers for each document: its address (0 for none), its length, and its offset in the caller's
 * bytes. The first becomes -1 if the document needs the general reader. Gives how many do. With `uniqueKeys`, so
 * does a document in which an object may have a key twice.
 */
export function locate(rows: i32, count: i32, uniqueKeys: bool): i32 {
  let refused = 0;
  rowCount = count;
  for (row = 0; row < count; row++) {
    const start = load<i32>(rows + 12 * row);
    if (start === 0) continue;
    const end = start + load<i32>(rows + 12 * row, 4);
    toOffset = load<i32>(rows + 12 * row, 8) - start;
    const next = byteAt(end);
    store<u8>(end, 0);
    forgetEscapes();
    keysEnd = uniqueKeys ? JOURNAL : 0;
    const after = findInValue(blank(start), COLUMNS, 0);
    if (after === 0 || blank(after) !== end) {
      store<i32>(rows + 12 * row, -1);
      refused++;
    }
    store<u8>(end, next);
  }
  return refused;
}

/** `place` is 0 off the paths. */
function findInValue(start: i32, place: i32, depth: i32): i32 {
  const first = byteAt(start);
  let kind = FOUND_CONTAINER;
  let end: i32;
  if (first === QUOTE) {
    end = inline.always(skipString(start));
    kind = lastEscape > start ? FOUND_ESCAPED_STRING : FOUND_STRING;
  } else if (first < COLON) {
    const marks = inline.always(nonDigits(start));
    end = inline.always(skipInteger(start, marks));
    if (end !== 0) end = inline.always(skipFraction(start, marks, end));
    kind = FOUND_NUMBER;
  } else if (first === OPEN_BRACE) end = depth < MAX_DEPTH ? findInObject(start, place, depth + 1) : 0;
  else if (first === OPEN_BRACKET) end = depth < MAX_DEPTH ? findInArray(start, place, depth + 1) : 0;
  else {
    end = inline.always(skipWord(start));
    kind = load<i32>(start) === NULL_WORD ? FOUND_NULL : FOUND_BOOLEAN;
  }
  const results = place === 0 ? 0 : load<i32>(place, PLACE_RESULTS);
  if (results !== 0) {
    store<i32>(results + 4 * row, start + toOffset);
    store<i32>(results + 4 * (rowCount + row), end + toOffset);
    store<u8>(results + 8 * rowCount + row, kind);
  }
  return end;
}

function findInObject(start: i32, place: i32, depth: i32): i32 {
  let at = inline.always(blank(start + 1));
  if (byteAt(at) === CLOSE_BRACE) return at + 1;
  const keys = keysEnd;
  for (;;) {
    const keyEnd = byteAt(at) === QUOTE ? inline.always(skipString(at)) : 0;
    if (keyEnd === 0 || (keys !== 0 && !addKey(keys, at + 1, keyEnd - 1))) return 0;
    const child = place === 0 ? 0 : inline.always(fieldPlace(place, at + 1, keyEnd - at - 2));
    at = inline.always(blank(keyEnd));
    if (child < 0 || byteAt(at) !== COLON) return 0;
    at = inline.always(findInValue(inline.always(blank(at + 1)), child, depth));
    if (at === 0) return 0;
    at = inline.always(blank(at));
    if (byteAt(at) !== COMMA) break;
    at = inline.always(blank(at + 1));
  }
  keysEnd = keys;
  return byteAt(at) === CLOSE_BRACE ? at + 1 : 0;
}

/** False if the key may equal one of those from `keys` on. An escaped key may equal any. */
function addKey(keys: i32, start: i32, end: i32): bool {
  if (lastEscape >= start || keysEnd - keys >= 8 * MAX_CHECKED_KEYS) return false;
  let hash: u64 = 0;
  for (; start + 8 <= end; start += 8) hash = rotl<u64>((hash ^ load<u64>(start)) * 0x1779b97f4a7c15, 29);
  hash ^= load<u64>(start) & (((<u64>1) << (8 * (end - start))) - 1);
  for (let key = keys; key < keysEnd; key += 8) if (load<u64>(key) === hash) return false;
  store<u64>(keysEnd, hash);
  keysEnd += 8;
  return true;
}

/** -1 for a key that only the general reader can judge: one that is escaped, repeated, or the same but for case. */
function fieldPlace(parent: i32, key: i32, length: i32): i32 {
  let found = 0;
  for (let place = load<i32>(parent, PLACE_CHILD); place !== 0; place = load<i32>(place, PLACE_SIBLING)) {
    const wanted = load<i32>(place, PLACE_KEY);
    if (wanted !== 0 && lastEscape >= key) return -1;
    if (wanted === 0 || load<i32>(place, PLACE_SIZE) !== length) continue;
    if (inline.always(sameText(wanted, key, length)) && load<i32>(place, PLACE_ROW) !== row) {
      store<i32>(place, row, PLACE_ROW);
      found = place;
    } else if (sameButForCase(wanted, key, length)) return -1;
  }
  return found;
}

function sameButForCase(a: i32, b: i32, length: i32): bool {
  for (let i = 0; i < length; i++) if ((byteAt(a + i) | 0x20) !== (byteAt(b + i) | 0x20)) return false;
  return true;
}

function findInArray(start: i32, place: i32, depth: i32): i32 {
  let at = blank(start + 1);
  if (byteAt(at) === CLOSE_BRACKET) return at + 1;
  for (let index = 0; ; index++) {
    let child = place === 0 ? 0 : load<i32>(place, PLACE_CHILD);
    while (child !== 0 && (load<i32>(child, PLACE_KEY) !== 0 || load<i32>(child, PLACE_SIZE) !== index))
      child = load<i32>(child, PLACE_SIBLING);
    at = findInValue(at, child, depth);
    if (at === 0) return 0;
    at = inline.always(blank(at));
    if (byteAt(at) !== COMMA) break;
    at = inline.always(blank(at + 1));
  }
  return byteAt(at) === CLOSE_BRACKET ? at + 1 : 0;
}
