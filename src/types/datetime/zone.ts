/** Time zones. A zone is its id, or '' for the system's. Offsets are seconds east of Greenwich. */
import { fail } from '../errors.js';
import { quoteValue } from '../quote.js';
import type { Long } from '../value.js';
import { DAYS_PER_CYCLE } from './calendar.js';
import { SECOND, checkedTimestamp, floorDiv, plus } from './micros.js';

interface Rules {
  /** The id in its normal form. */
  readonly id: string;
  /** The offset, if it never changes. */
  readonly fixed: number | undefined;
  readonly offsetAt: (epochSecond: number) => number;
}

/** The abbreviations that Java takes as ids. */
const SHORT_IDS =
  'ACT Australia/Darwin,AET Australia/Sydney,AGT America/Argentina/Buenos_Aires,ART Africa/Cairo,' +
  'AST America/Anchorage,BET America/Sao_Paulo,BST Asia/Dhaka,CAT Africa/Harare,CNT America/St_Johns,' +
  'CST America/Chicago,CTT Asia/Shanghai,EAT Africa/Addis_Ababa,ECT Europe/Paris,EST -05:00,HST -10:00,' +
  'IET America/Indiana/Indianapolis,IST Asia/Kolkata,JST Asia/Tokyo,MIT Pacific/Apia,MST -07:00,NET Asia/Yerevan,' +
  'NST Pacific/Auckland,PLT Asia/Karachi,PNT America/Phoenix,PRT America/Puerto_Rico,PST America/Los_Angeles,' +
  'SST Pacific/Guadalcanal,VST Asia/Ho_Chi_Minh';

const DAY_SECONDS = 86_400;
export const MAX_OFFSET = 18 * 3600;
/** Ids may come from data, so the cache has a bound. */
const MAX_CACHED_ZONES = 2000;
const known = new Map<string, Rules | null>();
let lastId: string | undefined;
let lastRules: Rules;

export function isZone(id: string): boolean {
  return id !== '' && findRules(id) !== null;
}

/** The id that a user gave, if it names a zone. */
export function checkZone(id: string): string {
  return isZone(id) ? id : invalidZone(id);
}

export function zoneName(zone: string): string {
  return zone === '' ? systemZoneName() : rulesOf(zone).id;
}

/** Intl may have no name for the system's zone, or one that disagrees with its clock. The present offset then serves. */
function systemZoneName(): string {
  const name: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const now = Math.floor(Date.now() / 1000);
  const offset = systemOffset(now);
  if (name && findRules(name)?.offsetAt(now) === offset) return name;
  return offset === 0 ? 'UTC' : offsetText(offset);
}

export function isFixedZone(zone: string): boolean {
  return rulesOf(zone).fixed !== undefined;
}

export function offsetAt(micros: Long, zone: string): number {
  const rules = rulesOf(zone);
  return rules.fixed ?? rules.offsetAt(floorDiv(micros, SECOND) as number);
}

/** The offset that holds from a day before `first` to a day after `last`, if one does. It makes at most `probes` look-ups. */
export function steadyOffset(first: number, last: number, zone: string, probes: number): number | undefined {
  const rules = rulesOf(zone);
  if (rules.fixed !== undefined) return rules.fixed;
  const [start, end] = [Math.floor(first / SECOND) - DAY_SECONDS, last / SECOND + DAY_SECONDS];
  if (!(end >= start && end - start < probes * STRETCH)) return undefined;
  const offset = rules.offsetAt(start);
  for (let second = start; second < end;) if (rules.offsetAt((second += STRETCH)) !== offset) return undefined;
  return offset;
}

export function toLocal(micros: Long, zone: string): Long {
  return plus(micros, offsetAt(micros, zone) * SECOND);
}

/** The instant of a local time; an error if it is out of range. */
export function fromLocal(localMicros: Long, zone: string, preferredOffset?: number): Long {
  return checkedTimestamp(instantOf(localMicros, zone, preferredOffset));
}

/**
 * The instant of a local time, which may not fit 64 bits. A time that the clocks skip moves forward by the gap. One
 * that they repeat takes the preferred offset if it can, and else the earlier instant.
 */
export function instantOf(localMicros: Long, zone: string, preferredOffset?: number): Long {
  const rules = rulesOf(zone);
  const offset = rules.fixed ?? offsetOfLocal(rules, Number(floorDiv(localMicros, SECOND)), preferredOffset);
  return plus(localMicros, 0 - offset * SECOND);
}

function offsetOfLocal(rules: Rules, second: number, preferred: number | undefined): number {
  const before = rules.offsetAt(second - DAY_SECONDS);
  const after = rules.offsetAt(second + DAY_SECONDS);
  if (before === after || rules.offsetAt(second - after) !== after) return before;
  return preferred === after || rules.offsetAt(second - before) !== before ? after : before;
}

