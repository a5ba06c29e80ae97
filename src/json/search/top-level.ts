/** Tells from a line's surroundings alone that a record starts there. */
import * as B from '../bytes.js';

const GOES_ON_AFTER = [B.COMMA, B.COLON, B.OPEN_BRACKET, B.OPEN_BRACE];
const GOES_ON_WITH = [B.COMMA, B.COLON, B.CLOSE_BRACKET, B.CLOSE_BRACE, B.SLASH, B.QUOTE];

/**
 * The last start of a line after `from` and up to `limit` that cannot be inside a value; `from` if there is none.
 * No string has a line break in it, and inside a container there is punctuation on one side of each.
 */
export function lastTopLevelLine(bytes: Uint8Array, from: number, limit: number): number {
  for (let at = limit; at > from; at--) {
    if (bytes[at - 1] !== B.LINE_FEED || B.isBlank(bytes[at]) || GOES_ON_WITH.includes(bytes[at])) continue;
    let last = at - 1;
    while (last > from && B.isBlank(bytes[last])) last--;
    if (bytes[last] === B.CLOSE_BRACE) return at;
    if (!GOES_ON_AFTER.includes(bytes[last]) && !mayEndInComment(bytes, from, last)) return at;
  }
  return from;
}

/** A comment would hide the punctuation before it. The slashes of a URL are none. */
function mayEndInComment(bytes: Uint8Array, from: number, last: number): boolean {
  for (let at = last; at > from && bytes[at] !== B.LINE_FEED; at--) {
    if (bytes[at] !== B.SLASH) continue;
    if (bytes[at - 1] === B.STAR || (bytes[at - 1] === B.SLASH && bytes[at - 2] !== B.COLON)) return true;
  }
  return false;
}
