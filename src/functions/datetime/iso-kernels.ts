/** Reads the usual spelling of dates and timestamps several bytes at a time. Any other row gets NaN. */
import { daysFromCivil } from '../../types/datetime/calendar.js';
import { DAY, SECOND } from '../../types/datetime/micros.js';
import { instantOf } from '../../types/datetime/zone.js';
import { newDoubles, viewOf } from '../../vectors/allocate.js';
import type { TextVector } from '../../vectors/vector.js';

/** A double holds each microsecond of these years. */
const [FIRST_YEAR, YEARS] = [1700, 550];
const DATE_LENGTH = 'yyyy-MM-dd'.length;
const TIME_LENGTH = 'yyyy-MM-dd HH:mm:ss'.length;
const [SPACE, POINT, ZERO, COLON, LETTER_T, LETTER_Z] = Array.from(' .0:TZ', (sign) => sign.charCodeAt(0));
const NO_DATE = -(2 ** 30);

let monthStarts: Int32Array | undefined;

/** The first day of each month of the years, and of the month after them. */
function knownMonths(): Int32Array {
  const startOf = (_: unknown, month: number): number =>
    daysFromCivil(FIRST_YEAR + Math.floor(month / 12), (month % 12) + 1, 1);
  return (monthStarts ??= Int32Array.from({ length: YEARS * 12 + 1 }, startOf));
}

/** 0 exactly if each of the four bytes is at most 9. */
function nonDigits(digits: number): number {
  return (digits | (digits + 0x06060606)) & 0xf0f0f0f0;
}

function dateAt(view: DataView, at: number, months: Int32Array): number {
  const year = view.getInt32(at) ^ 0x30303030;
  const month = view.getInt32(at + 4) ^ 0x2d30302d;
  const day = view.getUint16(at + 8) ^ 0x3030;
  if ((nonDigits(year) | nonDigits(month) | nonDigits(day) | (month & 0xff0000ff)) !== 0) return NO_DATE;
  const years = (year >> 24) * 1000 + ((year >> 16) & 15) * 100 + ((year >> 8) & 15) * 10 + (year & 15) - FIRST_YEAR;
  const inYear = (month >> 16) * 10 + ((month >> 8) & 15) - 1;
  const inMonth = (day >> 8) * 10 + (day & 15) - 1;
  if (years >>> 0 >= YEARS || inYear >>> 0 >= 12 || inMonth < 0) return NO_DATE;
  const days = months[years * 12 + inYear] + inMonth;
  return days < months[years * 12 + inYear + 1] ? days : NO_DATE;
}

/** `yyyy-MM-dd`, and anything after a `T` or a space. */
export function readIsoDates({ bytes, starts, ends, length }: TextVector): Float64Array {
  const [view, months, data] = [viewOf(bytes), knownMonths(), newDoubles(length)];
  for (let row = 0; row < length; row++) {
    const start = starts[row];
    const size = ends[row] - start;
    const fits = size === DATE_LENGTH || (size > DATE_LENGTH && startsTime(bytes[start + DATE_LENGTH]));
    const days = fits ? dateAt(view, start, months) : NO_DATE;
    data[row] = days === NO_DATE ? NaN : days;
  }
  return data;
}

function startsTime(byte: number): boolean {
  return byte === LETTER_T || byte === SPACE;
}

/** The seconds of `HH:mm:ss`, or -1. */
function clockAt(view: DataView, at: number): number {
  if (view.getUint8(at + 2) !== COLON || view.getUint8(at + 5) !== COLON) return -1;
  const high = ((view.getUint16(at) << 16) | view.getUint16(at + 3)) ^ 0x30303030;
  const low = view.getUint16(at + 6) ^ 0x3030;
  if ((nonDigits(high) | nonDigits(low)) !== 0) return -1;
  const hour = (high >> 24) * 10 + ((high >> 16) & 15);
  const minute = ((high >> 8) & 15) * 10 + (high & 15);
  const second = (low >> 8) * 10 + (low & 15);
  return hour < 24 && minute < 60 && second < 60 ? hour * 3600 + minute * 60 + second : -1;
}

/** `yyyy-MM-dd HH:mm:ss`, also with a `T`, a fraction or a `Z`. Without the `Z`, it is a time in `zone`. */
export function readIsoTimestamps({ bytes, starts, ends, length }: TextVector, zone: string): Float64Array {
  const [view, months, data] = [viewOf(bytes), knownMonths(), newDoubles(length).fill(NaN)];
  for (let row = 0; row < length; row++) {
    const start = starts[row];
    if (ends[row] - start < TIME_LENGTH || !startsTime(bytes[start + DATE_LENGTH])) continue;
    const isUtc = bytes[ends[row] - 1] === LETTER_Z;
    const end = ends[row] - +isUtc;
    const days = dateAt(view, start, months);
    const seconds = clockAt(view, start + DATE_LENGTH + 1);
    let at = start + TIME_LENGTH;
    let fraction = 0;
    if (at < end && bytes[at] === POINT) {
      for (let worth = 100_000; ++at < end && (bytes[at] - ZERO) >>> 0 < 10; worth = (worth / 10) | 0)
        fraction += (bytes[at] - ZERO) * worth;
    }
    if (days === NO_DATE || seconds < 0 || at !== end) continue;
    const local = days * DAY + seconds * SECOND + fraction;
    data[row] = isUtc || zone === 'Z' ? local : (instantOf(local, zone) as number);
  }
  return data;
}
