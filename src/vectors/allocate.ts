/**
 * Zeroed typed arrays. A buffer of its own costs about a microsecond, which would dominate a query over a few rows,
 * so small arrays are cut from a shared slab. Never transfer the buffer of a vector to another thread.
 */
import { fail } from '../types/errors.js';

const SLAB_BYTES = 16 * 1024;
const SMALL_BYTES = 1024;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;

function reserve(bytes: number): number {
  if (used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += (bytes + 7) & ~7;
  return offset;
}

export function newBytes(length: number): Uint8Array {
  if (length > SMALL_BYTES) return new Uint8Array(length);
  const offset = reserve(length);
  return new Uint8Array(slab, offset, length);
}

export function newInts(length: number): Int32Array {
  if (length * 4 > SMALL_BYTES) return new Int32Array(length);
  const offset = reserve(length * 4);
  return new Int32Array(slab, offset, length);
}

export function newDoubles(length: number): Float64Array {
  if (length * 8 > SMALL_BYTES) return new Float64Array(length);
  const offset = reserve(length * 8);
  return new Float64Array(slab, offset, length);
}

/** Offsets are 32-bit integers, which would silently wrap around. */
export function checkOffset(offset: number): number {
  return offset < 2 ** 31
    ? offset
    : fail('RESOURCE_LIMIT_EXCEEDED', 'The values of one column are too large to hold together.');
}

/** The integers from `start` up to `end`. */
export function intRange(start: number, end: number): Int32Array {
  const range = newInts(end - start);
  for (let i = 0; i < range.length; i++) range[i] = start + i;
  return range;
}

/** The array itself if it has `length` places; otherwise a longer copy. */
export function withRoom<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const size = Math.max(length, array.length * 2);
  const make = array instanceof Uint8Array ? newBytes : array instanceof Int32Array ? newInts : newDoubles;
  const grown = make(size) as T;
  grown.set(array);
  return grown;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The same memory, four bytes at a time. */
export function wordsOf({ buffer, byteOffset, byteLength }: Uint8Array | Float64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength >> 2);
}

function copySixteen(from: DataView, start: number, to: DataView, offset: number): void {
  const a = from.getInt32(start, true);
  const b = from.getInt32(start + 4, true);
  const c = from.getInt32(start + 8, true);
  const d = from.getInt32(start + 12, true);
  to.setInt32(offset, a, true);
  to.setInt32(offset + 4, b, true);
  to.setInt32(offset + 8, c, true);
  to.setInt32(offset + 12, d, true);
}

/** For short ranges, where `set` costs more. It goes 16 or 4 bytes at a time, and the last step overlaps the one before it. */
export function copyBytes(from: DataView, start: number, to: DataView, offset: number, length: number): void {
  if (length >= 16) {
    for (let i = 0; i < length; i += 16) {
      const at = Math.min(i, length - 16);
      copySixteen(from, start + at, to, offset + at);
    }
  } else if (length >= 4) {
    for (let i = 0; i < length - 4; i += 4) to.setInt32(offset + i, from.getInt32(start + i, true), true);
    to.setInt32(offset + length - 4, from.getInt32(start + length - 4, true), true);
  } else for (let i = 0; i < length; i++) to.setUint8(offset + i, from.getUint8(start + i));
}
