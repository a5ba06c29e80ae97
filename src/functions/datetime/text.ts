/** Dates and timestamps to and from text. */
import {
  DATE,
  LONG,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
  isDatetime,
  type DataType,
} from '../../types/data-type.js';
import { SECOND, checkedTimestamp, times, truncDiv } from '../../types/datetime/micros.js';
import { patternFormatter, patternParser } from '../../types/datetime/pattern.js';
import { dateOf, midnight } from '../../types/datetime/shift.js';
import { fail } from '../../types/errors.js';
import type { Long } from '../../types/value.js';
import { quoteValue } from '../../types/quote.js';
import { decodeUtf8 } from '../../types/utf8.js';
import type { Vector } from '../../vectors/vector.js';
import { explicitCast } from '../cast/index.js';
import { anyNullable, rememberLast } from '../checks.js';
import { macro, scalar, type Call, type FunctionDefinition, type ScalarFunction } from '../definition.js';
import { literal, type CallExpr, type Expr } from '../expr.js';
import { mapNumbers, mapText, type TextReader } from './kernels.js';
import { fixedWidthReader, formatKernel } from './pattern-kernels.js';
import { checkedResult, coerceArgument, exactArgument, isStrict, zoneFor } from './support.js';

const DEFAULT_PATTERN = literal('yyyy-MM-dd HH:mm:ss', STRING);
const SOURCES = [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ];

function finisher({ kind }: DataType, zone: string): (micros: Long) => Long {
  return (micros) => (kind === 'date' ? dateOf(micros, zone) : kind === 'long' ? truncDiv(micros, SECOND) : micros);
}

/** Reads text by a pattern, as the call's type. A date or a timestamp needs no pattern, even one that is NULL. */
const readByPattern: ScalarFunction['row'] = ({ args: [source], type, name, options }, { settings }) => {
  const zone = zoneFor(type, settings);
  const finish = finisher(type, zone);
  if (isDatetime(source.type)) {
    const isDate = source.type.kind === 'date';
    // Spark starts a date in the session's zone, even for a result without a zone.
    return (value: Long | null) =>
      value === null ? null : finish(isDate ? midnight(value as number, settings.timeZone) : value);
  }
  const strict = isStrict((options?.caller as string | undefined) ?? name, settings);
  const kind = type.kind === 'timestamp_ntz' ? type.kind : 'timestamp';
  const parser = rememberLast((pattern: string) => patternParser(pattern, kind, zone));
  return (text: string | null, pattern: string | null) => {
    if (text === null || pattern === null) return null;
    const micros = parser(pattern)(text);
    if (micros !== undefined) return finish(micros);
    if (!strict) return null;
    return fail(
      'CANNOT_PARSE_TIMESTAMP',
      `${quoteValue(text)} is no valid time in the pattern ${quoteValue(pattern)}.`,
      {
        hint: `Use \`${type.kind === 'date' ? 'try_to_date' : 'try_to_timestamp'}\` to get NULL for such a value.`,
      },
    );
  };
};

function literalPattern({ args: [, pattern] }: CallExpr): string | undefined {
  return pattern.kind === 'literal' && typeof pattern.value === 'string' ? pattern.value : undefined;
}

/** The per-row code takes each text that the quick reader cannot, and raises its error. */
const readAllByPattern: ScalarFunction['batch'] = (call, context) => {
  const [pattern, zone] = [literalPattern(call), zoneFor(call.type, context.settings)];
  const quick = pattern !== undefined && call.args[0].type.kind === 'string' && fixedWidthReader(pattern, zone);
  if (!quick) return undefined;
  const general = readByPattern(call, context) as (text: string, pattern: string) => Long | null;
  const finish = finisher(call.type, zone);
  const read: TextReader = (bytes, start, end) => {
    const micros = quick(bytes, start, end);
    return micros === undefined ? (general(decodeUtf8(bytes, start, end), pattern) ?? undefined) : finish(micros);
  };
  return ([text]) => mapText(text, read, false);
};

/** `micros` gives the timestamps that the first argument stands for. */
function formatAll(micros: (vector: Vector) => Vector | undefined): ScalarFunction['batch'] {
  return (call, { settings }) => {
    const pattern = literalPattern(call);
    const format = pattern === undefined ? undefined : formatKernel(pattern, 'timestamp', settings.timeZone);
    if (!format) return undefined;
    return ([vector]) => {
      const timestamps = micros(vector);
      return timestamps && format(timestamps);
    };
  };
}

