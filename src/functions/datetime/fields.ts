/** The fields of dates, timestamps and intervals. */
import { BYTE, DATE, DOUBLE, INT, STRING } from '../../types/data-type.js';
import { briefType } from '../../types/brief.js';
import { decimalType, type DataType } from '../../types/data-type.js';
import {
  DAY_NAMES,
  MONTH_NAMES,
  civil,
  dayOfYear,
  quarterOf,
  timeOfDay,
  weekday,
} from '../../types/datetime/calendar.js';
import { INTERVAL_UNITS, UNIT_SIZE, isAnsiInterval } from '../../types/datetime/interval.js';
import { DAY, HOUR, MINUTE, SECOND, truncDiv, truncMod } from '../../types/datetime/micros.js';
import { toLocal } from '../../types/datetime/zone.js';
import { fail } from '../../types/errors.js';
import type { CalendarInterval, Long, Value } from '../../types/value.js';
import { quoteValue } from '../../types/quote.js';
import { isInterval } from '../cast/rules.js';
import { scalar, type Call, type FunctionDefinition, type Resolution } from '../definition.js';
import { numberScalar } from './kernels.js';
import { ANY_TIMESTAMP, bySpelling, coerceArgument, zoneFor } from './support.js';

/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (days: number): number => days - weekday(days) + 3;

const DATE_FIELDS = {
  year: (days: number) => civil(days).year,
  quarter: (days: number) => quarterOf(civil(days).month),
  month: (days: number) => civil(days).month,
  day: (days: number) => civil(days).day,
  dayofyear: dayOfYear,
  dayofweek: (days: number) => ((weekday(days) + 1) % 7) + 1,
  weekday,
  isoweekday: (days: number) => weekday(days) + 1,
  weekofyear: (days: number) => Math.ceil(dayOfYear(thursdayOf(days)) / 7),
  yearofweek: (days: number) => civil(thursdayOf(days)).year,
};

const TIME_FIELDS = {
  hour: (time: number) => Math.floor(time / HOUR),
  minute: (time: number) => Math.floor(time / MINUTE) % 60,
  second: (time: number) => Math.floor(time / SECOND) % 60,
};

type DateField = keyof typeof DATE_FIELDS;
type TimeField = keyof typeof TIME_FIELDS;
type FieldName = DateField | TimeField;

const SPELLINGS: Readonly<Record<string, FieldName>> = {
  'year y years yr yrs': 'year',
  yearofweek: 'yearofweek',
  'quarter qtr': 'quarter',
  'month mon mons months': 'month',
  'week w weeks': 'weekofyear',
  'day d days': 'day',
  'dayofweek dow': 'dayofweek',
  'dayofweek_iso dow_iso': 'isoweekday',
  doy: 'dayofyear',
  'hour h hours hr hrs': 'hour',
  'minute m min mins minutes': 'minute',
  'second s sec seconds secs': 'second',
};

const SECONDS = decimalType(8, 6);

function dateField(names: readonly [DateField, ...string[]], summary: string, result: string): FunctionDefinition {
  return numberScalar({
    names,
    signature: 'date',
    summary,
    example: { sql: `${names[0]}(DATE '2024-05-17')`, result },
    params: [DATE],
    returns: INT,
    row: () => DATE_FIELDS[names[0]],
  });
}

function timeField(name: TimeField, summary: string, result: string): FunctionDefinition {
  return numberScalar({
    names: [name],
    signature: 'timestamp',
    summary,
    example: { sql: `${name}(TIMESTAMP '2024-05-17 13:05:42')`, result },
    params: [ANY_TIMESTAMP],
    returns: INT,
    row: (call, { settings }) => clockReader(TIME_FIELDS[name], zoneFor(call.args[0].type, settings)),
  });
}

function clockReader<Result>(read: (time: number) => Result, zone: string): (micros: Long) => Result {
  return (micros) => read(timeOfDay(toLocal(micros, zone)));
}

function nameField(name: string, what: string, result: string, read: (days: number) => string): FunctionDefinition {
  return scalar({
    names: [name],
    signature: 'date',
    summary: `The first three letters of the English name of the ${what}.`,
    example: { sql: `${name}(DATE '2024-08-17')`, result },
    params: [DATE],
    returns: STRING,
    row: () => (days: number) => read(days).slice(0, 3),
  });
}

function isTimeField(field: FieldName): field is TimeField {
  return field in TIME_FIELDS;
}

