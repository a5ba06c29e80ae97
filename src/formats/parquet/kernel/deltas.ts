/** The encoding DELTA_BINARY_PACKED. */
import { readVarint, varintEnd } from './varint';

function readZigzag(at: i32): u64 {
  const value = readVarint(at);
  return (value >> 1) ^ (0 - (value & 1));
}

function bitsAt(at: i32, bit: i64, width: i32): u64 {
  const address = at + i32(bit >> 3);
  const shift = u64(bit & 7);
  let bits = load<u64>(address) >> shift;
  if (shift > 0) bits |= u64(load<u8>(address, 8)) << (64 - shift);
  return width === 64 ? bits : bits & ((u64(1) << u64(width)) - 1);
}

/** Writes `count` integers of `size` bytes each, and gives the address after their encoding. */
export function decodeDeltas(at: i32, end: i32, count: i32, size: i32, out: i32): i32 {
  const blockValues = readVarint(at);
  const miniblocks = readVarint(varintEnd);
  if (miniblocks === 0 || miniblocks > blockValues || blockValues > 1 << 24) return -1;
  if (readVarint(varintEnd) !== u64(count)) return -1;
  const miniblockValues = i32(blockValues / miniblocks);
  let value = readZigzag(varintEnd);
  at = varintEnd;
  store<u64>(out, value);
  for (let done = 1; done < count;) {
    if (at >= end) return -1;
    const leastDelta = readZigzag(at);
    const widths = varintEnd;
    at = widths + i32(miniblocks);
    for (let miniblock = 0; miniblock < i32(miniblocks) && done < count; miniblock++) {
      if (at > end) return -1;
      const width = i32(load<u8>(widths + miniblock));
      const used = min(miniblockValues, count - done);
      if (width > 64 || i64(used) * width > i64(end - at) * 8) return -1;
      for (let i = 0; i < used; i++) {
        value += leastDelta + bitsAt(at, i64(i) * width, width);
        store<u64>(out + done++ * size, value);
      }
      at = min(end, at + (miniblockValues >> 3) * width);
    }
  }
  return at > end ? -1 : at;
}
