// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type FormatOptions, type Operand, type Schema } from '../wrapper.js';

/** The text at a path such as `$.a[0]['b c']`, where `[*]` is every element. NULL if nothing is there, or if the JSON or the path is invalid. */
export const get_json_object: (json: Operand, path: ColumnOrLiteral) => Column = wrapper('get_json_object', {
  roles: { '1': 'literal' },
});
/** One row with the text under each of these top-level keys, in the columns `c0`, `c1`, …. */
export const json_tuple: (json: Operand, ...more: (ColumnOrLiteral | readonly Column[])[]) => Column = wrapper(
  'json_tuple',
  { roles: { '1': 'literal' }, rest: 1 },
);
/** The keys of a JSON object, in their order. NULL for any other text. */
export const json_object_keys: (json: Operand) => Column = wrapper('json_object_keys');
/** The number of elements of a JSON array. NULL for any other text. */
export const json_array_length: (json: Operand) => Column = wrapper('json_array_length');
/** Reads JSON text as a struct, array, map or variant. What does not fit the schema becomes NULL. Without a schema, jsql infers one from every row. */
export const from_json: (json: Operand, schema: Schema, options?: FormatOptions) => Column = wrapper('from_json', {
  roles: { '1': 'schema', '2': 'options' },
});
/** A struct, array, map or variant as JSON text. Fields that are NULL are left out. */
export const to_json: (value: Operand, options?: FormatOptions) => Column = wrapper('to_json', {
  roles: { '1': 'options' },
});
/** The type of a constant JSON text, in a form that `from_json` takes. */
export const schema_of_json: (json: ColumnOrLiteral, options?: FormatOptions) => Column = wrapper('schema_of_json', {
  roles: { '0': 'literal', '1': 'options' },
});
/** The JSON text with a value set or added at each path, and every other byte as it was. Paths also take `[*]`, `.*` and `..key`. */
export const json_set: (json: Operand, path: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'json_set',
  { rest: 2 },
);
/** As `json_set`, but only where the path exists. */
export const json_replace: (json: Operand, path: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'json_replace',
  { rest: 2 },
);
/** The JSON text without what is at these paths, and with every other byte as it was. */
export const json_remove: (json: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper('json_remove', {
  rest: 1,
});
/** As `json_set`, but NULL for text that is not JSON. */
export const try_json_set: (json: Operand, path: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'try_json_set',
  { rest: 2 },
);
/** As `json_replace`, but NULL for text that is not JSON. */
export const try_json_replace: (json: Operand, path: Operand, ...more: (Operand | readonly Column[])[]) => Column =
  wrapper('try_json_replace', { rest: 2 });
/** As `json_remove`, but NULL for text that is not JSON. */
export const try_json_remove: (json: Operand, ...more: (Operand | readonly Column[])[]) => Column = wrapper(
  'try_json_remove',
  { rest: 1 },
);
/** A row of `path`, `key`, `type` and `value` for each node of the JSON, in the order of the text. */
export const json_tree: (json: Operand) => Column = wrapper('json_tree');
