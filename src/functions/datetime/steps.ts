/** Steps along the calendar, and the distances between two points on it. */
import {
  BOOLEAN,
  BYTE,
  DATE,
  DOUBLE,
  INT,
  LONG,
  SHORT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import { DAY_NAMES, addMonths, civil, daysOf, monthLength, timeOfDay, weekday } from '../../types/datetime/calendar.js';
import { DAY, HOUR, MILLISECOND, MINUTE, SECOND, checkedDate, checkedTimestamp } from '../../types/datetime/micros.js';
import { fits32, fits64, timestampOverflow, minus, plus, times, truncDiv } from '../../types/datetime/micros.js';
import { dateOf, midnight, shiftTimestamp } from '../../types/datetime/shift.js';
import { toLocal } from '../../types/datetime/zone.js';
import { fail } from '../../types/errors.js';
import type { Long } from '../../types/value.js';
import { quoteValue } from '../../types/quote.js';
import { caster } from '../cast/index.js';
import { rememberLast } from '../checks.js';
import { scalar, type Call, type FunctionDefinition } from '../definition.js';
import { literal, type Expr } from '../expr.js';
import { numberScalar } from './kernels.js';
import { ANSI_HINT, bySpelling, coerceArgument, exactArgument, intervalOverflow, zoneFor } from './support.js';

/** A string counts as a number of days in ANSI mode, and otherwise only if it is a constant. */
function dayCount(call: Call): Expr {
  const days = call.args[1];
  if (days.type.kind === 'string' && call.settings.ansi) return coerceArgument(call, 1, INT);
  const text = days.type.kind === 'string' ? call.constant(days) : undefined;
  if (text === undefined) return exactArgument(call, 1, [INT, SHORT, BYTE]);
  const count = text === null ? null : caster(STRING, INT, 'try', call.settings)(text);
  if (count !== null || text === null) return literal(count, INT);
  return fail('SECOND_FUNCTION_ARGUMENT_NOT_INTEGER', `The second argument of \`${call.name}\` must be an integer.`);
}

function dayStep(names: readonly string[], sign: number, result: string): FunctionDefinition {
  return numberScalar({
    names,
    signature: 'date, days',
    summary: `The date that is so many days ${sign > 0 ? 'later' : 'earlier'}.`,
    example: { sql: `${names[0]}(DATE '2024-03-01', 2)`, result },
    params: [DATE, 'any'],
    returns: (call) => ({ type: DATE, args: [call.args[0], dayCount(call)] }),
    display: (args) => `${names[0]}(${args.join(', ')})`,
    row: () => (date: number, days: number) => checkedDate(date + sign * days),
  });
}

function monthsBetween(end: Long, start: Long, zone: string): number {
  const [a, b] = [end, start].map((micros) => {
    const days = dateOf(micros, zone);
    const { year, month, day } = civil(days);
    const seconds = day * 86_400 + Number(truncDiv(minus(micros, midnight(days, zone)), SECOND));
    return { months: year * 12 + month, day, seconds, isLast: day === monthLength(year, month) };
  });
  const whole = a.months - b.months;
  return a.day === b.day || (a.isLast && b.isLast) ? whole : whole + (a.seconds - b.seconds) / (31 * 86_400);
}

function weekdayNamed(name: string): number {
  const wanted = name.toLowerCase();
  const isLong = wanted.length > 3;
  const matches = (day: string): boolean => (isLong ? day : day.slice(0, wanted.length)).toLowerCase() === wanted;
  return wanted.length < 2 ? -1 : DAY_NAMES.findIndex(matches);
}

interface Unit {
  readonly counts: 'micros' | 'days' | 'months';
  readonly size: number;
}

const UNITS: Readonly<Record<string, Unit>> = {
  year: { counts: 'months', size: 12 },
  quarter: { counts: 'months', size: 3 },
  month: { counts: 'months', size: 1 },
  week: { counts: 'days', size: 7 },
  day: { counts: 'days', size: 1 },
  hour: { counts: 'micros', size: HOUR },
  minute: { counts: 'micros', size: MINUTE },
  second: { counts: 'micros', size: SECOND },
  millisecond: { counts: 'micros', size: MILLISECOND },
  microsecond: { counts: 'micros', size: 1 },
};

function unitOf(call: Call): Unit {
  const word = String(call.constant(call.args[0]) ?? '');
  const unit = bySpelling(UNITS, call.name === 'timestampadd' && /^dayofyear$/i.test(word) ? 'day' : word);
  if (unit) return unit;
  return fail('INVALID_PARAMETER_VALUE.DATETIME_UNIT', `The first argument of \`${call.name}\` is not a unit.`, {
    hint: `Use one of these, without quotes: ${Object.keys(UNITS).join(', ').toUpperCase()}.`,
  });
}

function addUnits({ counts, size }: Unit, quantity: Long, start: Long, zone: string): Long {
  const amount = times(quantity, size);
  if (counts === 'micros') return checkedTimestamp(plus(start, amount));
  const steps = fits32(amount) ? amount : timestampOverflow();
  return counts === 'days' ? shiftTimestamp(start, 0, steps, 0, zone) : shiftTimestamp(start, steps, 0, 0, zone);
}

/** The steps, less the last if the remainder points the other way. */
function wholeSteps(steps: number, remainder: number): number {
  return steps * remainder < 0 ? steps - Math.sign(steps) : steps;
}

/** Whole units between two local times. */
function countUnits({ counts, size }: Unit, start: Long, end: Long): Long {
  if (counts !== 'months') return truncDiv(minus(end, start), counts === 'days' ? size * DAY : size);
  // Months are counted between dates, and a last day that is not complete is left out first.
  const days = wholeSteps(daysOf(end) - daysOf(start), timeOfDay(end) - timeOfDay(start));
  const [from, to] = [civil(daysOf(start)), civil(daysOf(start) + days)];
  return truncDiv(wholeSteps((to.year - from.year) * 12 + to.month - from.month, to.day - from.day), size);
}

export const stepFunctions: readonly FunctionDefinition[] = [
  dayStep(['date_add', 'dateadd'], 1, '2024-03-03'),
  dayStep(['date_sub'], -1, '2024-02-28'),
  numberScalar({
    names: ['datediff', 'date_diff'],
    signature: 'end, start',
    summary: 'The days from the start to the end.',
    example: { sql: "datediff('2024-03-01', '2024-02-01')", result: '29' },
    params: [DATE, DATE],
    returns: INT,
    row: () => (end: number, start: number) => (end - start) | 0,
  }),
  numberScalar({
    names: ['add_months'],
    signature: 'date, months',
    summary: "The date that is so many months later, or that month's last day if it is too short.",
    example: { sql: "add_months('2024-01-31', 1)", result: '2024-02-29' },
    params: [DATE, INT],
    returns: DATE,
    row: () => (date: number, months: number) => checkedDate(addMonths(date, months)),
  }),
  numberScalar({
    names: ['last_day'],
    signature: 'date',
    summary: "The last day of the date's month.",
    example: { sql: "last_day('2023-02-10')", result: '2023-02-28' },
    params: [DATE],
    returns: DATE,
    row: () => (date: number) => {
      const { year, month, day } = civil(date);
      return checkedDate(date + monthLength(year, month) - day);
    },
  }),
  numberScalar({
    names: ['next_day'],
    signature: 'date, day_name',
    summary: "The first later date that falls on the named day, such as 'Mo', 'Mon' or 'Monday'.",
    example: { sql: "next_day('2024-05-17', 'Mon')", result: '2024-05-20' },
    params: [DATE, STRING],
    returns: () => ({ type: DATE, nullable: true }),
    mayGiveNull: true,
    row(_call, { settings }) {
      const named = rememberLast(weekdayNamed);
      return (date: number, name: string) => {
        const day = named(name);
        if (day >= 0) return checkedDate(date + 1 + ((day - weekday(date) + 6) % 7));
        if (!settings.ansi) return null;
        return fail('ILLEGAL_DAY_OF_WEEK', `${quoteValue(name)} is not a day of the week.`, { hint: ANSI_HINT });
      };
    },
  }),
  scalar({
    names: ['months_between'],
    signature: 'end, start[, round]',
    summary:
      'The months from the start to the end: whole if both have the same day of the month or its last, and else ' +
      'with a fraction of 31 days, rounded to 8 decimals unless `round` is false.',
    example: { sql: "months_between('2024-05-17', '2024-02-01')", result: '3.51612903' },
    params: [TIMESTAMP, TIMESTAMP, BOOLEAN],
    optional: 1,
    returns: ({ args }) => ({ type: DOUBLE, args: [args[0], args[1], args[2] ?? literal(true, BOOLEAN)] }),
    row:
      (_call, { settings }) =>
      (end: Long, start: Long, round: boolean) => {
        const months = monthsBetween(end, start, settings.timeZone);
        return round ? Math.round(months * 1e8) / 1e8 + 0 : months;
      },
  }),
  scalar({
    names: ['timestampadd'],
    signature: 'unit, quantity, timestamp',
    summary: 'Adds so many units, from MICROSECOND to YEAR. `dateadd` and `date_add` have this form too.',
    example: { sql: "timestampadd(WEEK, 2, TIMESTAMP '2024-05-17 13:05:00')", result: '2024-05-31 13:05:00' },
    params: [STRING, LONG, [TIMESTAMP, TIMESTAMP_NTZ]],
    returns: (call) => ({ type: call.args[2].type, options: { unit: unitOf(call) } }),
    row({ type, options }, { settings }) {
      const zone = zoneFor(type, settings);
      return (_unit, quantity: Long, start: Long) => addUnits(options?.unit as Unit, quantity, start, zone);
    },
  }),
  scalar({
    names: ['timestampdiff'],
    signature: 'unit, start, end',
    summary: 'The whole units from the start to the end. `datediff`, `date_diff` and `timediff` have this form too.',
    example: { sql: "timestampdiff(HOUR, '2024-05-17 13:05:00', '2024-05-18 13:00:00')", result: '23' },
    params: [STRING, TIMESTAMP, TIMESTAMP],
    returns: (call) => ({ type: LONG, options: { unit: unitOf(call) } }),
    row:
      ({ options }, { settings: { timeZone } }) =>
      (_unit, start: Long, end: Long) => {
        const count = countUnits(options?.unit as Unit, toLocal(start, timeZone), toLocal(end, timeZone));
        return fits64(count) ? count : intervalOverflow();
      },
  }),
];
