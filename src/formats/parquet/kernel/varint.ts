/** Unsigned integers of seven bits to a byte. */

/** The address after the integer that was read last. */
export let varintEnd: i32 = 0;

export function readVarint(at: i32): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 70; shift += 7) {
    const byte = load<u8>(at++);
    value |= u64(byte & 127) << shift;
    if (byte < 128) break;
  }
  varintEnd = at;
  return value;
}

export function writeVarint(out: i32, value: u32): i32 {
  for (; value >= 128; value >>= 7) store<u8>(out++, value | 128);
  store<u8>(out, value);
  return out + 1;
}
