/**
 * The count and the sum of a column, from which `sum` and `avg` are made. A whole sum lives in a double while that is
 * exact, and moves into a bigint `carry` whenever it would not be. It therefore never overflows on the way.
 */
import { newBytes, newDoubles, withRoom } from '../../vectors/allocate.js';
import type { DataType, DecimalType } from '../../types/data-type.js';
import { boundedDecimal } from '../../types/decimal.js';
import { addRows, countRows } from '../../vectors/loops.js';
import type { Long, Value } from '../../types/value.js';
import { asDecimals, asNumbers, fromValues, isMostlyWide } from '../../vectors/build.js';
import { toValues, valueAt } from '../../vectors/read.js';
import { take } from '../../vectors/select.js';
import {
  constantVector,
  numberVector,
  structVector,
  valuesVector,
  type Nulls,
  type NumberVector,
  type StructVector,
  type Vector,
} from '../../vectors/vector.js';
import type { Accumulator, Reducer } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { raise, roundedQuotient, toDecimals } from '../operator/unscaled.js';

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

export function doubleTotals(mean: boolean): Reducer<[count: number, sum: number]> {
  return {
    start: () => [0, 0],
    add(totals, value: Long) {
      totals[0]++;
      totals[1] += Number(value);
      return totals;
    },
    merge: (totals, later) => [totals[0] + later[0], totals[1] + later[1]],
    finish: ([count, sum]) => (count === 0 ? null : mean ? sum / count : sum),
  };
}

type Totals = [count: number, sum: number, carry: bigint];

/** Makes the result from an exact sum of at least one value. */
export type ExactResult = (sum: Long, count: number) => Value;

export function exactTotals(result: ExactResult): Reducer<Totals> {
  function addTo(totals: Totals, count: number, value: Long): Totals {
    totals[0] += count;
    if (typeof value === 'number' && Math.abs(totals[1] + value) <= MAX_SAFE) totals[1] += value;
    else totals[2] += BigInt(value);
    return totals;
  }
  return {
    start: () => [0, 0, 0n],
    add: (totals, value: Long) => addTo(totals, 1, value),
    merge: (totals, [count, sum, carry]) => addTo(addTo(totals, count, sum), 0, carry),
    finish: ([count, sum, carry]) => (count === 0 ? null : result(carry === 0n ? sum : carry + BigInt(sum), count)),
  };
}

class DoubleTotals implements Accumulator {
  protected counts = newDoubles(0);
  protected sums = newDoubles(0);

  constructor(private readonly mean: boolean) {}

  grow(groupCount: number): void {
    this.counts = withRoom(this.counts, groupCount);
    this.sums = withRoom(this.sums, groupCount);
  }

  add(groups: Int32Array, [arg]: readonly Vector[]): void {
    const { data, nulls } = asNumbers(arg);
    const { counts, sums } = this;
    if (nulls === null) {
      countRows(counts, groups);
      return addRows(sums, groups, data);
    }
    for (let row = 0; row < groups.length; row++) {
      if (nulls[row] !== 0) continue;
      const group = groups[row];
      counts[group]++;
      sums[group] += data[row];
    }
  }

  save(groups: Int32Array): StructVector {
    const parts = [this.counts, this.sums].map((data) => take(numberVector(data, null), groups));
    return structVector(groups.length, parts, null);
  }

  merge(groups: Int32Array, saved: Vector): void {
    const [counts, sums] = (saved as StructVector).children;
    addRows(this.counts, groups, asNumbers(counts).data);
    addRows(this.sums, groups, asNumbers(sums).data);
  }

  finish(groups: Int32Array): Vector {
    const { counts, sums, mean } = this;
    const data = newDoubles(groups.length);
    let nulls: Nulls = null;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      if (counts[group] === 0) (nulls ??= newBytes(groups.length))[row] = 1;
      else data[row] = mean ? sums[group] / counts[group] : sums[group];
    }
    return numberVector(data, nulls);
  }

  bytes(): number {
    return this.counts.byteLength + this.sums.byteLength;
  }
}

const CARRY_BYTES = 64;

class LongSums extends DoubleTotals {
  protected readonly carries = new Map<number, bigint>();

  constructor(
    protected readonly type: DataType,
    protected readonly result: ExactResult,
  ) {
    super(false);
  }

