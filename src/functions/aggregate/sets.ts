/** Keeps the distinct values of each group, in the order first seen, off the JavaScript heap. */
import { containsType, INT, isFloating, type DataType } from '../../types/data-type.js';
import { firstRows, keyTable, type KeyTable } from '../../vectors/hash/key-table.js';
import { newDoubles } from '../../vectors/allocate.js';
import { pickInts } from '../../vectors/loops.js';
import { fromValues } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { numberVector, type Vector } from '../../vectors/vector.js';
import { zeroNormalizer } from '../array/elements.js';
import { Lists } from './lists.js';

function withoutNegativeZero(type: DataType, values: Vector): Vector {
  if (values.form === 'number' && isFloating(type))
    return numberVector(
      values.data.map((value) => value + 0),
      values.nulls,
    );
  return containsType(type, isFloating) ? fromValues(type, zeroNormalizer(type)(toValues(values))) : values;
}

export class Sets extends Lists {
  /** Of pairs of a group and a value. */
  private readonly seen: KeyTable;

  constructor(type: DataType, keepNulls: boolean) {
    super({ type, keepNulls, finish: (lists) => ({ ...lists, child: withoutNegativeZero(type, lists.child) }) });
    this.seen = keyTable([INT, type]);
  }

  override bytes(): number {
    return super.bytes() + this.seen.bytes();
  }

  protected override append(groups: Int32Array, values: Vector): void {
    const owners = newDoubles(groups.length);
    owners.set(groups);
    const known = this.seen.size;
    const pairs = this.seen.insert([numberVector(owners, null), values], groups.length);
    const firsts = firstRows(pairs, known, this.seen.size);
    if (firsts.length > 0) super.append(pickInts(groups, firsts), take(values, firsts));
  }
}
