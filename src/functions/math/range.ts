/** Functions that place a value among others. */
import { comparatorFor, compareNumbers } from '../../types/compare.js';
import { briefList, briefType } from '../../types/brief.js';
import { DOUBLE, isFloating, isIntegral, LONG } from '../../types/data-type.js';
import { plus } from '../../types/datetime/micros.js';
import { truncateToLong } from '../../types/integral.js';
import { MAX_LONG, type Long, type Value } from '../../types/value.js';
import { nullsOf } from '../../vectors/read.js';
import { typeMismatch } from '../checks.js';
import { unify } from '../coercion.js';
import { scalar, type FunctionDefinition, type Param, type ScalarFunction } from '../definition.js';
import { foldKernel } from '../operator/kernels.js';
import { checkOrderable } from '../predicate/comparison.js';
import { mergeNullability } from '../wider.js';

function extreme(
  direction: 1 | -1,
  description: Pick<ScalarFunction, 'names' | 'summary' | 'example'>,
): FunctionDefinition {
  return scalar({
    ...description,
    signature: 'a, b, ...',
    params: ['any', 'any'],
    rest: 'any',
    seesNulls: true,
    returns: ({ name, args: given, settings }) => {
      const args = unify(given, settings, `The arguments of \`${name}\``, { strings: false });
      const type = args.map((arg) => arg.type).reduce(mergeNullability);
      checkOrderable(name, type);
      return { type, args, nullable: args.every((arg) => arg.nullable) };
    },
    row: ({ type }) => {
      const compare = comparatorFor(type);
      const better = (best: Value, value: Value): Value =>
        value !== null && (best === null || compare(value, best) * direction > 0) ? value : best;
      return (...values: Value[]) => values.reduce(better);
    },
    batch: ({ type }) => {
      if (!isIntegral(type) && !isFloating(type)) return undefined;
      const kernel = foldKernel(type, (best, value) => (compareNumbers(value, best) * direction > 0 ? value : best));
      return (args, length) => (args.some(nullsOf) ? undefined : kernel(args, length));
    },
  });
}

function widthBucket(value: number, from: number, to: number, count: Long): Long | null {
  const hasBuckets = count > 0 && count !== MAX_LONG && from !== to && Number.isFinite(from) && Number.isFinite(to);
  if (!hasBuckets || Number.isNaN(value)) return null;
  if (from < to ? value < from : value > from) return 0;
  if (from < to ? value >= to : value <= to) return plus(count, 1);
  const bucket = truncateToLong((Number(count) * Math.abs(value - from)) / Math.abs(to - from));
  return bucket === MAX_LONG ? bucket : plus(bucket, 1);
}

const MEASURE: Param = [DOUBLE, 'year_month', 'day_time'];

export const rangeFunctions: readonly FunctionDefinition[] = [
  extreme(1, {
    names: ['greatest'],
    summary: 'The largest argument. NULLs are skipped.',
    example: { sql: 'greatest(3, NULL, 7.5)', result: '7.5' },
  }),
  extreme(-1, {
    names: ['least'],
    summary: 'The smallest argument. NULLs are skipped.',
    example: { sql: "least('pear', NULL, 'fig')", result: 'fig' },
  }),
  scalar({
    names: ['width_bucket'],
    signature: 'x, min, max, count',
    summary:
      'Which of count equal buckets from min to max holds x, from 1. Before them is 0, and after them count + 1.',
    example: { sql: 'width_bucket(42, 0, 100, 10)', result: '5' },
    params: [MEASURE, MEASURE, MEASURE, LONG],
    mayGiveNull: true,
    returns: ({ args }) => {
      const types = args.slice(0, 3).map((arg) => arg.type);
      if (types.every((type) => type.kind === types[0].kind)) return { type: LONG };
      const listed = briefList(types.map(briefType));
      return typeMismatch('DATA_DIFF_TYPES', `The value and bounds of \`width_bucket\` differ in kind: ${listed}.`);
    },
    row: () => (x: Long, from: Long, to: Long, count: Long) => widthBucket(Number(x), Number(from), Number(to), count),
  }),
];
