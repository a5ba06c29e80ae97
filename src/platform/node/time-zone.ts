/**
 * Reads the variable TZ. Node understands it only when it names a region. Given a file or a POSIX rule, Node has no name
 * for the zone, and its clock may lack summer time or be UTC.
 */
import { readFileSync, readlinkSync, realpathSync } from 'node:fs';
import { MILLISECOND } from '../../types/datetime/micros.js';
import { zonesByName } from '../../types/datetime/zone-names.js';
import { isZone, MAX_OFFSET, offsetAt, offsetText } from '../../types/datetime/zone.js';

const ZONE_FOLDER = '/usr/share/zoneinfo';
const ZONE_PATH = /\/zoneinfo[^/]*\/(?:posix\/|right\/)?(.+)/;
/** As in `JST-9` or `CET-1CEST,M3.5.0,M10.5.0/3`: a name, the time west of Greenwich, and perhaps a summer name. */
const POSIX_RULE = /^([a-z]{3,}|<[\w+-]{3,}>)([+-]?)(\d\d?)(?::([0-5]\d))?(?::([0-5]\d))?([a-z<].*)?$/i;

/** The zone that a session starts with. It is '' where Node's own clock is right, which saves starting Intl. */
export function systemTimeZone(variable = process.env.TZ): string {
  if (variable === undefined) return '';
  const text = variable.replace(/^:/, '');
  if (text === '') return 'UTC';
  return text.startsWith('/') ? zoneOfFile(text) : (zoneOfRule(text) ?? '');
}

function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** As in the C library, a file that cannot be read means UTC. */
function zoneOfFile(path: string): string {
  const names = [path, orUndefined(() => readlinkSync(path)), orUndefined(() => realpathSync(path))];
  const named = names.map((each) => ZONE_PATH.exec(each ?? '')?.[1]).find((name) => name && isZone(name));
  if (named) return named;
  const bytes = orUndefined(() => readFileSync(path));
  if (!bytes) return 'UTC';
  // Containers often hold a copy of the zone's file, not a link to it.
  const original = Intl.supportedValuesOf('timeZone').find((zone) =>
    orUndefined(() => readFileSync(`${ZONE_FOLDER}/${zone}`).equals(bytes)),
  );
  // The last line of a zone's file is its present rule.
  return original ?? zoneOfRule(bytes.toString('latin1').split('\n').at(-2) ?? '') ?? 'UTC';
}

/** Spark's zone ids cannot hold a rule for summer time. Such a rule stands for the region that has its name and offset. */
function zoneOfRule(text: string): string | undefined {
  const match = POSIX_RULE.exec(text);
  if (!match) return undefined;
  const [, name, sign, hours, minutes = 0, seconds = 0, summer] = match;
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  const offset = sign === '-' ? size : 0 - size;
  // Several regions share a standard name, such as GMT, so the summer name is asked first.
  const names = summer === undefined ? [] : [summer.replace(/[^a-z].*/i, ''), name];
  const region = names
    .map((each) => zonesByName().get(each.toLowerCase()))
    .find((zone) => zone && standardOffset(zone) === offset);
  if (region) return region;
  return size === 0 || size > MAX_OFFSET ? 'UTC' : offsetText(offset);
}

function standardOffset(zone: string): number {
  const year = new Date().getUTCFullYear();
  return Math.min(...[0, 6].map((month) => offsetAt(Date.UTC(year, month) * MILLISECOND, zone)));
}
