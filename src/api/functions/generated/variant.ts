// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** The variant that a standard JSON text spells. Other text is an error. */
export const parse_json: (json: Operand) => Column = wrapper('parse_json');
/** As `parse_json`, but NULL for text that is not JSON. */
export const try_parse_json: (json: Operand) => Column = wrapper('try_parse_json');
/** A struct, a map with string keys or an array as a variant. Structs and maps become objects. */
export const to_variant_object: (value: Operand) => Column = wrapper('to_variant_object');
/** The part of a variant at a path, cast to the type if one is given. NULL if nothing is there. */
export const variant_get: (variant: Operand, path: ColumnOrLiteral, type?: ColumnOrLiteral) => Column = wrapper(
  'variant_get',
  { roles: { '1': 'literal', '2': 'literal' } },
);
/** As `variant_get`, but NULL where the cast fails. */
export const try_variant_get: (variant: Operand, path: ColumnOrLiteral, type?: ColumnOrLiteral) => Column = wrapper(
  'try_variant_get',
  { roles: { '1': 'literal', '2': 'literal' } },
);
/** Whether the variant is JSON's null. False for SQL's NULL. */
export const is_variant_null: (variant: Operand) => Column = wrapper('is_variant_null');
/** Whether a variant is well formed. jsql reads no binary variants, so each of its variants is. */
export const is_valid_variant: (variant: Operand) => Column = wrapper('is_valid_variant');
/** A row of `pos`, `key` and `value` for each field of an object, or each element of an array. */
export const variant_explode: (input: Operand) => Column = wrapper('variant_explode');
/** As `variant_explode`, with a row of NULLs where that gives no rows. */
export const variant_explode_outer: (input: Operand) => Column = wrapper('variant_explode_outer');
/** The variant with the value at the path. What is missing is made, unless `create_if_missing` is false. */
export const variant_set: (variant: Operand, path: Operand, value: Operand, create_if_missing?: Operand) => Column =
  wrapper('variant_set');
/** As `variant_set`, but NULL where the path does not fit the variant. */
export const try_variant_set: (variant: Operand, path: Operand, value: Operand, create_if_missing?: Operand) => Column =
  wrapper('try_variant_set');
/** The variant with a new field, or with an element put in before an index. A key that exists is an error. */
export const variant_insert: (variant: Operand, path: Operand, value: Operand) => Column = wrapper('variant_insert');
/** As `variant_insert`, but NULL where the path does not fit the variant. */
export const try_variant_insert: (variant: Operand, path: Operand, value: Operand) => Column =
  wrapper('try_variant_insert');
/** The variant with the value added to the end of the array at the path. A missing path changes nothing. */
export const variant_array_append: (variant: Operand, path: Operand, value: Operand) => Column =
  wrapper('variant_array_append');
/** As `variant_array_append`, but NULL where the path does not fit the variant. */
export const try_variant_array_append: (variant: Operand, path: Operand, value: Operand) => Column =
  wrapper('try_variant_array_append');
/** The variant without what is at these paths, from left to right. A NULL or missing path changes nothing. */
export const variant_delete: (variant: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'variant_delete',
  { rest: 1 },
);
/** The variant without its nulls, at any depth. Arrays keep theirs if `include_arrays` is false. */
export const variant_strip_nulls: (variant: Operand, include_arrays?: Operand) => Column =
  wrapper('variant_strip_nulls');
/** The type of what the variant holds. */
export const schema_of_variant: (variant: Operand) => Column = wrapper('schema_of_variant');
/** The type that covers all the variants of a group, with VARIANT where their kinds differ. */
export const schema_of_variant_agg: (variant: Operand) => Column = wrapper('schema_of_variant_agg');
