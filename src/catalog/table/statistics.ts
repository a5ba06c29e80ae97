/** What is known of a stream without reading it, and whether a filter can hold for any of its entries. */
import type { ScanFilter } from '../../planner/table.js';
import { unitsText } from '../../types/base64.js';
import { compareNumbers, compareRanges } from '../../types/compare.js';
import type { DataType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { asNumbers, asText, naturalForm } from '../../vectors/build.js';
import { nullsOf, toValues } from '../../vectors/read.js';
import type { NumberVector, TextVector, Vector } from '../../vectors/vector.js';
import type { Stream } from './streams.js';
import { widenNumber } from './widen.js';

/** A string's bound is its first bytes, as one character each, which `<` orders as SQL orders the strings. */
export type Bound = number | bigint | string;

export interface Bounds {
  /** The type that the stream was written with. */
  readonly type: DataType;
  readonly min: Bound;
  readonly max: Bound;
}

export interface Statistics {
  readonly nullCount: number;
  /** Of the entries that are not NULL, for numbers, times, booleans and strings. */
  readonly bounds?: Bounds;
}

const BOUND_BYTES = 48;

export function statisticsOf(stream: Stream): Statistics {
  const nulls = stream.form === 'leaf' ? nullsOf(stream.vector) : stream.nulls;
  let nullCount = 0;
  if (nulls) for (let row = 0; row < stream.length; row++) if (nulls[row]) nullCount++;
  if (stream.form !== 'leaf' || nullCount === stream.length) return { nullCount };
  const range = rangeOf(stream.vector, stream.type);
  return { nullCount, bounds: range && { type: stream.type, min: range[0], max: range[1] } };
}

function rangeOf(vector: Vector, type: DataType): [Bound, Bound] | undefined {
  if (type.kind === 'string') return textRange(asText(vector));
  if (vector.form === 'decimal' && vector.storage.wide === null) {
    const [min, max] = numberRange(vector.storage);
    return [boundOf(BigInt(min)), boundOf(BigInt(max))];
  }
  if (type.kind === 'decimal' || type.kind === 'boolean') return valueRange(vector);
  if (naturalForm(type) !== 'number') return undefined;
  const numbers = asNumbers(vector);
  return numbers.wide ? valueRange(numbers) : numberRange(numbers);
}

/** NaN is above every other number. */
function numberRange({ data, nulls }: NumberVector): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  let hasNaN = false;
  for (let row = 0; row < data.length; row++) {
    if (nulls !== null && nulls[row]) continue;
    const value = data[row];
    if (value < min) min = value;
    if (value > max) max = value;
    if (Number.isNaN(value)) hasNaN = true;
  }
  return [min, hasNaN ? NaN : max];
}

function valueRange(vector: Vector): [Bound, Bound] {
  const values = toValues(vector)
    .filter((value) => value !== null)
    .map(boundOf);
  return [values.reduce((a, b) => (b < a ? b : a)), values.reduce((a, b) => (b > a ? b : a))];
}

function textRange({ bytes, starts, ends, nulls, length }: TextVector): [string, string] {
  let min = -1;
  let max = -1;
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row]) continue;
    if (min < 0) min = max = row;
    else if (compareRanges(bytes, starts[row], ends[row], bytes, starts[max], ends[max]) > 0) max = row;
    else if (compareRanges(bytes, starts[row], ends[row], bytes, starts[min], ends[min]) < 0) min = row;
  }
  return [textBound(bytes.subarray(starts[min], ends[min])), textBound(bytes.subarray(starts[max], ends[max]))];
}

function textBound(bytes: Uint8Array): string {
  return unitsText(bytes.subarray(0, BOUND_BYTES));
}

function boundOf(value: Value): Bound {
  if (typeof value === 'string') return textBound(encodeUtf8(value));
  return typeof value === 'bigint' ? value : Number(value);
}

/** False only if the filter holds for none of the rows. `type` is the column's type now. */
export function mayMatch(filter: ScanFilter, type: DataType, { nullCount, bounds }: Statistics, rows: number): boolean {
  if (filter.test === 'isNull') return nullCount > 0;
  if (nullCount === rows) return false;
  if (!bounds) return true;
  if (filter.test === 'in') return filter.values.some((value) => mayCompare('=', value, type, bounds));
  return !('value' in filter) || mayCompare(filter.test, filter.value, type, bounds);
}

function mayCompare(test: '=' | '<' | '<=' | '>' | '>=', value: Value, type: DataType, bounds: Bounds): boolean {
  // Half of a surrogate pair has no UTF-8 form to compare.
  if (typeof value === 'string' && !value.isWellFormed()) return true;
  const given = boundOf(value);
  const [low, high] = [bounds.min, bounds.max].map((bound) =>
    typeof bound === 'string' || typeof given === 'string'
      ? Number(bound > given) - Number(bound < given)
      : compareNumbers(widenNumber(bound, bounds.type, type), given),
  );
  // Two strings that were cut to equal bounds may differ after the cut.
  const isCut = typeof given === 'string' && given.length === BOUND_BYTES;
  if (test === '=') return low <= 0 && high >= 0;
  if (test === '<' && !isCut) return low < 0;
  if (test === '>' && !isCut) return high > 0;
  return test === '<' || test === '<=' ? low <= 0 : high >= 0;
}