  override add(groups: Int32Array, [arg]: readonly Vector[]): void {
    this.addExactly(groups, asNumbers(arg), 1);
  }

  protected addExactly(groups: Int32Array, { data, nulls, wide }: NumberVector, counted: 0 | 1): void {
    const { counts, sums } = this;
    for (let row = 0; row < groups.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const group = groups[row];
      const sum = sums[group] + data[row];
      counts[group] += counted;
      if (Math.abs(sum) <= MAX_SAFE && (wide === null || !wide.has(row))) sums[group] = sum;
      else {
        this.carry(group, BigInt(sums[group]) + (wide?.get(row) ?? BigInt(data[row])));
        sums[group] = 0;
      }
    }
  }

  protected carry(group: number, amount: bigint): void {
    this.carries.set(group, (this.carries.get(group) ?? 0n) + amount);
  }

  override save(groups: Int32Array): StructVector {
    const carries =
      this.carries.size === 0
        ? constantVector(null, groups.length)
        : valuesVector(Array.from(groups, (group) => this.carries.get(group) ?? null));
    return structVector(groups.length, [...super.save(groups).children, carries], null);
  }

  override merge(groups: Int32Array, saved: Vector): void {
    const [counts, sums, carries] = (saved as StructVector).children;
    addRows(this.counts, groups, asNumbers(counts).data);
    this.addExactly(groups, asNumbers(sums), 0);
    if (carries.form === 'constant' && carries.value === null) return;
    groups.forEach((group, row) => {
      const carry = valueAt(carries, row);
      if (carry !== null) this.carry(group, carry as bigint);
    });
  }

  override finish(groups: Int32Array): Vector {
    const sums = super.finish(groups);
    if (this.carries.size === 0) return sums;
    const exact = Array.from(groups, (group, row) => {
      const carry = this.carries.get(group);
      if (carry === undefined) return valueAt(sums, row);
      return this.result(carry + BigInt(this.sums[group]), this.counts[group]);
    });
    return fromValues(this.type, exact);
  }

  override bytes(): number {
    return super.bytes() + this.carries.size * CARRY_BYTES;
  }
}

/** The sum or the mean of decimals that have the type `input`. */
class DecimalTotals extends LongSums {
  constructor(
    private readonly input: DecimalType,
    type: DecimalType,
    private readonly isMean: boolean,
    result: ExactResult,
  ) {
    super(type, result);
  }

  override add(groups: Int32Array, [arg]: readonly Vector[]): void {
    if (!isMostlyWide(arg)) return this.addExactly(groups, asDecimals(arg).storage, 1);
    toValues(arg).forEach((value, row) => {
      if (value === null) return;
      this.counts[groups[row]]++;
      this.carry(groups[row], value as bigint);
    });
  }

  override finish(groups: Int32Array): Vector {
    const flat = this.carries.size === 0 ? this.finishInDoubles(groups) : undefined;
    if (flat) return flat;
    const exact = (group: number): bigint => BigInt(this.sums[group]) + (this.carries.get(group) ?? 0n);
    return valuesVector(
      Array.from(groups, (group) => (this.counts[group] === 0 ? null : this.result(exact(group), this.counts[group]))),
    );
  }

  private finishInDoubles(groups: Int32Array): Vector | undefined {
    const type = this.type as DecimalType;
    const { data, nulls } = asNumbers(super.finish(groups));
    if (!this.isMean) return toDecimals(data, nulls, type);
    const sumFits = toDecimals(data, nulls, boundedDecimal(this.input.precision + 10, 0));
    const raised = sumFits && raise({ data, mask: -1, nulls }, type.scale - this.input.scale);
    if (!raised) return undefined;
    const means = raised.data.map((sum, row) => roundedQuotient(sum, this.counts[groups[row]], 'half_up'));
    return toDecimals(means, nulls, type);
  }
}

/** `result` is asked only where doubles cannot give the result. */
export function decimalTotalsAccumulator({ args, type }: CallExpr, mean: boolean, result: ExactResult): Accumulator {
  return new DecimalTotals(args[0].type as DecimalType, type as DecimalType, mean, result);
}

export function doubleTotalsAccumulator(mean: boolean): Accumulator {
  return new DoubleTotals(mean);
}

/** `result` is asked only about sums that went past 2^53. */
export function longSumAccumulator(type: DataType, result: ExactResult): Accumulator {
  return new LongSums(type, result);
}
