/** MD5, SHA-1, SHA-2 and CRC-32. Their tables are worked out on first use. */
import { viewOf } from '../../vectors/allocate.js';

export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

const lastBlocks = new Uint8Array(256);
const lastBlocksView = viewOf(lastBlocks);

/** Gives `compress` each block of the message, which ends with a 1 bit, zeros and its own length. */
function eachBlock(
  bytes: Uint8Array,
  size: number,
  littleEndian: boolean,
  compress: (view: DataView, at: number) => void,
): void {
  const rest = bytes.length % size;
  const whole = bytes.length - rest;
  if (whole > 0) for (let at = 0, view = viewOf(bytes); at < whole; at += size) compress(view, at);
  const end = rest + 1 + size / 8 > size ? 2 * size : size;
  lastBlocks.fill(0, 0, end).set(whole > 0 ? bytes.subarray(whole) : bytes);
  lastBlocks[rest] = 0x80;
  lastBlocksView.setBigUint64(end - 8, BigInt(bytes.length * 8), littleEndian);
  for (let at = 0; at < end; at += size) compress(lastBlocksView, at);
}

function wordBytes(words: readonly number[], littleEndian: boolean): Uint8Array {
  const bytes = new Uint8Array(words.length * 4);
  for (let i = 0; i < bytes.length; i++) bytes[i] = words[i >> 2] >>> (8 * (littleEndian ? i & 3 : 3 - (i & 3)));
  return bytes;
}

function addInto(state: number[], words: readonly number[]): void {
  for (let i = 0; i < state.length; i++) state[i] = (state[i] + words[i]) | 0;
}

const MD_START = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0].map((word) => word | 0);
const MD5_SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
let md5Sines: Int32Array | undefined;

export function md5(bytes: Uint8Array): Uint8Array {
  const sines = (md5Sines ??= Int32Array.from({ length: 64 }, (_, i) => Math.abs(Math.sin(i + 1)) * 2 ** 32));
  const state = MD_START.slice(0, 4);
  eachBlock(bytes, 64, true, (view, at) => {
    let [a, b, c, d] = state;
    for (let i = 0; i < 64; i++) {
      const mixed = i < 16 ? (b & c) | (~b & d) : i < 32 ? (d & b) | (~d & c) : i < 48 ? b ^ c ^ d : c ^ (b | ~d);
      const word = (i < 16 ? i : i < 32 ? 5 * i + 1 : i < 48 ? 3 * i + 5 : 7 * i) & 15;
      const sum = (a + mixed + sines[i] + view.getInt32(at + 4 * word, true)) | 0;
      a = d;
      d = c;
      c = b;
      b = (b + rotateLeft(sum, MD5_SHIFTS[(i >> 4) * 4 + (i & 3)])) | 0;
    }
    addInto(state, [a, b, c, d]);
  });
  return wordBytes(state, true);
}

const SHA1_ADDENDS = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc | 0, 0xca62c1d6 | 0];
const schedule = new Int32Array(80);

export function sha1(bytes: Uint8Array): Uint8Array {
  const state = [...MD_START];
  const w = schedule;
  eachBlock(bytes, 64, false, (view, at) => {
    let [a, b, c, d, e] = state;
    for (let i = 0; i < 80; i++) {
      w[i] = i < 16 ? view.getInt32(at + 4 * i) : rotateLeft(w[i - 3] ^ w[i - 8] ^ w[i - 14] ^ w[i - 16], 1);
      const mixed = i < 20 ? (b & c) | (~b & d) : i >= 40 && i < 60 ? (b & c) | (b & d) | (c & d) : b ^ c ^ d;
      const sum = (rotateLeft(a, 5) + mixed + e + SHA1_ADDENDS[(i / 20) | 0] + w[i]) | 0;
      e = d;
      d = c;
      c = rotateLeft(b, 30);
      b = a;
      a = sum;
    }
    addInto(state, [a, b, c, d, e]);
  });
  return wordBytes(state, false);
}

/** The first 64 bits of the fraction of a root of each of the first primes. */
function primeRoots(count: number, degree: bigint): bigint[] {
  const primes: bigint[] = [];
  for (let n = 2n; primes.length < count; n++) if (primes.every((prime) => n % prime !== 0n)) primes.push(n);
  return primes.map((prime) => {
    const scaled = prime << (64n * degree);
    let root = 0n;
    for (let bit = 1n << 68n; bit > 0n; bit >>= 1n) if ((root | bit) ** degree <= scaled) root |= bit;
    return BigInt.asUintN(64, root);
  });
}

