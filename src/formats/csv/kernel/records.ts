/** Cuts regular records into cells. Any other record is left to TypeScript, which has the full rules. */
import { CELLS, RECORDS } from './layout';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;

/** Each of these is a byte, or -1 for none. */
let delimiter: i32 = 0;
let quote: i32 = 0;
let escape: i32 = 0;
let comment: i32 = 0;
let isMultiLine = false;

export let width: i32 = 0;
let allowsEmptyExtras = false;
/** A record with this length and first byte may repeat the header. */
let headerLength: i32 = 0;
let headerByte: i32 = 0;

/** Where the first record starts that `cut` has not taken. */
export let position: i32 = 0;
/** The last `cut` has left the input from here on as it was. */
export let rewrittenEnd: i32 = 0;
/** The end of the last quoted cell's text, once its doubled quotes are made single. */
let textEnd: i32 = 0;

export function setDialect(separator: i32, quoting: i32, escaping: i32, commenting: i32, multiLine: bool): void {
  delimiter = separator;
  quote = quoting;
  escape = escaping;
  comment = commenting;
  isMultiLine = multiLine;
}

export function setShape(cells: i32, emptyExtras: bool, length: i32, firstByte: i32): void {
  width = cells;
  allowsEmptyExtras = emptyExtras;
  headerLength = length;
  headerByte = firstByte;
}

export function byteAt(at: i32): i32 {
  return <i32>load<u8>(at);
}

/** The first byte from `at` on that is one of three. The sentinels after the input end the search. */
function findAny(at: i32, a: v128, b: v128, c: v128): i32 {
  let found = 0;
  for (; ; at += 16) {
    found = inline.always(maskOf(at, a, b, c));
    if (found !== 0) break;
  }
  return at + ctz(found);
}

function maskOf(at: i32, a: v128, b: v128, c: v128): i32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, a), v128.or(i8x16.eq(bytes, b), i8x16.eq(bytes, c))));
}

/** A bit for each of 64 bytes that is one of three. */
function blockMask(at: i32, a: v128, b: v128, c: v128): u64 {
  const low = inline.always(maskOf(at, a, b, c)) | (inline.always(maskOf(at + 16, a, b, c)) << 16);
  const high = inline.always(maskOf(at + 32, a, b, c)) | (inline.always(maskOf(at + 48, a, b, c)) << 16);
  return (<u64>(<u32>low)) | ((<u64>high) << 32);
}

/** The address after the closing quote, or 0 for a cell that is not regular. `start` follows the opening quote. */
function quotedCell(start: i32, end: i32): i32 {
  const quotes = i8x16.splat(<i8>quote);
  const escapes = i8x16.splat(<i8>(escape < 0 ? quote : escape));
  const breaks = i8x16.splat(<i8>(isMultiLine ? quote : LINE_FEED));
  const returns = i8x16.splat(<i8>(isMultiLine ? quote : RETURN));
  let to = start;
  for (let from = start; from < end;) {
    let at = inline.always(findAny(from, quotes, escapes, breaks));
    if (!isMultiLine) at = inline.always(findAny(from, quotes, returns, i8x16.splat(load<i8>(at))));
    if (at >= end || byteAt(at) !== quote) return 0;
    if (to !== from) {
      memory.copy(to, from, at - from);
      rewrittenEnd = at;
    }
    to += at - from;
    if (escape !== quote || byteAt(at + 1) !== quote) {
      textEnd = to;
      return at + 1;
    }
    store<u8>(to++, quote);
    rewrittenEnd = from = at + 2;
  }
  return 0;
}

/**
 * Adds the records that start from `start` up to `stop` as the rows from `row` on, and gives the new count of rows.
 * The input runs to `end`. Its quoted cells are rewritten in place.
 */
export function cut(start: i32, stop: i32, end: i32, row: i32, maxRows: i32): i32 {
  rewrittenEnd = 0;
  store<u8>(end, LINE_FEED);
  store<u8>(end + 1, quote);
  const delimiters = i8x16.splat(<i8>(delimiter < 0 ? LINE_FEED : delimiter));
  const lineFeeds = i8x16.splat(<i8>LINE_FEED);
  const returns = i8x16.splat(<i8>RETURN);
  for (; row < maxRows && start < stop; row++) {
    const first = byteAt(start);
    if (first === comment || (first === 0xef && load<u16>(start + 1) === 0xbfbb)) break;
    let cell = CELLS + row * width * 8;
    const cellsEnd = cell + width * 8;
    let at = start;
    let textBytes = 0;
    // The ends of cells that are still ahead in the 64 bytes at `block`.
    let block = 0;
    let ends: u64 = 0;
    for (; ; at++) {
      let from = at;
      let to = 0;
      if (byteAt(at) === quote) {
        at = quotedCell(++from, end);
        if (at === 0) break;
        to = textEnd;
        ends = at - block < 63 ? ends & (u64(-2) << u64(at - block)) : 0;
      } else {
        for (let next = at; ends === 0; next += 64) {
          block = next;
          ends = inline.always(blockMask(block, delimiters, lineFeeds, returns));
        }
        to = at = block + <i32>ctz(ends);
        ends &= ends - 1;
        from = select<i32>(from, 0, from !== to);
        to = select<i32>(to, 0, from !== 0);
      }
      store<i32>(cell, from);
      store<i32>(cell, to, 4);
      textBytes |= to - from;
      cell += 8;
      if (byteAt(at) !== delimiter || cell === cellsEnd) break;
    }
    if (at === 0 || cell !== cellsEnd || textBytes === 0) break;
    while (allowsEmptyExtras && byteAt(at) === delimiter) at++;
    const last = byteAt(at);
    // A line feed may yet follow a carriage return at the very end.
    if (last === LINE_FEED ? at >= end : last !== RETURN || at + 1 >= end) break;
    if (first <= SPACE && byteAt(at - 1) <= SPACE) break;
    if (at - start === headerLength && first === headerByte) break;
    store<i32>(RECORDS + row * 8, start);
    store<i32>(RECORDS + row * 8, at, 4);
    start = at + 1 + i32(last === RETURN && byteAt(at + 1) === LINE_FEED);
  }
  position = start;
  return row;
}
