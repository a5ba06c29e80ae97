// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** The element at an index from 0, or NULL if there is none. */
export const get: (array: Operand, index: Operand) => Column = wrapper('get');
/** The element of an array at an index from 1 (from the end if negative), or the value of a key in a map. In ANSI mode an index outside the array is an error. Unlike Spark, it also takes a struct. */
export const element_at: (collection: Operand, key: ColumnOrLiteral) => Column = wrapper('element_at', {
  roles: { '1': 'literal' },
});
/** As `element_at`, but NULL for an index outside the array. */
export const try_element_at: (collection: Operand, key: Operand) => Column = wrapper('try_element_at');
/** How many elements an array or a map has. For NULL it is NULL in ANSI mode, and -1 otherwise. Unlike Spark, it also counts the fields of a struct that are not NULL. */
export const size: (collection: Operand) => Column = wrapper('size');
/** How many elements an array or a map has. For NULL it is NULL in ANSI mode, and -1 otherwise. Unlike Spark, it also counts the fields of a struct that are not NULL. */
export const cardinality: (collection: Operand) => Column = wrapper('cardinality');
/** How many elements the array has. */
export const array_size: (array: Operand) => Column = wrapper('array_size');
/** An array of the values, cast to their common type. */
export const array: (...more: (Operand | readonly Column[])[]) => Column = wrapper('array', { rest: 0 });
/** An array that holds the value `count` times. */
export const array_repeat: (value: Operand, count: Operand) => Column = wrapper('array_repeat');
/** The array with the value added at the end. */
export const array_append: (array: Operand, value: ColumnOrLiteral) => Column = wrapper('array_append', {
  roles: { '1': 'literal' },
});
/** The array with the value added at the start. */
export const array_prepend: (array: Operand, value: ColumnOrLiteral) => Column = wrapper('array_prepend', {
  roles: { '1': 'literal' },
});
/** The array with the value put in at a place from 1, or from the end if negative. A gap is filled with NULLs. */
export const array_insert: (array: Operand, pos: Operand, value: ColumnOrLiteral) => Column = wrapper('array_insert', {
  roles: { '2': 'literal' },
});
/** An array of structs, the nth of which holds the nth element of each array, or NULL past its end. */
export const arrays_zip: (...more: (Operand | readonly Column[])[]) => Column = wrapper('arrays_zip', { rest: 0 });
/** Up to `length` elements from the place `start`, which counts from 1, or from the end if negative. */
export const slice: (array: Operand, start: Operand, length: Operand) => Column = wrapper('slice');
/** The array without its NULLs. */
export const array_compact: (array: Operand) => Column = wrapper('array_compact');
/** The elements of an array of arrays, as one array. NULL if any of the arrays is NULL. */
export const flatten: (arrays: Operand) => Column = wrapper('flatten');
/** The characters of a string, the bytes of a binary or the elements of an array, last first. */
export const reverse: (value: Operand) => Column = wrapper('reverse');
/** The elements in a random order. A seed makes the order the same in each run. */
export const shuffle: (array: Operand, seed?: Operand) => Column = wrapper('shuffle');
/** The elements as text, with the separator between them. NULLs are left out unless `nullText` stands in. */
export const array_join: (array: Operand, separator: ColumnOrLiteral, nullText?: ColumnOrLiteral) => Column = wrapper(
  'array_join',
  { roles: { '1': 'literal', '2': 'literal' } },
);
/** Whether the array holds the value. NULL if it does not, but holds a NULL. */
export const array_contains: (array: Operand, value: ColumnOrLiteral) => Column = wrapper('array_contains', {
  roles: { '1': 'literal' },
});
/** The place, from 1, of the first element that equals the value; 0 if none does. */
export const array_position: (array: Operand, value: ColumnOrLiteral) => Column = wrapper('array_position', {
  roles: { '1': 'literal' },
});
/** The array without the elements that equal the value. */
export const array_remove: (array: Operand, value: ColumnOrLiteral) => Column = wrapper('array_remove', {
  roles: { '1': 'literal' },
});
/** The greatest element that is not NULL. */
export const array_max: (array: Operand) => Column = wrapper('array_max');
/** The least element that is not NULL. */
export const array_min: (array: Operand) => Column = wrapper('array_min');
/** The array in ascending order with NULLs first, or, if `ascending` is false, descending with NULLs last. */
export const sort_array: (array: Operand, ascending?: Operand) => Column = wrapper('sort_array');
/** The array without repeats. */
export const array_distinct: (array: Operand) => Column = wrapper('array_distinct');
/** The elements of either array, without repeats. */
export const array_union: (array1: Operand, array2: Operand) => Column = wrapper('array_union');
/** The elements that are in both arrays, without repeats. */
export const array_intersect: (array1: Operand, array2: Operand) => Column = wrapper('array_intersect');
/** The elements of the first array that are not in the second, without repeats. */
export const array_except: (array1: Operand, array2: Operand) => Column = wrapper('array_except');
/** Whether the arrays share an element. NULL if they do not, neither is empty and either holds a NULL. */
export const arrays_overlap: (array1: Operand, array2: Operand) => Column = wrapper('arrays_overlap');
/** The integers, dates or timestamps from `start` to `stop` inclusive. The step is an integer or an interval: by default 1 or one day, up or down. */
export const sequence: (start: Operand, stop: Operand, step?: Operand) => Column = wrapper('sequence');
