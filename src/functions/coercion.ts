/** The casts that Spark adds by itself. */
import { briefList, briefType } from '../types/brief.js';
import {
  arrayType,
  asNullable,
  DAY_TIME,
  decimalType,
  DOUBLE,
  INT,
  isDatetime,
  isIntegral,
  isNested,
  isNumeric,
  mapType,
  sameType,
  structType,
  VOID,
  YEAR_MONTH,
  type DataType,
} from '../types/data-type.js';
import { decimalFor, magnitude } from '../types/decimal.js';
import { fail } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import type { Long } from '../types/value.js';
import { canAssign, castMayGiveNull, everyPart, isAnsiInterval, isAtomic, sameStructure } from './cast/rules.js';
import { typeMismatch } from './checks.js';
import { castSource } from './datetime/special.js';
import type { Param, ParamClass } from './definition.js';
import type { Expr } from './expr.js';
import { ansiStringTarget, tightestType, widerType } from './wider.js';

/** The expression itself if it has the type, nullability aside. */
export function castTo(expr: Expr, type: DataType, settings: Pick<Settings, 'ansi'>): Expr {
  if (sameType(expr.type, type)) return expr;
  const nullable = expr.nullable || castMayGiveNull(expr.type, type);
  return {
    kind: 'cast',
    child: castSource(expr, type),
    type,
    nullable,
    mode: settings.ansi ? 'ansi' : 'legacy',
    implicit: true,
  };
}

/** The type that all widen to; void for no types. With `strings: false`, a string meets only a string. */
export function commonType(
  types: readonly DataType[],
  settings: Settings,
  { strings = true }: { strings?: boolean } = {},
): DataType | undefined {
  // Without ANSI a string takes in types that would not meet each other, so it goes first.
  const ordered = settings.ansi
    ? types
    : [...types.filter(holdsStrings), ...types.filter((type) => !holdsStrings(type))];
  let common: DataType | undefined = VOID;
  for (const type of ordered) common &&= widerType(common, type, settings, strings);
  return common;
}

function holdsStrings(type: DataType): boolean {
  return type.kind === 'array' ? holdsStrings(type.element) : type.kind === 'string';
}

/** Casts all to their common type. `what` names them in the error: "The arguments of `coalesce`". */
export function unify(
  exprs: readonly Expr[],
  settings: Settings,
  what: string,
  options?: { strings?: boolean },
): Expr[] {
  const types = exprs.map((expr) => expr.type);
  const type = commonType(types, settings, options);
  if (type) return exprs.map((expr) => castTo(expr, type, settings));
  const subject = /^\w+$/.test(what) ? `The arguments of \`${what}\`` : what[0].toUpperCase() + what.slice(1);
  const listed = briefList([...new Set(types.map(briefType))]);
  return typeMismatch('DATA_DIFF_TYPES', `${subject} have no common type: ${listed}.`, 'Cast them to one type.');
}

type Wanted = DataType | ParamClass;

/** What a bare NULL becomes for each class of parameter. */
const DEFAULT_TYPES: Readonly<Record<ParamClass, DataType>> = {
  any: VOID,
  lambda: VOID,
  numeric: DOUBLE,
  integral: INT,
  decimal: decimalType(38, 18),
  array: arrayType(VOID),
  map: mapType(VOID, VOID),
  struct: structType([]),
  year_month: YEAR_MONTH,
  day_time: DAY_TIME,
};

function choicesOf(param: Param): readonly Wanted[] {
  return Array.isArray(param) ? param : [param as Wanted];
}

/** Casts an argument as its parameter asks; `undefined` if Spark would not. */
export function coerce(expr: Expr, param: Param, settings: Settings): Expr | undefined {
  const choices = choicesOf(param);
  if (choices.some((wanted) => accepts(wanted, expr.type))) return expr;
  for (const wanted of choices) {
    const target = implicitTarget(expr.type, wanted, settings);
    if (target) return castTo(expr, target, settings);
  }
  return undefined;
}

