/**
 * Finds the sites where an edit changes a column of documents, and validates each document on the way.
 * A path can match in several ways at once, so each value has a set of states: bit i says that step i comes next.
 */
import {
  SITE_COMMA,
  SITE_END,
  SITE_INTS,
  SITE_MEMBERS,
  SITE_START,
  SITE_STEP,
  STEP_ADDS,
  STEP_ANY_DEPTH,
  STEP_BYTES,
  STEP_KEY,
  STEP_WILDCARD,
} from './edit-layout';
import { COLUMNS, PATTERNS } from './layout';
import { sameText, unescapeText } from './text';
import {
  blank,
  byteAt,
  COLON,
  COMMA,
  forgetEscapes,
  lastEscape,
  nonDigits,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  skipFraction,
  skipInteger,
  skipString,
  skipWord,
} from './tokens';

/** The most bytes that an escape takes for one byte of a key. */
const ESCAPE_BYTES = 6;

/** The state in which the whole path has matched. */
let matched: u64 = 0;
let removes: bool = false;
let maxDepth: i32 = 0;
let sites: i32 = 0;
let capacity: i32 = 0;
let siteCount: i32 = 0;
/** Turns an address into an offset in the caller's bytes. */
let toOffset: i32 = 0;

/** The steps lie at `COLUMNS`. */
export function prepareEdit(stepCount: i32, isRemoval: bool, depthLimit: i32): void {
  matched = (<u64>1) << stepCount;
  removes = isRemoval;
  maxDepth = depthLimit;
}

/**
 * `rows` is as `locate` takes it. The first integer of each row becomes its number of sites, or -1 if the document is
 * not JSON. Gives the number of all sites. Those past `room` are counted and not written.
 */
export function findSites(rows: i32, count: i32, address: i32, room: i32): i32 {
  sites = address;
  capacity = room;
  siteCount = 0;
  for (let row = rows; row < rows + 12 * count; row += 12) {
    const start = load<i32>(row);
    if (start === 0) continue;
    const end = start + load<i32>(row, 4);
    toOffset = load<i32>(row, 8) - start;
    const next = byteAt(end);
    store<u8>(end, 0);
    forgetEscapes();
    const before = siteCount;
    const root = blank(start);
    const after = walkValue(root, matched === 1 ? 0 : 1, 0);
    if (matched === 1) addSite(root, after, -1, 0, 0);
    const isJson = after !== 0 && blank(after) === end;
    store<i32>(row, isJson ? siteCount - before : -1);
    if (!isJson) siteCount = before;
    store<u8>(end, next);
  }
  return siteCount;
}

function addSite(start: i32, end: i32, step: i32, members: i32, comma: i32): void {
  if (siteCount++ >= capacity) return;
  const site = sites + 4 * SITE_INTS * (siteCount - 1);
  store<i32>(site, start + toOffset, 4 * SITE_START);
  store<i32>(site, end + toOffset, 4 * SITE_END);
  store<i32>(site, step, 4 * SITE_STEP);
  store<i32>(site, members, 4 * SITE_MEMBERS);
  store<i32>(site, comma + toOffset, 4 * SITE_COMMA);
}

function walkValue(start: i32, states: u64, depth: i32): i32 {
  const first = byteAt(start);
  if (first === QUOTE) return inline.always(skipString(start));
  if (first < COLON) {
    const marks = inline.always(nonDigits(start));
    const end = inline.always(skipInteger(start, marks));
    return end === 0 ? 0 : inline.always(skipFraction(start, marks, end));
  }
  if (first !== OPEN_BRACE && first !== OPEN_BRACKET) return inline.always(skipWord(start));
  return depth < maxDepth ? walkMembers(start, states, depth + 1) : 0;
}

/** Walks an object or an array. The search does not go on inside a member that matches. */
function walkMembers(start: i32, states: u64, depth: i32): i32 {
  const isObject = byteAt(start) === OPEN_BRACE;
  // In ASCII, each closing bracket comes two after the opening one.
  const closer = byteAt(start) + 2;
  const sitesBefore = siteCount;
  let members = 0;
  let removed = 0;
  let comma = 0;
  let reached: u64 = 0;
  let at = inline.always(blank(start + 1));
  for (let previousEnd = 0, more = byteAt(at) !== closer; more; members++) {
    const member = at;
    let keyEnd = 0;
    if (isObject) {
      if (byteAt(at) === QUOTE) keyEnd = inline.always(skipString(at));
      if (keyEnd === 0) return 0;
      at = inline.always(blank(keyEnd));
      if (byteAt(at) !== COLON) return 0;
      at = inline.always(blank(at + 1));
    }
    const inner: u64 = states === 0 ? 0 : inline.always(advance(states, member, keyEnd, members));
    const isMatch = (inner & matched) !== 0;
    const value = at;
    const end = inline.always(walkValue(value, isMatch ? 0 : inner, depth));
    if (end === 0) return 0;
    reached |= inner;
    at = inline.always(blank(end));
    more = byteAt(at) === COMMA;
    if (more) {
      comma = at;
      at = inline.always(blank(at + 1));
    }
    if (isMatch && !removes) addSite(value, end, -1, 0, 0);
    // A member is removed with the comma before it, or with the one after it if no earlier member stays.
    else if (isMatch && removed++ < members) addSite(previousEnd, end, -1, 0, 0);
    else if (isMatch) addSite(member, at, -1, 0, 0);
    previousEnd = end;
  }
  if (byteAt(at) !== closer) return 0;
  if (removed > 0 && removed === members) {
    siteCount = sitesBefore;
    addSite(start + 1, at, -1, 0, 0);
  } else if (states !== 0) {
    const step = 63 - <i32>clz(states);
    const flags = load<i32>(COLUMNS + STEP_BYTES * step);
    const isMissing = (reached & ((<u64>2) << step)) === 0;
    if (isMissing && flags === (STEP_ADDS | (isObject ? STEP_KEY : 0))) addSite(start, at + 1, step, members, comma);
  }
  return at + 1;
}

/** The states of a member's value. `keyEnd` is 0 for an element of an array. */
function advance(states: u64, member: i32, keyEnd: i32, index: i32): u64 {
  let next: u64 = 0;
  for (; states !== 0; states &= states - 1) {
    const state = (<u64>1) << ctz(states);
    const step = COLUMNS + STEP_BYTES * <i32>ctz(states);
    const flags = load<i32>(step);
    if (flags & STEP_ANY_DEPTH) next |= state;
    if (((flags & STEP_KEY) !== 0) !== (keyEnd !== 0)) continue;
    if (flags & STEP_WILDCARD) next |= state << 1;
    else if (keyEnd === 0 ? load<i32>(step, 4) === index : inline.always(isKey(step, member + 1, keyEnd - 1)))
      next |= state << 1;
  }
  return next;
}

function isKey(step: i32, start: i32, end: i32): bool {
  const length = load<i32>(step, 4);
  if (lastEscape >= start && end - start <= ESCAPE_BYTES * length) {
    end = unescapeText(start, end, PATTERNS);
    start = PATTERNS;
  }
  return end - start === length && sameText(load<i32>(step, 8), start, length);
}
