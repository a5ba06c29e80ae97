/**
 * Walks records: validates all of each, notes the kind of value at each place, and emits the wanted values. Keys
 * mostly come in the order in which they came last time, so each is first compared with the one expected.
 */
import { change, keepChanges, undoChanges } from './journal';
import {
  COLUMN_BYTES,
  COLUMN_FORM,
  COLUMN_ITEMS,
  FORM_LIST,
  FORM_MAP,
  KIND_ARRAY,
  KIND_OBJECT,
  KIND_STRING,
  MAP_KEY_COUNT,
  MAP_KEYS,
  NODE_COLUMN,
  NODE_ELEMENT,
  NODE_FIRST,
  NODE_LEAD_LENGTH,
  NODE_NEXT,
  NODE_PATTERN_LENGTH,
  SPANS,
  STOP_BOUNDARY,
  STOP_CUT_OFF,
  STOP_FULL,
  STOP_NO_NODES,
  STOP_REFUSED,
} from './layout';
import {
  elementNode,
  hasLongLead,
  hasPattern,
  keyNode,
  leadMisses,
  learnLead,
  LOOK_FURTHER,
  outOfNodes,
  restNode,
  ROOT,
} from './nodes';
import { dropRecord, emit, isFull, keepRecord, nextItem, textEnd } from './tape';
import { hashText, unescapeText } from './text';
import {
  blank,
  byteAt,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  MAX_DEPTH,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  fault,
  faultAt,
  forgetEscapes,
  lastEscape,
  nextSpecial,
  QUOTE,
  skipSpace,
  skipString,
  skipUnusualString,
  SPACE,
} from './tokens';
import { finish, isQuiet, take, walkNumber, walkWord } from './values';

const CLOSED = -1;
/** A fault this near the end of the input may be a token that is cut off. */
const LONGEST_UNFINISHED = 6;

/** After `scan`: the address after the last good record, and how many it took. */
export let position: i32 = 0;
export let taken: i32 = 0;
/** The address after the colon of the last key that was looked up. */
let afterKey: i32 = 0;
/** Tell the entries of MAP_KEYS of this record, and of this map, from older ones. */
let recordNumber: i32 = 0;
let mapNumber: i32 = 0;
let mapKeysInRecord: i32 = 0;
let notesSpans: bool = false;

export function wantSpans(wanted: bool): void {
  notesSpans = wanted;
}

/**
 * Takes the objects from `start` on that begin before `stop`, as the rows from `firstRow` up to `endRow` at most.
 * In an array there are commas between them. The input ends at `end`, with zero bytes. A record that has the byte at
 * `hit` is refused.
 */
export function scan(start: i32, stop: i32, end: i32, hit: i32, inArray: bool, firstRow: i32, endRow: i32): i32 {
  position = start;
  taken = 0;
  forgetEscapes();
  for (let at = start; at < stop && byteAt(at) === OPEN_BRACE;) {
    recordNumber++;
    mapKeysInRecord = 0;
    fault(0);
    if (notesSpans) store<i32>(SPANS + 8 * taken, at);
    at = walkValue(at, ROOT, firstRow + taken, 0);
    if (at === 0 || at > hit) {
      undoChanges();
      dropRecord();
      if (at !== 0) return STOP_REFUSED;
      return outOfNodes ? STOP_NO_NODES : faultAt + LONGEST_UNFINISHED > end ? STOP_CUT_OFF : STOP_REFUSED;
    }
    keepChanges();
    keepRecord();
    if (notesSpans) store<i32>(SPANS + 8 * taken, at, 4);
    position = at;
    if (firstRow + ++taken === endRow || isFull()) return STOP_FULL;
    at = skipSpace(at);
    if (inArray && byteAt(at) !== COMMA) break;
    if (inArray) at = skipSpace(at + 1);
  }
  return STOP_BOUNDARY;
}

/**
 * The common values, by as few instructions as can be. A condition here has no `&&` or `||`, whose results V8 would
 * store and test again.
 */
function walkValue(start: i32, node: i32, row: i32, depth: i32): i32 {
  const first = byteAt(start);
  if (first === QUOTE) {
    const special = inline.always(nextSpecial(start + 1));
    let end = special + 1;
    if (byteAt(special) !== QUOTE) {
      end = skipUnusualString(special);
      if (end === 0) return 0;
    }
    if (inline.always(isQuiet(node, KIND_STRING))) return end;
    return take(node, row, end - start > 2 ? KIND_STRING : 0, start, end);
  }
  if (first < COLON) {
    // A lead may be followed by more space than it was last time.
    if (first <= SPACE) return walkAfterSpace(start, node, row, depth);
    return inline.always(walkNumber(start, i32(first === MINUS), node, row));
  }
  if (first === OPEN_BRACE) {
    const end = walkObject(start, node, row, depth + 1);
    return inline.always(finish(node, row, KIND_OBJECT, start, end));
  }
  if (first === OPEN_BRACKET) {
    const end = walkArray(start, node, depth + 1);
    return inline.always(finish(node, row, KIND_ARRAY, start, end));
  }
  return walkWord(start, node, row);
}

function walkAfterSpace(start: i32, node: i32, row: i32, depth: i32): i32 {
  const at = skipSpace(start);
  return at === start ? fault(at) : walkValue(at, node, row, depth);
}

/** The node's column, if it has this form. */
function columnOf(node: i32, form: i32): i32 {
  const column = load<i32>(node, NODE_COLUMN);
  return column !== 0 && load<i32>(column, COLUMN_FORM) === form ? column : 0;
}

