import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MovingFrame } from '../../src/executor/window/aggregate.js';
import { accumulatorFor } from '../../src/functions/aggregate/accumulator.js';
import type { AggregateFunction, Call, EvalContext, Reducer } from '../../src/functions/definition.js';
import { literal, type CallExpr, type Expr } from '../../src/functions/expr.js';
import { findFunction } from '../../src/functions/registry.js';
import { intRange } from '../../src/vectors/allocate.js';
import { BOOLEAN, DOUBLE, INT, LONG, STRING, decimalType, type DataType } from '../../src/types/data-type.js';
import { DEFAULT_SETTINGS } from '../../src/types/settings.js';
import type { ReadContext } from '../../src/planner/table.js';
import { MAX_LONG, MIN_LONG, toLong, type Value } from '../../src/types/value.js';
import { toNaturalForm } from '../../src/vectors/build.js';
import { toValues } from '../../src/vectors/read.js';
import { take } from '../../src/vectors/select.js';
import { valuesVector } from '../../src/vectors/vector.js';

const RUNS = { seed: 42, numRuns: 60 };
const GROUPS = 3;
const settings = { ...DEFAULT_SETTINGS, ansi: false };
const context = { settings, maxValueSize: 1e9, checkpoint() {} } as EvalContext & ReadContext;

interface Input {
  readonly type: DataType;
  readonly values: fc.Arbitrary<Value>;
}

const nearEdge = fc.tuple(fc.constantFrom(0n, 2n ** 53n, -(2n ** 53n)), fc.bigInt(-3n, 3n)).map(([a, b]) => a + b);
const longs: Input = { type: LONG, values: fc.oneof(nearEdge, fc.bigInt(MIN_LONG, MAX_LONG)).map(toLong) };
const quarters: Input = { type: DOUBLE, values: fc.integer({ min: -40, max: 40 }).map((n) => n / 4) };
const doubles: Input = { type: DOUBLE, values: fc.oneof(quarters.values, fc.constantFrom(NaN, Infinity, -Infinity)) };
const decimals: Input = { type: decimalType(20, 2), values: fc.bigInt(-(10n ** 19n), 10n ** 19n) };
const prices: Input = {
  type: decimalType(17, 2),
  values: fc.oneof({ arbitrary: fc.bigInt(-999n, 999n), weight: 20 }, nearEdge),
};
const strings: Input = {
  type: STRING,
  values: fc.string({ unit: fc.constantFrom('a', 'b', 'Ｚ', '😀'), maxLength: 5 }),
};
const booleans: Input = { type: BOOLEAN, values: fc.boolean() };
const constant = (value: Value, type: DataType): Expr => literal(value, type);

const CASES: readonly (readonly [string, ...(Input | Expr)[]])[] = [
  ['count', strings, longs],
  ['count_if', booleans],
  ['sum', longs],
  ['try_sum', longs],
  ['sum', doubles],
  ['avg', doubles],
  ...['sum', 'avg', 'max', 'collect_set'].map((name) => [name, prices] as const),
  ['sum', decimals],
  ['avg', decimals],
  ...['min', 'max'].flatMap((name) => [longs, doubles, strings, decimals].map((input) => [name, input] as const)),
  ['max_by', strings, quarters],
  ['max_by', longs, strings],
  ['min_by', doubles, longs],
  ['min_by', strings, doubles],
  ['min_by', strings, quarters, constant(2, INT)],
  ['first', strings],
  ['last', strings, constant(true, BOOLEAN)],
  ['bit_xor', longs],
  ['bool_and', booleans],
  ['collect_list', longs],
  ['collect_set', doubles],
  ['collect_set', strings],
  ['collect_set', decimals],
  ['listagg', strings, constant('-', STRING)],
  ['mode', quarters],
  ['median', quarters],
  ['approx_percentile', quarters, constant(0.4, DOUBLE)],
  ['approx_count_distinct', strings],
  ['histogram_numeric', quarters, constant(100, INT)],
];

const ROUNDED_CASES: typeof CASES = [
  ...['var_samp', 'skewness', 'kurtosis'].map((name) => [name, quarters] as const),
  ...['corr', 'covar_samp', 'regr_intercept'].map((name) => [name, quarters, quarters] as const),
];

