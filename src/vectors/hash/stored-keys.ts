/** Lets a table of numbers and text take DECIMAL and BINARY keys. */
import { DOUBLE, STRING, type DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { asDecimals, asNumbers } from '../build.js';
import { valueAt } from '../read.js';
import { fromStorage, storageType, toStorage } from '../storage.js';
import { constantVector, decimalVector, numberVector, valuesVector, type Vector } from '../vector.js';
import type { KeyTable } from './slots.js';

/** How one key column is laid out as one or more others. */
interface Layout {
  readonly types: readonly DataType[];
  split(key: Vector): Vector[];
  join(parts: readonly Vector[]): Vector;
}

/** A decimal that may pass 64 bits is its nearest double, and its digits where that is not exact. */
const LONG_DECIMAL: Layout = {
  types: [DOUBLE, STRING],
  split(key) {
    const { data, nulls, wide, length } = asDecimals(key).storage;
    if (wide === null) return [numberVector(data, nulls), constantVector('', length)];
    const digits = new Array<Value>(length).fill('');
    for (const [row, exact] of wide) if (!nulls?.[row]) digits[row] = String(exact);
    return [numberVector(data, nulls), valuesVector(digits)];
  },
  join([nearest, digits]) {
    const { data, nulls } = asNumbers(nearest);
    let wide: Map<number, bigint> | null = null;
    for (let row = 0; row < data.length; row++) {
      if (Math.abs(data[row]) > Number.MAX_SAFE_INTEGER && !nulls?.[row])
        (wide ??= new Map()).set(row, BigInt(valueAt(digits, row) as string));
    }
    return decimalVector(numberVector(data, nulls, wide));
  },
};

function layoutOf(type: DataType): Layout {
  if (type.kind === 'decimal' && !storageType(type)) return LONG_DECIMAL;
  return {
    types: [storageType(type) ?? type],
    split: (key) => [toStorage(key, type)],
    join: ([storage]) => fromStorage(storage, type),
  };
}

export function hasStoredKeys(types: readonly DataType[]): boolean {
  return types.some(({ kind }) => kind === 'decimal' || kind === 'binary');
}

export function withStoredKeys(types: readonly DataType[], make: (types: DataType[]) => KeyTable): KeyTable {
  const layouts = types.map(layoutOf);
  const table = make(layouts.flatMap((layout) => layout.types));
  const split = (keys: readonly Vector[]): Vector[] => layouts.flatMap((layout, i) => layout.split(keys[i]));
  return {
    storage: table,
    get size() {
      return table.size;
    },
    insert: (keys, length) => table.insert(split(keys), length),
    find: (keys, length) => table.find(split(keys), length),
    hashRows: (keys, length) => table.hashRows(split(keys), length),
    hashOf: (group) => table.hashOf(group),
    bytes: () => table.bytes(),
    keys(groups) {
      const parts = [...table.keys(groups)];
      return layouts.map((layout) => layout.join(parts.splice(0, layout.types.length)));
    },
  };
}
