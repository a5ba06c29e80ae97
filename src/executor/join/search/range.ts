/**
 * Finds build rows by inequalities. The rows are sorted by one value, whose bounds give a range of them. For a bound on
 * a second value, a tree holds the extreme of each subrange, so that one in which no row passes is skipped whole.
 */
import type { Bound, JoinSearch } from '../../../planner/physical/join-search.js';
import { comparatorFor } from '../../../types/compare.js';
import type { Value } from '../../../types/value.js';
import { addRows, firstPlace, type Finder, type Found, type ValuesOf } from './finder.js';

/** Adds those of the sorted rows from `start` up to `end` that may match a probe row. */
type RangeReader = (start: number, end: number, probe: ValuesOf, row: number, found: Found) => void;

function isLower({ operator }: Bound): boolean {
  return operator === '>' || operator === '>=';
}

function testOf(bound: Bound): (value: Value, limit: Value) => boolean {
  const compare = comparatorFor(bound.build.type);
  const sign = isLower(bound) ? 1 : -1;
  if (bound.operator.endsWith('=')) return (value, limit) => sign * compare(value, limit) >= 0;
  return (value, limit) => sign * compare(value, limit) > 0;
}

export function rangeFinder(
  { sorted: bounds, other }: Extract<JoinSearch, { kind: 'range' }>,
  rows: readonly number[],
  valuesOf: ValuesOf,
): Finder {
  const [values, others] = [valuesOf(bounds[0].build), other && valuesOf(other.build)];
  const compare = comparatorFor(bounds[0].build.type);
  const sorted = rows
    .filter((row) => values[row] !== null && others?.[row] !== null)
    .sort((a, b) => compare(values[a], values[b]));
  const tests = bounds.map(testOf);
  const read: RangeReader = other
    ? treeReader(other, sorted, valuesOf(other.build))
    : (start, end, _probe, _row, found) => addRows(found, sorted, start, end);
  return (probe, row, found) => {
    let [start, end] = [0, sorted.length];
    for (let i = 0; i < bounds.length; i++) {
      const limit = probe(bounds[i].probe)[row];
      if (limit === null) return;
      const passesAtEnd = isLower(bounds[i]);
      const place = firstPlace(sorted, (each) => tests[i](values[each], limit) === passesAtEnd);
      if (passesAtEnd) start = Math.max(start, place);
      else end = Math.min(end, place);
    }
    if (start < end) read(start, end, probe, row, found);
  };
}

/** Node `n` of the tree has the children `2n` and `2n + 1`, and holds the row below it that is likeliest to pass. */
function treeReader(bound: Bound, sorted: readonly number[], values: readonly Value[]): RangeReader {
  const passes = testOf(bound);
  const leaves = sorted.length;
  const tree = new Int32Array(2 * leaves);
  tree.set(sorted, leaves);
  for (let node = leaves - 1; node > 0; node--) {
    const [a, b] = [tree[2 * node], tree[2 * node + 1]];
    tree[node] = passes(values[a], values[b]) ? a : b;
  }
  const visit = (node: number, limit: Value, found: Found): void => {
    if (found.rows.length >= found.limit || !passes(values[tree[node]], limit)) return;
    if (node >= leaves) return void found.rows.push(tree[node]);
    visit(2 * node, limit, found);
    visit(2 * node + 1, limit, found);
  };
  return (start, end, probe, row, found) => {
    const limit = probe(bound.probe)[row];
    if (limit === null) return;
    for (let low = start + leaves, high = end + leaves; low < high; low >>= 1, high >>= 1) {
      if (low & 1) visit(low++, limit, found);
      if (high & 1) visit(--high, limit, found);
    }
  };
}
