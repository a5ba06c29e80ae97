import { comparatorFor, type Comparator } from '../../types/compare.js';
import { INT, arrayType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { checkComparable } from '../array/elements.js';
import { constantArgument } from '../checks.js';
import { aggregate, type AggregateFunction, type FunctionDefinition, type Reducer } from '../definition.js';
import type { Expr } from '../expr.js';
import { append, checkRange } from './arguments.js';
import { extremesBy, extremesOf, type Sign } from './extreme-accumulators.js';

type Behaviour = Omit<AggregateFunction, 'kind' | 'names' | 'summary' | 'example'>;

/** Positive when the first value is further toward the wanted end. */
function toward(sign: Sign, { type }: Expr): Comparator {
  const compare = comparatorFor(type);
  return (a, b) => sign * compare(a, b);
}

function extreme(sign: Sign): Behaviour {
  return {
    signature: 'expr',
    params: ['any'],
    returns(call) {
      checkComparable(call, call.args[0].type);
      return { type: call.args[0].type };
    },
    reducer({ args }): Reducer<Value> {
      const compare = toward(sign, args[0]);
      const better = (best: Value, value: Value): Value =>
        best === null || (value !== null && compare(value, best) > 0) ? value : best;
      return { start: () => null, add: better, merge: better, finish: (best) => best };
    },
    accumulator: ({ type }) => extremesOf(type, sign),
  };
}

type Entry = readonly [value: Value, key: Value];

/** Of equal keys the last wins. */
function bestEntry(compare: Comparator): Reducer<Entry | null> {
  const wins = (key: Value, best: Entry | null): boolean => best === null || compare(key, best[1]) >= 0;
  return {
    start: () => null,
    add: (best, value: Value, key: Value) => (key !== null && wins(key, best) ? [value, key] : best),
    merge: (best, later) => (later !== null && wins(later[1], best) ? later : best),
    finish: (best) => best && best[0],
  };
}

function bestEntries(compare: Comparator, count: number): Reducer<Entry[]> {
  const top = (entries: Entry[]): Entry[] => entries.toSorted((a, b) => compare(b[1], a[1])).slice(0, count);
  const trimmed = (entries: Entry[]): Entry[] => (entries.length > 2 * count ? top(entries) : entries);
  return {
    start: () => [],
    add(entries, value: Value, key: Value) {
      if (key !== null) entries.push([value, key]);
      return trimmed(entries);
    },
    merge: (entries, later) => trimmed(append(entries, later)),
    finish: (entries) => (entries.length === 0 ? null : top(entries).map(([value]) => value)),
    size: (entries) => entries.length,
  };
}

const MAX_ENTRIES = 100_000;

function extremeBy(sign: Sign): Behaviour {
  return {
    signature: 'value, key[, k]',
    params: ['any', 'any', INT],
    optional: 1,
    seesNulls: true,
    returns(call) {
      const [{ type }, key] = call.args;
      checkComparable(call, key.type);
      if (call.args.length === 2) return { type };
      const count = checkRange(call, 'k', Number(constantArgument(call, 2)), 1, MAX_ENTRIES);
      return { type: arrayType(type), options: { count } };
    },
    reducer({ args, options }) {
      const compare = toward(sign, args[1]);
      return args.length === 2 ? bestEntry(compare) : bestEntries(compare, options?.count as number);
    },
    accumulator: ({ args }) => (args.length === 2 ? extremesBy(args[0].type, args[1].type, sign) : undefined),
  };
}

const FRUIT = "VALUES ('fig', 7), ('pear', 3), ('lime', 5) t(name, price)";

export const extremeFunctions: readonly FunctionDefinition[] = [
  aggregate({
    names: ['min'],
    summary: 'The least value.',
    example: { sql: 'min(price)', from: FRUIT, result: '3' },
    ...extreme(-1),
  }),
  aggregate({
    names: ['max'],
    summary: 'The greatest value.',
    example: { sql: 'max(name)', from: FRUIT, result: 'pear' },
    ...extreme(1),
  }),
  aggregate({
    names: ['min_by'],
    summary: 'The value in the row with the least key. With k, an array of the values for the k least keys.',
    example: { sql: 'min_by(name, price)', from: FRUIT, result: 'pear' },
    ...extremeBy(-1),
  }),
  aggregate({
    names: ['max_by'],
    summary: 'The value in the row with the greatest key. With k, an array of the values for the k greatest keys.',
    example: { sql: 'max_by(name, price, 2)', from: FRUIT, result: '["fig","lime"]' },
    ...extremeBy(1),
  }),
];
