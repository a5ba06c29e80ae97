/** The hybrid of run-length encoding and bit-packing, for levels (one byte each) and dictionary codes (four). */
import { readVarint, varintEnd, writeVarint } from './varint';

/** The header of so many groups of eight still takes one byte. */
const MAX_GROUPS = 63;

function decode<T>(at: i32, end: i32, width: i32, count: i32, out: i32): i32 {
  const size = i32(sizeof<T>());
  const mask = u32((u64(1) << u64(width)) - 1);
  let highest: u32 = 0;
  while (count > 0) {
    if (at >= end) return -1;
    const header = readVarint(at);
    at = varintEnd;
    const run = i32(min<u64>(header & 1 ? (header >> 1) << 3 : header >> 1, count));
    const stop = out + run * size;
    if (header & 1) {
      if (i64(run) * width > i64(end - at) * 8) return -1;
      for (let bit: u32 = 0; out < stop; out += size, bit += width) {
        const value = u32(load<u64>(at + (bit >> 3)) >> u64(bit & 7)) & mask;
        highest = max(highest, value);
        store<T>(out, value);
      }
      at += (run >> 3) * width;
    } else {
      const value = load<u32>(at) & mask;
      at += (width + 7) >> 3;
      if (at > end) return -1;
      highest = max(highest, value);
      if (size === 1) memory.fill(out, u8(value), run);
      else for (let to = out; to < stop; to += 16) v128.store(to, i32x4.splat(value));
      out = stop;
    }
    count -= run;
  }
  return i32(highest);
}

/** Writes `count` values of `size` bytes each, and gives the highest. */
export function decodeHybrid(at: i32, end: i32, width: i32, count: i32, size: i32, out: i32): i32 {
  return size === 1 ? decode<u8>(at, end, width, count, out) : decode<u32>(at, end, width, count, out);
}

export function countLevel(at: i32, end: i32, level: i32): i32 {
  const wanted = i8x16.splat(i8(level));
  let count = 0;
  for (; at + 16 <= end; at += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), wanted)));
  for (; at < end; at++) count += i32(i32(load<u8>(at)) === level);
  return count;
}

function encode<T>(at: i32, end: i32, highest: u32, out: i32): i32 {
  const size = i32(sizeof<T>());
  const width = max(32 - i32(clz(highest)), 1);
  let header = 0;
  let groups = MAX_GROUPS;
  memory.fill(end, 0, 8 * size);
  while (at < end) {
    const first = load<T>(at);
    let next = at + size;
    while (next < end && load<T>(next) === first) next += size;
    if ((next - at) * width >= 32 * size && next - at >= 8 * size) {
      out = writeVarint(out, ((next - at) / size) << 1);
      store<u32>(out, min(u32(first), highest));
      out += (width + 7) >> 3;
      at = next;
      groups = MAX_GROUPS;
      continue;
    }
    if (groups === MAX_GROUPS) {
      header = out++;
      groups = 0;
    }
    store<u8>(header, (++groups << 1) | 1);
    let pending: u64 = 0;
    let bits = 0;
    for (let i = 0; i < 8; i++, at += size) {
      pending |= u64(min(u32(load<T>(at)), highest)) << u64(bits);
      store<u64>(out, pending);
      bits += width;
      out += bits >> 3;
      pending >>= u64(bits & ~7);
      bits &= 7;
    }
  }
  return out;
}

/** A value above `highest` is written as `highest`. Gives the end of the output. */
export function encodeHybrid(at: i32, end: i32, size: i32, highest: i32, out: i32): i32 {
  return size === 1 ? encode<u8>(at, end, highest, out) : encode<u32>(at, end, highest, out);
}
