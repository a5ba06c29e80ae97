import { comparatorFor, hashKey, type HashKey } from '../../types/compare.js';
import { fail } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { zeroNormalizer } from '../array/elements.js';
import { typeMismatch } from '../checks.js';
import { aggregate, type Call, type Reducer, type Resolution } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { invalidWithinGroup, soleOrderKey } from './arguments.js';

function isDeterministic(call: Call): boolean {
  if (call.args.length < 2) return false;
  const flag = call.constant(call.args[1]);
  if (flag === undefined) fail('NON_FOLDABLE_ARGUMENT', 'Argument 2 of `mode` must be a constant.');
  if (flag === null) typeMismatch('UNEXPECTED_NULL', 'Argument 2 of `mode` must not be NULL.');
  return typeof flag === 'boolean'
    ? flag
    : fail('UNEXPECTED_INPUT_TYPE', 'Argument 2 of `mode` must be TRUE or FALSE.');
}

/** A tie always goes to an end of the order, so that the answer does not depend on how the rows were split. */
function resolve(call: Call): Resolution {
  if (call.args.length === 0) {
    const { expr, descending } = soleOrderKey(call);
    return { type: expr.type, args: [expr], options: { ordered: true, descending } };
  }
  if (call.distinct) invalidWithinGroup('DISTINCT_UNSUPPORTED', '`mode` does not take DISTINCT.');
  if (call.withinGroup)
    invalidWithinGroup('WRONG_NUM_ORDERINGS', '`mode` takes an argument or WITHIN GROUP, not both.');
  return { type: call.args[0].type, args: [call.args[0]], options: { ordered: isDeterministic(call) } };
}

type Tally = [value: Value, count: number];

interface Tallies {
  readonly byKey: Map<HashKey, Tally>;
  /** Kept up to date, so that a running window does not search for it at each row. */
  leader: Tally | undefined;
}

function mostFrequent({ type, options }: CallExpr): Reducer<Tallies> {
  const prefer = options?.descending ? 1 : -1;
  const compare = comparatorFor(type);
  const normalize = zeroNormalizer(type);
  function count(tallies: Tallies, value: Value, times: number): Tallies {
    const key = hashKey(value);
    let tally = tallies.byKey.get(key);
    if (!tally) tallies.byKey.set(key, (tally = [value, 0]));
    tally[1] += times;
    const { leader } = tallies;
    if (!leader || (tally[1] - leader[1] || prefer * compare(value, leader[0])) > 0) tallies.leader = tally;
    return tallies;
  }
  function countAll(tallies: Tallies, more: Iterable<Tally>): Tallies {
    for (const [value, times] of more) count(tallies, value, times);
    return tallies;
  }
  const start = (): Tallies => ({ byKey: new Map(), leader: undefined });
  return {
    start,
    add: (tallies, value: Value) => count(tallies, value, 1),
    merge: (tallies, later) => countAll(tallies, later.byKey.values()),
    finish: ({ leader }) => (leader ? normalize([leader[0]])[0] : null),
    save: ({ byKey }) => [...byKey.values()],
    load: (saved) => countAll(start(), saved as Tally[]),
    size: ({ byKey }) => byKey.size,
  };
}

export const mode = aggregate({
  names: ['mode'],
  signature: '[expr[, deterministic]]',
  summary:
    'The most frequent value. A tie goes to the least value, or with `mode() WITHIN GROUP (ORDER BY expr DESC)` to the greatest.',
  example: { sql: 'mode(n)', from: 'VALUES (4), (9), (9) t(n)', result: '9' },
  params: ['any', 'any'],
  optional: 2,
  withinGroup: true,
  display([arg], { options }) {
    // Spark names the column with the direction reversed.
    return options?.ordered
      ? `mode() WITHIN GROUP (ORDER BY ${arg}${options.descending ? '' : ' DESC'})`
      : `mode(${arg})`;
  },
  returns: resolve,
  reducer: mostFrequent,
});
