/** The statistics of SUMMARIZE: a profile for each place in a schema, filled a batch at a time. */
import { viewOf } from '../../vectors/allocate.js';
import { comparatorFor, compareRanges, valueKey } from '../../types/compare.js';
import { childTypes, isNested, isOrderable, quoteIfNeeded, type DataType } from '../../types/data-type.js';
import type { Settings } from '../../types/settings.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { textWriter } from '../../types/value-text.js';
import type { Value } from '../../types/value.js';
import { asList, asMap, asNumbers, asStruct, asText, naturalForm } from '../../vectors/build.js';
import { nullsOf, toValues } from '../../vectors/read.js';
import { valuesVector, type Nulls, type NumberVector, type TextVector, type Vector } from '../../vectors/vector.js';
import { DistinctCounter } from '../../executor/aggregate/distinct-counter.js';
import { mix } from '../../vectors/hash/slots.js';

/** Of the least and the greatest string, only this many bytes are shown. One more is kept, to know that they go on. */
const SHOWN_BYTES = 200;

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

export function countLeaves(type: DataType): number {
  return isNested(type) ? childTypes(type).reduce((sum, child) => sum + countLeaves(child), 0) : 1;
}

export class Profile {
  /** The values that are not NULL. */
  present = 0;
  /** The rows, or inside an array or a map its items. */
  places = 0;
  readonly distinct: DistinctCounter | undefined;
  readonly children: readonly Profile[];
  /** Values; bytes for a string, and lengths for an array or a map. */
  private least: Value = null;
  private greatest: Value = null;

  /** `capacity` is the number of distinct values that each leaf counts exactly. */
  constructor(
    readonly path: string,
    readonly type: DataType,
    capacity: number,
  ) {
    this.distinct = isNested(type) ? undefined : new DistinctCounter(capacity);
    const steps = stepsInto(type, path === '');
    this.children = childTypes(type).map((child, i) => new Profile(path + steps[i], child, capacity));
  }

  add(vector: Vector): void {
    const { type, children } = this;
    const nulls = nullsOf(vector);
    const present = countPresent(nulls, vector.length);
    this.places += vector.length;
    this.present += present;
    if (present === 0) return this.skipFields(vector.length);
    if (type.kind === 'struct') asStruct(vector, type).children.forEach((child, i) => children[i].add(child));
    else if (type.kind === 'array') {
      const { offsets, child } = asList(vector, type);
      this.addItems(offsets, nulls, [child]);
    } else if (type.kind === 'map') {
      const { offsets, keys, values } = asMap(vector, type);
      this.addItems(offsets, nulls, [keys, values]);
    } else if (type.kind === 'string') this.addTexts(asText(vector));
    else if (naturalForm(type) === 'number') this.addNumbers(asNumbers(vector));
    else this.addValues(toValues(vector));
  }

  /** The least and the greatest value, as text. */
  bounds(settings: Settings): (string | null)[] {
    const { type } = this;
    return [this.least, this.greatest].map((value) => {
      if (value === null) return null;
      if (isNested(type)) return `${value as number} ${value === 1 ? 'item' : 'items'}`;
      if (type.kind === 'string') return shownText(value as Uint8Array);
      return textWriter(type, 'show', settings)(value);
    });
  }

  private skipFields(length: number): void {
    if (this.type.kind !== 'struct') return;
    for (const child of this.children) {
      child.places += length;
      child.skipFields(length);
    }
  }

  private addItems(offsets: Int32Array, nulls: Nulls, items: readonly Vector[]): void {
    let [least, greatest] = [(this.least ?? Infinity) as number, (this.greatest ?? 0) as number];
    for (let row = 0; row < offsets.length - 1; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      least = Math.min(least, offsets[row + 1] - offsets[row]);
      greatest = Math.max(greatest, offsets[row + 1] - offsets[row]);
    }
    [this.least, this.greatest] = [least, greatest];
    items.forEach((vector, i) => this.children[i].add(vector));
  }

  private addNumbers({ data, nulls, wide }: NumberVector): void {
    const distinct = this.distinct as DistinctCounter;
    let [least, greatest] = [Infinity, -Infinity];
    // Integers past 2^53, and NaN, which is greater than any number.
    const extremes: Value[] = [];
    for (let row = 0; row < data.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const exact = wide?.get(row);
      const value = data[row] + 0;
      if (exact !== undefined || value !== value) extremes.push(exact ?? NaN);
      else {
        if (value < least) least = value;
        if (value > greatest) greatest = value;
        scratch[0] = value;
        distinct.add(scratchWords[0], scratchWords[1]);
      }
    }
    if (extremes.length > 0) this.addValues(extremes);
    if (least <= greatest) this.widen([least, greatest]);
  }

  private addTexts(vector: TextVector): void {
    const { bytes, starts, ends, nulls } = vector;
    this.hashTexts(vector);
    let least = this.least as Uint8Array | null;
    let greatest = this.greatest as Uint8Array | null;
    for (let row = 0; row < starts.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const start = starts[row];
      const end = Math.min(ends[row], start + SHOWN_BYTES + 1);
      if (!least || compareRanges(bytes, start, end, least, 0, least.length) < 0) least = bytes.subarray(start, end);
      if (!greatest || compareRanges(bytes, start, end, greatest, 0, greatest.length) > 0)
        greatest = bytes.subarray(start, end);
    }
    // Copies, so that the batch can be freed.
    if (least && least !== this.least) this.least = new Uint8Array(least);
    if (greatest && greatest !== this.greatest) this.greatest = new Uint8Array(greatest);
  }

  private hashTexts({ bytes, starts, ends, nulls }: TextVector): void {
    const distinct = this.distinct as DistinctCounter;
    const view = viewOf(bytes);
    for (let row = 0; row < starts.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const end = ends[row];
      let first = 0;
      let second = end - starts[row];
      for (let at = starts[row]; at < end;) {
        const isWhole = at + 4 <= end;
        first = mix(first, isWhole ? view.getInt32(at, true) : bytes[at]);
        second = mix(second + 0x632be5ab, first);
        at += isWhole ? 4 : 1;
      }
      distinct.add(first, second);
    }
  }

  private addValues(values: readonly Value[]): void {
    const present = [...new Set(values)].filter((value) => value !== null);
    this.hashTexts(asText(valuesVector(present.map(valueKey))));
    if (this.type.kind !== 'binary' && isOrderable(this.type)) this.widen(present);
  }

  private widen(values: readonly Value[]): void {
    const compare = comparatorFor(this.type);
    for (const value of values) {
      if (this.least === null || compare(value, this.least) < 0) this.least = value;
      if (this.greatest === null || compare(value, this.greatest) > 0) this.greatest = value;
    }
  }
}

/** What each child adds to the path. */
export function stepsInto(type: DataType, isRoot: boolean): string[] {
  if (type.kind === 'struct') return type.fields.map(({ name }) => (isRoot ? '' : '.') + quoteIfNeeded(name));
  return type.kind === 'array' ? ['[]'] : ['{key}', '{value}'];
}

function countPresent(nulls: Nulls, length: number): number {
  if (nulls === null) return length;
  let missing = 0;
  for (let row = 0; row < length; row++) missing += nulls[row];
  return length - missing;
}

function shownText(bytes: Uint8Array): string {
  if (bytes.length <= SHOWN_BYTES) return decodeUtf8(bytes);
  let end = SHOWN_BYTES;
  while (end > 0 && (bytes[end] & 0xc0) === 0x80) end--;
  return `${decodeUtf8(bytes, 0, end)}…`;
}
