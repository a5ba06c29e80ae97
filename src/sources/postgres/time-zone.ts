/** A session's time zone, as a value of PostgreSQL's parameter `TimeZone`. */
import { MILLISECOND } from '../../types/datetime/micros.js';
import { isFixedZone, offsetAt, offsetText, zoneName } from '../../types/datetime/zone.js';

export function serverZone(zone: string): string {
  return (!isFixedZone(zone) && zoneName(zone)) || currentOffset(zone);
}

/** PostgreSQL reads an offset as POSIX does: a name in angle brackets, and then the hours west of Greenwich. */
export function currentOffset(zone: string): string {
  const offset = offsetAt(Date.now() * MILLISECOND, zone);
  return offset === 0 ? 'UTC' : `<${offsetText(offset)}>${offsetText(-offset)}`;
}
