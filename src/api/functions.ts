/** `jsql/functions`: every built-in function under Spark's name, for use with DataFrames. */
export * from './functions/generated/index.js';
export * from './functions/syntax.js';
export { udf } from './functions/udf.js';
export type { FormatOptions, Lambda, Operand, Schema } from './functions/wrapper.js';
export { Window } from './window.js';
