/** The usual date patterns over whole vectors, on bytes. Other patterns and odd values are left to the per-row code. */
import { civil, clockMicros, daysFromCivil, isValidDate, weekday } from '../../types/datetime/calendar.js';
import { DAY, SECOND } from '../../types/datetime/micros.js';
import type { PatternKind } from '../../types/datetime/pattern-format.js';
import { readPattern, type Part } from '../../types/datetime/pattern-syntax.js';
import { instantOf, offsetAt } from '../../types/datetime/zone.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { newBytes, newInts } from '../../vectors/allocate.js';
import { textVector, type Vector } from '../../vectors/vector.js';
import type { TextReader } from './kernels.js';
import { offsetOfAll } from './offset-kernels.js';

/** The letters of the fields that the kernels know. Each is kept at its place in this list. */
const LETTERS = 'yMdHmsSEah';
const [YEAR, MONTH, MONTH_DAY, HOUR, MINUTE, SEC, MILLIS, WEEKDAY, HALF, CLOCK_HOUR] = Array.from(LETTERS, (_, i) => i);
const NO_FIELD = LETTERS.length;
const ZERO = 0x30;

/** A field written as at least `width` digits, or as one of its `names`. A literal is the one name of no field. */
interface Step {
  readonly field: number;
  readonly width: number;
  readonly names: readonly Uint8Array[] | undefined;
}

function stepOf(part: Part): Step | undefined {
  if (part.kind === 'literal') return { field: NO_FIELD, width: 0, names: [encodeUtf8(part.text)] };
  if (part.kind === 'fraction') return part.width === 3 ? { field: MILLIS, width: 3, names: undefined } : undefined;
  if (!('field' in part) || !LETTERS.includes(part.field)) return undefined;
  const field = LETTERS.indexOf(part.field);
  if (part.kind === 'name')
    return { field, width: 0, names: [...(part.first === 1 ? [''] : []), ...part.names].map(encodeUtf8) };
  return field !== YEAR || part.minWidth === 4 ? { field, width: part.minWidth, names: undefined } : undefined;
}

const MAX_PATTERN_LENGTH = 100;

function stepsOf(pattern: string, parsing: boolean): Step[] | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) return undefined;
  const steps = readPattern(pattern, parsing).map(stepOf);
  return steps.every((step) => step !== undefined) ? steps : undefined;
}

function widest({ names }: Step): number {
  return names ? Math.max(...names.map((name) => name.length)) : 4;
}

/** As `patternFormatter`. The pattern of a date has no fields of the clock. */
export function formatKernel(
  pattern: string,
  kind: PatternKind,
  zone: string,
): ((vector: Vector) => Vector | undefined) | undefined {
  const steps = stepsOf(pattern, false);
  if (!steps) return undefined;
  const room = steps.reduce((sum, step) => sum + widest(step), 0);
  const fields = new Int32Array(NO_FIELD + 1);
  return (vector) => {
    if (vector.form !== 'number' || vector.wide !== null) return undefined;
    const { data, nulls, length } = vector;
    const offset = kind === 'timestamp' ? offsetOfAll(vector, zone) : 0;
    const [bytes, offsets] = [newBytes(length * room), newInts(length + 1)];
    for (let row = 0, at = 0; row < length; offsets[++row] = at) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const local = data[row] + (offset ?? offsetAt(data[row], zone) * SECOND);
      const days = kind === 'date' ? local : Math.floor(local / DAY);
      splitFields(fields, days, kind === 'date' ? 0 : Math.floor((local - days * DAY) / 1000));
      if (fields[YEAR] < 0 || fields[YEAR] > 9999 || Math.abs(local) > Number.MAX_SAFE_INTEGER) return undefined;
      at = writeSteps(steps, fields, bytes, at);
    }
    return textVector(bytes.subarray(0, offsets[length]), offsets.subarray(0, length), offsets.subarray(1), nulls);
  };
}

