/** What the walk does at one value. Each function gives the address after the value, or 0. */
import { change } from './journal';
import {
  INEXACT,
  KIND_BOOLEAN,
  KIND_DECIMAL,
  KIND_DOUBLE,
  KIND_LONG,
  NODE_COLUMN,
  NODE_DIGITS,
  NODE_KINDS,
  NODE_QUIET,
  SEEN,
} from './layout';
import { widen } from './nodes';
import { digitCount, fitsDouble, fitsLong } from './numbers';
import { emit } from './tape';
import { byteAt, fault, nonDigits, NULL_WORD, skipFraction, skipInteger, skipWord, startsFraction } from './tokens';

const NAN_WORD = 0x4e614e;

let allowsNaN: bool = false;

export function allowNaN(allowed: bool): void {
  allowsNaN = allowed;
}

export function isQuiet(node: i32, kind: i32): bool {
  return (load<i32>(node, NODE_QUIET) & kind) !== 0;
}

export function finish(node: i32, row: i32, kind: i32, start: i32, end: i32): i32 {
  if (inline.always(isQuiet(node, kind))) return end;
  return take(node, row, kind, start, end);
}

/** Notes the kind of a value, and emits it if it is wanted. Gives `end`, which is 0 after a fault. */
export function take(node: i32, row: i32, kind: i32, start: i32, end: i32): i32 {
  if (end === 0) return 0;
  if ((~load<i32>(node, NODE_KINDS) & (kind | SEEN)) !== 0) {
    if (kind < 0 || !widen(node, kind | SEEN)) return 0;
  }
  const column = load<i32>(node, NODE_COLUMN);
  if (column === 0) return end;
  return inline.always(emit(column, row, kind, start, end)) ? end : 0;
}

export function walkNumber(start: i32, sign: i32, node: i32, row: i32): i32 {
  const marks = inline.always(nonDigits(start));
  const length = ctz(marks & ~sign);
  // No digit, or too many for the marks.
  if (<u32>(length - sign - 1) > 13) return walkUnusualNumber(start, node, row);
  // A zero, and then a digit.
  if ((load<u16>(start + sign) & 0xf0ff) === 0x3030) return walkUnusualNumber(start, node, row);
  const end = start + length;
  if (byteAt(end) === 0x2e)
    return inline.always(finish(node, row, KIND_DOUBLE, start, inline.always(skipFraction(start, marks, end))));
  if ((byteAt(end) | 0x20) === 0x65) return walkUnusualNumber(start, node, row);
  return inline.always(finish(node, row, KIND_LONG, start, end));
}

function walkUnusualNumber(start: i32, node: i32, row: i32): i32 {
  const marks = nonDigits(start);
  const end = skipInteger(start, marks);
  if (end === 0) return 0;
  if (startsFraction(end)) return take(node, row, KIND_DOUBLE, start, skipFraction(start, marks, end));
  if ((load<i32>(node, NODE_KINDS) & INEXACT) === 0 && !inline.always(fitsDouble(start, end))) {
    if (!widen(node, INEXACT | SEEN)) return 0;
  }
  return take(node, row, end - start > 18 ? longIntegerKind(start, end, node) : KIND_LONG, start, end);
}

export function walkWord(start: i32, node: i32, row: i32): i32 {
  const word = load<i32>(start);
  if ((word & 0xffffff) === NAN_WORD) return allowsNaN ? take(node, row, KIND_DOUBLE, start, start + 3) : fault(start);
  const end = inline.always(skipWord(start));
  if (inline.always(isQuiet(node, word === NULL_WORD ? SEEN : KIND_BOOLEAN))) return end;
  return take(node, row, word === NULL_WORD ? 0 : KIND_BOOLEAN, start, end);
}

/** -1 if the journal is full. */
function longIntegerKind(start: i32, end: i32, node: i32): i32 {
  if (fitsLong(start, end)) return KIND_LONG;
  const digits = digitCount(start, end);
  return digits <= load<i32>(node, NODE_DIGITS) || change(node + NODE_DIGITS, digits) ? KIND_DECIMAL : -1;
}