function accepts(wanted: Wanted, type: DataType): boolean {
  if (typeof wanted !== 'string') return sameType(wanted, type);
  if (wanted === 'numeric') return isNumeric(type);
  if (wanted === 'integral') return isIntegral(type);
  return wanted === 'any' || wanted === 'lambda' || wanted === type.kind;
}

function implicitTarget(from: DataType, wanted: Wanted, settings: Settings): DataType | undefined {
  if (typeof wanted !== 'string') return castsImplicitly(from, wanted, settings) ? wanted : undefined;
  if (from.kind === 'void') return DEFAULT_TYPES[wanted];
  if (from.kind === 'string' && (wanted === 'numeric' || wanted === 'decimal')) return DEFAULT_TYPES[wanted];
  return wanted === 'decimal' && isNumeric(from) ? decimalFor(from) : undefined;
}

function castsImplicitly(from: DataType, to: DataType, settings: Settings): boolean {
  if (settings.ansi) return from.kind === 'string' ? isAtomic(to) : canAssign(from, to);
  if (from.kind === 'string') return isNumeric(to) || isDatetime(to) || to.kind === 'binary' || to.kind === 'string';
  if (isNested(from)) return everyPart(from, to, (source, target) => castsImplicitly(source, target, settings));
  return canAssign(from, to) && !(from.kind === 'calendar_interval' && to.kind === 'string');
}

const CLASS_NAMES: Readonly<Record<ParamClass, string>> = {
  any: 'any value',
  lambda: 'a lambda',
  numeric: 'a number',
  integral: 'an integer',
  decimal: 'a DECIMAL',
  array: 'an ARRAY',
  map: 'a MAP',
  struct: 'a STRUCT',
  year_month: 'a year-month INTERVAL',
  day_time: 'a day-time INTERVAL',
};

export function describeParam(param: Param): string {
  return choicesOf(param)
    .map((wanted) => (typeof wanted === 'string' ? CLASS_NAMES[wanted] : briefType(wanted)))
    .join(' or ');
}

/** The type of an operand next to a decimal: an integer literal counts only the digits that it has. */
export function operandType(expr: Expr, other: DataType): DataType {
  if (other.kind !== 'decimal' || !isIntegral(expr.type)) return expr.type;
  if (expr.kind !== 'literal' || expr.value === null || expr.type.kind === 'byte') return decimalFor(expr.type);
  return decimalType(String(magnitude(BigInt(expr.value as Long))).length, 0);
}

/** Both sides of a comparison, cast to one type; `undefined` if they have none. */
export function comparable(left: Expr, right: Expr, settings: Settings): [Expr, Expr] | undefined {
  const type = comparisonType(operandType(left, right.type), operandType(right, left.type), settings);
  return type && [castTo(left, type, settings), castTo(right, type, settings)];
}

function comparisonType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  if (isNumeric(a) && isNumeric(b)) return widerType(a, b, settings, false);
  const tightest = tightestType(a, b, settings);
  if (tightest) return tightest;
  if (a.kind !== 'string' && b.kind !== 'string') return sameStructure(a, b) ? asNullable(a) : undefined;
  const other = a.kind === 'string' ? b : a;
  if (settings.ansi || other.kind === 'decimal') return ansiStringTarget(other);
  return isAtomic(other) && !isAnsiInterval(other) ? other : undefined;
}

/** Casts a value for a column of a table. A value that does not fit is an error, with ANSI mode on or off. */
export function assignTo(expr: Expr, type: DataType, settings: Settings): Expr {
  if (isAssignable(expr.type, type)) return castTo(expr, type, { ...settings, ansi: true });
  return fail(
    'INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST',
    `A value of type ${briefType(expr.type)} cannot go into a column of type ${briefType(type)}.`,
    { hint: 'Write the CAST out if it is meant.' },
  );
}

function isAssignable(from: DataType, to: DataType): boolean {
  return isNested(from) ? everyPart(from, to, isAssignable) : from.kind === to.kind || canAssign(from, to);
}