function splitFields(fields: Int32Array, days: number, millis: number): void {
  const { year, month, day } = civil(days);
  const seconds = (millis / 1000) | 0;
  const hour = (seconds / 3600) | 0;
  fields[YEAR] = year;
  fields[MONTH] = month;
  fields[MONTH_DAY] = day;
  fields[HOUR] = hour;
  fields[MINUTE] = ((seconds / 60) | 0) % 60;
  fields[SEC] = seconds % 60;
  fields[MILLIS] = millis - seconds * 1000;
  fields[WEEKDAY] = weekday(days | 0);
  fields[HALF] = +(hour >= 12);
  fields[CLOCK_HOUR] = hour % 12 || 12;
}

function writeSteps(steps: readonly Step[], fields: Int32Array, bytes: Uint8Array, at: number): number {
  for (let i = 0; i < steps.length; i++) {
    const { field, width, names } = steps[i];
    let value = fields[field];
    if (names !== undefined) {
      const name = names[value];
      for (let k = 0; k < name.length; k++) bytes[at++] = name[k];
      continue;
    }
    const digits = width === 1 && value > 9 ? 2 : width;
    for (let k = digits - 1; k >= 0; k--, value = (value / 10) | 0) bytes[at + k] = ZERO + (value % 10);
    at += digits;
  }
  return at;
}

/**
 * Reads a pattern of literals and numbers of a fixed width, as `patternParser` does. It also gives `undefined` for
 * some text that fits, such as a literal in another case, so only the general parser can refuse a text.
 */
export function fixedWidthReader(pattern: string, zone: string): TextReader | undefined {
  // An offset at the end is nearly always `Z`.
  if (/[sS]X{1,3}$/.test(pattern)) return fixedWidthReader(pattern.replace(/X+$/, "'Z'"), 'Z');
  const steps = stepsOf(pattern, true);
  const read = steps?.filter(({ field }) => field !== NO_FIELD) ?? [];
  const isFixed = read.every(({ field, width }) => field <= MILLIS && width > 1);
  if (!steps || !isFixed || new Set(read.map(({ field }) => field)).size < read.length) return undefined;
  // A year or a fraction has no fixed width when it is read, so digits next to it may belong to it.
  if (steps.some(({ names }) => names?.[0].some((byte) => byte >= ZERO && byte <= ZERO + 9))) return undefined;
  if (read.some(({ field }) => field === MILLIS) && !pattern.includes('.SSS')) return undefined;
  const size = steps.reduce((sum, { width, names }) => sum + (names?.[0].length ?? width), 0);
  const fields = Int32Array.of(1970, 1, 1, 0, 0, 0, 0);
  return (bytes, start, end) => {
    if (end - start !== size || !readSteps(steps, fields, bytes, start)) return undefined;
    const isTime = fields[HOUR] < 24 && fields[MINUTE] < 60 && fields[SEC] < 60;
    if (!isTime || !isValidDate(fields[YEAR], fields[MONTH], fields[MONTH_DAY])) return undefined;
    const time = clockMicros(fields[HOUR], fields[MINUTE], fields[SEC]) + fields[MILLIS] * 1000;
    const local = daysFromCivil(fields[YEAR], fields[MONTH], fields[MONTH_DAY]) * DAY + time;
    return Math.abs(local) < Number.MAX_SAFE_INTEGER - DAY ? instantOf(local, zone) : undefined;
  };
}

function readSteps(steps: readonly Step[], fields: Int32Array, bytes: Uint8Array, at: number): boolean {
  for (let i = 0; i < steps.length; i++) {
    const { field, width, names } = steps[i];
    if (names !== undefined) {
      for (let k = 0; k < names[0].length; k++) if (bytes[at++] !== names[0][k]) return false;
      continue;
    }
    let value = 0;
    for (let k = 0; k < width; k++) {
      const digit = bytes[at++] - ZERO;
      if (digit < 0 || digit > 9) return false;
      value = value * 10 + digit;
    }
    fields[field] = value;
  }
  return true;
}
