/** The checksum of a page, which is that of gzip. */

/** `table` is 4 KB of scratch space, for the effect of a byte at each of four places. */
export function crc32(at: i32, end: i32, table: i32): i32 {
  for (let i = 0; i < 1024; i++) {
    let entry = i < 256 ? u32(i) : load<u32>(table + 4 * (i - 256));
    for (let bit = 0; bit < 8; bit++) entry = (entry >> 1) ^ (entry & 1 ? u32(0xedb88320) : 0);
    store<u32>(table + 4 * i, entry);
  }
  let crc = u32(-1);
  for (; at + 4 <= end; at += 4) {
    crc ^= load<u32>(at);
    const low = load<u32>(table + 4 * (crc & 255), 3072) ^ load<u32>(table + 4 * ((crc >> 8) & 255), 2048);
    crc = low ^ load<u32>(table + 4 * ((crc >> 16) & 255), 1024) ^ load<u32>(table + 4 * (crc >> 24));
  }
  for (; at < end; at++) crc = (crc >> 8) ^ load<u32>(table + 4 * ((crc ^ load<u8>(at)) & 255));
  return ~crc;
}
