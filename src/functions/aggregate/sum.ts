import {
  DAY_TIME,
  DOUBLE,
  LONG,
  YEAR_MONTH,
  isHeldAsLong,
  isIntegral,
  typeSql,
  type DataType,
  type DecimalType,
} from '../../types/data-type.js';
import { boundedDecimal, divideRounded, fitsPrecision, pow10 } from '../../types/decimal.js';
import { fail } from '../../types/errors.js';
import { fitsLong, toLong, type Value } from '../../types/value.js';
import { unexpectedInput } from '../checks.js';
import { castTo, coerce } from '../coercion.js';
import { aggregate, type AggregateFunction, type Call, type FunctionDefinition, type Reducer } from '../definition.js';
import type { CallExpr, CastMode, Expr } from '../expr.js';
import { NUMBER_OR_INTERVAL } from './arguments.js';
import {
  decimalTotalsAccumulator,
  doubleTotals,
  doubleTotalsAccumulator,
  exactTotals,
  longSumAccumulator,
  type ExactResult,
} from './totals.js';

function sumType(input: DataType): DataType {
  if (input.kind === 'decimal') return boundedDecimal(input.precision + 10, input.scale);
  if (input.kind === 'year_month' || input.kind === 'day_time') return input;
  return isIntegral(input) ? LONG : DOUBLE;
}

function meanType(input: DataType): DataType {
  if (input.kind === 'decimal') return boundedDecimal(input.precision + 4, input.scale + 4);
  return input.kind === 'year_month' ? YEAR_MONTH : input.kind === 'day_time' ? DAY_TIME : DOUBLE;
}

function fits(sum: bigint, type: DataType): boolean {
  if (type.kind === 'decimal') return fitsPrecision(sum, type.precision);
  return type.kind === 'year_month' ? BigInt.asIntN(32, sum) === sum : fitsLong(sum);
}

function modeOf(call: CallExpr): CastMode {
  return call.options?.mode as CastMode;
}

/** What an aggregate gives when its sum does not fit `type`. */
function overflowed(sum: bigint, type: DataType, call: CallExpr, safeName: string): Value {
  const isInterval = type.kind === 'year_month' || type.kind === 'day_time';
  if (modeOf(call) === 'try') return null;
  if (modeOf(call) === 'legacy' && !isInterval) return type.kind === 'long' ? toLong(BigInt.asIntN(64, sum)) : null;
  return fail(
    isInterval ? 'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION' : 'ARITHMETIC_OVERFLOW',
    `The sum in \`${call.name}\` does not fit ${typeSql(type)}.`,
    { at: call.at, hint: `Use \`${safeName}\` to get NULL instead.` },
  );
}

function exactSum(call: CallExpr): ExactResult {
  const { type } = call;
  return (sum) => {
    if (typeof sum === 'number' && isHeldAsLong(type)) return sum;
    const exact = BigInt(sum);
    if (!fits(exact, type)) return overflowed(exact, type, call, 'try_sum');
    return type.kind === 'decimal' ? exact : toLong(exact);
  };
}

function exactMean(call: CallExpr, input: DataType): ExactResult {
  const { type } = call;
  const summed = sumType(input);
  return (sum, count) => {
    const exact = BigInt(sum);
    if (!fits(exact, summed)) return overflowed(exact, summed, call, 'try_avg');
    if (type.kind !== 'decimal') return toLong(divideRounded(exact, BigInt(count)));
    const mean = divideRounded(exact * pow10(type.scale - (input as DecimalType).scale), BigInt(count));
    if (fitsPrecision(mean, type.precision)) return mean;
    if (modeOf(call) !== 'ansi') return null;
    return fail('NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION', `The mean does not fit ${typeSql(type)}.`, {
      at: call.at,
      hint: 'Use `try_avg` to get NULL instead.',
    });
  };
}

function meanReducer(call: CallExpr, input: DataType): Reducer<unknown> {
  return call.type.kind === 'double' ? doubleTotals(true) : exactTotals(exactMean(call, input));
}

