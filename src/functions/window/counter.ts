/** `counter_diff`: the steps of a cumulative counter. */
import { compareNumbers } from '../../types/compare.js';
import { isNumeric, type DataType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { toLong, type Long, type Value } from '../../types/value.js';
import { unexpectedInput } from '../checks.js';
import { windowFunction } from '../definition.js';

type Count = number | bigint;

interface Reading {
  readonly count: Count;
  /** When the counter was last set to zero, if that is known. */
  readonly start: Long | null;
}

/** The later count is not less, and neither is negative, so the difference fits their type. */
function difference(later: Count, earlier: Count, { kind }: DataType): Value {
  if (typeof later === 'number' && typeof earlier === 'number')
    return kind === 'float' ? Math.fround(later - earlier) : later - earlier;
  const exact = BigInt(later) - BigInt(earlier);
  return kind === 'decimal' ? exact : toLong(exact);
}

/** NULL where the counter was reset. */
function increase(earlier: Reading, later: Reading, type: DataType): Value {
  const order = earlier.start === null || later.start === null ? 0 : compareNumbers(later.start, earlier.start);
  if (order < 0) fail('COUNTER_DIFF_START_TIME_DECREASED', 'The start time of `counter_diff` must not decrease.');
  return order > 0 || compareNumbers(later.count, earlier.count) < 0
    ? null
    : difference(later.count, earlier.count, type);
}

export const counterDiff = windowFunction({
  names: ['counter_diff'],
  signature: 'value[, start_time]',
  summary:
    'How much a cumulative counter grew since its last value that is not NULL. ' +
    'NULL after a reset, which shows in a lower value or a later start time.',
  example: {
    sql: 'counter_diff(n) OVER (ORDER BY day)',
    from: 'VALUES (1, 30), (2, 45), (3, 5) t(day, n)',
    result: 'NULL\n15\nNULL',
  },
  params: ['any', 'any'],
  optional: 1,
  named: [{ name: 'value' }, { name: 'start_time' }],
  frame: 'rowsToCurrent',
  ignoresPeers: true,
  returns(call) {
    const [value, start] = call.args;
    if (!isNumeric(value.type)) unexpectedInput(call, 0, 'a number');
    if (start && start.type.kind !== 'timestamp' && start.type.kind !== 'timestamp_ntz')
      unexpectedInput(call, 1, 'TIMESTAMP or TIMESTAMP_NTZ');
    return { type: value.type };
  },
  compute:
    ({ args, type }) =>
    (partition, emit) => {
      let last: Reading | undefined;
      for (let row = 0; row < partition.size; row++) {
        const count = partition.argument(0, row) as Count | null;
        if (count === null) {
          emit(null);
          continue;
        }
        if (count < 0) fail('COUNTER_DIFF_NEGATIVE_COUNTER_VALUE', 'A counter in `counter_diff` must not be negative.');
        const reading = { count, start: args.length > 1 ? (partition.argument(1, row) as Long | null) : null };
        emit(last ? increase(last, reading, type) : null);
        last = reading;
      }
    },
});
