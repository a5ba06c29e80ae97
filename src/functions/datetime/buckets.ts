/** Rounding times down: to a unit of the calendar, or to a bucket. */
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ, type DataType } from '../../types/data-type.js';
import { civil, daysFromCivil, weekday } from '../../types/datetime/calendar.js';
import { DAY, HOUR, MILLISECOND, MINUTE, SECOND, checkedDate, checkedTimestamp } from '../../types/datetime/micros.js';
import { floorDiv, floorMod, minus, plus, times } from '../../types/datetime/micros.js';
import { dateOf, midnight, shiftByDayTime, shiftDays } from '../../types/datetime/shift.js';
import { fromLocal, offsetAt } from '../../types/datetime/zone.js';
import type { Long } from '../../types/value.js';
import { constantArgument, rememberLast, typeMismatch } from '../checks.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import { literal } from '../expr.js';
import { numberScalar } from './kernels.js';
import { truncateAll } from './offset-kernels.js';
import { ANY_TIMESTAMP, bySpelling, exactArgument, zoneFor } from './support.js';

function startOfMonths(days: number, months: number): number {
  const { year, month } = civil(days);
  return daysFromCivil(year, month - ((month - 1) % months), 1);
}

const DATE_UNITS: Readonly<Record<string, (days: number) => number>> = {
  'year yyyy yy': (days) => startOfMonths(days, 12),
  quarter: (days) => startOfMonths(days, 3),
  'month mm mon': (days) => startOfMonths(days, 1),
  week: (days) => days - weekday(days),
};

const TIME_UNITS = {
  'day dd': DAY,
  hour: HOUR,
  minute: MINUTE,
  second: SECOND,
  millisecond: MILLISECOND,
  microsecond: 1,
};

function truncator(unit: string, zone: string): (micros: Long) => Long | null {
  const startOf = bySpelling(DATE_UNITS, unit);
  if (startOf) return (micros) => midnight(startOf(dateOf(micros, zone)), zone);
  const size = bySpelling(TIME_UNITS, unit);
  if (size === undefined) return () => null;
  return (micros) => {
    const offset = offsetAt(micros, zone);
    return fromLocal(times(floorDiv(plus(micros, offset * SECOND), size), size), zone, offset);
  };
}

function resolveBucket(call: Call): Resolution {
  const [size, time] = [exactArgument(call, 0, ['day_time', 'year_month']), exactArgument(call, 1, ANY_TIMESTAMP)];
  const type =
    call.args[1].type.kind === 'void' && call.args[2]?.type.kind === 'timestamp_ntz' ? TIMESTAMP_NTZ : time.type;
  const origin = call.args[2] ? exactArgument(call, 2, type) : literal(midnight(0, zoneFor(type, call.settings)), type);
  const amount = constantArgument(call, 0) as Long | null;
  if (call.args[2]) constantArgument(call, 2);
  if (amount !== null && amount <= 0) typeMismatch('VALUE_OUT_OF_RANGE', 'The size of a bucket must be positive.');
  return { type, args: [size, time, origin] };
}

/** The last of the starts that is not after the time. Clock changes and short months put the guess off by a step. */
function lastStart(time: Long, guess: number, startOf: (index: number) => Long): Long {
  let index = guess;
  while (startOf(index) > time) index--;
  while (startOf(index + 1) <= time) index++;
  return checkedTimestamp(startOf(index));
}

function bucketStart(sizeType: DataType, zone: string): (size: Long, time: Long, origin: Long) => Long {
  if (sizeType.kind === 'year_month') {
    return (size, time, origin) => {
      const [from, to] = [origin, time].map((micros) => civil(dateOf(micros, zone)));
      const guess = Math.floor(((to.year - from.year) * 12 + to.month - from.month) / Number(size));
      return lastStart(time, guess, (index) => shiftDays(origin, index * Number(size), 0, zone));
    };
  }
  return (size, time, origin) => {
    if (size < DAY) return stepStart(time, size, origin);
    const guess = Number(floorDiv(minus(time, origin), size));
    return lastStart(time, guess, (index) => shiftByDayTime(origin, times(size, index), zone));
  };
}

export function stepStart(time: Long, size: Long, origin: Long): Long {
  return checkedTimestamp(minus(time, floorMod(minus(time, origin), size)));
}

export const bucketFunctions: readonly FunctionDefinition[] = [
  numberScalar({
    names: ['date_trunc'],
    signature: 'unit, timestamp',
    summary:
      "The start of the timestamp's year, quarter, month, week, day, hour, minute, second, millisecond or " +
      'microsecond. Any other unit gives NULL.',
    example: { sql: "date_trunc('hour', '2024-05-17 13:05:42')", result: '2024-05-17 13:00:00' },
    params: [STRING, TIMESTAMP],
    returns: () => ({ type: TIMESTAMP, nullable: true }),
    mayGiveNull: true,
    row(_call, { settings }) {
      const truncate = rememberLast((unit: string) => truncator(unit, settings.timeZone));
      return (unit: string, micros: Long) => truncate(unit)(micros);
    },
    batch({ args: [unit] }, { settings }) {
      const size = unit.kind === 'literal' && bySpelling(TIME_UNITS, String(unit.value));
      return size ? ([, timestamps]) => truncateAll(timestamps, settings.timeZone, size) : undefined;
    },
  }),
  numberScalar({
    names: ['trunc'],
    signature: 'date, unit',
    summary: "The first day of the date's year, quarter, month or week. Any other unit gives NULL.",
    example: { sql: "trunc('2024-05-17', 'quarter')", result: '2024-04-01' },
    params: [DATE, STRING],
    returns: () => ({ type: DATE, nullable: true }),
    mayGiveNull: true,
    row() {
      const find = rememberLast((unit: string) => bySpelling(DATE_UNITS, unit));
      return (days: number, unit: string) => {
        const startOf = find(unit);
        return startOf ? checkedDate(startOf(days)) : null;
      };
    },
  }),
  scalar({
    names: ['time_bucket'],
    signature: 'size, timestamp[, origin]',
    summary: 'The start of the bucket that holds the timestamp. Buckets count from the origin, by default 1970-01-01.',
    example: {
      sql: "time_bucket(INTERVAL 10 MINUTES, TIMESTAMP '2024-05-17 13:17:42')",
      result: '2024-05-17 13:10:00',
    },
    params: ['any', 'any', 'any'],
    optional: 1,
    returns: resolveBucket,
    row: ({ args, type }, { settings }) => bucketStart(args[0].type, zoneFor(type, settings)),
  }),
];
