/** Data types and column lists. */
import { briefText } from '../../types/brief.js';
import * as types from '../../types/data-type.js';
import type { DataType, DayTimeUnit, Field, YearMonthUnit } from '../../types/data-type.js';
import { fail, unsupported, type Span } from '../../types/errors.js';
import { typeHint } from '../dialects/index.js';
import { described, flag, list, lookup, many, oneOf, opt, parenthesized, pick, rule, seq, words } from '../notation.js';
import type { Rule } from '../notation.js';
import { integer, string } from './literals.js';
import { identifier, qualifiedName } from './names.js';

const PLAIN_TYPES = new Map<string, DataType>(
  Object.entries({
    void: types.VOID,
    boolean: types.BOOLEAN,
    tinyint: types.BYTE,
    byte: types.BYTE,
    smallint: types.SHORT,
    short: types.SHORT,
    int: types.INT,
    integer: types.INT,
    bigint: types.LONG,
    long: types.LONG,
    float: types.FLOAT,
    real: types.FLOAT,
    double: types.DOUBLE,
    string: types.STRING,
    binary: types.BINARY,
    date: types.DATE,
    timestamp: types.TIMESTAMP,
    timestamp_ltz: types.TIMESTAMP,
    timestamp_ntz: types.TIMESTAMP_NTZ,
    variant: types.VARIANT,
  }),
);

export function typeWords(): string[] {
  return [...PLAIN_TYPES.keys(), 'decimal', 'char', 'varchar'];
}

const INCOMPLETE: Record<string, string> = { array: 'ARRAY<INT>', map: 'MAP<STRING, INT>', struct: 'STRUCT<a: INT>' };

function decimal([precision = 10, scale = 0]: readonly number[], at: Span): DataType {
  if (precision > types.MAX_PRECISION) {
    fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `A DECIMAL has at most ${types.MAX_PRECISION} digits.`, { at });
  }
  if (scale > precision) fail('UNSUPPORTED_DATATYPE', 'The scale of a DECIMAL cannot exceed its precision.', { at });
  return types.decimalType(precision, scale);
}

function namedType(spelling: string, sizes: readonly number[], at: Span): DataType {
  const name = spelling.toLowerCase();
  const plain = PLAIN_TYPES.get(name);
  if (plain && sizes.length === 0) return plain;
  if (['decimal', 'dec', 'numeric'].includes(name) && sizes.length <= 2) return decimal(sizes, at);
  if (['char', 'character', 'varchar'].includes(name) && sizes.length <= 1) {
    if (sizes.length === 1) return types.STRING;
    fail('DATATYPE_MISSING_SIZE', `${name.toUpperCase()} needs a length.`, { at, hint: 'STRING has no limit.' });
  }
  if (Object.hasOwn(INCOMPLETE, name)) {
    const kind = name.toUpperCase();
    fail(`INCOMPLETE_TYPE_DEFINITION.${kind}`, `${kind} needs the types inside it, as in ${INCOMPLETE[name]}.`, { at });
  }
  if (['time', 'geometry', 'geography'].includes(name)) unsupported(`The ${name.toUpperCase()} type`, { at });
  return fail('UNSUPPORTED_DATATYPE', `There is no type ${briefText(at.text.slice(at.start, at.end))}.`, {
    at,
    hint: typeHint(name),
  });
}

const UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
type Unit = (typeof UNITS)[number];

function isYearMonth(unit: Unit): unit is YearMonthUnit {
  return unit === 'year' || unit === 'month';
}

function intervalType(start: Unit, end: Unit | undefined, at: Span): DataType {
  if (end && (UNITS.indexOf(end) <= UNITS.indexOf(start) || isYearMonth(start) !== isYearMonth(end))) {
    fail('PARSE_SYNTAX_ERROR', `There is no interval from ${start.toUpperCase()} to ${end.toUpperCase()}.`, { at });
  }
  return isYearMonth(start)
    ? { kind: 'year_month', start, end: (end ?? start) as YearMonthUnit }
    : { kind: 'day_time', start, end: (end ?? start) as DayTimeUnit };
}

/** Only the default collation, which compares code points. */
export const collation: Rule<void> = rule('collation', () =>
  pick('collate', qualifiedName).map((name, at) => {
    if (name.at(-1)?.toLowerCase() !== 'utf8_binary') unsupported('COLLATE', { at });
  }),
);

const intervalField: Rule<Unit> = rule('intervalField', () => oneOf(...UNITS));

export const dataType: Rule<DataType> = rule('dataType', () =>
  described(
    'a type',
    pick('array <', dataType, '>').map((element) => types.arrayType(element)),
    seq('map <', dataType, ',', dataType, '>').map(([key, value]) => types.mapType(key, value)),
    pick('struct <', opt(list(structField)), '>').map((fields = []) => types.structType(fields)),
    words('struct <>').map(() => types.structType([])),
    pick('interval', opt(seq(intervalField, opt(pick('to', intervalField))))).map((range, at) =>
      range ? intervalType(range[0], range[1], at) : types.CALENDAR_INTERVAL,
    ),
    lookup({ 'timestamp without time zone': types.TIMESTAMP_NTZ, 'timestamp with local time zone': types.TIMESTAMP }),
    seq(identifier, opt(parenthesized(integer)), opt(collation)).map(([name, sizes = []], at) =>
      namedType(name, sizes, at),
    ),
  ),
);

const structField: Rule<Field> = rule('structField', () =>
  seq(identifier, opt(':'), dataType, flag('not null'), opt(pick('comment', string))).map(([name, , type, notNull]) =>
    types.field(name, type, !notNull),
  ),
);

export const column: Rule<Field> = rule('column', () =>
  seq(
    identifier,
    dataType,
    many(
      oneOf(
        'not null',
        seq('comment', string),
        oneOf('default', 'generated', 'primary key', 'unique', 'references', 'check').map((word, at) =>
          unsupported(`${word.toUpperCase()} in a column definition`, { at }),
        ),
      ),
    ),
  ).map(([name, type, options]) => types.field(name, type, !options.includes('not null'))),
);

export const schema: Rule<DataType> = rule('schema', () => list(column).map(types.structType));