/** `+05:30`, with seconds if there are any. */
export function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60].slice(0, size % 60 === 0 ? 2 : 3);
  return (offset < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}

function invalidZone(id: string): never {
  return fail('INVALID_TIMEZONE', `${quoteValue(id)} is not a time zone.`, {
    hint: "Use a region such as 'Europe/Oslo', or an offset between '-18:00' and '+18:00'.",
  });
}

function rulesOf(zone: string): Rules {
  if (zone !== lastId) {
    lastRules = findRules(zone) ?? invalidZone(zone);
    lastId = zone;
  }
  return lastRules;
}

function findRules(id: string): Rules | null {
  let rules = known.get(id);
  if (rules === undefined) {
    if (known.size >= MAX_CACHED_ZONES) known.clear();
    known.set(id, (rules = makeRules(id)));
  }
  return rules;
}

function makeRules(id: string): Rules | null {
  if (id === '') return changingRules(id, systemOffset);
  if (/^(Z|UT|UTC|GMT|Etc\/UTC|Etc\/GMT)$/.test(id)) return fixedRules(id, 0);
  const [, prefix = '', signed] = /^(UTC|GMT|UT)?([+-].*)$/.exec(id) ?? [];
  if (signed !== undefined) {
    const offset = parseOffset(signed.replace(/^(.)(\d):/, '$10$2:').replace(/^(.\d\d):(\d)$/, '$1:0$2'));
    if (offset === undefined) return null;
    return fixedRules(offset === 0 ? prefix || 'Z' : prefix + offsetText(offset), offset);
  }
  const alias = id.length === 3 ? SHORT_IDS.split(',').find((entry) => entry.startsWith(`${id} `)) : undefined;
  return alias === undefined ? regionRules(id) : makeRules(alias.slice(4));
}

function parseOffset(text: string): number | undefined {
  const match = /^.(?:(\d)|(\d\d)(?:(:?)([0-5]\d)(?:\3([0-5]\d))?)?)$/.exec(text);
  if (!match) return undefined;
  const size = Number(match[1] ?? match[2]) * 3600 + Number(match[4] ?? 0) * 60 + Number(match[5] ?? 0);
  if (size > MAX_OFFSET) return undefined;
  return text[0] === '-' ? 0 - size : size;
}

function fixedRules(id: string, offset: number): Rules {
  return { id, fixed: offset, offsetAt: () => offset };
}

function regionRules(id: string): Rules | null {
  if (!/^[A-Z][\w+-]{1,20}(\/[A-Z][\w+-]{1,20}){0,2}$/.test(id)) return null;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset', hour: 'numeric' });
  } catch {
    return null;
  }
  // Intl ignores case, and Spark does not.
  const resolved = format.resolvedOptions().timeZone;
  if (resolved !== id && resolved.toLowerCase() === id.toLowerCase()) return null;
  return changingRules(id, (second) => parseOffset(format.format(second * 1000).split('GMT')[1]) ?? 0);
}

/** `Date` knows the system's zone without the cost of starting Intl. */
function systemOffset(epochSecond: number): number {
  const date = new Date(epochSecond * 1000);
  const day = Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) / 1000;
  return day + date.getHours() * 3600 + date.getMinutes() * 60 + date.getSeconds() - epochSecond;
}

/** Three days: no zone changes its offset twice within one such stretch. */
const STRETCH = 2 ** 18;
const CYCLE_SECONDS = DAYS_PER_CYCLE * DAY_SECONDS;
/** No offset changes before 1800, and from 2100 on the rules repeat with the calendar. */
const YEAR_1800 = -5_364_662_400;
const YEAR_2100 = 4_102_444_800;

interface Stretch {
  readonly before: number;
  readonly changeAt: number;
  readonly after: number;
}

function changingRules(id: string, lookUp: (epochSecond: number) => number): Rules {
  const stretches = new Map<number, Stretch>();
  const cachedOffset = (epochSecond: number): number => {
    const second =
      epochSecond < YEAR_2100
        ? Math.max(epochSecond, YEAR_1800)
        : YEAR_2100 + ((epochSecond - YEAR_2100) % CYCLE_SECONDS);
    const index = Math.floor(second / STRETCH) | 0;
    let stretch = stretches.get(index);
    if (stretch === undefined) stretches.set(index, (stretch = surveyStretch(index * STRETCH, lookUp)));
    return second < stretch.changeAt ? stretch.before : stretch.after;
  };
  return { id, fixed: undefined, offsetAt: cachedOffset };
}

function surveyStretch(start: number, lookUp: (epochSecond: number) => number): Stretch {
  let [low, high] = [start, start + STRETCH];
  const [before, after] = [lookUp(low), lookUp(high)];
  while (before !== after && high - low > 1) {
    const middle = (low + high) / 2;
    if (lookUp(middle) === before) low = middle;
    else high = middle;
  }
  return { before, changeAt: high, after };
}
