/** Picks rows out of vectors. */
import { checkOffset, intRange, newBytes, newDoubles, newInts } from './allocate.js';
import { pickDoubles, pickInts } from './loops.js';
import type { Value } from '../types/value.js';
import {
  BOOLEAN_NULL,
  booleanVector,
  constantVector,
  listVector,
  mapVector,
  nullVector,
  numberVector,
  structVector,
  textVector,
  valuesVector,
  wrap,
  type Batch,
  type BooleanVector,
  type Nulls,
  type NumberVector,
  type TextVector,
  type Vector,
} from './vector.js';

/** The given rows, in the given order. A row may repeat, and -1 gives NULL. */
export function take(vector: Vector, rows: Int32Array): Vector {
  return takeRows(vector, rows, hasGapsIn(rows));
}

export function takeBatch(batch: Batch, rows: Int32Array): Batch {
  const hasGaps = hasGapsIn(rows);
  return { length: rows.length, columns: batch.columns.map((column) => takeRows(column, rows, hasGaps)) };
}

/** `includes` takes three times as long. */
function hasGapsIn(rows: Int32Array): boolean {
  return rows.indexOf(-1) >= 0;
}

function takeRows(vector: Vector, rows: Int32Array, hasGaps: boolean): Vector {
  if (vector.form === 'constant') {
    const { value } = vector;
    if (value === null) return nullVector(rows.length);
    if (!hasGaps) return constantVector(value, rows.length);
    return valuesVector(Array.from(rows, (row) => (row < 0 ? null : value)));
  }
  if (vector.form === 'values') return valuesVector(takeValues(vector.values, rows));
  if (vector.form === 'boolean') return takeBooleans(vector, rows);
  if ('storage' in vector) return wrap(vector.form, takeRows(vector.storage, rows, hasGaps));
  const nulls = vector.nulls === null && !hasGaps ? null : takeNulls(vector.nulls, rows);
  switch (vector.form) {
    case 'number':
      return takeNumbers(vector, rows, nulls, hasGaps);
    case 'text': {
      const { dictionary } = vector;
      if (hasGaps) return takeTextWithGaps(vector, rows, nulls);
      if (dictionary === null || rows.length <= dictionary.values.length)
        return textVector(vector.bytes, pickInts(vector.starts, rows), pickInts(vector.ends, rows), nulls);
      return new CodedText(dictionary.values, pickInts(dictionary.codes, rows), nulls);
    }
    case 'struct': {
      if (nulls?.indexOf(0) === -1) return nullVector(rows.length);
      const children = vector.children.map((child) => takeRows(child, rows, hasGaps));
      return structVector(rows.length, children, nulls);
    }
    case 'list': {
      const { offsets, items } = takeRanges(vector.offsets, rows);
      return listVector(offsets, takeRows(vector.child, items, false), nulls);
    }
    case 'map': {
      const { offsets, items } = takeRanges(vector.offsets, rows);
      return mapVector(offsets, takeRows(vector.keys, items, false), takeRows(vector.values, items, false), nulls);
    }
  }
}

/** The values at these codes. Their ranges are worked out on first use, which grouping and joining never make. */
export class CodedText implements TextVector {
  readonly form = 'text';
  readonly length: number;
  readonly bytes: Uint8Array;
  readonly dictionary: NonNullable<TextVector['dictionary']>;
  private knownStarts: Int32Array | undefined;
  private knownEnds: Int32Array | undefined;

  constructor(
    values: TextVector,
    codes: Int32Array,
    readonly nulls: Nulls,
  ) {
    this.length = codes.length;
    this.bytes = values.bytes;
    this.dictionary = { values, codes };
  }

  get starts(): Int32Array {
    return (this.knownStarts ??= pickInts(this.dictionary.values.starts, this.dictionary.codes));
  }

  get ends(): Int32Array {
    return (this.knownEnds ??= pickInts(this.dictionary.values.ends, this.dictionary.codes));
  }
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  const stop = Math.min(end, batch.length);
  return start === 0 && stop === batch.length ? batch : takeBatch(batch, intRange(start, stop));
}

function takeValues(values: readonly Value[], rows: Int32Array): Value[] {
  const taken: Value[] = [];
  for (let i = 0; i < rows.length; i++) taken.push(rows[i] < 0 ? null : values[rows[i]]);
  return taken;
}

function takeNulls(nulls: Nulls, rows: Int32Array): Nulls {
  let taken: Nulls = null;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0 || (nulls !== null && nulls[row] !== 0)) (taken ??= newBytes(rows.length))[i] = 1;
  }
  return taken;
}

function takeBooleans({ data }: BooleanVector, rows: Int32Array): BooleanVector {
  const taken = newBytes(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = rows[i] < 0 ? BOOLEAN_NULL : data[rows[i]];
  return booleanVector(taken);
}

function takeNumbers({ data, wide }: NumberVector, rows: Int32Array, nulls: Nulls, hasGaps: boolean): NumberVector {
  const taken = hasGaps ? newDoubles(rows.length) : pickDoubles(data, rows);
  for (let i = 0; hasGaps && i < rows.length; i++) if (rows[i] >= 0) taken[i] = data[rows[i]];
  let takenWide: NumberVector['wide'] = null;
  for (let i = 0; wide !== null && i < rows.length; i++) {
    const exact = wide.get(rows[i]);
    if (exact !== undefined) (takenWide ??= new Map()).set(i, exact);
  }
  return numberVector(taken, nulls, takenWide);
}

function takeTextWithGaps({ bytes, starts, ends }: TextVector, rows: Int32Array, nulls: Nulls): TextVector {
  const takenStarts = newInts(rows.length);
  const takenEnds = newInts(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    takenStarts[i] = starts[row];
    takenEnds[i] = ends[row];
  }
  return textVector(bytes, takenStarts, takenEnds, nulls);
}

function takeRanges(source: Int32Array, rows: Int32Array): { offsets: Int32Array; items: Int32Array } {
  const offsets = newInts(rows.length + 1);
  let total = 0;
  for (let i = 0; i < rows.length; i++)
    offsets[i + 1] = total += rows[i] < 0 ? 0 : source[rows[i] + 1] - source[rows[i]];
  const items = newInts(checkOffset(total));
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    for (let to = offsets[i], from = source[rows[i]]; to < offsets[i + 1]; to++) items[to] = from++;
  }
  return { offsets, items };
}
