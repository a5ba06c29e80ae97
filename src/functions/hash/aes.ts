/** The AES cipher and its modes ECB, CBC and GCM. It uses table look-ups, so it does not run in constant time. */
import { joinBytes } from '../../types/bytes.js';
import { viewOf } from '../../vectors/allocate.js';

const BLOCK = 16;

/** Doubles an element of the field of 256. */
function double(byte: number): number {
  return ((byte << 1) ^ (byte & 0x80 ? 0x1b : 0)) & 255;
}

let boxes: { forward: Uint8Array; backward: Uint8Array } | undefined;

/** The substitution box is an affine map of each byte's inverse. The powers of 3 reach every byte but 0. */
function buildBoxes(): NonNullable<typeof boxes> {
  const powers = [1];
  for (let i = 0; i < 255; i++) powers.push(powers[i] ^ double(powers[i]));
  const forward = new Uint8Array(256).fill(0x63);
  for (let i = 0; i < 255; i++) {
    const inverse = powers[255 - i];
    const spread = inverse ^ (inverse << 1) ^ (inverse << 2) ^ (inverse << 3) ^ (inverse << 4);
    forward[powers[i]] = spread ^ (spread >> 8) ^ 0x63;
  }
  return { forward, backward: forward.map((_, byte) => forward.indexOf(byte)) };
}

function xor(bytes: Uint8Array, other: Uint8Array, offset = 0): Uint8Array {
  return bytes.map((byte, i) => byte ^ other[offset + i]);
}

function mixColumns(state: Uint8Array): Uint8Array {
  const below = (i: number, rows: number): number => state[(i & 12) | ((i + rows) & 3)];
  return state.map((byte, i) => double(byte ^ below(i, 1)) ^ below(i, 1) ^ below(i, 2) ^ below(i, 3));
}

function unmixColumns(state: Uint8Array): Uint8Array {
  return mixColumns(state.map((byte, i) => byte ^ double(double(byte ^ state[i ^ 2]))));
}

export class Cipher {
  private readonly boxes = (boxes ??= buildBoxes());
  private readonly rounds: number;
  private readonly keys: Uint8Array;

  /** The key has 16, 24 or 32 bytes. `checkTime` is called for each block. */
  constructor(
    key: Uint8Array,
    readonly checkTime: () => void,
  ) {
    this.rounds = key.length / 4 + 6;
    this.keys = new Uint8Array(BLOCK * (this.rounds + 1));
    this.keys.set(key);
    for (let at = key.length, constant = 1; at < this.keys.length; at += 4) {
      let word: Uint8Array = this.keys.slice(at - 4, at);
      if (at % key.length === 0 || (key.length === 32 && at % 32 === 16))
        word = word.map((byte) => this.boxes.forward[byte]);
      if (at % key.length === 0) {
        word = Uint8Array.of(word[1] ^ constant, word[2], word[3], word[0]);
        constant = double(constant);
      }
      this.keys.set(xor(word, this.keys, at - key.length), at);
    }
  }

  encrypt(block: Uint8Array): Uint8Array {
    this.checkTime();
    let state = xor(block, this.keys);
    for (let round = 1; round <= this.rounds; round++) {
      const shifted = state.map((_, i, before) => this.boxes.forward[before[(5 * i) & 15]]);
      state = xor(round < this.rounds ? mixColumns(shifted) : shifted, this.keys, BLOCK * round);
    }
    return state;
  }

  decrypt(block: Uint8Array): Uint8Array {
    this.checkTime();
    let state = block;
    for (let round = this.rounds; round >= 1; round--) {
      const keyed = xor(state, this.keys, BLOCK * round);
      state = (round < this.rounds ? unmixColumns(keyed) : keyed).map(
        (_, i, before) => this.boxes.backward[before[(13 * i) & 15]],
      );
    }
    return xor(state, this.keys);
  }
}

function mapBlocks(data: Uint8Array, change: (block: Uint8Array, index: number) => Uint8Array): Uint8Array {
  const result = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at += BLOCK) result.set(change(data.subarray(at, at + BLOCK), at / BLOCK), at);
  return result;
}

