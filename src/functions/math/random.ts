/** Random numbers. */
import { DOUBLE, isIntegral, isNumeric, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Long } from '../../types/value.js';
import { numericRank } from '../cast/rules.js';
import { constantArgument, unexpectedInput } from '../checks.js';
import { castTo } from '../coercion.js';
import { macro, scalar, type Call, type FunctionDefinition, type ScalarFunction } from '../definition.js';
import type { Expr } from '../expr.js';
import { XorShiftRandom } from './xorshift.js';

/** The seed that a call gives as its only argument. NULL counts as 0. */
export function givenSeed(call: Call): Long {
  const [seed] = call.args;
  const value = call.constant(seed);
  if (value === undefined) fail('SEED_EXPRESSION_IS_UNFOLDABLE', `The seed for \`${call.name}\` must be a constant.`);
  if (!['int', 'long', 'void'].includes(seed.type.kind)) unexpectedInput(call, 0, 'INT or BIGINT');
  return (value as Long | null) ?? 0;
}

function random(
  description: Pick<ScalarFunction, 'names' | 'summary' | 'example'>,
  draw: (source: XorShiftRandom) => number,
): FunctionDefinition {
  return scalar({
    ...description,
    signature: '[seed]',
    params: ['any'],
    optional: 1,
    volatile: true,
    seesNulls: true,
    returns: (call) => {
      const seed = call.args.length > 0 ? givenSeed(call) : call.seed();
      return { type: DOUBLE, nullable: false, options: { seed } };
    },
    display: (args) => `${description.names[0]}(${args.join(', ')})`,
    row: ({ options }) => {
      const source = new XorShiftRandom(options?.seed as Long);
      return () => draw(source);
    },
  });
}

function uniformType(a: DataType, b: DataType): DataType {
  if (a.kind === 'void' || b.kind === 'void') return DOUBLE;
  if (isIntegral(a) && isIntegral(b)) return numericRank(a) > numericRank(b) ? a : b;
  if (a.kind === 'decimal' && b.kind === 'decimal')
    return a.scale >= b.scale && a.precision - a.scale >= b.precision - b.scale ? a : b;
  const ofKind = (kind: string): DataType | undefined => [b, a].find((type) => type.kind === kind);
  return ofKind('double') ?? ofKind('float') ?? ofKind('decimal') ?? DOUBLE;
}

function expandUniform(call: Call): Expr {
  const { args, settings } = call;
  args.forEach(({ type }, i) => {
    if (!isNumeric(type) && type.kind !== 'void') unexpectedInput(call, i, 'a number');
    constantArgument(call, i);
  });
  const [min, max] = args.map((arg) => castTo(arg, DOUBLE, settings));
  const offset = call.call('*', call.call('-', max, min), call.call('rand', ...args.slice(2)));
  return castTo(call.call('+', min, offset), uniformType(args[0].type, args[1].type), settings);
}

export const randomFunctions: readonly FunctionDefinition[] = [
  random(
    {
      names: ['rand', 'random'],
      summary: 'A random DOUBLE from 0 up to 1. A seed gives the numbers that Spark gives on one partition.',
      example: { sql: 'rand(7)', result: '0.28188121484885875' },
    },
    (source) => source.nextDouble(),
  ),
  random(
    {
      names: ['randn'],
      summary: 'A random DOUBLE from the standard normal distribution.',
      example: { sql: 'randn(7)', result: '-1.773755556110447' },
    },
    (source) => source.nextGaussian(),
  ),
  macro({
    names: ['uniform'],
    signature: 'min, max[, seed]',
    summary: 'A random number between two constants. It is an integer if both are.',
    example: { sql: 'uniform(0, 100, 7)', result: '28' },
    params: ['any', 'any', 'any'],
    optional: 1,
    expand: expandUniform,
  }),
];
