/** Works on values in the PLAIN encoding. A `width` of 0 says that each starts with its length. */

export let dictionaryEnd: i32 = 0;
/** The addresses of the values that `findBounds` has found. */
export let least: i32 = 0;
export let greatest: i32 = 0;

/** A crowded table is given up, so that no input makes the work quadratic. */
const MAX_PROBES = 200;

function sizeAt(at: i32, width: i32): i32 {
  return width === 0 ? load<i32>(at) + 4 : width;
}

/** The next eight bytes, less those past `left`. */
function wordAt(at: i32, left: i32): u64 {
  return load<u64>(at) & (u64(-1) >> u64(max(8 - left, 0) << 3));
}

function hashOf(at: i32, size: i32): u32 {
  let hash: u64 = 0;
  for (let i = 0; i < size; i += 8) {
    hash ^= wordAt(at + i, size - i);
    hash = (hash ^ (hash >> 32)) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
  }
  return u32(hash >> 32);
}

function isSame(a: i32, b: i32, size: i32): bool {
  for (let i = 0; i < size; i += 8) if (wordAt(a + i, size - i) !== wordAt(b + i, size - i)) return false;
  return true;
}

/**
 * Writes a code for each value, and the distinct values from `out` on. Gives their number, or -1 if there are more than
 * `most`, or if they pass `limit`. The table has 2^`bits` slots, each with an address and a code.
 */
export function buildDictionary(
  at: i32,
  end: i32,
  width: i32,
  most: i32,
  table: i32,
  bits: i32,
  codes: i32,
  out: i32,
  limit: i32,
): i32 {
  memory.fill(table, 0, 8 << bits);
  const mask = (1 << bits) - 1;
  let count = 0;
  for (; at < end; codes += 4) {
    const size = sizeAt(at, width);
    const home = i32(hashOf(at, size) >> (32 - bits));
    let slot = table + (home << 3);
    for (let probe = 1; load<i32>(slot) !== 0 && !isSame(load<i32>(slot), at, size); probe++) {
      if (probe === MAX_PROBES) return -1;
      slot = table + (((home + probe) & mask) << 3);
    }
    if (load<i32>(slot) === 0) {
      if (count === most || size > limit - out) return -1;
      store<i32>(slot, out);
      store<i32>(slot, count++, 4);
      if (size <= 16) v128.store(out, v128.load(at));
      else memory.copy(out, at, size);
      out += size;
    }
    store<i32>(codes, load<i32>(slot, 4));
    at += size;
  }
  dictionaryEnd = out;
  return count;
}

function boundsOfNumbers<T>(at: i32, end: i32): bool {
  let low = load<T>(at);
  let high = low;
  for (; at < end; at += i32(sizeof<T>())) {
    const value = load<T>(at);
    if (isFloat<T>()) if (isNaN(value)) return false;
    if (value < low) {
      low = value;
      least = at;
    } else if (value > high) {
      high = value;
      greatest = at;
    }
  }
  return true;
}

function isBefore(a: i32, b: i32): bool {
  const shared = min(load<i32>(a), load<i32>(b));
  for (let i = 0; i < shared; i += 8) {
    const x = wordAt(a + 4 + i, shared - i);
    const y = wordAt(b + 4 + i, shared - i);
    const shift = ctz(x ^ y) & 56;
    if (x !== y) return u8(x >> shift) < u8(y >> shift);
  }
  return load<i32>(a) < load<i32>(b);
}

/** There is at least one value. A NaN gives false, as readers disagree on where it sorts. */
export function findBounds(at: i32, end: i32, width: i32, isFloating: bool): bool {
  least = greatest = at;
  if (width === 4) return isFloating ? boundsOfNumbers<f32>(at, end) : boundsOfNumbers<i32>(at, end);
  if (width === 8) return isFloating ? boundsOfNumbers<f64>(at, end) : boundsOfNumbers<i64>(at, end);
  if (width !== 0) return false;
  for (; at < end; at += sizeAt(at, 0)) {
    if (isBefore(at, least)) least = at;
    else if (isBefore(greatest, at)) greatest = at;
  }
  return true;
}
