/** Work on whole vectors of arrays and maps, by their offsets. */
import { newDoubles, newInts } from '../../vectors/allocate.js';
import { compareRanges } from '../../types/compare.js';
import type { DataType } from '../../types/data-type.js';
import { asNumbers, asText } from '../../vectors/build.js';
import { concat } from '../../vectors/concat.js';
import { nullsOf } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import { numberVector, type Vector } from '../../vectors/vector.js';

/** The row that each item belongs to. */
export function parentsOf(offsets: Int32Array): Int32Array {
  const parents = newInts(offsets[offsets.length - 1]);
  for (let row = 0, item = 0; item < parents.length; row++) {
    for (const end = offsets[row + 1]; item < end; item++) parents[item] = row;
  }
  return parents;
}

/** The place of each item in its row, from 0. */
export function positionsOf(parents: Int32Array): Vector {
  const positions = newDoubles(parents.length);
  for (let i = 1; i < parents.length; i++) if (parents[i] === parents[i - 1]) positions[i] = positions[i - 1] + 1;
  return numberVector(positions, null);
}

/** The first row of each column, then the second of each, and so on. */
export function interleave(type: DataType, columns: readonly Vector[], length: number): Vector {
  if (columns.length === 1) return columns[0];
  const rows = newInts(columns.length * length);
  for (let row = 0, to = 0; row < length; row++) {
    for (let column = 0; column < columns.length; column++) rows[to++] = column * length + row;
  }
  return take(concat(type, columns), rows);
}

/** The offsets of lists that all have `width` elements. */
export function evenOffsets(length: number, width: number): Int32Array {
  const offsets = newInts(length + 1);
  for (let row = 1; row <= length; row++) offsets[row] = row * width;
  return offsets;
}

/**
 * For each row, the place in `items` of the first of its items that equals its `wanted` value, or -1.
 * `undefined` unless the items are numbers or text.
 */
export function findItems(offsets: Int32Array, items: Vector, wanted: Vector): Int32Array | undefined {
  const equals = itemEquality(items, wanted);
  if (!equals) return undefined;
  const [itemNulls, wantedNulls] = [nullsOf(items), nullsOf(wanted)];
  const found = newInts(wanted.length).fill(-1);
  for (let row = 0; row < found.length; row++) {
    if (wantedNulls !== null && wantedNulls[row]) continue;
    for (let item = offsets[row], end = offsets[row + 1]; item < end; item++) {
      if (!equals(item, row) || (itemNulls !== null && itemNulls[item])) continue;
      found[row] = item;
      break;
    }
  }
  return found;
}

function itemEquality(items: Vector, wanted: Vector): ((item: number, row: number) => boolean) | undefined {
  if (items.form === 'text') {
    const { bytes, starts, ends } = items;
    const other = asText(wanted);
    return (item, row) =>
      ends[item] - starts[item] === other.ends[row] - other.starts[row] &&
      compareRanges(bytes, starts[item], ends[item], other.bytes, other.starts[row], other.ends[row]) === 0;
  }
  if (items.form !== 'number') return undefined;
  const { data } = items;
  const other = asNumbers(wanted);
  if (items.wide !== null || other.wide !== null) return undefined;
  return (item, row) => data[item] === other.data[row] || (Number.isNaN(data[item]) && Number.isNaN(other.data[row]));
}
