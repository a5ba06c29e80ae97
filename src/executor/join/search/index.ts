/** Narrows the candidates of a join from all the build rows with equal keys to those that its search finds. */
import type { Expr } from '../../../functions/expr.js';
import { operandsOf, type JoinSearch, type Operands } from '../../../planner/physical/join-search.js';
import { sidesOf, type HashJoin } from '../../../planner/physical/plan.js';
import { outputOf } from '../../../planner/plan.js';
import { JsqlError } from '../../../types/errors.js';
import type { Value } from '../../../types/value.js';
import { newBytes, newInts } from '../../../vectors/allocate.js';
import { bucket, type Buckets } from '../../../vectors/hash/key-table.js';
import { toValues } from '../../../vectors/read.js';
import type { Batch } from '../../../vectors/vector.js';
import type { ExecutionContext } from '../../context.js';
import { compileAll } from '../../expressions/evaluate.js';
import type { HashIndex, Pairs } from '../hash-index.js';
import type { Finder, ValuesOf } from './finder.js';
import { elementFinder, equalFinder, prefixFinder } from './lookups.js';
import { rangeFinder } from './range.js';

/** Fewer rows than this for each key are tested faster than they are searched. */
const MIN_ROWS_PER_KEY = 16;
/** Where a search finds more than this share of the rows, they are all tested, which saves sorting them. */
const MAX_FOUND_SHARE = 1 / 4;
/** Where only the existence of a match counts, so many candidates are tried in turn before all are looked for. */
const TRIES = [2, 32, 1024];

/** The build rows that may match a row of the probe batch, in ascending order. */
type CandidatesOf = (row: number) => ArrayLike<number>;

export interface Searched {
  readonly all: CandidatesOf;
  /** The first that are found, in any order. */
  some(row: number, limit: number): readonly number[];
}

/** Searches for the rows of a probe batch, given the group of each. `undefined` if that batch cannot be searched for. */
export type Search = (batch: Batch, groups: Int32Array) => Searched | undefined;

/** `undefined` if the join has no search, or it would not pay. */
export function prepareSearch(
  join: HashJoin,
  rows: Batch,
  { table, buckets }: HashIndex,
  context: ExecutionContext,
): Search | undefined {
  const { search } = join;
  if (!search || !buckets || rows.length < table.size * Math.min(MIN_ROWS_PER_KEY, context.settings.batchSize))
    return undefined;
  const buildValues = compileOperands(join, search, 'build', context)(rows);
  if (!buildValues) return undefined;
  const evaluate = compileOperands(join, search, 'probe', context);
  const finders: Finder[] = [];
  return (batch, groups) => {
    const probeValues = evaluate(batch);
    if (!probeValues) return undefined;
    const find = (row: number, limit: number): number[] => {
      const [group, found] = [groups[row], { rows: [], limit }];
      if (group >= 0)
        (finders[group] ??= finderFor(search, [...bucket(buckets, group)], buildValues))(probeValues, row, found);
      return found.rows;
    };
    return {
      some: find,
      all(row) {
        const limit = MIN_ROWS_PER_KEY + MAX_FOUND_SHARE * sizeOf(buckets, groups[row]);
        const found = find(row, limit);
        return found.length >= limit ? bucket(buckets, groups[row]) : ascending(found);
      },
    };
  };
}

function sizeOf({ offsets }: Buckets, group: number): number {
  return group < 0 ? 0 : offsets[group + 1] - offsets[group];
}

function ascending(rows: number[]): ArrayLike<number> {
  if (rows.length < 2) return rows;
  const sorted = Int32Array.from(rows).sort();
  let count = 1;
  for (let i = 1; i < sorted.length; i++) if (sorted[i] !== sorted[i - 1]) sorted[count++] = sorted[i];
  return sorted.subarray(0, count);
}

/** The condition may guard an operand from the rows on which it fails. Then there are no values, and every pair is tested. */
function compileOperands(
  join: HashJoin,
  search: JoinSearch,
  side: keyof Operands,
  context: ExecutionContext,
): (batch: Batch) => ValuesOf | undefined {
  const operands = [...new Set(operandsOf(search).map((each) => each[side]))];
  const evaluate = compileAll(operands, outputOf(join[sidesOf(join)[side]]), context);
  return (batch) => {
    try {
      const values = new Map<Expr, readonly Value[]>(
        evaluate(batch).map((vector, i) => [operands[i], toValues(vector)]),
      );
      return (operand) => values.get(operand) as readonly Value[];
    } catch (error) {
      context.checkTime();
      if (error instanceof JsqlError) return undefined;
      throw error;
    }
  };
}

function finderFor(search: JoinSearch, rows: readonly number[], values: ValuesOf): Finder {
  switch (search.kind) {
    case 'equal':
      return equalFinder(search, rows, values);
    case 'element':
      return elementFinder(search, rows, values);
    case 'prefix':
      return prefixFinder(search, rows, values);
    case 'range':
      return rangeFinder(search, rows, values);
    case 'any': {
      const finders = search.searches.map((each) => finderFor(each, rows, values));
      return (probe, row, found) => finders.forEach((finder) => finder(probe, row, found));
    }
  }
}

/** The candidates of each probe row in turn, about `capacity` at a time. With `closes`, a -1 follows those of each row. */
export function* pairsOf(
  length: number,
  candidatesOf: CandidatesOf,
  capacity: number,
  closes: boolean,
): Generator<Pairs, void> {
  let [probe, build, count] = [newInts(capacity), newInts(capacity), 0];
  for (let row = 0; row < length; row++) {
    const candidates = candidatesOf(row);
    for (let i = 0; i < candidates.length + Number(closes); i++) {
      probe[count] = row;
      build[count++] = i < candidates.length ? candidates[i] : -1;
      if (count < capacity) continue;
      yield { probe, build };
      [probe, build, count] = [newInts(capacity), newInts(capacity), 0];
    }
  }
  if (count > 0) yield { probe: probe.subarray(0, count), build: build.subarray(0, count) };
}

/** As `pairsOf`, for a join that needs one match at most. The caller sets `matched` as it tests the pairs. */
export function* pairsUntilMatched(
  { some, all }: Searched,
  matched: Uint8Array,
  capacity: number,
): Generator<Pairs, void> {
  const isExhausted = newBytes(matched.length);
  for (const limit of [...TRIES, Infinity]) {
    const candidatesOf: CandidatesOf = (row) => {
      if (matched[row] === 1 || isExhausted[row]) return [];
      const rows = limit === Infinity ? all(row) : some(row, limit);
      isExhausted[row] = Number(rows.length < limit);
      return rows;
    };
    yield* pairsOf(matched.length, candidatesOf, capacity, false);
  }
}
