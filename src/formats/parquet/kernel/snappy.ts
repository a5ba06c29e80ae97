/** Snappy's block format. */
import { readVarint, varintEnd, writeVarint } from './varint';

const WINDOW = 65_536;
const HASH_BITS = 14;

function copy(out: i32, from: i32, length: i32): void {
  if (length > 64) memory.copy(out, from, length);
  else for (let i = 0; i < length; i += 16) v128.store(out + i, v128.load(from + i));
}

/** Gives 0 if the output has exactly `size` bytes. */
export function decompressSnappy(at: i32, end: i32, start: i32, size: i32): i32 {
  if (readVarint(at) !== u64(size)) return -1;
  const stop = start + size;
  let out = start;
  for (at = varintEnd; at < end;) {
    const tag = i32(load<u8>(at++));
    const kind = tag & 3;
    const next = load<i32>(at);
    const distance = select(((tag >> 5) << 8) | (next & 255), select(next & 0xffff, next, kind === 2), kind === 1);
    let length = select(((tag >> 2) & 7) + 4, (tag >> 2) + 1, kind === 1);
    const isLiteral = i32(kind === 0);
    const isApart = i32(distance >= length) & i32(distance <= out - start);
    // Most elements are short, and take one move. A branch on their kind would often be mispredicted.
    if (i32(length <= 16) & (isLiteral | isApart) & i32(out <= stop)) {
      v128.store(out, v128.load(select(at, out - distance, isLiteral)));
      at += select(length, (1 << kind) >> 1, isLiteral);
    } else if (isLiteral) {
      if (length > 60) {
        const extra = length - 60;
        length = (next & i32(u32(-1) >> (32 - 8 * extra))) + 1;
        at += extra;
      }
      if (length <= 0 || length > end - at || length > stop - out) return -1;
      copy(out, at, length);
      at += length;
    } else {
      if (distance <= 0 || distance > out - start || length > stop - out) return -1;
      if (distance >= 16) copy(out, out - distance, length);
      else for (let i = 0; i < length; i++) store<u8>(out + i, load<u8>(out + i - distance));
      at += (1 << kind) >> 1;
    }
    out += length;
  }
  return out === stop && at === end ? 0 : -1;
}

function writeLiteral(out: i32, from: i32, length: i32): i32 {
  if (length <= 60) store<u8>(out++, (length - 1) << 2);
  else {
    store<u32>(out, (61 << 2) | ((length - 1) << 8));
    out += 3;
  }
  copy(out, from, length);
  return out + length;
}

function writeCopy(out: i32, distance: i32, length: i32): i32 {
  for (; length > 64; length -= 60, out += 3) store<u32>(out, (59 << 2) | 2 | (distance << 8));
  const isShort = i32(length < 12) & i32(distance < 2048);
  const short = 1 | ((length - 4) << 2) | ((distance >> 8) << 5);
  store<u32>(out, select(short, 2 | ((length - 1) << 2), isShort) | (distance << 8));
  return out + 3 - isShort;
}

function compressWindow(start: i32, end: i32, table: i32, out: i32): i32 {
  memory.fill(table, 0, 2 << HASH_BITS);
  let literal = start;
  // The step grows while nothing matches, so that data which does not compress costs little.
  for (let at = start + 1, misses = 32; at < end - 8;) {
    const word = load<u32>(at);
    const slot = table + (((word * 0x1e35a7bd) >> (32 - HASH_BITS)) << 1);
    const earlier = start + i32(load<u16>(slot));
    store<u16>(slot, at - start);
    if (load<u32>(earlier) !== word) {
      at += misses++ >> 5;
      continue;
    }
    let length = 4;
    for (let same = 8; same === 8 && at + length < end; length += same)
      same = i32(ctz(load<u64>(at + length) ^ load<u64>(earlier + length))) >> 3;
    length = min(length, end - at);
    if (at > literal) out = writeLiteral(out, literal, at - literal);
    out = writeCopy(out, at - earlier, length);
    literal = at += length;
    misses = 32;
  }
  return literal < end ? writeLiteral(out, literal, end - literal) : out;
}

/** `table` is 32 KB of scratch space. Gives the end of the output. */
export function compressSnappy(at: i32, end: i32, table: i32, out: i32): i32 {
  out = writeVarint(out, end - at);
  for (; at < end; at += WINDOW) out = compressWindow(at, min(at + WINDOW, end), table, out);
  return out;
}
