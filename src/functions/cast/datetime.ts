/** Casts with a date, a timestamp or an interval on either side. */
import { TIMESTAMP, isDatetime, isFloating, isIntegral, type DataType } from '../../types/data-type.js';
import { daysOf, startOfDay } from '../../types/datetime/calendar.js';
import {
  UNIT_SIZE,
  fitsInterval,
  intervalText,
  isAnsiInterval,
  parseIntervalAs,
  truncateInterval,
  type AnsiIntervalType,
} from '../../types/datetime/interval.js';
import { SECOND, checkedTimestamp, floorDiv, times, truncDiv } from '../../types/datetime/micros.js';
import { asciiBytes, readDate, readTimestamp, readTimestampNtz } from '../../types/datetime/text.js';
import { fromLocal, toLocal } from '../../types/datetime/zone.js';
import { decimalText, rescale } from '../../types/decimal.js';
import { integralRange, truncateToLong, wrapIntegral } from '../../types/integral.js';
import { doubleText } from '../../types/number-text.js';
import type { Settings } from '../../types/settings.js';
import { MAX_LONG, MIN_LONG, toLong, type Long, type Value } from '../../types/value.js';
import type { TextVector, Vector } from '../../vectors/vector.js';
import { readIsoDates, readIsoTimestamps } from '../datetime/iso-kernels.js';
import { mapNumbers, mapText, type TextReader } from '../datetime/kernels.js';
import { datesOfAll, shiftAll } from '../datetime/offset-kernels.js';
import type { CastMode } from '../expr.js';
import { castOverflow, invalidInput } from './failures.js';
import { toDecimal } from './numeric.js';

type Caster = (value: never) => Value;

/** Casts to STRING are those of `textWriter`. */
export function datetimeCaster(
  from: DataType,
  to: DataType,
  mode: CastMode,
  settings: Pick<Settings, 'timeZone'>,
): ((value: Value) => Value) | undefined {
  return findCaster(from, to, mode, settings.timeZone) as ((value: Value) => Value) | undefined;
}

function findCaster(from: DataType, to: DataType, mode: CastMode, zone: string): Caster | undefined {
  if (from.kind === 'string') return fromString(to, mode, zone);
  if (isDatetime(from) && isDatetime(to)) return amongDatetimes(from, to, zone);
  if (isAnsiInterval(to)) return toInterval(from, to);
  if (isAnsiInterval(from)) return fromInterval(from, to);
  if (to.kind === 'timestamp') return toTimestamp(from, mode);
  if (from.kind === 'timestamp') return fromTimestamp(to, mode);
  return from.kind === 'date' ? () => null : undefined;
}

/** Fewer rows do not repay the table of months that the quick readers make. */
const MANY_ROWS = 32;

export function datetimeCastKernel(
  from: DataType,
  to: DataType,
  mode: CastMode,
  zone: string,
): ((vector: Vector) => Vector | undefined) | undefined {
  if (!isDatetime(to)) return undefined;
  if (isIntegral(from) && to.kind === 'timestamp')
    return (vector) => mapNumbers(vector, (seconds) => times(seconds, SECOND));
  if (from.kind === 'string') {
    const read = textReader(to, zone);
    const readUsual = (text: TextVector): Float64Array =>
      to.kind === 'date' ? readIsoDates(text) : readIsoTimestamps(text, to.kind === 'timestamp' ? zone : 'Z');
    return (vector) => mapText(vector, read, mode === 'ansi', vector.length >= MANY_ROWS ? readUsual : undefined);
  }
  // Only a date can be out of range for another type, and `try_cast` must not raise that.
  if (!isDatetime(from) || (from.kind === 'date' && mode === 'try')) return undefined;
  const cast = amongDatetimes(from, to, zone);
  const castAll = (vector: Vector): Vector | undefined => {
    if (from.kind === 'date' || from.kind === to.kind) return undefined;
    if (to.kind === 'date') return datesOfAll(vector, from.kind === 'timestamp' ? zone : 'Z');
    return shiftAll(vector, zone, to.kind === 'timestamp' ? -1 : 1);
  };
  return (vector) => castAll(vector) ?? mapNumbers(vector, cast);
}