function resolveExtract(call: Call): Resolution {
  const [name, source] = call.args;
  const word = name.type.kind === 'string' || name.type.kind === 'void' ? call.constant(name) : undefined;
  if (word === undefined) fail('NON_FOLDABLE_ARGUMENT', `The field of \`${call.name}\` must be a constant string.`);
  if (word === null) return { type: DOUBLE, nullable: true };
  const field = bySpelling(SPELLINGS, word as string);
  if (field === undefined || (isInterval(source.type) && !intervalHas(source.type, field))) {
    const fields = Object.entries(SPELLINGS).filter(
      ([, each]) => !isInterval(source.type) || intervalHas(source.type, each),
    );
    return fail('INVALID_EXTRACT_FIELD', `${briefType(source.type)} has no field ${quoteValue(word as string)}.`, {
      hint: `Use one of: ${fields.map(([spellings]) => spellings.split(' ')[0]).join(', ')}.`,
    });
  }
  const options = { field };
  if (isInterval(source.type)) {
    return { type: field === 'second' ? SECONDS : field === 'year' || field === 'day' ? INT : BYTE, options };
  }
  const args = [name, coerceArgument(call, 1, isTimeField(field) ? ANY_TIMESTAMP : DATE)];
  return { type: field === 'second' ? SECONDS : INT, args, options };
}

function intervalHas(type: DataType, field: FieldName): boolean {
  const place = INTERVAL_UNITS.findIndex((unit) => unit === field);
  if (!isAnsiInterval(type)) return place >= 0;
  return place >= INTERVAL_UNITS.indexOf(type.start) && place <= INTERVAL_UNITS.indexOf(type.end);
}

function intervalField(amount: Long, field: FieldName): Value {
  if (field === 'year' || field === 'day') return truncDiv(amount, UNIT_SIZE[field]);
  if (field === 'month') return truncMod(amount, 12);
  if (field === 'second') return BigInt(truncMod(amount, MINUTE));
  return field === 'hour' ? truncDiv(truncMod(amount, DAY), HOUR) : truncDiv(truncMod(amount, HOUR), MINUTE);
}

function fieldReader(field: FieldName, type: DataType, zone: string): (value: never) => Value {
  if (isAnsiInterval(type)) return (amount: Long) => intervalField(amount, field);
  if (type.kind === 'calendar_interval') {
    return ({ months, days, micros }: CalendarInterval) => {
      const value = intervalField(field === 'year' || field === 'month' ? months : micros, field);
      return field === 'day' ? (days + (value as number)) | 0 : value;
    };
  }
  if (field === 'second') return clockReader((time) => BigInt(time % MINUTE), zone);
  return isTimeField(field) ? clockReader(TIME_FIELDS[field], zone) : DATE_FIELDS[field];
}

export const fieldFunctions: readonly FunctionDefinition[] = [
  dateField(['year'], 'The year of a date.', '2024'),
  dateField(['quarter'], 'The quarter of the year, from 1 to 4.', '2'),
  dateField(['month'], 'The month, from 1 to 12.', '5'),
  dateField(['day', 'dayofmonth'], 'The day of the month.', '17'),
  dateField(['dayofyear'], 'The day of the year, from 1 to 366.', '138'),
  dateField(['dayofweek'], 'The day of the week: 1 for Sunday, up to 7 for Saturday.', '6'),
  dateField(['weekday'], 'The day of the week: 0 for Monday, up to 6 for Sunday.', '4'),
  dateField(['weekofyear'], "The ISO week: it starts on a Monday, and week 1 has the year's first Thursday.", '20'),
  timeField('hour', 'The hour, from 0 to 23.', '13'),
  timeField('minute', 'The minute of the hour.', '5'),
  timeField('second', 'The whole seconds of the minute.', '42'),
  nameField('monthname', 'month', 'Aug', (days) => MONTH_NAMES[civil(days).month - 1]),
  nameField('dayname', 'day of the week', 'Sat', (days) => DAY_NAMES[weekday(days)]),
  numberScalar({
    names: ['extract', 'date_part', 'datepart'],
    signature: 'field, source',
    summary:
      'A field of a date, timestamp or interval: year, yearofweek, quarter, month, week, day, dow, dow_iso, doy, ' +
      'hour, minute, or second with its fraction. Also written `extract(field FROM source)`.',
    example: { sql: "extract(DOY FROM DATE '2024-03-01')", result: '61' },
    params: ['any', 'any'],
    returns: resolveExtract,
    display: ([field, source], { name }) => `${name}(${field}${name === 'date_part' ? ',' : ' FROM'} ${source})`,
    row({ args: [, { type }], options }, { settings }) {
      if (options?.field === undefined) return () => null;
      const read = fieldReader(options.field as FieldName, type, zoneFor(type, settings));
      return (_field, value) => read(value);
    },
  }),
];
