/** `round`, `bround`, `ceil` and `floor`. */
import {
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  LONG,
  typeSql,
  type DataType,
  type DecimalType,
} from '../../types/data-type.js';
import {
  boundedDecimal,
  decimalText,
  decimalToNumber,
  EXACT_POWERS,
  fitsPrecision,
  numberToDecimal,
  rescale,
  roundToUnscaled,
  type Rounding,
} from '../../types/decimal.js';
import { fail } from '../../types/errors.js';
import { bitWidth, integralRange, truncateToLong, wrapIntegral } from '../../types/integral.js';
import { toLong, type Long, type Value } from '../../types/value.js';
import { constantArgument, unexpectedInput } from '../checks.js';
import { coerce, describeParam } from '../coercion.js';
import {
  scalar,
  type Call,
  type FunctionDefinition,
  type Kernel,
  type Param,
  type Resolution,
  type ScalarFunction,
} from '../definition.js';
import { literal, type CallExpr } from '../expr.js';
import { ANSI_HINT } from '../operator/compute.js';
import { unaryKernel } from '../operator/kernels.js';
import { unscaledRows } from '../operator/numbers.js';
import { fitDecimals, rescaleAll } from '../operator/unscaled.js';
import { mathDisplay } from './elementary.js';

type Description = Pick<ScalarFunction, 'names' | 'summary' | 'example'>;

/** No number has a digit this far from the point, so any scale past it acts the same. */
const FARTHEST_SCALE = 400;

function toScale(type: DataType, scale: number): Resolution {
  const places = Math.max(-FARTHEST_SCALE, Math.min(scale, FARTHEST_SCALE));
  const resolution = { type, nullable: true, options: { places } };
  if (type.kind !== 'decimal') return resolution;
  // Rounding may carry into one more digit.
  const whole = type.precision - type.scale + 1;
  const kept = Math.max(0, Math.min(type.scale, places));
  return { ...resolution, type: boundedDecimal(Math.max(whole, 1 - places) + kept, kept) };
}

function placesOf({ options }: CallExpr): number {
  return options?.places as number;
}

function decimalRounder(call: CallExpr, rounding: Rounding): (value: bigint) => bigint {
  const { scale } = call.args[0].type as DecimalType;
  const type = call.type as DecimalType;
  const places = Math.min(scale, placesOf(call));
  return (value) => {
    const result = rescale(rescale(value, scale, places, rounding), places, type.scale);
    if (fitsPrecision(result, type.precision)) return result;
    const reason = `${decimalText(value, scale)}, once rounded, does not fit ${typeSql(type)}.`;
    return fail('NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION', reason);
  };
}

function decimalKernel(call: CallExpr, rounding: Rounding): Kernel {
  const { scale } = call.args[0].type as DecimalType;
  const places = Math.min(scale, placesOf(call));
  return ([input]) => {
    const unscaled = unscaledRows(input);
    if (!unscaled) return undefined;
    const rounded = rescaleAll(unscaled.data, scale, places, rounding);
    return fitDecimals(rounded, unscaled.nulls, places, call.type as DecimalType);
  };
}

function integerRounder(call: CallExpr, rounding: Rounding, ansi: boolean): (value: Long) => Long {
  const places = placesOf(call);
  if (places >= 0) return (value) => value;
  const [least, most] = integralRange(call.type);
  return (value) => {
    const result = rescale(rescale(BigInt(value), 0, places, rounding), places, 0);
    if (result >= least && result <= most) return toLong(result);
    if (!ansi) return wrapIntegral(result, bitWidth(call.type));
    const reason = `${value} rounds to ${result}, which is outside the range of ${typeSql(call.type)}.`;
    return fail('ARITHMETIC_OVERFLOW', reason, { hint: ANSI_HINT });
  };
}

function roundDouble(value: number, places: number, toEven: boolean): number {
  const unscaled = roundToUnscaled(value, places, toEven);
  return Number.isNaN(unscaled) ? roundDigits(value, places, toEven) : unscaled / EXACT_POWERS[places];
}

function roundDigits(value: number, places: number, toEven: boolean): number {
  if (!Number.isFinite(value)) return value;
  const { unscaled, scale } = numberToDecimal(value);
  if (places >= scale) return value + 0;
  return decimalToNumber(rescale(unscaled, scale, places, toEven ? 'half_even' : 'half_up'), places);
}

