/** Keeps the distinct values of each group, in the order first seen, off the JavaScript heap. */
import { containsType, isFloating, type DataType } from '../../types/data-type.js';
import { keyTable } from '../../vectors/hash/key-table.js';
import { intRange, newInts } from '../../vectors/allocate.js';
import { fromValues } from '../../vectors/build.js';
import { rowBytes } from '../../vectors/memory.js';
import { toValues } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { listVector, numberVector, type ListVector, type Vector } from '../../vectors/vector.js';
import { zeroNormalizer } from '../array/elements.js';
import { Lists, ownersOf } from './lists.js';

function withoutNegativeZero(type: DataType, values: Vector): Vector {
  if (values.form === 'number' && isFloating(type))
    return numberVector(
      values.data.map((value) => value + 0),
      values.nulls,
    );
  return containsType(type, isFloating) ? fromValues(type, zeroNormalizer(type)(toValues(values))) : values;
}

/** The lists with only the first of each value. */
function withoutRepeats(type: DataType, { length, offsets, child }: ListVector): ListVector {
  const table = keyTable([type]);
  const codes = table.insert([child], child.length);
  const lastLists = newInts(table.size).fill(-1);
  const [kept, keptOffsets] = [newInts(child.length), newInts(length + 1)];
  let count = 0;
  for (let list = 0; list < length; keptOffsets[++list] = count) {
    for (let item = offsets[list]; item < offsets[list + 1]; item++) {
      if (lastLists[codes[item]] !== list) kept[count++] = item;
      lastLists[codes[item]] = list;
    }
  }
  return listVector(keptOffsets, count === child.length ? child : take(child, kept.subarray(0, count)), null);
}

const LEAST_COMPACTED_BYTES = 256 * 1024;
const GROWTH = 3;

/**
 * Repeats are dropped now and then, group by group, and not as they come. A table of every pair of a group and a
 * value would miss the processor's cache for each row.
 */
export class Sets extends Lists {
  private groupCount = 0;
  private distinctBytes = 0;
  private compactAt = LEAST_COMPACTED_BYTES;

  constructor(
    private readonly type: DataType,
    keepNulls: boolean,
  ) {
    super({ type, keepNulls, finish: (lists) => ({ ...lists, child: withoutNegativeZero(type, lists.child) }) });
  }

  override grow(groupCount: number): void {
    super.grow(groupCount);
    this.groupCount = Math.max(this.groupCount, groupCount);
  }

  override save(groups: Int32Array): ListVector {
    return withoutRepeats(this.type, super.save(groups));
  }

  override resultBytes(): number {
    return this.distinctBytes;
  }

  protected override append(groups: Int32Array, values: Vector): void {
    super.append(groups, values);
    if (this.bytes() < this.compactAt) return;
    const all = intRange(0, this.groupCount);
    const distinct = this.save(all);
    this.clear();
    super.append(ownersOf(all, distinct), distinct.child);
    this.distinctBytes = rowBytes({ length: distinct.length, columns: [distinct.child] });
    this.compactAt = Math.max(GROWTH * this.bytes(), LEAST_COMPACTED_BYTES);
  }
}
