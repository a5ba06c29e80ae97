/**
 * The commonest columns, read from objects straight into vectors. Each reader gives `undefined` at the first value that
 * needs a conversion, and the general path then takes the column.
 */
import type { DataType } from '../../types/data-type.js';
import { newBytes, newDoubles, newInts } from '../../vectors/allocate.js';
import { asText } from '../../vectors/build.js';
import { CodedText } from '../../vectors/select.js';
import { numberVector, valuesVector, type Nulls, type Vector } from '../../vectors/vector.js';

type Objects = readonly (Readonly<Record<string, unknown>> | null)[];

/** A dictionary pays if each string comes about this often. */
const MIN_REPEATS = 16;

/** The items are objects or `null`, and no arrays. */
export function directVector(items: readonly (object | null)[], name: string, type: DataType): Vector | undefined {
  if (name in Object.prototype) return undefined;
  if (type.kind === 'long' || type.kind === 'double') return numbers(items as Objects, name, type.kind === 'long');
  return type.kind === 'string' ? repeatedStrings(items as Objects, name) : undefined;
}

function numbers(items: Objects, name: string, isWhole: boolean): Vector | undefined {
  const data = newDoubles(items.length);
  let nulls: Nulls = null;
  for (let row = 0; row < items.length; row++) {
    const value = items[row]?.[name];
    if (typeof value === 'number') data[row] = value;
    else if (value === null || value === undefined) (nulls ??= newBytes(items.length))[row] = 1;
    else return undefined;
  }
  return isWhole && !makeWhole(data) ? undefined : numberVector(data, nulls);
}

/** Turns -0 into 0, and tells whether all are safe integers. */
function makeWhole(data: Float64Array): boolean {
  for (let row = 0; row < data.length; row++) {
    const value = data[row];
    if (Math.trunc(value) !== value || Math.abs(value) > Number.MAX_SAFE_INTEGER) return false;
    data[row] = value + 0;
  }
  return true;
}

/** Each distinct string is encoded once. */
function repeatedStrings(items: Objects, name: string): Vector | undefined {
  const codes = newInts(items.length);
  const known = new Map<string | null, number>();
  let nulls: Nulls = null;
  for (let row = 0; row < items.length; row++) {
    const value = items[row]?.[name] ?? null;
    if (value === null) (nulls ??= newBytes(items.length))[row] = 1;
    else if (typeof value !== 'string') return undefined;
    let code = known.get(value);
    if (code === undefined) {
      // Strings that differ only in a lone surrogate are the same in UTF-8.
      if (known.size * MIN_REPEATS >= items.length || value?.isWellFormed() === false) return undefined;
      known.set(value, (code = known.size));
    }
    codes[row] = code;
  }
  return new CodedText(asText(valuesVector([...known.keys()])), codes, nulls);
}
