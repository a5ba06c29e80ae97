/** Exact percentiles. They keep every value of a group, as a double. */
import { compareNumbers } from '../../types/compare.js';
import { briefType } from '../../types/brief.js';
import { DAY_TIME, DOUBLE, YEAR_MONTH, arrayType, isIntegral, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Long, Value } from '../../types/value.js';
import { asNumbers, fromValues } from '../../vectors/build.js';
import { toValues } from '../../vectors/read.js';
import { numberVector, valuesVector } from '../../vectors/vector.js';
import { fromDecimalKernel } from '../cast/decimal-kernels.js';
import { presentArgument, typeMismatch, unexpectedInput } from '../checks.js';
import { coerce } from '../coercion.js';
import {
  aggregate,
  type Accumulator,
  type AggregateFunction,
  type Call,
  type FunctionDefinition,
  type Param,
  type Reducer,
  type Resolution,
  type SlidingState,
} from '../definition.js';
import type { CallExpr } from '../expr.js';
import { NUMBER_OR_INTERVAL, append, checkRange, doubleReader, doubleWriter, soleOrderKey } from './arguments.js';
import { Lists } from './lists.js';
import { RankTree } from './rank-tree.js';
import { selector } from './selection.js';

type Fractions = number | readonly number[];

export const FRACTIONS: Param = [DOUBLE, arrayType(DOUBLE)];

export function fractionsArgument(call: Call, index: number): Fractions {
  const fractions = presentArgument(call, index) as number | readonly (number | null)[];
  const check = (fraction: number | null): number =>
    checkRange(call, 'percentage', fraction ?? unexpectedInput(call, index, 'an array without NULLs'), 0, 1);
  return typeof fractions === 'number' ? check(fractions) : fractions.map(check);
}

/** One result of this type, or an array of them. */
export function typeFor(fractions: Fractions, type: DataType): DataType {
  return typeof fractions === 'number' ? type : arrayType(type, false);
}

/** Gives a call's result from a way to find the value at one fraction. */
export function resultWriter({ type, options }: CallExpr): (valueAt: (fraction: number) => number) => Value {
  const fractions = options?.fractions as Fractions;
  const write = doubleWriter(type.kind === 'array' ? type.element : type);
  if (typeof fractions === 'number') return (valueAt) => write(valueAt(fractions));
  return (valueAt) => (fractions.length === 0 ? null : fractions.map((fraction) => write(valueAt(fraction))));
}

function resultType(fractions: Fractions, { kind }: DataType): DataType {
  return typeFor(fractions, kind === 'year_month' ? YEAR_MONTH : kind === 'day_time' ? DAY_TIME : DOUBLE);
}

/** Values in ascending order. */
interface Ranked {
  readonly count: number;
  at(index: number): number;
}

/** It reorders the values. */
function rankValues(values: Float64Array): Ranked {
  return { count: values.length, at: selector(values) };
}

/** `pairs` holds each value followed by how many times it counts. */
function rankWeighted(pairs: readonly number[]): Ranked {
  const order = Array.from({ length: pairs.length / 2 }, (_, i) => 2 * i);
  order.sort((a, b) => compareNumbers(pairs[a], pairs[b]));
  let count = 0;
  const ends = order.map((i) => (count += pairs[i + 1]));
  return { count, at: (index) => pairs[order[ends.findIndex((end) => end > index)]] };
}

function reversed({ count, at }: Ranked): Ranked {
  return { count, at: (index) => at(count - 1 - index) };
}

type Method = (ranked: Ranked, fraction: number) => number;

function interpolated({ count, at }: Ranked, fraction: number): number {
  const position = (count - 1) * fraction;
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const [low, high] = [at(below), at(above)];
  return compareNumbers(low, high) === 0 ? low : low + (position - below) * (high - low);
}

function discrete({ count, at }: Ranked, fraction: number): number {
  return at(Math.max(Math.ceil(count * fraction) - 1, 0));
}

function resultOf(call: CallExpr, method: Method): (ranked: Ranked) => Value {
  const write = resultWriter(call);
  return (ranked) =>
    ranked.count === 0
      ? null
      : write((fraction) => method(call.options?.descending ? reversed(ranked) : ranked, fraction));
}

function percentileLists(call: CallExpr, method: Method): Accumulator | undefined {
  if (call.options?.weighted) return undefined;
  const [{ type }] = call.args;
  const [toDouble, result] = [doubleReader(type), resultOf(call, method)];
  return new Lists({
    type: DOUBLE,
    read(argument) {
      const { data, nulls } = asNumbers(
        type.kind === 'decimal'
          ? (fromDecimalKernel(type, DOUBLE)?.(argument) ??
              valuesVector(toValues(argument).map((value) => (value === null ? null : toDouble(value)))))
          : argument,
      );
      return numberVector(data, nulls);
    },
    finish({ length, offsets, child }) {
      const { data } = asNumbers(child);
      return fromValues(
        call.type,
        Array.from({ length }, (_, row) => result(rankValues(data.subarray(offsets[row], offsets[row + 1])))),
      );
    },
  });
}

