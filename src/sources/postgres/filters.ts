/** The filters that PostgreSQL can apply without losing a row that jsql would keep. */
import { daysOf } from '../../types/datetime/calendar.js';
import { DAY, minus, plus } from '../../types/datetime/micros.js';
import { dateText, timestampNtzText } from '../../types/datetime/text.js';
import { decimalText } from '../../types/decimal.js';
import type { ScanFilter } from '../../planner/table.js';
import type { Long, Value } from '../../types/value.js';
import { isSendable, operandsOf } from '../jdbc/columns.js';
import { quoteName } from '../jdbc/options.js';
import type { PostgresColumn } from './types.js';
import { FIRST_DAY, LAST_DAY } from './values.js';

type Bind = (value: string | readonly string[]) => string;

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Near the ends of the calendar lie the days that stand for infinity. */
function isOrdinaryDay(days: number): boolean {
  return days > FIRST_DAY + 2 && days < LAST_DAY - 2;
}

/** The value as PostgreSQL reads it, if it compares the same there. Both put NaN last, and equal to itself. */
function operandText(value: Value, { base, type, isUtf8 }: PostgresColumn): string | undefined {
  switch (base) {
    case 'bool':
    case 'int2':
    case 'int4':
    case 'int8':
    case 'float4':
    case 'float8':
      return String(value);
    case 'numeric':
      // With all 38 digits in use, values may have been rounded on the way here.
      return type.kind === 'decimal' && type.precision < 38 ? decimalText(value as bigint, type.scale) : undefined;
    case 'text':
    case 'varchar':
      return (isUtf8 ? isSendable(value as string) : /^[ -~]*$/.test(value as string)) ? (value as string) : undefined;
    case 'uuid':
      return UUID.test(value as string) ? (value as string) : undefined;
    case 'date':
      return isOrdinaryDay(value as number) ? dateText(value as number) : undefined;
    case 'timestamp':
    case 'timestamptz':
      // A timestamp without a zone ignores the offset.
      return isOrdinaryDay(daysOf(value as Long)) ? `${timestampNtzText(value as Long)}+00` : undefined;
    default:
      return undefined;
  }
}

export function conditionSql(filter: ScanFilter, column: PostgresColumn, bind: Bind): string | undefined {
  const { base, type } = column;
  const name = quoteName(column.name);
  // A row value counts as NULL there when its fields are.
  if (base === '' || base === 'void') return undefined;
  if (filter.test === 'isNull' || filter.test === 'isNotNull')
    return `${name} IS ${filter.test === 'isNull' ? '' : 'NOT '}NULL`;
  const texts =
    column.delimiter === undefined ? operandsOf(filter).map((value) => operandText(value, column)) : [undefined];
  if (!texts.every((text) => text !== undefined)) return undefined;
  if (base === 'timestamp' && type.kind === 'timestamp') return nearbySql(filter, name, bind);
  if (filter.test === 'in') return `${name} = ANY (${bind(texts)}::${base}[])`;
  // Equal bytes are equal under every collation, but only "C" orders UTF-8 by code point.
  const isOrderedText = filter.test !== '=' && type.kind === 'string' && base !== 'uuid';
  if (isOrderedText && !column.isUtf8) return undefined;
  return `${name} ${filter.test} ${bind(texts[0])}::${base}${isOrderedText ? ' COLLATE "C"' : ''}`;
}

/** The column holds clock times of the session's zone, which are within a day of UTC whatever its rules are. */
function nearbySql(filter: ScanFilter, name: string, bind: Bind): string | undefined {
  if (!('value' in filter)) return undefined;
  const bound = (test: string, micros: Long): string => `${name} ${test} ${bind(timestampNtzText(micros))}::timestamp`;
  const value = filter.value as Long;
  return [
    ...(filter.test.startsWith('<') ? [] : [bound('>', minus(value, DAY))]),
    ...(filter.test.startsWith('>') ? [] : [bound('<', plus(value, DAY))]),
  ].join(' AND ');
}
