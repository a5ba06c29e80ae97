/** Moves a key table into shared memory, where every thread can look keys up in it. None may add to it after that. */
import type { DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { viewOf } from '../allocate.js';
import { DenseTable, IntegerTable } from './integer-table.js';
import { NumberTable } from './number-table.js';
import { RowTable } from './row-table.js';
import type { KeyTable } from './slots.js';
import { hasStoredKeys, withStoredKeys } from './stored-keys.js';
import { TextTable } from './text-table.js';

/** Plain data: the index of the table's class, and its fields. Those that are tables themselves are kept apart. */
export interface SharedTable {
  readonly type: number;
  readonly fields: Record<string, unknown>;
  readonly tables: Record<string, SharedTable>;
}

type Numbers = Uint8Array | Int32Array | Float64Array;

/** A table that is made by its constructor has the hidden class for which the hot loops were compiled. */
const TYPES: readonly (readonly [abstract new (...args: never[]) => KeyTable, () => KeyTable])[] = [
  [DenseTable, () => new DenseTable(0, 0)],
  [IntegerTable, () => new IntegerTable(false)],
  [NumberTable, () => new NumberTable(false)],
  [RowTable, () => new RowTable([])],
  [TextTable, () => new TextTable()],
];

function typeOf(value: unknown): number {
  return TYPES.findIndex(([type]) => value instanceof type);
}

export function shareArray<T extends Numbers>(array: T): T {
  const shared = new (array.constructor as new (buffer: SharedArrayBuffer) => T)(
    new SharedArrayBuffer(array.byteLength),
  );
  shared.set(array);
  return shared;
}

/** The table must have at least one key column. */
export function shareTable(table: KeyTable): SharedTable {
  if (table.storage) return shareTable(table.storage);
  const shared: SharedTable = { type: typeOf(table), fields: {}, tables: {} };
  if (shared.type < 0) fail('INTERNAL_ERROR', 'This kind of key table cannot be shared among threads.');
  // A table may view the same bytes in several ways, and they are copied once.
  const copies = new Map<string, Uint8Array>();
  const buffers: ArrayBufferLike[] = [];
  const copyOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array => {
    const key = `${buffers.includes(buffer) ? buffers.indexOf(buffer) : buffers.push(buffer) - 1} ${byteOffset}`;
    const known = copies.get(key);
    if (known && known.length >= byteLength) return known;
    return copies.set(key, shareArray(new Uint8Array(buffer, byteOffset, byteLength))).get(key) as Uint8Array;
  };
  for (const [name, value] of Object.entries(table) as [string, unknown][]) {
    if (typeOf(value) >= 0) shared.tables[name] = shareTable(value as KeyTable);
    else if (value instanceof DataView) shared.fields[name] = viewOf(copyOf(value));
    else if (!ArrayBuffer.isView(value)) shared.fields[name] = value;
    else
      shared.fields[name] = new (value.constructor as typeof Int32Array)(
        copyOf(value).buffer,
        0,
        (value as Numbers).length,
      );
  }
  return shared;
}

/** `types` are those that the table was made for. */
export function adoptTable(shared: SharedTable, types: readonly DataType[]): KeyTable {
  return hasStoredKeys(types) ? withStoredKeys(types, () => rebuild(shared)) : rebuild(shared);
}

function rebuild({ type, fields, tables }: SharedTable): KeyTable {
  const inner = Object.entries(tables).map(([name, table]) => [name, rebuild(table)] as const);
  return Object.assign(TYPES[type][1](), fields, Object.fromEntries(inner));
}
