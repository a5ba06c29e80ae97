import { DOUBLE, INT } from '../../types/data-type.js';
import { MAX_INT, checkRange } from '../aggregate/arguments.js';
import { constantArgument, unexpectedInput } from '../checks.js';
import { windowFunction, type FunctionDefinition, type WindowFunction, type WindowPartition } from '../definition.js';
import { literal } from '../expr.js';

function ranking(rankOf: NonNullable<WindowFunction['rankOf']>): Pick<WindowFunction, 'frame' | 'rankOf' | 'compute'> {
  return {
    frame: 'rowsToCurrent',
    rankOf,
    compute: () => (partition, emit) => {
      for (let row = 0, peerGroups = -1; row < partition.size; row++) {
        const peersStart = partition.peersStart(row);
        if (peersStart === row) peerGroups++;
        emit(rankOf(row, peersStart, peerGroups));
      }
    },
  };
}

function eachRow(compute: (partition: WindowPartition, row: number) => number): ReturnType<WindowFunction['compute']> {
  return (partition, emit) => {
    for (let row = 0; row < partition.size; row++) emit(compute(partition, row));
  };
}

/** The first `size % buckets` buckets have one row more than the rest. */
function bucketOf(row: number, size: number, buckets: number): number {
  const small = Math.floor(size / buckets);
  const large = size % buckets;
  return 1 + Math.floor(row < large * (small + 1) ? row / (small + 1) : (row - large) / small);
}

/** Spark accepts arguments to a rank and ignores them. */
const ignoresArguments = {
  signature: '',
  params: [],
  rest: 'any',
  display: (_args, { name }) => `${name.toUpperCase()}()`,
} satisfies Partial<WindowFunction>;

const returnsInt = () => ({ type: INT, args: [], nullable: false });
const returnsDouble = () => ({ type: DOUBLE, args: [], nullable: false });

function example(call: string, results: string): WindowFunction['example'] {
  const from = 'VALUES (5), (5), (7), (8), (9) t(n)';
  return { sql: `${call} OVER (ORDER BY n)`, from, result: results.replaceAll(' ', '\n') };
}

export const rankingFunctions: readonly FunctionDefinition[] = [
  windowFunction({
    names: ['row_number'],
    ignoresPeers: true,
    signature: '',
    summary: 'The place of the row in its partition, from 1.',
    example: example('row_number()', '1 2 3 4 5'),
    params: [],
    returns: returnsInt,
    ...ranking((row) => row + 1),
  }),
  windowFunction({
    names: ['rank'],
    summary: 'One more than the number of rows that sort before this one. Ties leave gaps.',
    example: example('rank()', '1 1 3 4 5'),
    returns: returnsInt,
    ...ignoresArguments,
    ...ranking((_row, peersStart) => peersStart + 1),
  }),
  windowFunction({
    names: ['dense_rank'],
    summary: 'One more than the number of distinct sort keys before this one. Ties leave no gaps.',
    example: example('dense_rank()', '1 1 2 3 4'),
    returns: returnsInt,
    ...ignoresArguments,
    ...ranking((_row, _peersStart, earlierPeerGroups) => earlierPeerGroups + 1),
  }),
  windowFunction({
    names: ['percent_rank'],
    summary: 'The share of the other rows of the partition that sort before this one.',
    example: example('percent_rank()', '0.0 0.0 0.5 0.75 1.0'),
    returns: returnsDouble,
    ...ignoresArguments,
    frame: 'rowsToCurrent',
    compute: () => eachRow((partition, row) => partition.peersStart(row) / Math.max(partition.size - 1, 1)),
  }),
  windowFunction({
    names: ['cume_dist'],
    signature: '',
    summary: 'The share of the rows of the partition that sort before this one or with it.',
    example: example('cume_dist()', '0.4 0.4 0.6 0.8 1.0'),
    params: [],
    returns: returnsDouble,
    frame: 'rangeToCurrent',
    compute: () => eachRow((partition, row) => partition.peersEnd(row) / partition.size),
  }),
  windowFunction({
    names: ['ntile'],
    ignoresPeers: true,
    signature: '[buckets]',
    summary: 'The number, from 1, of the bucket that the row falls in when the partition is cut into even buckets.',
    example: example('ntile(2)', '1 1 1 2 2'),
    params: ['any'],
    optional: 1,
    returns(call) {
      const [given = literal(1, INT)] = call.args;
      if (given.type.kind !== 'int') unexpectedInput(call, 0, 'INT');
      const count = call.args.length === 0 ? 1 : Number(constantArgument(call, 0));
      const buckets = checkRange(call, 'number of buckets', count, 1, MAX_INT);
      return { type: INT, args: [given], nullable: false, options: { buckets } };
    },
    frame: 'rowsToCurrent',
    compute: ({ options }) => eachRow(({ size }, row) => bucketOf(row, size, options?.buckets as number)),
  }),
];
