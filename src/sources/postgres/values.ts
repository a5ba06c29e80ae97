/** From the text that PostgreSQL sends to values. */
import type { DataType } from '../../types/data-type.js';
import { atTime, clockMicros, daysFromCivil } from '../../types/datetime/calendar.js';
import { DAY, fits64, minus, MILLISECOND, SECOND } from '../../types/datetime/micros.js';
import { fromLocal } from '../../types/datetime/zone.js';
import type { ReadContext } from '../../planner/table.js';
import { toLong, type Long, type Value } from '../../types/value.js';
import type { CellReader } from '../jdbc/columns.js';
import { textReader } from '../jdbc/text.js';
import type { PostgresColumn } from './types.js';

/** Spark reads `-infinity` and `infinity` as the ends of these days. */
export const FIRST_DAY = daysFromCivil(1, 1, 1);
export const LAST_DAY = daysFromCivil(9999, 12, 31);

const MOMENT =
  /^(?:(\d+)-(\d\d)-(\d\d) ?)?(?:(\d\d):(\d\d):(\d\d)(\.\d+)?)?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?( BC)?$/;

function dayOf([, year, month, day, ...rest]: RegExpExecArray): number {
  return year === undefined
    ? 0
    : daysFromCivil(rest.at(-1) ? 1 - Number(year) : Number(year), Number(month), Number(day));
}

function readDate(text: string): number | undefined {
  const parts = MOMENT.exec(text);
  return parts ? dayOf(parts) : text === 'infinity' ? LAST_DAY : text === '-infinity' ? FIRST_DAY : undefined;
}

/** A time of day lies on 1970-01-01. `zone` is for text that has no offset; without it, the clock time is kept. */
function readMoment(text: string, zone: string | undefined): Long | undefined {
  const parts = MOMENT.exec(text);
  if (!parts)
    return text === 'infinity'
      ? atTime(LAST_DAY, DAY - MILLISECOND)
      : text === '-infinity'
        ? atTime(FIRST_DAY, 0)
        : undefined;
  const clock = (at: number): number =>
    clockMicros(Number(parts[at] ?? 0), Number(parts[at + 1] ?? 0), Number(parts[at + 2] ?? 0));
  const local = atTime(dayOf(parts), clock(4) + Math.round(Number(parts[7] ?? 0) * SECOND));
  const micros = parts[8] ? minus(local, parts[8] === '-' ? -clock(9) : clock(9)) : local;
  if (!fits64(micros)) return undefined;
  return parts[8] || zone === undefined ? micros : fromLocal(micros, zone);
}

function scalarReader(
  type: DataType,
  { name, base, isCustom }: PostgresColumn,
  context: ReadContext,
): CellReader<string> {
  if (/^(date|time)/.test(base)) {
    if (type.kind === 'date') return readDate;
    if (type.kind === 'timestamp') return (text) => readMoment(text, context.settings.timeZone);
    if (type.kind === 'timestamp_ntz') return (text) => readMoment(text, undefined);
  }
  if (type.kind === 'binary' && base === 'bytea') return (text) => new Uint8Array(Buffer.from(text.slice(2), 'hex'));
  if (type.kind === 'void') return () => null;
  if (!isCustom) {
    if (type.kind === 'long') return (text) => (text.length < 16 ? Number(text) : toLong(BigInt(text)));
    if (type.kind === 'short' || type.kind === 'int' || type.kind === 'double') return Number;
  }
  return textReader(type, name, context);
}

/** Reads `{1,"a b",NULL}`, which may start with its bounds, as in `[0:2]={…}`. */
function arrayReader(depth: number, delimiter: string, element: CellReader<string>): CellReader<string> {
  return (text) => {
    let at = text.indexOf('{');
    const scalar = (): Value | undefined => {
      const start = at;
      if (text[at] === '"') {
        for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
        return element(text.slice(start + 1, at++).replace(/\\([^])/g, '$1'));
      }
      while (at < text.length && text[at] !== delimiter && text[at] !== '}') at++;
      const word = text.slice(start, at);
      return word === 'NULL' ? null : element(word);
    };
    const read = (levels: number): Value | undefined => {
      if ((text[at] === '{') !== levels > 0) return undefined;
      if (levels === 0) return scalar();
      const items: Value[] = [];
      if (text[at + 1] === '}') at++;
      while (text[at++] !== '}') {
        const item = at < text.length ? read(levels - 1) : undefined;
        if (item === undefined) return undefined;
        items.push(item);
      }
      return items;
    };
    return read(depth);
  };
}

export function cellReader(column: PostgresColumn, context: ReadContext): CellReader<string> {
  const { delimiter } = column;
  let { type } = column;
  let depth = 0;
  for (; delimiter !== undefined && type.kind === 'array'; depth++) type = type.element;
  const scalar = scalarReader(type, column, context);
  return delimiter === undefined || depth === 0 ? scalar : arrayReader(depth, delimiter, scalar);
}
