/**
 * Counts distinct values by their 53-bit hashes, in bounded memory. Up to `capacity` it keeps them all. Beyond it, it
 * keeps those of an ever smaller range and scales their number, with a standard error near 1.2 / sqrt(capacity).
 */
import { finishHash, mix } from '../../vectors/hash/slots.js';

const HIGH_BITS = 21;
const WORD = 2 ** 32;

export class DistinctCounter {
  /** Open addressing; a slot holds a hash plus 1. */
  private slots = new Float64Array(8);
  private size = 0;
  /** Only hashes whose high part is below this are kept. */
  private range = 2 ** HIGH_BITS;

  constructor(private readonly capacity: number) {}

  get isExact(): boolean {
    return this.range === 2 ** HIGH_BITS;
  }

  get count(): number {
    return (this.size * 2 ** HIGH_BITS) / this.range;
  }

  /** Takes two independent 32-bit hashes of a value. */
  add(first: number, second: number): void {
    const high = finishHash(mix(finishHash(first), second)) >>> (32 - HIGH_BITS);
    if (high >= this.range || !this.insert(high * WORD + (finishHash(mix(finishHash(second), first)) >>> 0))) return;
    if (this.size > this.capacity && this.range > 1) {
      this.range /= 2;
      this.rebuild(this.slots.length);
    } else if (this.size * 2 > this.slots.length) this.rebuild(this.slots.length * 2);
  }

  private insert(hash: number): boolean {
    const { slots } = this;
    const mask = slots.length - 1;
    let index = hash & mask;
    for (; slots[index] !== 0; index = (index + 1) & mask) if (slots[index] === hash + 1) return false;
    slots[index] = hash + 1;
    this.size++;
    return true;
  }

  private rebuild(length: number): void {
    const old = this.slots;
    this.slots = new Float64Array(length);
    this.size = 0;
    for (const slot of old) if (slot !== 0 && slot <= this.range * WORD) this.insert(slot - 1);
  }
}