/** A timestamp is added as its seconds. */
function addend(call: Call, index: number): Expr {
  const arg = call.args[index];
  if (arg.type.kind === 'timestamp') return castTo(arg, DOUBLE, call.settings);
  return coerce(arg, NUMBER_OR_INTERVAL, call.settings) ?? unexpectedInput(call, index, 'a number or an INTERVAL');
}

function resolver(typeOf: (input: DataType) => DataType, safe: boolean, index = 0): AggregateFunction['returns'] {
  return (call) => {
    const args = call.args.with(index, addend(call, index));
    const mode: CastMode = safe ? 'try' : call.settings.ansi ? 'ansi' : 'legacy';
    return { type: typeOf(args[index].type), args, options: { mode } };
  };
}

type Behaviour = Pick<AggregateFunction, 'params' | 'returns' | 'reducer' | 'accumulator'>;

function summing(safe: boolean): Behaviour {
  return {
    params: ['any'],
    returns: resolver(sumType, safe),
    reducer: (call) => (call.type.kind === 'double' ? doubleTotals(false) : exactTotals(exactSum(call))),
    accumulator(call) {
      if (call.type.kind === 'double') return doubleTotalsAccumulator(false);
      if (call.type.kind === 'decimal') return decimalTotalsAccumulator(call, false, exactSum(call));
      return isHeldAsLong(call.type) ? longSumAccumulator(call.type, exactSum(call)) : undefined;
    },
  };
}

function averaging(safe: boolean): Behaviour {
  return {
    params: ['any'],
    returns: resolver(meanType, safe),
    reducer: (call) => meanReducer(call, call.args[0].type),
    accumulator(call) {
      if (call.type.kind === 'decimal') return decimalTotalsAccumulator(call, true, exactMean(call, call.args[0].type));
      return call.type.kind === 'double' ? doubleTotalsAccumulator(true) : undefined;
    },
  };
}

/** The mean of one side of the pairs that have both. */
function averagingSide(index: 0 | 1): Behaviour {
  return {
    params: ['numeric', 'numeric'],
    returns: resolver(meanType, false, index),
    reducer(call) {
      const mean = meanReducer(call, call.args[index].type);
      return { ...mean, add: (totals, ...pair) => mean.add(totals, pair[index]) };
    },
  };
}

const PAIRS = 'VALUES (3, 1), (5, NULL), (9, 4) t(y, x)';

export const sumFunctions: readonly FunctionDefinition[] = [
  aggregate({
    names: ['sum'],
    signature: 'expr',
    summary: 'The sum of the numbers or intervals; NULL if there are none.',
    example: { sql: 'sum(n)', from: 'VALUES (4), (NULL), (9) t(n)', result: '13' },
    ...summing(false),
  }),
  aggregate({
    names: ['try_sum'],
    signature: 'expr',
    summary: 'As `sum`, but NULL when the sum does not fit its type.',
    example: { sql: 'try_sum(n)', from: 'VALUES (9000000000000000000), (9000000000000000000) t(n)', result: 'NULL' },
    ...summing(true),
  }),
  aggregate({
    names: ['avg', 'mean'],
    signature: 'expr',
    summary: 'The mean of the numbers or intervals; NULL if there are none.',
    example: { sql: 'avg(n)', from: 'VALUES (4), (NULL), (9) t(n)', result: '6.5' },
    ...averaging(false),
  }),
  aggregate({
    names: ['try_avg'],
    signature: 'expr',
    summary: 'As `avg`, but NULL when the sum or the mean does not fit its type.',
    example: { sql: 'try_avg(n)', from: 'VALUES (4), (9) t(n)', result: '6.5' },
    ...averaging(true),
  }),
  aggregate({
    names: ['regr_avgx'],
    signature: 'y, x',
    summary: 'The mean of x over the rows that have both y and x.',
    example: { sql: 'regr_avgx(y, x)', from: PAIRS, result: '2.5' },
    ...averagingSide(1),
  }),
  aggregate({
    names: ['regr_avgy'],
    signature: 'y, x',
    summary: 'The mean of y over the rows that have both y and x.',
    example: { sql: 'regr_avgy(y, x)', from: PAIRS, result: '6.0' },
    ...averagingSide(0),
  }),
];