function prepare(name: string, inputs: readonly (Input | Expr)[]) {
  const definition = findFunction(name) as AggregateFunction;
  const given = inputs.map((input, id): Expr =>
    'kind' in input ? input : { kind: 'column', id, name, type: input.type, nullable: true },
  );
  const site = {
    name,
    args: given,
    settings,
    constant: (expr) => (expr.kind === 'literal' ? expr.value : undefined),
  } as Pick<Call, 'constant'>;
  const { returns } = definition;
  const resolved = typeof returns === 'function' ? returns(site as Call) : { type: returns };
  const call: CallExpr = { kind: 'call', name, args: given, nullable: true, ...resolved };
  const row = fc.tuple(
    ...inputs
      .slice(0, call.args.length)
      .map((input) => ('kind' in input ? fc.constant(site.constant(input) as Value) : fc.option(input.values))),
  );
  const reducer: Reducer<unknown> = definition.reducer(call, context);
  const add = (state: unknown, args: Value[]): unknown =>
    !definition.seesNulls && args.includes(null) ? state : reducer.add(state, ...(args as never[]));
  const plainly = (rows: Value[][]): Value => reducer.finish(rows.reduce(add, reducer.start()));
  return { definition, call, row, reducer, add, plainly };
}

function expectSame(got: readonly Value[], wanted: readonly Value[], rounded: boolean): void {
  const near = (value: Value, i: number): boolean =>
    typeof value === 'number' && Math.abs(value - Number(wanted[i])) < 1e-7;
  expect(got.map((value, i) => (rounded && wanted[i] !== null && near(value, i) ? wanted[i] : value))).toEqual(wanted);
}

describe.each([...CASES, ...ROUNDED_CASES].map((each) => ({ each, name: each[0], kind: each[1].type.kind })))(
  '$name of $kind',
  ({ each }) => {
    const [name, ...inputs] = each;
    const rounded = ROUNDED_CASES.includes(each);
    const { definition, call, row, reducer, add, plainly } = prepare(name, inputs);
    const everyGroup = intRange(0, GROUPS);

    test('gives the same result when merged from saved parts', () => {
      const batches = fc.array(fc.array(fc.tuple(fc.nat(GROUPS - 1), row)), { maxLength: 4 });
      const fresh = () => {
        const accumulator = accumulatorFor(definition, call, context);
        accumulator.grow(GROUPS);
        return accumulator;
      };
      const property = fc.property(batches, (parts) => {
        const [whole, merged] = [fresh(), fresh()];
        for (const rows of parts) {
          const groups = Int32Array.from(rows, ([group]) => group);
          const args = call.args.map(({ type }, i) =>
            toNaturalForm(valuesVector(rows.map(([, values]) => values[i])), type),
          );
          const part = fresh();
          part.add(groups, args);
          whole.add(groups, args);
          const backwards = everyGroup.toReversed();
          merged.merge(backwards, take(structuredClone(part.save(everyGroup)), backwards));
        }
        const wanted = Array.from(everyGroup, (group) => {
          const rows = parts.flat().flatMap(([rowGroup, values]) => (rowGroup === group ? [values] : []));
          return plainly(rows);
        });
        for (const accumulator of [whole, merged])
          expectSame(toValues(accumulator.finish(everyGroup)), wanted, rounded);
      });
      fc.assert(property, RUNS);
    });

    test('gives over a moving frame what it gives over the rows of that frame', async () => {
      const ROWS = 200;
      const offset = fc.integer({ min: 30, max: 120 });
      const property = fc.asyncProperty(
        fc.array(row, { minLength: ROWS, maxLength: ROWS }),
        offset,
        offset,
        async (rows, before, after) => {
          const starts = intRange(0, ROWS).map((i) => Math.max(i - before, 0));
          const ends = intRange(0, ROWS).map((i) => Math.min(i + after, ROWS));
          const frame = new MovingFrame(reducer, (state, i) => add(state, rows[i]), 4);
          const got = rows.map((_, i) => frame.resultOver(starts[i], ends[i]));
          expectSame(
            got,
            rows.map((_, i) => plainly(rows.slice(starts[i], ends[i]))),
            rounded,
          );
        },
      );
      await fc.assert(property, { ...RUNS, numRuns: 1 });
    });
  },
);