function nearest(rounding: 'half_up' | 'half_even', description: Description): FunctionDefinition {
  const toEven = rounding === 'half_even';
  return scalar({
    ...description,
    signature: 'x[, scale]',
    params: ['numeric', INT],
    optional: 1,
    returns: (call) => {
      const [x, scale] = call.args;
      if (!scale) return { ...toScale(x.type, 0), args: [x, literal(0, INT)] };
      return toScale(x.type, (constantArgument(call, 1) as number | null) ?? 0);
    },
    row: (call, { settings }): ((value: never) => Value) => {
      if (call.type.kind === 'decimal') return decimalRounder(call, rounding);
      if (!isFloating(call.type)) return integerRounder(call, rounding, settings.ansi);
      const [places, narrow] = [placesOf(call), call.type.kind === 'float' ? Math.fround : Number];
      return (value: number) => narrow(roundDouble(value, places, toEven));
    },
    batch: (call) => {
      if (isIntegral(call.type)) return undefined;
      const places = placesOf(call);
      const kernel = isFloating(call.type)
        ? unaryKernel(call.type, (out, data) => roundAll(out, data, places, toEven))
        : decimalKernel(call, rounding);
      return (args, length) =>
        args[1].form === 'constant' && args[1].value !== null ? kernel(args, length) : undefined;
    },
  });
}

function roundAll(out: Float64Array, data: Float64Array, places: number, toEven: boolean): void {
  for (let i = 0; i < out.length; i++) out[i] = roundDouble(data[i], places, toEven);
}

function resolveDirected(call: Call): Resolution {
  const [given, scale] = call.args;
  const places = !scale ? 0 : scale.type.kind === 'int' ? call.constant(scale) : undefined;
  if (typeof places !== 'number') {
    return fail('NON_FOLDABLE_ARGUMENT', `The scale for \`${call.name}\` must be a constant INT, and not NULL.`);
  }
  const param: Param = scale ? 'decimal' : [DOUBLE, 'decimal', LONG];
  const x = coerce(given, param, call.settings) ?? unexpectedInput(call, 0, describeParam('numeric'));
  if (scale) return { ...toScale(x.type, places), args: [x, scale] };
  if (x.type.kind !== 'decimal') return { type: LONG, args: [x], nullable: true };
  return { ...toScale(x.type, 0), ...(x.type.scale === 0 && { type: x.type }), args: [x] };
}

function ceilAll(out: Float64Array, data: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.ceil(data[i]);
}

function floorAll(out: Float64Array, data: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.floor(data[i]);
}

function directed(rounding: 'ceil' | 'floor', description: Description): FunctionDefinition {
  return scalar({
    ...description,
    signature: 'x[, scale]',
    params: ['any', 'any'],
    optional: 1,
    returns: resolveDirected,
    display: (args, call) => (args.length === 1 ? mathDisplay(args, call) : `${call.name}(${args.join(', ')})`),
    row: (call) => {
      if (call.type.kind === 'decimal') return decimalRounder(call, rounding);
      return (value: Long) => (typeof value === 'bigint' ? value : truncateToLong(Math[rounding](value)));
    },
    batch: (call) =>
      call.type.kind === 'long'
        ? unaryKernel(LONG, rounding === 'ceil' ? ceilAll : floorAll)
        : decimalKernel(call, rounding),
  });
}

export const roundingFunctions: readonly FunctionDefinition[] = [
  nearest('half_up', {
    names: ['round'],
    summary: 'The number rounded to a constant count of places, 0 unless given. A tie goes away from zero.',
    example: { sql: 'round(1.125, 2)', result: '1.13' },
  }),
  nearest('half_even', {
    names: ['bround'],
    summary: 'As `round`, but a tie goes to the even digit.',
    example: { sql: 'bround(1.125, 2)', result: '1.12' },
  }),
  directed('ceil', {
    names: ['ceil', 'ceiling'],
    summary: 'The number rounded up: to an integer, or to a DECIMAL with a constant count of places.',
    example: { sql: 'ceil(1.121, 2)', result: '1.13' },
  }),
  directed('floor', {
    names: ['floor'],
    summary: 'The number rounded down: to an integer, or to a DECIMAL with a constant count of places.',
    example: { sql: 'floor(-1.2)', result: '-2' },
  }),
];
