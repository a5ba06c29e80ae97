export function isUtf8(at: i32, end: i32): bool {
  // The zeros end a sequence that is cut off.
  v128.store(end, i8x16.splat(0));
  while (at < end) {
    const high = i8x16.bitmask(v128.load(at));
    if (high === 0) {
      at += 16;
      continue;
    }
    at += ctz(high);
    const word = bswap(load<u32>(at));
    if ((word & 0xe0c00000) === 0xc0800000 && word >= 0xc2000000) at += 2;
    else if ((word & 0xf0c0c000) === 0xe0808000 && word >= 0xe0a00000 && word >> 21 !== 0x76d) at += 3;
    else if ((word & 0xf8c0c0c0) === 0xf0808080 && word >= 0xf0900000 && word < 0xf4900000) at += 4;
    else return false;
  }
  return true;
}
