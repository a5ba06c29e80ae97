/** Murmur3 and xxHash64, over values of any type laid out as Spark lays them out. */
import { viewOf } from '../../vectors/allocate.js';
import { childTypes, isHeldAsLong, type DataType } from '../../types/data-type.js';
import { writeUtf8 } from '../../types/utf8.js';
import type { CalendarInterval, Long, Value } from '../../types/value.js';

/** Hashes the first `length` bytes of the view. */
export type SeededHash<Seed> = (view: DataView, length: number, seed: Seed) => Seed;
type ValueHash<Seed> = (value: Value, seed: Seed) => Seed;

/** Spark's variant, which mixes in each of the last bytes as a word of its own. */
export function murmur3(view: DataView, length: number, seed: number): number {
  let hash = seed;
  for (let at = 0; at < length;) {
    const whole = at + 4 <= length;
    const word = whole ? view.getInt32(at, true) : view.getInt8(at);
    hash ^= Math.imul(rotateLeft(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotateLeft(hash, 13), 5) + 0xe6546b64) | 0;
    at += whole ? 4 : 1;
  }
  hash ^= length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;

/** Where each step is cut to 64 bits and shifts by a constant, V8 computes in registers and allocates nothing. */
const wrap = (long: bigint): bigint => BigInt.asUintN(64, long);

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function rotate(long: bigint, bits: bigint): bigint {
  return wrap(long << bits) | (wrap(long) >> (64n - bits));
}

function round(lane: bigint, input: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + input * P2);
  return BigInt.asUintN(64, ((sum << 31n) | (sum >> 33n)) * P1);
}

function hashStripes(view: DataView, end: number, seed: bigint): bigint {
  const lanes = [seed + P1 + P2, seed + P2, seed, seed - P1];
  for (let at = 0; at < end; at += 8) lanes[(at >> 3) & 3] = round(lanes[(at >> 3) & 3], view.getBigUint64(at, true));
  const sum = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * P1 + P4), sum);
}

export function xxHash64(view: DataView, length: number, seed: bigint): bigint {
  let at = length - (length % 32);
  let hash = BigInt.asUintN(64, (at > 0 ? hashStripes(view, at, seed) : seed + P5) + BigInt(length));
  for (; at + 8 <= length; at += 8) {
    const mixed = BigInt.asUintN(64, hash ^ round(0n, view.getBigUint64(at, true)));
    hash = BigInt.asUintN(64, ((mixed << 27n) | (mixed >> 37n)) * P1 + P4);
  }
  for (; at + 4 <= length; at += 4) {
    const mixed = BigInt.asUintN(64, hash ^ (BigInt(view.getUint32(at, true)) * P1));
    hash = BigInt.asUintN(64, ((mixed << 23n) | (mixed >> 41n)) * P2 + P3);
  }
  for (; at < length; at++) {
    const mixed = BigInt.asUintN(64, hash ^ (BigInt(view.getUint8(at)) * P5));
    hash = BigInt.asUintN(64, ((mixed << 11n) | (mixed >> 53n)) * P1);
  }
  hash = BigInt.asUintN(64, hash);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 33n)) * P2);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 29n)) * P3);
  return BigInt.asIntN(64, hash ^ (hash >> 32n));
}

const scratch = new Uint8Array(1024);
const scratchView = viewOf(scratch);
const MAX_LONG_DIGITS = 18;

/** Writes the shortest two's-complement form, high byte first, and gives its length. */
function writeInteger(integer: bigint): number {
  let length = 1;
  while (BigInt.asIntN(length * 8, integer) !== integer) length++;
  for (let i = 0; i < length; i++) scratch[i] = Number((integer >> BigInt(8 * (length - 1 - i))) & 255n);
  return length;
}

/** A NULL leaves the seed as it is. The type holds no map and no variant. */
export function valueHash<Seed>(type: DataType, hash: SeededHash<Seed>): ValueHash<Seed> {
  const present = presentHash(type, hash);
  return (value, seed) => (value === null ? seed : present(value as never, seed));
}

/** Each value is hashed with the hash of those before it as its seed. */
export function rowHash<Seed>(
  types: readonly DataType[],
  hash: SeededHash<Seed>,
): (row: readonly Value[], seed: Seed) => Seed {
  const hashes = types.map((type) => valueHash(type, hash));
  return (row, seed) => hashes.reduce((result, each, i) => each(row[i], result), seed);
}

function presentHash<Seed>(type: DataType, hash: SeededHash<Seed>): (value: never, seed: Seed) => Seed {
  const int = (value: number | boolean, seed: Seed): Seed => {
    scratchView.setInt32(0, Number(value), true);
    return hash(scratchView, 4, seed);
  };
  const long = (value: Long, seed: Seed): Seed => {
    scratchView.setBigInt64(0, BigInt(value), true);
    return hash(scratchView, 8, seed);
  };
  if (isHeldAsLong(type)) return long;
  switch (type.kind) {
    case 'float':
      return (value: number, seed) => {
        scratchView.setFloat32(0, value + 0, true);
        return Number.isNaN(value) ? int(0x7fc00000, seed) : hash(scratchView, 4, seed);
      };
    case 'double':
      return (value: number, seed) => {
        scratchView.setFloat64(0, value + 0, true);
        return Number.isNaN(value) ? long(0x7ff8n << 48n, seed) : hash(scratchView, 8, seed);
      };
    case 'decimal':
      return type.precision <= MAX_LONG_DIGITS
        ? long
        : (value: bigint, seed) => hash(scratchView, writeInteger(value), seed);
    case 'string':
      return (text: string, seed) => {
        const bytes = text.length * 3 <= scratch.length ? scratch : new Uint8Array(text.length * 3);
        return hash(bytes === scratch ? scratchView : viewOf(bytes), writeUtf8(text, bytes, 0), seed);
      };
    case 'binary':
      return (bytes: Uint8Array, seed) => hash(viewOf(bytes), bytes.length, seed);
    case 'calendar_interval':
      return ({ months, days, micros }: CalendarInterval, seed) => int(months, int(days, long(micros, seed)));
    case 'array': {
      const element = valueHash(type.element, hash);
      return (items: readonly Value[], seed) => items.reduce<Seed>((result, item) => element(item, result), seed);
    }
    case 'struct':
      return rowHash(childTypes(type), hash);
    default:
      return int;
  }
}
