import { intRange, newInts } from '../allocate.js';
import { isHeldAsLong, type DataType } from '../../types/data-type.js';
import { naturalForm } from '../build.js';
import { take } from '../select.js';
import type { Vector } from '../vector.js';
import { IntegerTable } from './integer-table.js';
import { NumberTable } from './number-table.js';
import { RowTable } from './row-table.js';
import type { KeyTable } from './slots.js';
import { hasStoredKeys, withStoredKeys } from './stored-keys.js';
import { TextTable } from './text-table.js';

export type { KeyTable };

/** With no key columns, every row is in group 0. */
const ONE_GROUP: KeyTable = {
  size: 1,
  insert: (_, length) => newInts(length),
  find: (_, length) => newInts(length),
  keys: () => [],
  hashOf: () => 0,
  hashRows: (_, length) => newInts(length),
  bytes: () => 0,
};

export function keyTable(types: readonly DataType[]): KeyTable {
  if (types.length === 0) return ONE_GROUP;
  if (hasStoredKeys(types)) return withStoredKeys(types, keyTable);
  const form = types.length === 1 ? naturalForm(types[0]) : undefined;
  if (form !== 'number') return form === 'text' ? new TextTable() : new RowTable(types);
  const [type] = types;
  return type.kind === 'float' || type.kind === 'double'
    ? new NumberTable(false)
    : new IntegerTable(isHeldAsLong(type));
}

/** Takes one batch, and gives each row a number of its own without looking at it. A later step does the grouping. */
export function passingTable(): KeyTable {
  let columns: readonly Vector[] = [];
  const table = {
    ...ONE_GROUP,
    size: 0,
    insert(keys: readonly Vector[], length: number): Int32Array {
      [columns, table.size] = [keys, length];
      return intRange(0, length);
    },
    keys: (groups: Int32Array) =>
      columns.map((column) => (groups.length === table.size ? column : take(column, groups))),
  };
  return table;
}

/** For each of the groups from `start` up to `end`, the first row that is in it. */
export function firstRows(groups: Int32Array, start: number, end: number): Int32Array {
  const firsts = newInts(end - start);
  for (let row = groups.length - 1; row >= 0; row--) if (groups[row] >= start) firsts[groups[row] - start] = row;
  return firsts;
}

/** Rows sorted by a small number: those with number n are `rows` from `offsets[n]` up to `offsets[n + 1]`, ascending. */
export interface Buckets {
  readonly offsets: Int32Array;
  readonly rows: Int32Array;
}

/** A row whose number is -1 is in no bucket. */
export function bucketRows(numbers: Int32Array, bucketCount: number): Buckets {
  const offsets = newInts(bucketCount + 2);
  for (let row = 0; row < numbers.length; row++) if (numbers[row] >= 0) offsets[numbers[row] + 2]++;
  for (let n = 2; n < offsets.length; n++) offsets[n] += offsets[n - 1];
  const rows = newInts(offsets[bucketCount + 1]);
  for (let row = 0; row < numbers.length; row++) if (numbers[row] >= 0) rows[offsets[numbers[row] + 1]++] = row;
  return { offsets, rows };
}

export function bucket({ offsets, rows }: Buckets, n: number): Int32Array {
  return rows.subarray(offsets[n], offsets[n + 1]);
}
