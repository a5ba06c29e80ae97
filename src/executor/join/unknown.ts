/** The third truth value of `IN (subquery)`: a row without a match is unknown if NULLs keep it from being told apart. */
import type { JoinKey } from '../../planner/plan.js';
import { comparatorFor } from '../../types/compare.js';
import { eitherNull, nullsOf, valueAt } from '../../vectors/read.js';
import { BOOLEAN_NULL, type Nulls, type Vector } from '../../vectors/vector.js';
import { bucket, bucketRows, keyTable } from '../../vectors/hash/key-table.js';

/** Gives a function that turns such rows of `marks` from false to NULL. */
export function unknownMarker(
  keys: readonly JoinKey[],
  build: readonly Vector[],
  buildCount: number,
): ((probe: readonly Vector[], marks: Uint8Array) => void) | undefined {
  const places = keys.map((_, i) => i);
  const sought = places.filter((i) => keys[i].nulls === 'unknown');
  if (sought.length === 0) return undefined;
  // The other keys say which run of a correlated subquery a row belongs to.
  const others = places.filter((i) => !sought.includes(i));
  const anyNull = (vectors: readonly Vector[]): Nulls => sought.map((i) => nullsOf(vectors[i])).reduce(eitherNull);
  const comparators = keys.map((key) => comparatorFor(key.left.type));
  const table = keyTable(others.map((i) => keys[i].left.type));
  const groups = table.insert(
    others.map((i) => build[i]),
    buildCount,
  );
  const buildNulls = anyNull(build);
  const all = bucketRows(groups, table.size);
  const withNulls = bucketRows(
    groups.map((group, row) => (buildNulls?.[row] ? group : -1)),
    table.size,
  );

  return (probe, marks) => {
    const nulls = anyNull(probe);
    if (nulls === null && buildNulls === null) return;
    table
      .find(
        others.map((i) => probe[i]),
        marks.length,
      )
      .forEach((group, row) => {
        if (marks[row] === 1 || group < 0) return;
        const mightEqual = (other: number): boolean =>
          sought.every((i) => {
            const [a, b] = [valueAt(probe[i], row), valueAt(build[i], other)];
            return a === null || b === null || comparators[i](a, b) === 0;
          });
        if (bucket(nulls?.[row] ? all : withNulls, group).some(mightEqual)) marks[row] = BOOLEAN_NULL;
      });
  };
}