function walkObject(start: i32, node: i32, row: i32, depth: i32): i32 {
  if (depth > MAX_DEPTH) return 0;
  if (load<i32>(node, NODE_COLUMN) !== 0) {
    if (inline.always(columnOf(node, FORM_MAP)) !== 0) return walkMap(start, node, depth);
  }
  let at = start;
  let expected = node + NODE_FIRST;
  // Before the first key stands a brace, where a lead has a comma.
  for (let counted = ~1; ; counted = ~0) {
    let child = load<i32>(expected);
    const misses = inline.always(leadMisses(at, child)) & counted;
    if (misses === 0) at += load<i32>(child, NODE_LEAD_LENGTH);
    else if (byteAt(at) === CLOSE_BRACE) return at + 1;
    else if (i32(misses === LOOK_FURTHER) & i32(inline.always(hasLongLead(at, child))))
      at += load<i32>(child, NODE_LEAD_LENGTH);
    else {
      child = nextField(at, node, expected);
      at = afterKey;
      if (child === CLOSED) break;
      if (child === 0) return 0;
    }
    expected = child + NODE_NEXT;
    at = inline.always(walkValue(at, child, row, depth));
    if (at === 0) return 0;
  }
  return at;
}

/**
 * Reads on from a brace or the end of a value, where the expected lead is not there. Gives the node of the next field,
 * `CLOSED` or 0, and sets `afterKey` to its value or past the object.
 */
function nextField(start: i32, parent: i32, expected: i32): i32 {
  const isFirst = expected === parent + NODE_FIRST;
  const mark = inline.always(blank(start + i32(isFirst)));
  afterKey = mark + 1;
  if (byteAt(mark) === CLOSE_BRACE) return CLOSED;
  if (!isFirst && byteAt(mark) !== COMMA) return fault(mark);
  const key = isFirst ? mark : inline.always(blank(mark + 1));
  let child = load<i32>(expected);
  if (inline.always(hasPattern(key, child))) afterKey = key + load<i32>(child, NODE_PATTERN_LENGTH);
  else if ((child = inline.always(lookUpKey(key, parent))) === 0) return 0;
  store<i32>(expected, child);
  afterKey = inline.always(blank(afterKey));
  if (isFirst || mark === start) inline.always(learnLead(child, start, afterKey));
  return child;
}

/** Gives the address after the key's closing quote, and sets `afterKey`. */
function skipKey(start: i32): i32 {
  const end = byteAt(start) === QUOTE ? inline.always(skipString(start)) : fault(start);
  if (end === 0) return 0;
  afterKey = inline.always(blank(end)) + 1;
  return byteAt(afterKey - 1) === COLON ? end : fault(afterKey - 1);
}

function lookUpKey(start: i32, parent: i32): i32 {
  const end = inline.always(skipKey(start));
  if (end === 0) return 0;
  if (lastEscape < start) return keyNode(parent, start + 1, end - start - 2);
  return keyNode(parent, textEnd, unescapeText(start + 1, end - 1, textEnd) - textEnd);
}

function walkArray(start: i32, node: i32, depth: i32): i32 {
  let at = inline.always(blank(start + 1));
  if (byteAt(at) === CLOSE_BRACKET) return at + 1;
  const element = load<i32>(node, NODE_ELEMENT) || elementNode(node);
  const list = inline.always(columnOf(node, FORM_LIST));
  if (element === 0 || depth > MAX_DEPTH || (list !== 0 && !rememberItems(list))) return 0;
  for (;;) {
    const row = list === 0 ? 0 : inline.always(nextItem(list));
    if (row < 0) return 0;
    at = walkValue(at, element, row, depth);
    if (at === 0) return 0;
    if (byteAt(at) !== COMMA) {
      at = inline.always(blank(at));
      if (byteAt(at) !== COMMA) break;
    }
    at = inline.always(blank(at + 1));
  }
  return byteAt(at) === CLOSE_BRACKET ? at + 1 : fault(at);
}

function rememberItems(column: i32): bool {
  return change(column + COLUMN_ITEMS, load<i32>(column, COLUMN_ITEMS));
}

function walkMap(start: i32, node: i32, depth: i32): i32 {
  let at = blank(start + 1);
  if (byteAt(at) === CLOSE_BRACE) return at + 1;
  const map = load<i32>(node, NODE_COLUMN);
  const values = restNode(node);
  const number = ++mapNumber;
  if (!rememberItems(map)) return 0;
  for (;;) {
    const row = nextItem(map);
    const end = skipKey(at);
    const key = textEnd;
    if (row < 0 || end === 0 || !emit(map + COLUMN_BYTES, row, KIND_STRING, at, end)) return 0;
    if (!isNewMapKey(hashText(key, textEnd - key, number))) return 0;
    at = walkValue(blank(afterKey), values, row, depth);
    if (at === 0) return 0;
    at = blank(at);
    if (byteAt(at) !== COMMA) break;
    at = blank(at + 1);
  }
  return byteAt(at) === CLOSE_BRACE ? at + 1 : fault(at);
}

/** Goes by the hash alone: a false alarm only sends the record to the general reader. */
function isNewMapKey(hash: i32): bool {
  if (++mapKeysInRecord > MAP_KEY_COUNT / 2) return false;
  let slot = hash & (MAP_KEY_COUNT - 1);
  for (; load<i32>(MAP_KEYS + slot * 8) === recordNumber; slot = (slot + 1) & (MAP_KEY_COUNT - 1)) {
    if (load<i32>(MAP_KEYS + slot * 8, 4) === hash) return false;
  }
  store<i32>(MAP_KEYS + slot * 8, recordNumber);
  store<i32>(MAP_KEYS + slot * 8, hash, 4);
  return true;
}
