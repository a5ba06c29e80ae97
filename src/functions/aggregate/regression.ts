/** Statistics of pairs, over the rows that have both values. The order of operations fixes the last digits. */
import { DOUBLE } from '../../types/data-type.js';
import { aggregate, type FunctionDefinition, type Reducer } from '../definition.js';

/**
 * `ab`, `aa` and `bb` are sums of products of deviations. `m2` is `aa` again, rounded as the variance rounds it:
 * Spark uses one for correlations and the other for regression lines.
 */
type Sums = [n: number, meanA: number, meanB: number, ab: number, aa: number, bb: number, m2: number];

function add(sums: Sums, a: number, b: number): Sums {
  const n = ++sums[0];
  const deltaA = a - sums[1];
  const deltaB = b - sums[2];
  sums[1] += deltaA / n;
  sums[2] += deltaB / n;
  sums[3] += deltaA * (b - sums[2]);
  sums[4] += deltaA * (a - sums[1]);
  sums[5] += deltaB * (b - sums[2]);
  sums[6] += deltaA * (deltaA - deltaA / n);
  return sums;
}

function merge(left: Sums, right: Sums): Sums {
  if (left[0] === 0 || right[0] === 0) return left[0] === 0 ? [...right] : left;
  const n = left[0] + right[0];
  const deltaA = right[1] - left[1];
  const deltaB = right[2] - left[2];
  const joined = (i: number, first: number, second: number): number =>
    left[i] + right[i] + first * (second / n) * left[0] * right[0];
  return [
    n,
    left[1] + (deltaA / n) * right[0],
    left[2] + (deltaB / n) * right[0],
    joined(3, deltaA, deltaB),
    joined(4, deltaA, deltaA),
    joined(5, deltaB, deltaB),
    joined(6, deltaA, deltaA),
  ];
}

interface Statistic {
  readonly name: string;
  readonly summary: string;
  /** Of the example. */
  readonly result: string;
  /** `a` is the second argument, and `b` the first. */
  readonly swapped?: boolean;
  compute(sums: Sums): number | null;
}

function define({ name, summary, result, swapped, compute }: Statistic): FunctionDefinition {
  return aggregate({
    names: [name],
    signature: 'y, x',
    summary,
    example: { sql: `${name}(y, x)`, from: 'VALUES (3, 1), (5, NULL), (11, 5) t(y, x)', result },
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    reducer: (): Reducer<Sums> => ({
      start: () => [0, 0, 0, 0, 0, 0, 0],
      add: swapped ? (sums, y: number, x: number) => add(sums, x, y) : add,
      merge,
      finish: (sums) => (sums[0] === 0 ? null : compute(sums)),
    }),
  });
}

function correlation([n, , , ab, aa, bb]: Sums): number | null {
  const spread = Math.sqrt(aa * bb);
  return n === 1 || spread === 0 ? null : ab / spread;
}

function determination([, , , ab, aa, bb]: Sums): number | null {
  if (bb === 0) return null;
  const r = ab / Math.sqrt(aa * bb);
  return aa === 0 ? 1 : r * r;
}

const STATISTICS: readonly Statistic[] = [
  { name: 'corr', summary: "Pearson's correlation coefficient.", result: '1.0', compute: correlation },
  { name: 'covar_pop', summary: 'The population covariance.', result: '8.0', compute: ([n, , , ab]) => ab / n },
  {
    name: 'covar_samp',
    summary: 'The sample covariance; NULL for fewer than two pairs.',
    result: '16.0',
    compute: ([n, , , ab]) => (n === 1 ? null : ab / (n - 1)),
  },
  {
    name: 'regr_r2',
    summary: 'The share of the variance of y that the least-squares line explains.',
    result: '1.0',
    compute: determination,
  },
  {
    name: 'regr_slope',
    summary: 'The slope of the least-squares line of y over x.',
    result: '2.0',
    swapped: true,
    compute: ([, , , ab, , , m2]) => (m2 === 0 ? null : ab / m2),
  },
  {
    name: 'regr_intercept',
    summary: 'The value at x = 0 of the least-squares line of y over x.',
    result: '1.0',
    swapped: true,
    compute: ([, meanX, meanY, ab, , , m2]) => (m2 === 0 ? null : meanY - (ab / m2) * meanX),
  },
  {
    name: 'regr_sxx',
    summary: 'The sum of the squared deviations of x, over the rows that have both y and x.',
    result: '8.0',
    swapped: true,
    compute: (sums) => sums[6],
  },
  {
    name: 'regr_syy',
    summary: 'The sum of the squared deviations of y, over the rows that have both y and x.',
    result: '32.0',
    compute: (sums) => sums[6],
  },
  {
    name: 'regr_sxy',
    summary: 'The sum of the products of the deviations of y and x.',
    result: '16.0',
    compute: (sums) => sums[3],
  },
];

export const regressionFunctions: readonly FunctionDefinition[] = STATISTICS.map(define);
