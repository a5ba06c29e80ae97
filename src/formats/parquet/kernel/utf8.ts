/** Checks 16 bytes at a time, each against the three before it. */

function isAtLeast(bytes: v128, least: i32): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(i8(least)));
}

function isEqual(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

export function isUtf8(at: i32, end: i32): bool {
  // The zeros start the text, and end a sequence that is cut off.
  let faults = i8x16.splat(0);
  v128.store(at - 16, faults);
  v128.store(end, faults);
  for (; at <= end; at += 16) {
    const bytes = v128.load(at);
    const third = v128.load(at - 3);
    if (i8x16.bitmask(v128.or(bytes, third)) === 0) continue;
    const first = v128.load(at - 1);
    const continues = i8x16.lt_s(bytes, i8x16.splat(-64));
    const mustContinue = v128.or(
      isAtLeast(first, 0xc0),
      v128.or(isAtLeast(v128.load(at - 2), 0xe0), isAtLeast(third, 0xf0)),
    );
    const isUnused = v128.or(isAtLeast(bytes, 0xf5), isEqual(v128.and(bytes, i8x16.splat(-2)), 0xc0));
    // These four lead bytes limit the next one, against long forms, surrogates and code points past the last.
    const afterThree = v128.bitselect(isEqual(first, 0xed), isEqual(first, 0xe0), isAtLeast(bytes, 0xa0));
    const afterFour = v128.bitselect(isEqual(first, 0xf4), isEqual(first, 0xf0), isAtLeast(bytes, 0x90));
    faults = v128.or(
      v128.or(faults, v128.xor(continues, mustContinue)),
      v128.or(isUnused, v128.or(afterThree, afterFour)),
    );
  }
  return !v128.any_true(faults);
}