function convert(call: Call, type: DataType): Expr {
  const strict = isStrict(call.name, call.settings);
  if (call.args.length === 1) {
    const source = coerceArgument(call, 0, type === TIMESTAMP ? [...SOURCES, 'numeric'] : SOURCES);
    return explicitCast(source, type, strict ? 'ansi' : 'legacy');
  }
  const args = [coerceArgument(call, 0, SOURCES), call.args[1]];
  const nullable = !strict || anyNullable(args);
  return { kind: 'call', name: 'read_by_pattern', args, options: { caller: call.name }, type, nullable };
}

function conversion(names: readonly string[], type: DataType, summary: string): FunctionDefinition {
  const lenient = names[0].startsWith('try_');
  const result = lenient ? 'NULL' : type === DATE ? '2024-05-17' : '2024-05-17 13:05:00';
  return macro({
    names,
    signature: 'str[, pattern]',
    summary,
    example: { sql: `${names[0]}('${lenient ? 32 : 17}.05.2024 13:05', 'dd.MM.yyyy HH:mm')`, result },
    params: ['any', STRING],
    optional: 1,
    expand: (call) => convert(call, type),
  });
}

function unixTimestamp(name: string, signature: string, optional: number, summary: string): FunctionDefinition {
  return scalar({
    names: [name],
    signature,
    summary,
    example: { sql: `${name}('1970-01-02 +0000', 'yyyy-MM-dd Z')`, result: '86400' },
    params: ['any', 'any'],
    optional,
    returns(call) {
      const source = call.args.length === 0 ? call.call('current_timestamp') : exactArgument(call, 0, SOURCES);
      return checkedResult(call, LONG, [source, call.args[1] ? exactArgument(call, 1, STRING) : DEFAULT_PATTERN]);
    },
    seesNulls: true,
    mayGiveNull: true,
    row: readByPattern,
    batch: readAllByPattern,
  });
}

function formatter(zone: string): (pattern: string) => (micros: Long) => string {
  return rememberLast((pattern: string) => patternFormatter(pattern, 'timestamp', zone));
}

export const textFunctions: readonly FunctionDefinition[] = [
  conversion(['to_date'], DATE, 'Reads a date by a pattern, or without one as CAST does.'),
  conversion(['try_to_date'], DATE, 'As `to_date`, but NULL for text that does not fit.'),
  conversion(
    ['to_timestamp', 'to_timestamp_ltz'],
    TIMESTAMP,
    'Reads a timestamp by a pattern, or without one as CAST does.',
  ),
  conversion(['try_to_timestamp'], TIMESTAMP, 'As `to_timestamp`, but NULL for text that does not fit.'),
  conversion(['to_timestamp_ntz'], TIMESTAMP_NTZ, 'As `to_timestamp`, for a timestamp without a zone.'),
  scalar({
    names: ['read_by_pattern'],
    signature: 'str, pattern',
    summary: 'Reads a date or a timestamp by a pattern.',
    example: { sql: "to_date('2024', 'yyyy')", result: '2024-01-01' },
    internal: true,
    params: [SOURCES, STRING],
    returns: VOID,
    seesNulls: true,
    mayGiveNull: true,
    row: readByPattern,
    batch: readAllByPattern,
  }),
  unixTimestamp('unix_timestamp', '[time[, pattern]]', 2, 'The seconds from 1970 to a time, by default the present.'),
  unixTimestamp('to_unix_timestamp', 'time[, pattern]', 1, 'The seconds from 1970 to a date, a timestamp or its text.'),
  scalar({
    names: ['date_format'],
    signature: 'timestamp, pattern',
    summary: "Writes a timestamp by a pattern, in the session's time zone.",
    example: { sql: "date_format('2024-05-17 13:05:00', 'EEE d MMM, h:mm a')", result: 'Fri 17 May, 1:05 PM' },
    params: [TIMESTAMP, STRING],
    returns: STRING,
    row(_call, { settings }) {
      const format = formatter(settings.timeZone);
      return (micros: Long, pattern: string) => format(pattern)(micros);
    },
    batch: formatAll((timestamps) => timestamps),
  }),
  scalar({
    names: ['from_unixtime'],
    signature: 'seconds[, pattern]',
    summary: "Writes the time that is so many seconds after 1970 by a pattern, in the session's time zone.",
    example: { sql: "from_unixtime(1715900000, 'yyyy-MM')", result: '2024-05' },
    params: [LONG, STRING],
    optional: 1,
    returns: ({ args }) => ({ type: STRING, args: [args[0], args[1] ?? DEFAULT_PATTERN], nullable: true }),
    row(_call, { settings }) {
      const format = formatter(settings.timeZone);
      return (seconds: Long, pattern: string) => format(pattern)(checkedTimestamp(times(seconds, SECOND)));
    },
    batch: formatAll((vector) => mapNumbers(vector, (seconds) => times(seconds, SECOND))),
  }),
];
