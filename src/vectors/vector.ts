/**
 * Column vectors, whose rows never change once they are made. A column of any type may arrive in the `values`
 * or `constant` form, so code that wants a particular form converts first (see build.ts).
 */
import type { Value } from '../types/value.js';

/** One byte per row, 1 for NULL; `null` when no row is NULL. */
export type Nulls = Uint8Array | null;

/** Every type that is held as a `number` or a `Long`. */
export interface NumberVector {
  readonly form: 'number';
  readonly length: number;
  /** At a NULL row the number has no meaning. */
  readonly data: Float64Array;
  readonly nulls: Nulls;
  /** The exact values of the rows past 2^53, for which `data` holds the nearest double. Kernels decline these. */
  readonly wide: Map<number, bigint> | null;
}

export const BOOLEAN_NULL = 2;

export interface BooleanVector {
  readonly form: 'boolean';
  readonly length: number;
  /** 0, 1 or `BOOLEAN_NULL`. */
  readonly data: Uint8Array;
}

/** Strings as ranges of UTF-8 bytes, in any order. At a NULL row the range is empty. */
export interface TextVector {
  readonly form: 'text';
  readonly length: number;
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly nulls: Nulls;
  /** The same rows again, for those who can use it: a few distinct values, and each row's place among them. */
  readonly dictionary: { readonly values: TextVector; readonly codes: Int32Array } | null;
}

/** A type that is laid out as another. Code that only moves, compares or hashes rows works on the `storage`. */
interface Wrapper<Form, Storage> {
  readonly form: Form;
  readonly length: number;
  readonly nulls: Nulls;
  readonly storage: Storage;
}

/** The unscaled values. Those in `wide` may have up to 38 digits. */
export type DecimalVector = Wrapper<'decimal', NumberVector>;

/** The ranges hold any bytes, and not only UTF-8. */
export type BinaryVector = Wrapper<'binary', TextVector>;

/**
 * Each row is standard JSON that was validated, with no space around it and no key twice in an object. Variants that
 * come from anything else, and so may hold dates or bytes, stay in the `values` form.
 */
export type VariantVector = Wrapper<'variant', TextVector>;

export type WrappedVector = DecimalVector | BinaryVector | VariantVector;

/** Where the struct is NULL, so is each child. */
export interface StructVector {
  readonly form: 'struct';
  readonly length: number;
  readonly children: readonly Vector[];
  readonly nulls: Nulls;
}

/** Row i is the child's rows from `offsets[i]` up to `offsets[i + 1]`. They cover the child; a NULL row has none. */
export interface ListVector {
  readonly form: 'list';
  readonly length: number;
  readonly offsets: Int32Array;
  readonly child: Vector;
  readonly nulls: Nulls;
}

/** Laid out as a list, with two children. */
export interface MapVector {
  readonly form: 'map';
  readonly length: number;
  readonly offsets: Int32Array;
  readonly keys: Vector;
  readonly values: Vector;
  readonly nulls: Nulls;
}

export interface ValuesVector {
  readonly form: 'values';
  readonly length: number;
  readonly values: readonly Value[];
}

export interface ConstantVector {
  readonly form: 'constant';
  readonly length: number;
  readonly value: Value;
}

export type Vector =
  | NumberVector
  | BooleanVector
  | TextVector
  | WrappedVector
  | StructVector
  | ListVector
  | MapVector
  | ValuesVector
  | ConstantVector;

/** Some rows, column by column. It may have no columns. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

export function numberVector(data: Float64Array, nulls: Nulls, wide: NumberVector['wide'] = null): NumberVector {
  return { form: 'number', length: data.length, data, nulls, wide };
}

export function booleanVector(data: Uint8Array): BooleanVector {
  return { form: 'boolean', length: data.length, data };
}

export function textVector(bytes: Uint8Array, starts: Int32Array, ends: Int32Array, nulls: Nulls): TextVector {
  return { form: 'text', length: starts.length, bytes, starts, ends, nulls, dictionary: null };
}

export function decimalVector(unscaled: NumberVector): DecimalVector {
  return { form: 'decimal', length: unscaled.length, nulls: unscaled.nulls, storage: unscaled };
}

export function binaryVector(ranges: TextVector): BinaryVector {
  return { form: 'binary', length: ranges.length, nulls: ranges.nulls, storage: ranges };
}

/** `storage` must have the form that this wrapper holds. */
export function wrap(form: WrappedVector['form'], storage: Vector): WrappedVector {
  return { form, length: storage.length, nulls: (storage as TextVector).nulls, storage } as WrappedVector;
}

/** The storage of a wrapped vector; any other vector as it is. */
export function unwrap(vector: Vector): Exclude<Vector, WrappedVector> {
  return 'storage' in vector ? vector.storage : vector;
}

export function structVector(length: number, children: readonly Vector[], nulls: Nulls): StructVector {
  return { form: 'struct', length, children, nulls };
}

export function listVector(offsets: Int32Array, child: Vector, nulls: Nulls): ListVector {
  return { form: 'list', length: offsets.length - 1, offsets, child, nulls };
}

export function mapVector(offsets: Int32Array, keys: Vector, values: Vector, nulls: Nulls): MapVector {
  return { form: 'map', length: offsets.length - 1, offsets, keys, values, nulls };
}

export function valuesVector(values: readonly Value[]): ValuesVector {
  return { form: 'values', length: values.length, values };
}

/** A column that is NULL in every row takes this form where it can, whatever its type, and costs nothing for each row. */
export function isAllNull(vector: Vector): boolean {
  return vector.form === 'constant' && vector.value === null;
}

let lastNulls = constantVector(null, 0);

/** The thousands of NULL columns that a batch may have share one vector. */
export function nullVector(length: number): ConstantVector {
  return lastNulls.length === length ? lastNulls : (lastNulls = constantVector(null, length));
}

export function constantVector(value: Value, length: number): ConstantVector {
  return { form: 'constant', length, value };
}
