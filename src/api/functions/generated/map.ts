// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** A map of the keys and values, each cast to their common type. */
export const map: (...more: (Operand | readonly Column[])[]) => Column = wrapper('map', { rest: 0 });
/** A map from an array of keys and an array of as many values. */
export const map_from_arrays: (keys: Operand, values: Operand) => Column = wrapper('map_from_arrays');
/** A map from an array of structs, each of a key and a value. NULL if any of the structs is NULL. */
export const map_from_entries: (entries: Operand) => Column = wrapper('map_from_entries');
/** The entries of all the maps, as one map. */
export const map_concat: (...more: (Operand | readonly Column[])[]) => Column = wrapper('map_concat', { rest: 0 });
/** A map from text. The separators are regular expressions, by default `,` and `:`. */
export const str_to_map: (str: Operand, entrySeparator?: Operand, keySeparator?: Operand) => Column =
  wrapper('str_to_map');
/** The keys of the map, as an array. Unlike Spark, it also takes a struct. */
export const map_keys: (map: Operand) => Column = wrapper('map_keys');
/** The values of the map, as an array. Unlike Spark, it also takes a struct. */
export const map_values: (map: Operand) => Column = wrapper('map_values');
/** The entries of the map, as an array of structs with the fields `key` and `value`. Unlike Spark, it also takes a struct. */
export const map_entries: (map: Operand) => Column = wrapper('map_entries');
/** Whether the map has the key. Unlike Spark, it also takes a struct. */
export const map_contains_key: (map: Operand, key: ColumnOrLiteral) => Column = wrapper('map_contains_key', {
  roles: { '1': 'literal' },
});