/** CBC, or ECB if the vector is empty; with PKCS padding. */
export function encryptPadded(cipher: Cipher, plain: Uint8Array, vector: Uint8Array): Uint8Array {
  const padding = BLOCK - (plain.length % BLOCK);
  let previous = vector;
  return mapBlocks(
    joinBytes([plain, new Uint8Array(padding).fill(padding)]),
    (block) => (previous = cipher.encrypt(vector.length > 0 ? xor(block, previous) : block)),
  );
}

/** Gives `undefined` if the length or the padding is wrong. */
export function decryptPadded(cipher: Cipher, secret: Uint8Array, vector: Uint8Array): Uint8Array | undefined {
  if (secret.length === 0) return secret;
  if (secret.length % BLOCK !== 0) return undefined;
  const blocks = mapBlocks(secret, (block) => cipher.decrypt(block));
  const plain = vector.length > 0 ? xor(blocks, joinBytes([vector, secret])) : blocks;
  const padding = plain[plain.length - 1];
  const padded = padding >= 1 && padding <= BLOCK && plain.subarray(-padding).every((byte) => byte === padding);
  return padded ? plain.subarray(0, -padding) : undefined;
}

function keyStream(cipher: Cipher, vector: Uint8Array, count: number): Uint8Array {
  const counter = joinBytes([vector, new Uint8Array(4)]);
  viewOf(counter).setUint32(12, count);
  return cipher.encrypt(counter);
}

function applyKeyStream(cipher: Cipher, data: Uint8Array, vector: Uint8Array): Uint8Array {
  return mapBlocks(data, (block, index) => xor(block, keyStream(cipher, vector, index + 2)));
}

/** A short block is filled with zeros. */
function blockNumber(bytes: Uint8Array, at: number): bigint {
  let number = 0n;
  for (let i = 0; i < BLOCK; i++) number = (number << 8n) | BigInt(bytes[at + i] ?? 0);
  return number;
}

/** Multiplies in the field of 2^128, whose bits GCM writes in reverse. */
function multiply(a: bigint, b: bigint): bigint {
  let product = 0n;
  for (let bit = 127n, shifted = b; bit >= 0n; bit--) {
    if ((a >> bit) & 1n) product ^= shifted;
    shifted = (shifted >> 1n) ^ (shifted & 1n ? 0xe1n << 120n : 0n);
  }
  return product;
}

function tagOf(cipher: Cipher, secret: Uint8Array, vector: Uint8Array, extra: Uint8Array): Uint8Array {
  const key = blockNumber(cipher.encrypt(new Uint8Array(BLOCK)), 0);
  let sum = 0n;
  for (const data of [extra, secret]) {
    for (let at = 0; at < data.length; at += BLOCK) {
      cipher.checkTime();
      sum = multiply(sum ^ blockNumber(data, at), key);
    }
  }
  sum = multiply(sum ^ (BigInt(extra.length * 8) << 64n) ^ BigInt(secret.length * 8), key);
  return keyStream(cipher, vector, 1).map((byte, i) => byte ^ Number((sum >> BigInt(120 - 8 * i)) & 255n));
}

/** The vector has 12 bytes. The tag, which also covers `extra`, ends the result. */
export function encryptGcm(cipher: Cipher, plain: Uint8Array, vector: Uint8Array, extra: Uint8Array): Uint8Array {
  const secret = applyKeyStream(cipher, plain, vector);
  return joinBytes([secret, tagOf(cipher, secret, vector, extra)]);
}

/** Gives `undefined` if the tag is wrong. */
export function decryptGcm(
  cipher: Cipher,
  sealed: Uint8Array,
  vector: Uint8Array,
  extra: Uint8Array,
): Uint8Array | undefined {
  if (sealed.length < BLOCK) return undefined;
  const secret = sealed.subarray(0, -BLOCK);
  const difference = xor(tagOf(cipher, secret, vector, extra), sealed, secret.length).reduce(
    (bits, byte) => bits | byte,
  );
  return difference === 0 ? applyKeyStream(cipher, secret, vector) : undefined;
}
