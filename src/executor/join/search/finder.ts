/** What the indexes of a searching join have in common. */
import type { Expr } from '../../../functions/expr.js';
import type { Value } from '../../../types/value.js';

/** The values of an operand of the search, for each row of a batch. */
export type ValuesOf = (operand: Expr) => readonly Value[];

/** Build rows, in any order and perhaps repeated. A finder stops adding at the limit. */
export interface Found {
  readonly rows: number[];
  readonly limit: number;
}

/** Adds the build rows that may match one row of the probe side. */
export type Finder = (probe: ValuesOf, row: number, found: Found) => void;

export function addRows(found: Found, rows: readonly number[] = [], start = 0, end = rows.length): void {
  for (let i = start; i < end && found.rows.length < found.limit; i++) found.rows.push(rows[i]);
}

/** The first place in sorted rows at which the test holds, given that it holds from there on. */
export function firstPlace(rows: readonly number[], test: (row: number) => boolean): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(rows[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
