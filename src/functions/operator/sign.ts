/** The functions that change the sign of a number or an interval. */
import {
  CALENDAR_INTERVAL,
  INT,
  isFloating,
  isIntegral,
  isNumeric,
  LONG,
  typeSql,
  type DataType,
} from '../../types/data-type.js';
import { negate } from '../../types/datetime/micros.js';
import { fail } from '../../types/errors.js';
import { integralRange } from '../../types/integral.js';
import type { CalendarInterval, Long, Value } from '../../types/value.js';
import { scalar, type Call, type FunctionDefinition, type Kernel, type Param, type Resolution } from '../definition.js';
import { ANSI_HINT } from './compute.js';
import { unaryKernel } from './kernels.js';

const SIGNED: Param = ['numeric', 'year_month', 'day_time', CALENDAR_INTERVAL];

const typeOfArgument = ({ args }: Call): Resolution => ({ type: args[0].type });

/** The least integer of a type has no opposite in it. */
function integerNegator(type: DataType, onLeast: (least: Long) => Long): (value: Long) => Long {
  const [least] = integralRange(type.kind === 'year_month' ? INT : type);
  return (value) => (value === least ? onLeast(least) : negate(value));
}

function negator(type: DataType, ansi: boolean, name: string): (value: never) => Value {
  if (isFloating(type) || type.kind === 'decimal') return (value: number | bigint) => -value;
  const onLeast = (least: Long): Long => {
    if (isIntegral(type) || type.kind === 'calendar_interval') {
      const reason = `The opposite of ${least} is outside the range of ${typeSql(type)}.`;
      return ansi ? fail('ARITHMETIC_OVERFLOW', reason, { hint: ANSI_HINT }) : least;
    }
    const condition = name === 'abs' ? 'ARITHMETIC_OVERFLOW' : 'INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION';
    return fail(condition, `The opposite of the least ${typeSql(type)} is outside its range.`);
  };
  if (type.kind !== 'calendar_interval') return integerNegator(type, onLeast);
  const [small, large] = [integerNegator(INT, onLeast), integerNegator(LONG, onLeast)];
  return ({ months, days, micros }: CalendarInterval) => ({
    months: small(months) as number,
    days: small(days) as number,
    micros: large(micros),
  });
}

function signKernel(type: DataType, loop: (out: Float64Array, data: Float64Array) => void): Kernel | undefined {
  return isNumeric(type) ? unaryKernel(type, loop) : undefined;
}

export const signFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['negative'],
    signature: 'x',
    summary: 'The same as `-x`, for a number or an interval.',
    example: { sql: 'negative(2.5)', result: '-2.5' },
    params: [SIGNED],
    returns: typeOfArgument,
    row: ({ type, name }, { settings }) => negator(type, settings.ansi, name),
    batch: ({ type }) =>
      signKernel(type, (out, data) => {
        for (let i = 0; i < out.length; i++) out[i] = -data[i];
      }),
  }),
  scalar({
    names: ['positive'],
    signature: 'x',
    summary: 'The same as `+x`: the number or interval itself.',
    example: { sql: 'positive(-2.5)', result: '-2.5' },
    params: [SIGNED],
    returns: typeOfArgument,
    display: ([x]) => `(+ ${x})`,
    row: () => (value: Value) => value,
  }),
  scalar({
    names: ['abs'],
    signature: 'x',
    summary: 'A number or an interval without its sign.',
    example: { sql: 'abs(-2.5)', result: '2.5' },
    params: [['numeric', 'year_month', 'day_time']],
    returns: typeOfArgument,
    row: ({ type, name }, { settings }) => {
      if (isFloating(type)) return Math.abs;
      const opposite = negator(type, settings.ansi, name) as (value: Long) => Value;
      return (value: Long) => (value < 0 ? opposite(value) : value);
    },
    batch: ({ type }) =>
      signKernel(type, (out, data) => {
        for (let i = 0; i < out.length; i++) out[i] = Math.abs(data[i]);
      }),
  }),
];
