/** Keeps every value of each group, in vectors and so off the JavaScript heap. */
import { newInts, withRoom } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import { concat } from '../../vectors/concat.js';
import { keptBatch, rowBytes } from '../../vectors/memory.js';
import { nullsOf } from '../../vectors/read.js';
import { pickInts, rowsWhere } from '../../vectors/loops.js';
import { take } from '../../vectors/select.js';
import { listVector, type ListVector, type Vector } from '../../vectors/vector.js';
import type { Accumulator } from '../definition.js';

interface ListOptions {
  readonly type: DataType;
  readonly keepNulls?: boolean;
  /** From the first argument to the values that are kept. */
  readonly read?: (argument: Vector) => Vector;
  /** From the lists, which it may change, to the results. */
  readonly finish?: (lists: ListVector) => Vector;
}

/** For each element, the group of its list. */
export function ownersOf(groups: Int32Array, { offsets, child }: ListVector): Int32Array {
  const owners = newInts(child.length);
  for (let row = 0; row < groups.length; row++)
    for (let i = offsets[row]; i < offsets[row + 1]; i++) owners[i] = groups[row];
  return owners;
}

export class Lists implements Accumulator {
  /** The values in the order in which they came, numbered from 0. */
  private readonly parts: Vector[] = [];
  private valueCount = 0;
  private valueBytes = 0;
  /** For each value, the one before it in its group. */
  private previous = newInts(0);
  private lasts = newInts(0);
  private sizes = newInts(0);

  constructor(private readonly options: ListOptions) {}

  grow(groupCount: number): void {
    this.lasts = withRoom(this.lasts, groupCount);
    this.sizes = withRoom(this.sizes, groupCount);
  }

  add(groups: Int32Array, [argument]: readonly Vector[]): void {
    const { keepNulls, read } = this.options;
    const values = read?.(argument) ?? argument;
    const nulls = keepNulls ? null : nullsOf(values);
    if (nulls === null) return this.append(groups, values);
    const rows = rowsWhere(nulls, 0);
    this.append(pickInts(groups, rows), take(values, rows));
  }

  merge(groups: Int32Array, saved: Vector): void {
    this.append(ownersOf(groups, saved as ListVector), (saved as ListVector).child);
  }

  save(groups: Int32Array): ListVector {
    const { parts, previous, lasts, sizes } = this;
    if (parts.length !== 1) parts.push(concat(this.options.type, parts.splice(0)));
    const offsets = newInts(groups.length + 1);
    for (let row = 0; row < groups.length; row++) offsets[row + 1] = offsets[row] + sizes[groups[row]];
    const items = newInts(offsets[groups.length]);
    for (let row = 0; row < groups.length; row++) {
      for (let i = offsets[row + 1], item = lasts[groups[row]]; i > offsets[row]; item = previous[item])
        items[--i] = item;
    }
    return listVector(offsets, take(parts[0], items), null);
  }

  finish(groups: Int32Array): Vector {
    const lists = this.save(groups);
    return this.options.finish?.(lists) ?? lists;
  }

  /** The values count twice, for their copy into one vector. */
  bytes(): number {
    return 2 * (this.valueBytes + this.lasts.byteLength) + this.previous.byteLength;
  }

  resultBytes(): number {
    return this.options.finish ? 0 : this.valueBytes;
  }

  /** Empties every group. */
  protected clear(): void {
    this.parts.length = this.valueCount = this.valueBytes = 0;
    this.previous = newInts(0);
    this.sizes.fill(0);
  }

  protected append(groups: Int32Array, values: Vector): void {
    const kept = keptBatch([this.options.type], { length: values.length, columns: [values] });
    this.parts.push(kept.columns[0]);
    this.valueBytes += rowBytes(kept);
    const previous = (this.previous = withRoom(this.previous, this.valueCount + groups.length));
    const { lasts, sizes } = this;
    for (let row = 0; row < groups.length; row++) {
      previous[this.valueCount] = lasts[groups[row]];
      lasts[groups[row]] = this.valueCount++;
      sizes[groups[row]]++;
    }
  }
}
