/** Which operands `+ - * / div` take when a date, a timestamp or an interval is one of them. */
import { briefType } from '../../types/brief.js';
import {
  DATE,
  DAY_TIME,
  DOUBLE,
  LONG,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH,
  isDatetime,
  isNumeric,
  type DataType,
} from '../../types/data-type.js';
import { isAnsiInterval } from '../../types/datetime/interval.js';
import { isInterval } from '../cast/rules.js';
import { anyNullable, typeMismatch } from '../checks.js';
import { castTo, commonType } from '../coercion.js';
import type { Call } from '../definition.js';
import type { CastMode, Expr } from '../expr.js';
import type { Operator, OperatorOptions } from './operators.js';

interface Operation extends OperatorOptions {
  readonly call: Call;
}

/** The whole operator, or `undefined` if no operand is a date, a timestamp or an interval. */
export function datetimeArithmetic(operator: Operator, call: Call, mode: CastMode): Expr | undefined {
  const [left, right] = call.args;
  if (!call.args.some(({ type }) => isDatetime(type) || isInterval(type))) return undefined;
  const operation: Operation = { operator, mode, call };
  const resolve = operator === '+' ? add : operator === '-' ? subtract : operator === 'div' ? quotient : scale;
  return resolve(left, right, operation) ?? refuse(left.type, right.type, operator);
}

function refuse(left: DataType, right: DataType, operator: Operator): never {
  const reason = `\`${operator}\` cannot take ${briefType(left)} and ${briefType(right)}.`;
  const kinds = [left.kind, right.kind];
  const hint = kinds.includes('string')
    ? 'Cast the string to the type that it holds.'
    : [left, right].some(isNumeric) && (operator === '+' || operator === '-')
      ? 'Give the number a unit, as in `INTERVAL 1 DAY`.'
      : undefined;
  return typeMismatch(left.kind === right.kind ? 'BINARY_OP_WRONG_TYPE' : 'BINARY_OP_DIFF_TYPES', reason, hint);
}

function apply({ operator, mode }: Operation, type: DataType, ...args: Expr[]): Expr {
  const mayGiveNull = mode === 'try' || operator === 'div' || (type.kind === 'calendar_interval' && operator === '/');
  const nullable = mayGiveNull || anyNullable(args);
  return { kind: 'call', name: 'datetime_operator', args, options: { operator, mode }, type, nullable };
}

function cast(expr: Expr, type: DataType, { mode }: Operation): Expr {
  return castTo(expr, type, { ansi: mode === 'ansi' });
}

function add(left: Expr, right: Expr, operation: Operation): Expr | undefined {
  if (isInterval(right.type) && !isInterval(left.type) && left.type.kind !== 'void')
    return shift(left, right, operation);
  if (isInterval(left.type)) {
    const isSum = isInterval(right.type) || right.type.kind === 'void';
    return isSum ? sum(left, right, operation) : shift(right, left, operation);
  }
  if (isInterval(right.type)) return sum(left, right, operation);
  const [moment, other] = left.type.kind === 'date' || !isDatetime(right.type) ? [left, right] : [right, left];
  if (other.type.kind === 'void') return shift(moment, cast(other, DAY_TIME, operation), operation);
  return addDays('date_add', moment, other, operation);
}

function addDays(name: string, date: Expr, days: Expr, { call }: Operation): Expr | undefined {
  const isSmallInteger = ['byte', 'short', 'int'].includes(days.type.kind);
  return date.type.kind === 'date' && isSmallInteger ? call.call(name, date, days) : undefined;
}

function subtract(left: Expr, right: Expr, operation: Operation): Expr | undefined {
  const kinds = [left.type.kind, right.type.kind];
  if (isInterval(left.type) || (isInterval(right.type) && kinds[0] === 'void')) return sum(left, right, operation);
  if (isInterval(right.type)) return shift(left, right, operation);
  if (isNumeric(right.type)) return addDays('date_sub', left, right, operation);
  // Without ANSI mode, a string is read as a date only before a date.
  const takesString = operation.call.settings.ansi || kinds[1] === 'date';
  const fits = ({ type }: Expr): boolean =>
    isDatetime(type) || type.kind === 'void' || (type.kind === 'string' && takesString);
  if (!fits(left) || !fits(right)) return undefined;
  const type = kinds.includes('timestamp_ntz') ? TIMESTAMP_NTZ : kinds.includes('timestamp') ? TIMESTAMP : DATE;
  const result: DataType = type === DATE ? { ...DAY_TIME, end: 'day' } : DAY_TIME;
  return apply(operation, result, cast(left, type, operation), cast(right, type, operation));
}

/** A date, a timestamp or a string, moved by an interval. */
function shift(moment: Expr, interval: Expr, operation: Operation): Expr | undefined {
  const by = interval.type;
  if (moment.type.kind === 'string' && by.kind !== 'year_month') {
    return cast(apply(operation, TIMESTAMP, cast(moment, TIMESTAMP, operation), interval), STRING, operation);
  }
  if (!isDatetime(moment.type)) return undefined;
  const type = moment.type.kind === 'date' && by.kind === 'day_time' && by.end !== 'day' ? TIMESTAMP : moment.type;
  return apply(operation, type, cast(moment, type, operation), interval);
}

function commonInterval(left: Expr, right: Expr, { call }: Operation): DataType | undefined {
  return commonType([left.type, right.type], call.settings, { strings: false });
}

function sum(left: Expr, right: Expr, operation: Operation): Expr | undefined {
  const type = commonInterval(left, right, operation);
  return type && apply(operation, type, cast(left, type, operation), cast(right, type, operation));
}

function quotient(left: Expr, right: Expr, operation: Operation): Expr | undefined {
  const type = commonInterval(left, right, operation);
  if (!type || !isAnsiInterval(type)) return undefined;
  return apply(operation, LONG, cast(left, type, operation), cast(right, type, operation));
}

function scale(left: Expr, right: Expr, operation: Operation): Expr | undefined {
  const [interval, factor] = operation.operator === '*' && !isInterval(left.type) ? [right, left] : [left, right];
  const { kind } = interval.type;
  const isNumber = isNumeric(factor.type);
  if (!isInterval(interval.type) || !(isNumber || factor.type.kind === 'string' || factor.type.kind === 'void')) {
    return undefined;
  }
  const type = kind === 'year_month' ? YEAR_MONTH : kind === 'day_time' ? DAY_TIME : interval.type;
  const keepsType = isNumber && kind !== 'calendar_interval';
  return apply(operation, type, interval, keepsType ? factor : cast(factor, DOUBLE, operation));
}
