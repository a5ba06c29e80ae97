/** Spark before version 3, and later in its legacy mode, wrote days before October 1582 by the Julian calendar. */
import { atTime, daysFromCivil, daysOf, timeOfDay } from '../../../types/datetime/calendar.js';
import { instantOf, isZone, offsetAt } from '../../../types/datetime/zone.js';
import { toLong, type Long } from '../../../types/value.js';

export interface LegacyCalendar {
  /** Whether dates and INT64 timestamps are in the old calendar. */
  readonly dates: boolean;
  readonly int96: boolean;
  /** The time zone of the writer. */
  readonly zone: string;
}

const FIRST_GREGORIAN_DAY = daysFromCivil(1582, 10, 15);
/** The 1st of March of the year 0 in the Julian calendar. */
const JULIAN_EPOCH = -719_470;
/** Before 1900 the old library of Java gave every zone its standard offset of today. */
export const LAST_LEGACY_MICROS = daysFromCivil(1900, 1, 1) * 86_400e6;
const WINTER_AND_SUMMER = [1, 7].map((month) => daysFromCivil(2020, month, 1) * 86_400e6);

/** What a file says of its calendar. `notes` are the keys and values of its footer. */
export function legacyCalendar(notes: ReadonlyMap<string | undefined, string>): Partial<LegacyCalendar> {
  const note = (name: string): string | undefined => notes.get(`org.apache.spark.${name}`);
  const [version, zone] = [note('version'), note('timeZone')];
  if (version === undefined) return {};
  return {
    dates: version < '3.0.0' || note('legacyDateTime') !== undefined,
    int96: version < '3.1.0' || note('legacyINT96') !== undefined,
    zone: zone !== undefined && isZone(zone) ? zone : undefined,
  };
}

/** The day that has the same year, month and day of the month in the Gregorian calendar. */
export function rebaseDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const year = Math.floor((4 * (days - JULIAN_EPOCH) + 3) / 1461);
  const sinceMarch = days - JULIAN_EPOCH - Math.floor((1461 * year) / 4);
  return daysFromCivil(year, 3, 1) + sinceMarch;
}

export function rebaseMicros(micros: Long, zone: string): Long {
  if (micros >= LAST_LEGACY_MICROS) return micros;
  const standardOffset = Math.min(...WINTER_AND_SUMMER.map((instant) => offsetAt(instant, zone)));
  const local = toLong(BigInt(micros) + BigInt(standardOffset * 1e6));
  return instantOf(atTime(rebaseDays(daysOf(local)), timeOfDay(local)), zone);
}
