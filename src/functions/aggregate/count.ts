import { newDoubles, withRoom } from '../../vectors/allocate.js';
import { BOOLEAN, LONG } from '../../types/data-type.js';
import { addRows, countRows } from '../../vectors/loops.js';
import { asBooleans, asNumbers } from '../../vectors/build.js';
import { numberVector, type Vector } from '../../vectors/vector.js';
import { take } from '../../vectors/select.js';
import { aggregate, type Accumulator, type FunctionDefinition, type Reducer } from '../definition.js';
import { rowsWithNull } from './accumulator.js';

type Tally = (counts: Float64Array, groups: Int32Array, args: readonly Vector[]) => void;

function tallyPresent(counts: Float64Array, groups: Int32Array, args: readonly Vector[]): void {
  const nulls = rowsWithNull(args);
  if (nulls === null) countRows(counts, groups);
  else for (let row = 0; row < groups.length; row++) counts[groups[row]] += 1 - nulls[row];
}

function tallyTrue(counts: Float64Array, groups: Int32Array, [condition]: readonly Vector[]): void {
  const { data } = asBooleans(condition);
  // NULL is 2, so the low bit is set for TRUE alone.
  for (let row = 0; row < groups.length; row++) counts[groups[row]] += data[row] & 1;
}

function counter(tally: Tally): Accumulator {
  let counts = newDoubles(0);
  const read = (groups: Int32Array): Vector => take(numberVector(counts, null), groups);
  return {
    grow(groupCount) {
      counts = withRoom(counts, groupCount);
    },
    add: (groups, args) => tally(counts, groups, args),
    save: read,
    merge: (groups, saved) => addRows(counts, groups, asNumbers(saved).data),
    finish: read,
    bytes: () => counts.byteLength,
  };
}

function counting(add: Reducer<number>['add']): Reducer<number> {
  return { start: () => 0, add, merge: (count, later) => count + later, finish: (count) => count };
}

const returns = () => ({ type: LONG, nullable: false });
const countsRows = {
  returns,
  reducer: () => counting((count) => count + 1),
  accumulator: () => counter(tallyPresent),
};

export const countFunctions: readonly FunctionDefinition[] = [
  aggregate({
    names: ['count'],
    signature: '* | expr, …',
    summary: 'The number of rows, or of the rows in which no argument is NULL.',
    example: { sql: 'count(n)', from: 'VALUES (4), (NULL), (9) t(n)', result: '2' },
    params: ['any'],
    rest: 'any',
    ...countsRows,
  }),
  aggregate({
    names: ['count_if'],
    signature: 'condition',
    summary: 'The number of rows for which the condition is true.',
    example: { sql: 'count_if(n > 5)', from: 'VALUES (4), (NULL), (9) t(n)', result: '1' },
    params: [BOOLEAN],
    returns,
    reducer: () => counting((count, holds: boolean) => count + Number(holds)),
    accumulator: () => counter(tallyTrue),
  }),
  aggregate({
    names: ['regr_count'],
    signature: 'y, x',
    summary: 'The number of rows that have both y and x.',
    example: { sql: 'regr_count(y, x)', from: 'VALUES (3, 1), (5, NULL), (9, 4) t(y, x)', result: '2' },
    params: ['numeric', 'numeric'],
    ...countsRows,
  }),
];
