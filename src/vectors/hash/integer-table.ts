/** Integer keys, such as ids, often lie close together. An array with a place for each then replaces hashing. */
import { intRange, newBytes, newDoubles, newInts, withRoom } from '../allocate.js';
import { pickInts } from '../loops.js';
import { asNumbers } from '../build.js';
import { numberVector, type Nulls, type NumberVector, type Vector } from '../vector.js';
import { hashNumber, hashNumbers, NULL_TAG, NumberTable } from './number-table.js';
import type { KeyTable } from './slots.js';

/** For keys from `least` up to `least + span`. The place after theirs is that of NULL, and the next stays empty. */
export class DenseTable implements KeyTable {
  size = 0;
  private readonly groupAt: Int32Array;
  private placeOf = newInts(8);

  constructor(
    private readonly least: number,
    private readonly span: number,
  ) {
    this.groupAt = newInts(span + 2).fill(-1);
  }

  covers(least: number, most: number): boolean {
    return least >= this.least && most < this.least + this.span;
  }

  insert([key]: readonly Vector[]): Int32Array {
    const places = this.places(asNumbers(key));
    const groups = pickInts(this.groupAt, places);
    const firstNew = groups.indexOf(-1);
    if (firstNew < 0) return groups;
    const { groupAt } = this;
    const placeOf = (this.placeOf = withRoom(this.placeOf, Math.min(this.size + groups.length, groupAt.length)));
    for (let row = firstNew; row < groups.length; row++) {
      if (groups[row] >= 0) continue;
      const place = places[row];
      if (groupAt[place] < 0) placeOf[(groupAt[place] = this.size++)] = place;
      groups[row] = groupAt[place];
    }
    return groups;
  }

  find([key]: readonly Vector[]): Int32Array {
    return pickInts(this.groupAt, this.places(asNumbers(key)));
  }

  keys(groups: Int32Array): Vector[] {
    const data = newDoubles(groups.length);
    let nulls: Nulls = null;
    for (let i = 0; i < groups.length; i++) {
      const place = this.placeOf[groups[i]];
      if (place === this.span) (nulls ??= newBytes(groups.length))[i] = 1;
      else data[i] = this.least + place;
    }
    return [numberVector(data, nulls)];
  }

  hashOf(group: number): number {
    const place = this.placeOf[group];
    return place === this.span ? hashNumber(0, NULL_TAG) : hashNumber(this.least + place, 0);
  }

  hashRows([key]: readonly Vector[]): Int32Array {
    return hashNumbers(asNumbers(key));
  }

  bytes(): number {
    return this.groupAt.byteLength + this.placeOf.byteLength;
  }

  private places({ data, nulls, length }: NumberVector): Int32Array {
    const { least, span } = this;
    const places = newInts(length);
    for (let row = 0; row < length; row++) {
      const place = data[row] - least;
      places[row] = place >= 0 && place < span ? place : span + 1;
    }
    for (let row = 0; nulls !== null && row < length; row++) if (nulls[row] !== 0) places[row] = span;
    return places;
  }
}

/** Leaves room around the keys in which a double still holds each integer. */
const MAX_DENSE_KEY = 2 ** 52;

/** The widest range that is worth an array, for so many keys. A small array may be emptier. */
function widestSpan(count: number): number {
  return Math.min(Math.max(4 * count, Math.min(16 * count, 1 << 20)), 1 << 26);
}

/** Moves its keys between a dense table and a hash table, as their range and their number call for. */
export class IntegerTable implements KeyTable {
  private table: KeyTable;
  private least = Infinity;
  private most = -Infinity;

  constructor(private readonly isLong: boolean) {
    this.table = new NumberTable(isLong);
  }

  get size(): number {
    return this.table.size;
  }

  insert([given]: readonly Vector[], length: number): Int32Array {
    const key = asNumbers(given);
    this.widenRange(key);
    const next = this.betterTable(this.size + length);
    if (next) {
      next.insert(this.table.keys(intRange(0, this.size)), this.size);
      this.table = next;
    }
    return this.table.insert([key], length);
  }

  find(keys: readonly Vector[], length: number): Int32Array {
    return this.table.find(keys, length);
  }

  keys(groups: Int32Array): Vector[] {
    return this.table.keys(groups);
  }

  hashOf(group: number): number {
    return this.table.hashOf(group);
  }

  hashRows(keys: readonly Vector[], length: number): Int32Array {
    return this.table.hashRows(keys, length);
  }

  bytes(): number {
    return this.table.bytes();
  }

  private widenRange({ data, nulls }: NumberVector): void {
    let { least, most } = this;
    for (let row = 0; row < data.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      if (data[row] < least) least = data[row];
      if (data[row] > most) most = data[row];
    }
    this.least = least;
    this.most = most;
  }

  /** A dense table is given up later than it is taken, and has room to spare, so that moves are few. */
  private betterTable(count: number): KeyTable | undefined {
    const { table, least, most } = this;
    const isDense = table instanceof DenseTable;
    if (least > most || (isDense && table.covers(least, most))) return undefined;
    const span = most - least + 1;
    const fits = span <= widestSpan(count) * (isDense ? 2 : 1) && Math.max(-least, most) <= MAX_DENSE_KEY;
    if (!fits) return isDense ? new NumberTable(this.isLong) : undefined;
    // Ids mostly grow, so most of the room is above.
    const [below, above] = [span >> 2, isDense ? span : span >> 2];
    return new DenseTable(least - below, below + span + above);
  }
}
