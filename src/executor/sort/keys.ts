/** Sort keys over vectors: as comparisons of rows, and as 32-bit words whose order is the rows' order. */
import type { SortKey } from '../../functions/definition.js';
import { comparatorFor, compareNumbers, compareRanges } from '../../types/compare.js';
import type { DataType } from '../../types/data-type.js';
import { asBooleans, asNumbers, asText, naturalForm } from '../../vectors/build.js';
import { nullsOf, toValues } from '../../vectors/read.js';
import { storageType, toStorage } from '../../vectors/storage.js';
import { numberVector, type Nulls, type NumberVector, type TextVector, type Vector } from '../../vectors/vector.js';

export interface KeyColumn {
  readonly nulls: Nulls;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  /** Ascending, for two rows that are not NULL. */
  compare(a: number, b: number): number;
  /** Writes the word at `depth` of each of the rows. Absent where only `compare` can order them. */
  words?(rows: Int32Array, start: number, end: number, depth: number, words: Int32Array): void;
  /** Whether rows that share this word, and all before it, may still differ. */
  continues(word: number, depth: number): boolean;
}

export function keyColumn(vector: Vector, { expr: { type }, descending, nullsFirst }: SortKey): KeyColumn {
  const { compare, words, continues } = keyParts(vector, type);
  return { nulls: nullsOf(vector), descending, nullsFirst, compare, words, continues };
}

function keyParts(vector: Vector, type: DataType): KeyParts {
  const stored = storageType(type);
  if (stored) return keyParts(toStorage(vector, type), stored);
  if (vector.form === 'decimal' && vector.storage.wide === null) return numberKey(vector.storage);
  const form = naturalForm(type);
  if (form === 'text') return textKey(asText(vector));
  const numbers =
    form === 'number'
      ? asNumbers(vector)
      : form === 'boolean'
        ? numberVector(Float64Array.from(asBooleans(vector).data), null)
        : undefined;
  if (numbers) return numberKey(numbers);
  const [values, compare] = [toValues(vector), comparatorFor(type)];
  return { compare: (a, b) => compare(values[a], values[b]), continues: () => false };
}

export function compareRows(keys: readonly KeyColumn[], a: number, b: number, firstKey = 0): number {
  for (let k = firstKey; k < keys.length; k++) {
    const key = keys[k];
    if (key.nulls !== null && (key.nulls[a] !== 0 || key.nulls[b] !== 0)) {
      if (key.nulls[a] !== key.nulls[b]) return (key.nulls[a] !== 0) === key.nullsFirst ? -1 : 1;
      continue;
    }
    const order = key.compare(a, b);
    if (order !== 0) return key.descending ? -order : order;
  }
  return 0;
}

type KeyParts = Pick<KeyColumn, 'compare' | 'words' | 'continues'>;

export const SIGN = 1 << 31;
const scratch = new DataView(new ArrayBuffer(8));

function numberKey({ data, wide }: NumberVector): KeyParts {
  const compare = (a: number, b: number): number => compareNumbers(wide?.get(a) ?? data[a], wide?.get(b) ?? data[b]);
  let isSmall = true;
  for (let row = 0; isSmall && row < data.length; row++) isSmall = (data[row] | 0) === data[row];
  const lastDepth = isSmall ? 0 : wide ? 2 : 1;
  const words: KeyColumn['words'] = (rows, start, end, depth, target) => {
    for (let i = start; i < end; i++) {
      const value = data[rows[i]];
      target[i] = isSmall
        ? value ^ SIGN
        : depth < 2
          ? doubleWord(value, depth)
          : excess(wide?.get(rows[i]), value) ^ SIGN;
    }
  };
  return { compare, words, continues: (_, depth) => depth < lastDepth };
}

/** The bits of a double order it, once those of a negative one are flipped. */
function doubleWord(value: number, depth: number): number {
  if (value !== value) return -1;
  scratch.setFloat64(0, value + 0);
  const word = scratch.getInt32(depth * 4);
  return value < 0 ? ~word : depth === 0 ? word ^ SIGN : word;
}

function excess(exact: bigint | undefined, value: number): number {
  return exact === undefined ? 0 : Number(exact - BigInt(value));
}

/** A word is three bytes, and then how many bytes are left, up to 4. */
function textKey({ bytes, starts, ends }: TextVector): KeyParts {
  return {
    compare: (a, b) => compareRanges(bytes, starts[a], ends[a], bytes, starts[b], ends[b]),
    words(rows, start, end, depth, target) {
      for (let i = start; i < end; i++) {
        const at = starts[rows[i]] + depth * 3;
        const left = ends[rows[i]] - at;
        target[i] =
          (left > 0 ? bytes[at] << 24 : 0) |
          (left > 1 ? bytes[at + 1] << 16 : 0) |
          (left > 2 ? bytes[at + 2] << 8 : 0) |
          (left > 4 ? 4 : left);
      }
    },
    continues: (word) => (word & 0xff) === 4,
  };
}
