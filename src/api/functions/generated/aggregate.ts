// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** The number of rows, or of the rows in which no argument is NULL. */
export const count: (...more: (Operand | readonly Column[])[]) => Column = wrapper('count', { rest: 0 });
/** The number of rows for which the condition is true. */
export const count_if: (condition: Operand) => Column = wrapper('count_if');
/** The number of rows that have both y and x. */
export const regr_count: (y: Operand, x: Operand) => Column = wrapper('regr_count');
/** The sum of the numbers or intervals; NULL if there are none. */
export const sum: (expr: Operand) => Column = wrapper('sum');
/** As `sum`, but NULL when the sum does not fit its type. */
export const try_sum: (expr: Operand) => Column = wrapper('try_sum');
/** The mean of the numbers or intervals; NULL if there are none. */
export const avg: (expr: Operand) => Column = wrapper('avg');
/** The mean of the numbers or intervals; NULL if there are none. */
export const mean: (expr: Operand) => Column = wrapper('mean');
/** As `avg`, but NULL when the sum or the mean does not fit its type. */
export const try_avg: (expr: Operand) => Column = wrapper('try_avg');
/** The mean of x over the rows that have both y and x. */
export const regr_avgx: (y: Operand, x: Operand) => Column = wrapper('regr_avgx');
/** The mean of y over the rows that have both y and x. */
export const regr_avgy: (y: Operand, x: Operand) => Column = wrapper('regr_avgy');
/** The least value. */
export const min: (expr: Operand) => Column = wrapper('min');
/** The greatest value. */
export const max: (expr: Operand) => Column = wrapper('max');
/** The value in the row with the least key. With k, an array of the values for the k least keys. */
export const min_by: (value: Operand, key: Operand, k?: Operand) => Column = wrapper('min_by');
/** The value in the row with the greatest key. With k, an array of the values for the k greatest keys. */
export const max_by: (value: Operand, key: Operand, k?: Operand) => Column = wrapper('max_by');
/** The value in the first row. With `IGNORE NULLS` or a true flag, the first that is not NULL. */
export const first: (expr: Operand, ignoreNulls?: Operand) => Column = wrapper('first');
/** The value in the first row. With `IGNORE NULLS` or a true flag, the first that is not NULL. */
export const first_value: (expr: Operand, ignoreNulls?: Operand) => Column = wrapper('first_value');
/** The value in the last row. With `IGNORE NULLS` or a true flag, the last that is not NULL. */
export const last: (expr: Operand, ignoreNulls?: Operand) => Column = wrapper('last');
/** The value in the last row. With `IGNORE NULLS` or a true flag, the last that is not NULL. */
export const last_value: (expr: Operand, ignoreNulls?: Operand) => Column = wrapper('last_value');
/** The value in some row. With `IGNORE NULLS` or a true flag, one that is not NULL. */
export const any_value: (expr: Operand, ignoreNulls?: Operand) => Column = wrapper('any_value');
/** Whether every value is true. NULLs are left out. */
export const bool_and: (condition: Operand) => Column = wrapper('bool_and');
/** Whether every value is true. NULLs are left out. */
export const every: (condition: Operand) => Column = wrapper('every');
/** Whether some value is true. NULLs are left out. */
export const bool_or: (condition: Operand) => Column = wrapper('bool_or');
/** Whether some value is true. NULLs are left out. */
export const any: (condition: Operand) => Column = wrapper('any');
/** Whether some value is true. NULLs are left out. */
export const some: (condition: Operand) => Column = wrapper('some');
/** The bits that are set in every integer. */
export const bit_and: (expr: Operand) => Column = wrapper('bit_and');
/** The bits that are set in some integer. */
export const bit_or: (expr: Operand) => Column = wrapper('bit_or');
/** The bits that are set in an odd number of the integers. */
export const bit_xor: (expr: Operand) => Column = wrapper('bit_xor');
/** A bitmap of 4,096 bytes with the bits at these positions set. */
export const bitmap_construct_agg: (position: Operand) => Column = wrapper('bitmap_construct_agg');
/** The union of the bitmaps. */
export const bitmap_or_agg: (bitmap: Operand) => Column = wrapper('bitmap_or_agg');
/** The intersection of the bitmaps. */
export const bitmap_and_agg: (bitmap: Operand) => Column = wrapper('bitmap_and_agg');
/** An array of the values in row order. NULLs are left out, unless `RESPECT NULLS` follows. */
export const collect_list: (expr: Operand) => Column = wrapper('collect_list');
/** An array of the values in row order. NULLs are left out, unless `RESPECT NULLS` follows. */
export const array_agg: (expr: Operand) => Column = wrapper('array_agg');
/** An array of the distinct values, in the order first seen. NULL is left out, unless `RESPECT NULLS` follows. */
export const collect_set: (expr: Operand) => Column = wrapper('collect_set');
/** The distinct elements of all the arrays, in the order first seen. NULL is left out, unless `RESPECT NULLS` follows. */
export const collect_union: (array: Operand) => Column = wrapper('collect_union');
/** The strings or binaries joined by the delimiter, in row order or in that of `WITHIN GROUP (ORDER BY …)`. */
export const listagg: (expr: Operand, delimiter?: ColumnOrLiteral) => Column = wrapper('listagg', {
  roles: { '1': 'literal' },
});
/** The strings or binaries joined by the delimiter, in row order or in that of `WITHIN GROUP (ORDER BY …)`. */
export const string_agg: (expr: Operand, delimiter?: ColumnOrLiteral) => Column = wrapper('string_agg', {
  roles: { '1': 'literal' },
});
/** The most frequent value. A tie goes to the least value, or with `mode() WITHIN GROUP (ORDER BY expr DESC)` to the greatest. */
export const mode: (expr?: Operand, deterministic?: Operand) => Column = wrapper('mode');
/** The exact percentile, between two values if need be, for a percentage from 0 to 1 or an array of them. Each value counts `frequency` times. */
export const percentile: (expr: Operand, percentage: Operand, frequency?: Operand) => Column = wrapper('percentile');
/** The middle value, or the mean of the two middle ones. */
export const median: (expr: Operand) => Column = wrapper('median');
/** A value whose rank is within 1 / accuracy (by default 1 / 10,000) of the percentage, or an array of them for an array of percentages. */
export const approx_percentile: (expr: Operand, percentage: Operand, accuracy?: Operand) => Column =
  wrapper('approx_percentile');
