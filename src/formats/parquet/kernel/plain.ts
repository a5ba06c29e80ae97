/** Writes the ranges that are not NULL, each after its length, and gives the end of the output. `nulls` may be 0. */
export function writeRanges(bytes: i32, starts: i32, ends: i32, nulls: i32, count: i32, out: i32): i32 {
  for (let row = 0; row < count; row++) {
    if (nulls !== 0 && load<u8>(nulls + row) !== 0) continue;
    const start = load<i32>(starts + 4 * row);
    const length = load<i32>(ends + 4 * row) - start;
    store<i32>(out, length);
    v128.store(out, v128.load(bytes + start), 4);
    for (let i = 16; i < length; i += 16) v128.store(out + i, v128.load(bytes + start + i), 4);
    out += 4 + length;
  }
  return out;
}
