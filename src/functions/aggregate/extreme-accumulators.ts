/** `min`, `max` and their `_by` forms over typed arrays. `sign` is 1 for the greatest and -1 for the least. */
import { newBytes, newDoubles, newInts, withRoom } from '../../vectors/allocate.js';
import { compareNumbers, compareRanges } from '../../types/compare.js';
import { STRING, type DataType } from '../../types/data-type.js';
import { asDecimals, asNumbers, asText, naturalForm } from '../../vectors/build.js';
import { concat } from '../../vectors/concat.js';
import { take } from '../../vectors/select.js';
import {
  numberVector,
  structVector,
  textVector,
  wrap,
  type NumberVector,
  type StructVector,
  type TextVector,
  type Vector,
} from '../../vectors/vector.js';
import type { Accumulator } from '../definition.js';

export type Sign = 1 | -1;

abstract class Extremes<V extends NumberVector | TextVector = NumberVector | TextVector> implements Accumulator {
  /** 1 for a group that has no value yet. */
  protected empty = newBytes(0);

  constructor(protected readonly sign: Sign) {}

  grow(groupCount: number): void {
    const before = this.empty.length;
    this.empty = withRoom(this.empty, groupCount).fill(1, before);
  }

  add(groups: Int32Array, [arg]: readonly Vector[]): void {
    this.merge(groups, arg);
  }

  save(groups: Int32Array): Vector {
    return this.finish(groups);
  }

  /** Takes the row's value unless the group's is further toward the wanted end, and says whether it did. */
  challenge(group: number, vector: V, row: number): boolean {
    const wins = this.empty[group] !== 0 || this.sign * this.compare(vector, row, group) >= 0;
    if (wins) this.put(group, vector, row);
    return wins;
  }

  /** Takes the row's value, or its NULL. */
  put(group: number, vector: V, row: number): void {
    this.forget(group);
    this.empty[group] = vector.nulls === null ? 0 : vector.nulls[row];
    if (this.empty[group] === 0) this.store(group, vector, row);
  }

  abstract inForm(values: Vector): V;
  protected abstract compare(vector: V, row: number, group: number): number;
  protected abstract forget(group: number): void;
  protected abstract store(group: number, vector: V, row: number): void;
  abstract merge(groups: Int32Array, values: Vector): void;
  abstract finish(groups: Int32Array): Vector;
  abstract bytes(): number;
}

const WIDE_BYTES = 64;

class NumberExtremes extends Extremes<NumberVector> {
  private best = newDoubles(0);
  private readonly wide = new Map<number, bigint>();

  override grow(groupCount: number): void {
    super.grow(groupCount);
    this.best = withRoom(this.best, groupCount);
  }

  merge(groups: Int32Array, values: Vector): void {
    const numbers = this.inForm(values);
    if (numbers.wide !== null || this.wide.size > 0) return this.mergeWide(groups, numbers);
    const { data, nulls } = numbers;
    const { best, empty, sign } = this;
    for (let row = 0; row < groups.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const group = groups[row];
      const value = data[row];
      // Most rows stop at the first test. NaN never does, and gets the full comparison.
      if (empty[group] === 0 && (sign * value <= sign * best[group] || sign * compareNumbers(value, best[group]) <= 0))
        continue;
      best[group] = value;
      empty[group] = 0;
    }
  }

  private mergeWide(groups: Int32Array, numbers: NumberVector): void {
    for (let row = 0; row < groups.length; row++) if (!numbers.nulls?.[row]) this.challenge(groups[row], numbers, row);
  }

  inForm(values: Vector): NumberVector {
    return asNumbers(values);
  }

  protected compare({ data, wide }: NumberVector, row: number, group: number): number {
    const best = this.wide.size > 0 ? (this.wide.get(group) ?? this.best[group]) : this.best[group];
    return compareNumbers(wide?.get(row) ?? data[row], best);
  }

  protected store(group: number, { data, wide }: NumberVector, row: number): void {
    const exact = wide?.get(row);
    this.best[group] = data[row];
    if (exact !== undefined) this.wide.set(group, exact);
  }

