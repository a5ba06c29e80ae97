/** The type in which values of two types meet. */
import {
  arrayType,
  decimalType,
  DOUBLE,
  field,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  LONG,
  mapType,
  MAX_PRECISION,
  sameType,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH,
  type DataType,
  type DayTimeUnit,
  type DecimalType,
  type Field,
} from '../types/data-type.js';
import { decimalFor } from '../types/decimal.js';
import { DEFAULT_SETTINGS, type Settings } from '../types/settings.js';
import { castMayGiveNull, decimalHolds, isAnsiInterval, isAtomic, numericRank } from './cast/rules.js';

type Widen = (a: DataType, b: DataType) => DataType | undefined;

const DAY_TIME_UNITS: readonly DayTimeUnit[] = ['day', 'hour', 'minute', 'second'];

/** A type that both widen to, without making a new decimal type or reading a string. */
export function tightestType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  if (a === b || b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (isNested(a)) return widenParts(a, b, settings, (x, y) => tightestType(x, y, settings));
  if (sameType(a, b)) return betterKnown(a, b);
  if (a.kind === 'decimal') return isIntegral(b) && decimalHolds(a, b) ? a : undefined;
  if (b.kind === 'decimal') return isIntegral(a) && decimalHolds(b, a) ? b : undefined;
  if (isNumeric(a) && isNumeric(b)) {
    const wider = numericRank(a) > numericRank(b) ? a : b;
    return wider.kind === 'float' && settings.ansi ? DOUBLE : wider;
  }
  if (isDatetime(a) && isDatetime(b))
    return a.kind === 'timestamp' || b.kind === 'timestamp' ? TIMESTAMP : TIMESTAMP_NTZ;
  if (a.kind === 'year_month' && b.kind === 'year_month') return YEAR_MONTH;
  if (a.kind !== 'day_time' || b.kind !== 'day_time') return undefined;
  const units = DAY_TIME_UNITS.filter((unit) => [a.start, a.end, b.start, b.end].includes(unit));
  return { kind: 'day_time', start: units[0], end: units[units.length - 1] };
}

/** `strings` lets a string meet another type. */
export function widerType(a: DataType, b: DataType, settings: Settings, strings: boolean): DataType | undefined {
  if (isNested(a) && isNested(b)) return widenParts(a, b, settings, (x, y) => widerType(x, y, settings, strings));
  const tightest = tightestType(a, b, settings);
  if (tightest) return tightest;
  if (isNumeric(a) && isNumeric(b)) {
    return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(decimalFor(a), decimalFor(b));
  }
  if (!strings || (a.kind !== 'string' && b.kind !== 'string')) return undefined;
  const other = a.kind === 'string' ? b : a;
  if (settings.ansi) return ansiStringTarget(other);
  return isAtomic(other) && other.kind !== 'boolean' && other.kind !== 'binary' ? STRING : undefined;
}

/** What a string is read as, in ANSI mode, when it meets this type. */
export function ansiStringTarget(other: DataType): DataType | undefined {
  if (isNumeric(other)) return isIntegral(other) ? LONG : DOUBLE;
  return isAtomic(other) && !isAnsiInterval(other) ? other : undefined;
}

/** Past 38 digits, the fraction gives way. */
function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_PRECISION - whole);
  return decimalType(whole + scale, scale);
}

/** Of two types that differ only in where they allow NULL, the one that allows it wherever either does. */
export function mergeNullability(a: DataType, b: DataType): DataType {
  return (isNested(a) && a !== b && widenParts(a, b, DEFAULT_SETTINGS, mergeNullability)) || betterKnown(a, b);
}

/** Of two types that are the same, the one that says more: a STRING that never held text yields to one that may. */
function betterKnown(a: DataType, b: DataType): DataType {
  return a.kind === 'string' && a.untyped ? b : a;
}

function widenParts(a: DataType, b: DataType, settings: Settings, widen: Widen): DataType | undefined {
  const meet = (x: DataType, y: DataType, nullable: boolean): Omit<Field, 'name'> | undefined => {
    const type = widen(x, y);
    return type && { type, nullable: nullable || castMayGiveNull(x, type) || castMayGiveNull(y, type) };
  };
  if (a.kind === 'array' && b.kind === 'array') {
    const element = meet(a.element, b.element, a.containsNull || b.containsNull);
    return element && arrayType(element.type, element.nullable);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const key = meet(a.key, b.key, false);
    const value = meet(a.value, b.value, a.valueContainsNull || b.valueContainsNull);
    return key && value && !key.nullable ? mapType(key.type, value.type, value.nullable) : undefined;
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [i, { name, type, nullable }] of a.fields.entries()) {
    const other = b.fields[i];
    const sameName =
      name === other.name || (!settings.caseSensitive && name.toLowerCase() === other.name.toLowerCase());
    const met = sameName && meet(type, other.type, nullable || other.nullable);
    if (!met) return undefined;
    fields.push(field(name, met.type, met.nullable));
  }
  return structType(fields);
}
