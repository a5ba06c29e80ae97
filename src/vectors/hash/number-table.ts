import { newBytes, newDoubles, newInts, withRoom, wordsOf } from '../allocate.js';
import { asNumbers } from '../build.js';
import { numberVector, type Nulls, type NumberVector, type Vector } from '../vector.js';
import { finishHash, mix, prefetch, RUN_LENGTH, Slots, type KeyTable } from './slots.js';

/**
 * A key is a double and a small tag, so that `===` on both tells equality. The tag is what an integer past 2^53
 * differs by from its double, or one of these, with a double of 0.
 */
export const NULL_TAG = 2000;
const NAN_TAG = 2001;

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

export function tagAt({ data, nulls, wide }: NumberVector, row: number): number {
  if (nulls !== null && nulls[row] !== 0) return NULL_TAG;
  if (data[row] !== data[row]) return NAN_TAG;
  const exact = wide === null ? undefined : wide.get(row);
  return exact === undefined ? 0 : Number(exact - BigInt(data[row]));
}

/** Adding 0 makes -0 into 0. */
export function doubleAt({ data }: NumberVector, row: number, tag: number): number {
  return tag >= NULL_TAG ? 0 : data[row] + 0;
}

/** The vector of these keys. It takes over `doubles`. */
export function fromTagged(doubles: Float64Array, tags: Int32Array, isLong: boolean): NumberVector {
  let nulls: Nulls = null;
  let wide: NumberVector['wide'] = null;
  for (let row = 0; row < doubles.length; row++) {
    if (tags[row] === NULL_TAG) (nulls ??= newBytes(doubles.length))[row] = 1;
    else if (tags[row] === NAN_TAG) doubles[row] = NaN;
    else if (isLong && Math.abs(doubles[row]) > Number.MAX_SAFE_INTEGER)
      (wide ??= new Map()).set(row, BigInt(doubles[row]) + BigInt(tags[row]));
  }
  return numberVector(doubles, nulls, wide);
}

export function hashNumber(double: number, tag: number): number {
  scratch[0] = double;
  return finishHash(mix(mix(tag, scratchWords[1]), scratchWords[0]));
}

export function hashNumbers(key: NumberVector): Int32Array {
  const hashes = newInts(key.length);
  for (let row = 0; row < hashes.length; row++) {
    const tag = tagAt(key, row);
    hashes[row] = hashNumber(doubleAt(key, row, tag), tag);
  }
  return hashes;
}

/** For one key column that is held as numbers. */
export class NumberTable extends Slots implements KeyTable {
  private doubles = newDoubles(8);
  private tags = newInts(8);

  constructor(private readonly isLong: boolean) {
    super();
  }

  insert([key]: readonly Vector[]): Int32Array {
    return this.lookUp(asNumbers(key), true);
  }

  find([key]: readonly Vector[]): Int32Array {
    return this.lookUp(asNumbers(key), false);
  }

  hashRows([key]: readonly Vector[]): Int32Array {
    return hashNumbers(asNumbers(key));
  }

  keys(groups: Int32Array): Vector[] {
    const [doubles, tags] = [newDoubles(groups.length), newInts(groups.length)];
    for (let i = 0; i < groups.length; i++) {
      doubles[i] = this.doubles[groups[i]];
      tags[i] = this.tags[groups[i]];
    }
    return [fromTagged(doubles, tags, this.isLong)];
  }

  bytes(): number {
    return this.slotBytes() + this.doubles.byteLength + this.tags.byteLength;
  }

  private lookUp(key: NumberVector, adds: boolean): Int32Array {
    const hashes = hashNumbers(key);
    const groups = newInts(key.length);
    for (let row = 0; row < groups.length; row++) {
      if (row % RUN_LENGTH === 0) this.prepareRun(groups, hashes, row, Math.min(row + RUN_LENGTH, groups.length));
      const tag = tagAt(key, row);
      const value = doubleAt(key, row, tag);
      const group = groups[row];
      if (group < 0 || this.doubles[group] !== value || this.tags[group] !== tag)
        groups[row] = this.probe(hashes[row], value, tag, adds);
    }
    return groups;
  }

  private prepareRun(groups: Int32Array, hashes: Int32Array, start: number, end: number): void {
    this.findCandidates(groups, hashes, start, end);
    if (!this.isLarge) return;
    prefetch(wordsOf(this.doubles), groups, start, end, 1);
    prefetch(this.tags, groups, start, end, 0);
  }

  private probe(hash: number, value: number, tag: number, adds: boolean): number {
    const { slots, mask } = this;
    for (let index = hash & mask; ; index = (index + 2) & mask) {
      const group = slots[index + 1] - 1;
      if (group < 0) return adds ? this.add(index, hash, value, tag) : -1;
      if (slots[index] === hash && this.doubles[group] === value && this.tags[group] === tag) return group;
    }
  }

  private add(index: number, hash: number, value: number, tag: number): number {
    const group = this.occupy(index, hash);
    if (group === this.doubles.length) {
      this.doubles = withRoom(this.doubles, group + 1);
      this.tags = withRoom(this.tags, group + 1);
    }
    this.doubles[group] = value;
    this.tags[group] = tag;
    return group;
  }
}