  protected forget(group: number): void {
    if (this.wide.size > 0) this.wide.delete(group);
  }

  finish(groups: Int32Array): Vector {
    return take(numberVector(this.best, this.empty, this.wide.size > 0 ? this.wide : null), groups);
  }

  bytes(): number {
    return this.best.byteLength + this.empty.length + this.wide.size * WIDE_BYTES;
  }
}

class DecimalExtremes extends NumberExtremes {
  override inForm(values: Vector): NumberVector {
    return asDecimals(values).storage;
  }

  override finish(groups: Int32Array): Vector {
    return wrap('decimal', super.finish(groups));
  }
}

/** Each group has a slot in one buffer. A slot that is too small is left for one of at least twice the size. */
class TextExtremes extends Extremes<TextVector> {
  private buffer = newBytes(0);
  private used = 0;
  private starts = newInts(0);
  private ends = newInts(0);
  private slotSizes = newInts(0);

  override grow(groupCount: number): void {
    super.grow(groupCount);
    this.starts = withRoom(this.starts, groupCount);
    this.ends = withRoom(this.ends, groupCount);
    this.slotSizes = withRoom(this.slotSizes, groupCount);
  }

  merge(groups: Int32Array, values: Vector): void {
    const text = asText(values);
    const { nulls } = text;
    for (let row = 0; row < groups.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const group = groups[row];
      if (this.sign * this.compare(text, row, group) > 0 || this.empty[group] !== 0) this.put(group, text, row);
    }
  }

  inForm(values: Vector): TextVector {
    return asText(values);
  }

  protected compare({ bytes, starts, ends }: TextVector, row: number, group: number): number {
    return compareRanges(bytes, starts[row], ends[row], this.buffer, this.starts[group], this.ends[group]);
  }

  protected forget(group: number): void {
    this.ends[group] = this.starts[group];
  }

  protected store(group: number, { bytes, starts, ends }: TextVector, row: number): void {
    const length = ends[row] - starts[row];
    if (length > this.slotSizes[group]) {
      this.slotSizes[group] = Math.max(length, 2 * this.slotSizes[group]);
      this.starts[group] = this.used;
      this.used += this.slotSizes[group];
      this.buffer = withRoom(this.buffer, this.used);
    }
    const { buffer } = this;
    let to = this.starts[group];
    for (let from = starts[row]; from < ends[row]; from++) buffer[to++] = bytes[from];
    this.ends[group] = to;
  }

  finish(groups: Int32Array): Vector {
    // Copied, since slots are written over.
    return concat(STRING, [take(textVector(this.buffer, this.starts, this.ends, this.empty), groups)]);
  }

  bytes(): number {
    return this.buffer.length + this.empty.length + 3 * this.starts.byteLength;
  }
}

/** `undefined` for a type that is held as neither numbers nor text. A saved state is a result. */
export function extremesOf(type: DataType, sign: Sign): Extremes | undefined {
  const form = naturalForm(type);
  if (form === 'decimal') return new DecimalExtremes(sign);
  return form === 'number' ? new NumberExtremes(sign) : form === 'text' ? new TextExtremes(sign) : undefined;
}

/** The value that came with the best key. Of equal keys the last wins. */
export function extremesBy(valueType: DataType, keyType: DataType, sign: Sign): Accumulator | undefined {
  const [values, keys] = [extremesOf(valueType, sign), extremesOf(keyType, sign)];
  if (!values || !keys) return undefined;
  const add = (groups: Int32Array, args: readonly Vector[]): void => {
    const [value, key] = [values.inForm(args[0]), keys.inForm(args[1])];
    for (let row = 0; row < groups.length; row++)
      if (!key.nulls?.[row] && keys.challenge(groups[row], key, row)) values.put(groups[row], value, row);
  };
  return {
    grow(groupCount) {
      values.grow(groupCount);
      keys.grow(groupCount);
    },
    add,
    save: (groups) => structVector(groups.length, [values.save(groups), keys.save(groups)], null),
    merge: (groups, saved) => add(groups, (saved as StructVector).children),
    finish: (groups) => values.finish(groups),
    bytes: () => values.bytes() + keys.bytes(),
  };
}
