// Written by `npm run wrappers` from the function definitions. Do not edit.
import type { Column, ColumnOrLiteral } from '../../column.js';
import { wrapper, type Operand } from '../wrapper.js';

/** The place of the row in its partition, from 1. */
export const row_number: () => Column = wrapper('row_number');
/** One more than the number of rows that sort before this one. Ties leave gaps. */
export const rank: (...more: (Operand | readonly Column[])[]) => Column = wrapper('rank', { rest: 0 });
/** One more than the number of distinct sort keys before this one. Ties leave no gaps. */
export const dense_rank: (...more: (Operand | readonly Column[])[]) => Column = wrapper('dense_rank', { rest: 0 });
/** The share of the other rows of the partition that sort before this one. */
export const percent_rank: (...more: (Operand | readonly Column[])[]) => Column = wrapper('percent_rank', { rest: 0 });
/** The share of the rows of the partition that sort before this one or with it. */
export const cume_dist: () => Column = wrapper('cume_dist');
/** The number, from 1, of the bucket that the row falls in when the partition is cut into even buckets. */
export const ntile: (buckets?: Operand) => Column = wrapper('ntile');
/** The value `offset` rows earlier (by default 1), or the default if there is no such row. `IGNORE NULLS` counts only rows with a value. */
export const lag: (expr: Operand, offset?: Operand, defaultValue?: ColumnOrLiteral) => Column = wrapper('lag', {
  roles: { '2': 'literal' },
});
/** The value `offset` rows later (by default 1), or the default if there is no such row. `IGNORE NULLS` counts only rows with a value. */
export const lead: (expr: Operand, offset?: Operand, defaultValue?: ColumnOrLiteral) => Column = wrapper('lead', {
  roles: { '2': 'literal' },
});
/** The value in row n of the frame, counted from 1. `IGNORE NULLS` counts only rows with a value. */
export const nth_value: (expr: Operand, n: Operand, ignoreNulls?: Operand) => Column = wrapper('nth_value');
/** How much a cumulative counter grew since its last value that is not NULL. NULL after a reset, which shows in a lower value or a later start time. */
export const counter_diff: (value: Operand, start_time?: Operand) => Column = wrapper('counter_diff');