const highWord = (long: bigint): number => Number(long >> 32n) | 0;
const lowWord = (long: bigint): number => Number(BigInt.asIntN(32, long));

let sha2Tables: { starts: bigint[]; rounds: bigint[]; shortRounds: Int32Array } | undefined;

function tables(): NonNullable<typeof sha2Tables> {
  if (sha2Tables) return sha2Tables;
  const rounds = primeRoots(80, 3n);
  return (sha2Tables = { starts: primeRoots(16, 2n), rounds, shortRounds: Int32Array.from(rounds, highWord) });
}

function shortSha2(bytes: Uint8Array, state: number[]): Uint8Array {
  const { shortRounds } = tables();
  const w = schedule;
  eachBlock(bytes, 64, false, (view, at) => {
    for (let i = 0; i < 16; i++) w[i] = view.getInt32(at + 4 * i);
    for (let i = 16; i < 64; i++) {
      const far = rotateLeft(w[i - 15], 25) ^ rotateLeft(w[i - 15], 14) ^ (w[i - 15] >>> 3);
      const near = rotateLeft(w[i - 2], 15) ^ rotateLeft(w[i - 2], 13) ^ (w[i - 2] >>> 10);
      w[i] = w[i - 16] + far + w[i - 7] + near;
    }
    let [a, b, c, d, e, f, g, h] = state;
    for (let i = 0; i < 64; i++) {
      const first =
        (h +
          (rotateLeft(e, 26) ^ rotateLeft(e, 21) ^ rotateLeft(e, 7)) +
          ((e & f) ^ (~e & g)) +
          shortRounds[i] +
          w[i]) |
        0;
      const second = (rotateLeft(a, 30) ^ rotateLeft(a, 19) ^ rotateLeft(a, 10)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g;
      g = f;
      f = e;
      e = (d + first) | 0;
      d = c;
      c = b;
      b = a;
      a = (first + second) | 0;
    }
    addInto(state, [a, b, c, d, e, f, g, h]);
  });
  return wordBytes(state, false);
}

/** Bits past the 64th are left for the caller to drop. */
function rotateRight(long: bigint, bits: bigint): bigint {
  return (long >> bits) | (long << (64n - bits));
}

function longSha2(bytes: Uint8Array, start: readonly bigint[], checkTime: () => void): Uint8Array {
  const { rounds } = tables();
  const state = BigUint64Array.from(start);
  const w = new BigUint64Array(80);
  eachBlock(bytes, 128, false, (view, at) => {
    checkTime();
    for (let i = 0; i < 16; i++) w[i] = view.getBigUint64(at + 8 * i);
    for (let i = 16; i < 80; i++) {
      const far = rotateRight(w[i - 15], 1n) ^ rotateRight(w[i - 15], 8n) ^ (w[i - 15] >> 7n);
      const near = rotateRight(w[i - 2], 19n) ^ rotateRight(w[i - 2], 61n) ^ (w[i - 2] >> 6n);
      w[i] = w[i - 16] + far + w[i - 7] + near;
    }
    const working = state.slice();
    for (let i = 0; i < 80; i++) {
      const [a, b, c, d, e, f, g, h] = working;
      const first =
        h + (rotateRight(e, 14n) ^ rotateRight(e, 18n) ^ rotateRight(e, 41n)) + ((e & f) ^ (~e & g)) + rounds[i] + w[i];
      const second = (rotateRight(a, 28n) ^ rotateRight(a, 34n) ^ rotateRight(a, 39n)) + ((a & b) ^ (a & c) ^ (b & c));
      working.copyWithin(1, 0);
      working[4] = d + first;
      working[0] = first + second;
    }
    working.forEach((long, i) => (state[i] += long));
  });
  return wordBytes(
    [...state].flatMap((long) => [highWord(long), lowWord(long)]),
    false,
  );
}

/** Gives `undefined` for a size that SHA-2 does not have. The slow sizes call `checkTime` for each block. */
export function sha2(bytes: Uint8Array, bits: number, checkTime: () => void): Uint8Array | undefined {
  const { starts } = tables();
  if (bits === 224) return shortSha2(bytes, starts.slice(8).map(lowWord)).subarray(0, 28);
  if (bits === 256) return shortSha2(bytes, starts.slice(0, 8).map(highWord));
  if (bits === 384) return longSha2(bytes, starts.slice(8), checkTime).subarray(0, 48);
  return bits === 512 ? longSha2(bytes, starts.slice(0, 8), checkTime) : undefined;
}

let crcTable: Int32Array | undefined;

function crcOfByte(_: unknown, byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
}

export function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, crcOfByte));
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