function computedBy(method: Method): Pick<AggregateFunction, 'reducer' | 'accumulator' | 'sliding'> {
  return {
    reducer: (call) => percentiles(call, method),
    accumulator: (call) => percentileLists(call, method),
    sliding: (call) => slidingPercentiles(call, method),
  };
}

function checkFrequency(times: Long): number {
  if (times < 0) fail('NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION', `A frequency must not be negative, but is ${times}.`);
  return Number(times);
}

function slidingPercentiles(call: CallExpr, method: Method): SlidingState {
  const [read, result, tree] = [doubleReader(call.args[0].type), resultOf(call, method), new RankTree()];
  return {
    change: (sign, value: Value, _fractions?: Value, times: Long = 1) =>
      tree.add(read(value), sign * checkFrequency(times)),
    result: () => result({ count: tree.count, at: (index) => tree.at(index) }),
  };
}

function percentiles(call: CallExpr, method: Method): Reducer<number[]> {
  const read = doubleReader(call.args[0].type);
  const result = resultOf(call, method);
  const weighted = call.options?.weighted === true;
  function add(values: number[], value: Value): number[] {
    values.push(read(value));
    return values;
  }
  function addWeighted(pairs: number[], value: Value, _fractions: Value, times: Long): number[] {
    if (checkFrequency(times) > 0) pairs.push(read(value), Number(times));
    return pairs;
  }
  return {
    start: () => [],
    add: weighted ? addWeighted : add,
    merge: append,
    finish: (values) => result(weighted ? rankWeighted(values) : rankValues(Float64Array.from(values))),
    size: (values) => values.length,
  };
}

/** An integer argument that Spark does not cast from other types. */
export function checkIntegral(call: Call, index: number): void {
  const { type } = call.args[index];
  if (!isIntegral(type) && type.kind !== 'void') unexpectedInput(call, index, 'an integer');
}

function resolveOrdered(call: Call): Resolution {
  const { expr, descending } = soleOrderKey(call);
  const value =
    coerce(expr, NUMBER_OR_INTERVAL, call.settings) ??
    typeMismatch('UNEXPECTED_INPUT_TYPE', `\`${call.name}\` orders numbers or intervals, not ${briefType(expr.type)}.`);
  const fractions = fractionsArgument(call, 0);
  return {
    type: resultType(fractions, value.type),
    args: [value, call.args[0]],
    options: { fractions, descending, wholePartitionOnly: true },
  };
}

function ordered(method: Method): Omit<AggregateFunction, 'kind' | 'names' | 'summary' | 'example'> {
  return {
    signature: 'percentage',
    params: [FRACTIONS],
    withinGroup: true,
    display: ([value, fractions], { name, options }) =>
      `${name}(${fractions}) WITHIN GROUP (ORDER BY ${value}${options?.descending ? ' DESC' : ''})`,
    returns: resolveOrdered,
    ...computedBy(method),
  };
}

const TIMES = 'VALUES (10), (20), (40), (80) t(ms)';

export const percentileFunctions: readonly FunctionDefinition[] = [
  aggregate({
    names: ['percentile'],
    signature: 'expr, percentage[, frequency]',
    summary:
      'The exact percentile, between two values if need be, for a percentage from 0 to 1 or an array of them. Each value counts `frequency` times.',
    example: { sql: 'percentile(ms, array(0.5, 1))', from: TIMES, result: '[30.0,80.0]' },
    params: [NUMBER_OR_INTERVAL, FRACTIONS, 'any'],
    optional: 1,
    display: ([value, fractions, frequency = '1']) => `percentile(${value}, ${fractions}, ${frequency})`,
    returns(call) {
      const weighted = call.args.length > 2;
      if (weighted) checkIntegral(call, 2);
      const fractions = fractionsArgument(call, 1);
      return { type: resultType(fractions, call.args[0].type), options: { fractions, weighted } };
    },
    ...computedBy(interpolated),
  }),
  aggregate({
    names: ['median'],
    signature: 'expr',
    summary: 'The middle value, or the mean of the two middle ones.',
    example: { sql: 'median(ms)', from: TIMES, result: '30.0' },
    params: [NUMBER_OR_INTERVAL],
    returns: ({ args }) => ({
      type: resultType(0.5, args[0].type),
      options: { fractions: 0.5, wholePartitionOnly: true },
    }),
    ...computedBy(interpolated),
  }),
  aggregate({
    names: ['percentile_cont'],
    summary: 'The percentile of the values in `WITHIN GROUP (ORDER BY expr)`, between two of them if need be.',
    example: { sql: 'percentile_cont(0.25) WITHIN GROUP (ORDER BY ms)', from: TIMES, result: '17.5' },
    ...ordered(interpolated),
  }),
  aggregate({
    names: ['percentile_disc'],
    summary: 'The first value in `WITHIN GROUP (ORDER BY expr)` at which this share of the values is reached.',
    example: { sql: 'percentile_disc(0.6) WITHIN GROUP (ORDER BY ms)', from: TIMES, result: '40.0' },
    ...ordered(discrete),
  }),
];
