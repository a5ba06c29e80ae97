import { newInts, withRoom } from '../allocate.js';
import type { Vector } from '../vector.js';

/** Numbers the distinct rows of some key columns from 0, in the order in which they first come. NULL equals NULL. */
export interface KeyTable {
  readonly size: number;
  /** Set if this table only converts its keys, and another holds them. */
  readonly storage?: KeyTable;
  /** The number of each row. A new key gets the next one. */
  insert(keys: readonly Vector[], length: number): Int32Array;
  /** The number of each row, or -1. */
  find(keys: readonly Vector[], length: number): Int32Array;
  keys(groups: Int32Array): Vector[];
  /** The same for equal keys in any table of the same types. */
  hashOf(group: number): number;
  /** The hash of each row, without a look-up. */
  hashRows(keys: readonly Vector[], length: number): Int32Array;
  bytes(): number;
}

/** What one loop fetches for so many rows is still in the nearest cache for the next loop. */
export const RUN_LENGTH = 256;

/** A table of so many keys stays in the processor's cache. */
const CACHED_KEYS = 4096;

/** Keeps the compiler from leaving out the reads. */
const sink = new Int32Array(1);

/**
 * Reads `array[place << shift]` for a run of places, to bring them into the cache. A place may be -1. With no branch and
 * no write between the reads, the processor waits for many misses at once.
 */
export function prefetch(array: Int32Array, places: Int32Array, start: number, end: number, shift: number): void {
  let bits = 0;
  for (let i = start; i + 3 < end; i += 4) {
    const a = places[i];
    const b = places[i + 1];
    const c = places[i + 2];
    const d = places[i + 3];
    bits ^=
      array[(a ^ (a >> 31)) << shift] ^
      array[(b ^ (b >> 31)) << shift] ^
      array[(c ^ (c >> 31)) << shift] ^
      array[(d ^ (d >> 31)) << shift];
  }
  sink[0] = bits;
}

/** Open addressing with linear probing. A slot is two integers: a hash, and a group's number plus 1. */
export class Slots {
  size = 0;
  protected slots = newInts(32);
  /** Masks an index into `slots` to an even one in range. */
  protected mask = 30;
  private hashes = newInts(8);

  protected get isLarge(): boolean {
    return this.size > CACHED_KEYS;
  }

  hashOf(group: number): number {
    return this.hashes[group];
  }

  /** For each hash, the first group that has it, or -1. */
  protected findCandidates(groups: Int32Array, hashes: Int32Array, start: number, end: number): void {
    const { slots, mask } = this;
    if (this.isLarge) {
      for (let row = start; row < end; row++) groups[row] = hashes[row] & mask;
      prefetch(slots, groups, start, end, 0);
    }
    for (let row = start; row < end; row++) {
      const hash = hashes[row];
      let index = hash & mask;
      let group = slots[index + 1];
      while (group !== 0 && slots[index] !== hash) group = slots[(index = (index + 2) & mask) + 1];
      groups[row] = group - 1;
    }
  }

  /** A new group that no slot leads to. */
  protected addGroup(hash: number): number {
    if (this.size === this.hashes.length) this.hashes = withRoom(this.hashes, this.size + 1);
    this.hashes[this.size] = hash;
    return this.size++;
  }

  /** A new group in the empty slot at `index`. Afterwards `slots` and `mask` may be others. */
  protected occupy(index: number, hash: number): number {
    const group = this.addGroup(hash);
    this.slots[index] = hash;
    this.slots[index + 1] = group + 1;
    if (this.size * 3 > this.slots.length) this.grow();
    return group;
  }

  protected slotBytes(): number {
    return this.slots.byteLength + this.hashes.byteLength;
  }

  private grow(): void {
    const old = this.slots;
    // A fresh page that is read before it is written faults twice.
    const slots = newInts(old.length * (old.length < 1 << 22 ? 4 : 2)).fill(0);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let index = old[from] & mask;
      while (slots[index + 1] !== 0) index = (index + 2) & mask;
      slots[index] = old[from];
      slots[index + 1] = old[from + 1];
    }
    this.slots = slots;
    this.mask = mask;
  }
}

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function finishHash(hash: number): number {
  const product = Math.imul(hash, 0x85ebca6b);
  return product ^ (product >>> 16);
}