function textReader({ kind }: DataType, zone: string): TextReader {
  if (kind === 'timestamp') return (bytes, start, end) => readTimestamp(bytes, start, end, zone);
  return kind === 'date' ? readDate : readTimestampNtz;
}

function fromString(to: DataType, mode: CastMode, zone: string): Caster {
  if (!isDatetime(to)) return (text: string) => parseIntervalAs(text, to);
  const read = textReader(to, zone);
  return (text: string) => read(asciiBytes(text), 0, text.length) ?? invalidInput(text, to, mode);
}

function amongDatetimes(from: DataType, to: DataType, zone: string): (value: Long) => Long {
  if (from.kind === to.kind) return (value) => value;
  const local = (value: Long): Long =>
    from.kind === 'timestamp' ? toLocal(value, zone) : from.kind === 'date' ? startOfDay(value as number) : value;
  if (to.kind === 'date') return (value) => daysOf(local(value));
  return to.kind === 'timestamp' ? (value) => fromLocal(local(value), zone) : (value) => checkedTimestamp(local(value));
}

/** Numbers count seconds since 1970. */
function toTimestamp(from: DataType, mode: CastMode): Caster {
  if (from.kind === 'boolean') return Number;
  if (from.kind === 'decimal') return (value: bigint) => wrapIntegral(rescale(value, from.scale, 6, 'down'), 64);
  if (isIntegral(from)) {
    return (seconds: Long) => {
      const micros = times(seconds, SECOND);
      return typeof micros === 'number' ? micros : micros > MAX_LONG ? MAX_LONG : micros < MIN_LONG ? MIN_LONG : micros;
    };
  }
  return (seconds: number) => {
    if (!Number.isFinite(seconds)) return invalidInput(doubleText(seconds), TIMESTAMP, mode);
    const micros = seconds * SECOND;
    if (mode !== 'legacy' && Math.abs(micros) > 2 ** 63) return castOverflow(doubleText(seconds), TIMESTAMP, mode);
    return truncateToLong(micros);
  };
}

function fromTimestamp(to: DataType, mode: CastMode): Caster {
  if (to.kind === 'boolean') return (micros: Long) => micros !== 0;
  if (to.kind === 'decimal') return (micros: Long) => toDecimal(BigInt(micros), 6, to, mode);
  if (to.kind === 'float') return (micros: Long) => Math.fround(Number(micros) / SECOND);
  if (isFloating(to)) return (micros: Long) => Number(micros) / SECOND;
  const narrow = narrower(to, mode);
  return (micros: Long) => narrow(floorDiv(micros, SECOND));
}

function narrower(to: DataType, mode: CastMode): (value: Long) => Value {
  const [least, most] = integralRange(to);
  return (value) => (value >= least && value <= most ? value : castOverflow(String(value), to, mode));
}

/** A number counts the last field of the interval. Casts of intervals overflow with ANSI mode off too. */
function toInterval(from: DataType, to: AnsiIntervalType): Caster {
  if (isAnsiInterval(from)) return (value: Long) => truncateInterval(value, to);
  const scale = from.kind === 'decimal' ? from.scale : 0;
  return (count: Long) => {
    const value = toLong(rescale(BigInt(count) * BigInt(UNIT_SIZE[to.end]), scale, 0));
    return fitsInterval(value, to) ? value : castOverflow(decimalText(BigInt(count), scale), to, 'ansi');
  };
}

function fromInterval(from: AnsiIntervalType, to: DataType): Caster {
  const count = (value: Long): Long => truncDiv(value, UNIT_SIZE[from.end]);
  if (to.kind === 'decimal') {
    if (from.end === 'second') return (value: Long) => toDecimal(BigInt(value), 6, to, 'ansi');
    return (value: Long) => toDecimal(BigInt(count(value)), 0, to, 'ansi');
  }
  const narrow = narrower(to, 'legacy');
  return (value: Long) => narrow(count(value)) ?? castOverflow(intervalText(value, from, 'ansi'), to, 'ansi');
}