/** A value whose rank is within 1 / accuracy (by default 1 / 10,000) of the percentage, or an array of them for an array of percentages. */
export const percentile_approx: (expr: Operand, percentage: Operand, accuracy?: Operand) => Column =
  wrapper('percentile_approx');
/** An estimate of the number of distinct values, in fixed memory. Its standard error is 0.05 unless given. */
export const approx_count_distinct: (expr: Operand, relativeError?: Operand) => Column =
  wrapper('approx_count_distinct');
/** An approximate histogram with bins of uneven width: an array of their centres `x` and heights `y`. */
export const histogram_numeric: (expr: Operand, bins: Operand) => Column = wrapper('histogram_numeric');
/** The sample variance; NULL for fewer than two values. */
export const var_samp: (expr: Operand) => Column = wrapper('var_samp');
/** The sample variance; NULL for fewer than two values. */
export const variance: (expr: Operand) => Column = wrapper('variance');
/** The population variance. */
export const var_pop: (expr: Operand) => Column = wrapper('var_pop');
/** The sample standard deviation; NULL for fewer than two values. */
export const stddev_samp: (expr: Operand) => Column = wrapper('stddev_samp');
/** The sample standard deviation; NULL for fewer than two values. */
export const stddev: (expr: Operand) => Column = wrapper('stddev');
/** The sample standard deviation; NULL for fewer than two values. */
export const std: (expr: Operand) => Column = wrapper('std');
/** The population standard deviation. */
export const stddev_pop: (expr: Operand) => Column = wrapper('stddev_pop');
/** The population skewness; NULL when all values are equal. */
export const skewness: (expr: Operand) => Column = wrapper('skewness');
/** The population excess kurtosis; NULL when all values are equal. */
export const kurtosis: (expr: Operand) => Column = wrapper('kurtosis');
/** Pearson's correlation coefficient. */
export const corr: (y: Operand, x: Operand) => Column = wrapper('corr');
/** The population covariance. */
export const covar_pop: (y: Operand, x: Operand) => Column = wrapper('covar_pop');
/** The sample covariance; NULL for fewer than two pairs. */
export const covar_samp: (y: Operand, x: Operand) => Column = wrapper('covar_samp');
/** The share of the variance of y that the least-squares line explains. */
export const regr_r2: (y: Operand, x: Operand) => Column = wrapper('regr_r2');
/** The slope of the least-squares line of y over x. */
export const regr_slope: (y: Operand, x: Operand) => Column = wrapper('regr_slope');
/** The value at x = 0 of the least-squares line of y over x. */
export const regr_intercept: (y: Operand, x: Operand) => Column = wrapper('regr_intercept');
/** The sum of the squared deviations of x, over the rows that have both y and x. */
export const regr_sxx: (y: Operand, x: Operand) => Column = wrapper('regr_sxx');
/** The sum of the squared deviations of y, over the rows that have both y and x. */
export const regr_syy: (y: Operand, x: Operand) => Column = wrapper('regr_syy');
/** The sum of the products of the deviations of y and x. */
export const regr_sxy: (y: Operand, x: Operand) => Column = wrapper('regr_sxy');
