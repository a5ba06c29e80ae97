/**
 * The innermost loops over typed arrays. Each takes four rows at a time, and reads all four before it writes any.
 * V8 neither unrolls nor reorders them, and on virtual machines a read often waits for every write before it.
 */
import { newDoubles, newInts } from './allocate.js';

export function pickInts(values: Int32Array, rows: Int32Array): Int32Array {
  const picked = newInts(rows.length);
  let i = 0;
  for (const end = rows.length - 3; i < end; i += 4) {
    const a = values[rows[i]];
    const b = values[rows[i + 1]];
    const c = values[rows[i + 2]];
    const d = values[rows[i + 3]];
    picked[i] = a;
    picked[i + 1] = b;
    picked[i + 2] = c;
    picked[i + 3] = d;
  }
  for (; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** Apart from `pickInts`, since V8 compiles a loop for the one kind of array that it has seen. */
export function pickDoubles(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = newDoubles(rows.length);
  let i = 0;
  for (const end = rows.length - 3; i < end; i += 4) {
    const a = values[rows[i]];
    const b = values[rows[i + 1]];
    const c = values[rows[i + 2]];
    const d = values[rows[i + 3]];
    picked[i] = a;
    picked[i + 1] = b;
    picked[i + 2] = c;
    picked[i + 3] = d;
  }
  for (; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** Writes 1 where the value is below the bound, and 0 elsewhere. */
export function markBelow(out: Uint8Array, values: Float64Array, bound: number): void {
  let i = 0;
  for (const end = out.length - 3; i < end; i += 4) {
    const a = +(values[i] < bound);
    const b = +(values[i + 1] < bound);
    const c = +(values[i + 2] < bound);
    const d = +(values[i + 3] < bound);
    out[i] = a;
    out[i + 1] = b;
    out[i + 2] = c;
    out[i + 3] = d;
  }
  for (; i < out.length; i++) out[i] = +(values[i] < bound);
}

/** Writes 1 where the value is above the bound or NaN, and 0 elsewhere. */
export function markAbove(out: Uint8Array, values: Float64Array, bound: number): void {
  let i = 0;
  for (const end = out.length - 3; i < end; i += 4) {
    const a = +(values[i] <= bound) ^ 1;
    const b = +(values[i + 1] <= bound) ^ 1;
    const c = +(values[i + 2] <= bound) ^ 1;
    const d = +(values[i + 3] <= bound) ^ 1;
    out[i] = a;
    out[i + 1] = b;
    out[i + 2] = c;
    out[i + 3] = d;
  }
  for (; i < out.length; i++) out[i] = +(values[i] <= bound) ^ 1;
}

/** 1 or 0, without a branch, which a filter's unpredictable answers would make slow. Only 0 minus 1 has the sign bit. */
function isByte(byte: number, wanted: number): number {
  return ((byte ^ wanted) - 1) >>> 31;
}

/** The rows at which the byte is `wanted`. They are written into `rows`, which must have room for all. */
export function rowsWhere(data: Uint8Array, wanted: number, rows = newInts(data.length)): Int32Array {
  let [row, count] = [0, 0];
  for (const end = data.length - 3; row < end; row += 4) {
    const a = isByte(data[row], wanted);
    const b = isByte(data[row + 1], wanted);
    const c = isByte(data[row + 2], wanted);
    const d = isByte(data[row + 3], wanted);
    rows[count] = row;
    rows[(count += a)] = row + 1;
    rows[(count += b)] = row + 2;
    rows[(count += c)] = row + 3;
    count += d;
  }
  for (; row < data.length; row++) if (data[row] === wanted) rows[count++] = row;
  return count === rows.length ? rows : rows.subarray(0, count);
}

/** Adds 1 to the count of each row's group. */
export function countRows(counts: Float64Array, groups: Int32Array): void {
  let row = 0;
  for (const end = groups.length - 3; row < end; row += 4) {
    const a = groups[row];
    const b = groups[row + 1];
    const c = groups[row + 2];
    const d = groups[row + 3];
    counts[a]++;
    counts[b]++;
    counts[c]++;
    counts[d]++;
  }
  for (; row < groups.length; row++) counts[groups[row]]++;
}

/** Adds each row's value to the sum of its group, in the order of the rows. */
export function addRows(sums: Float64Array, groups: Int32Array, values: Float64Array): void {
  let row = 0;
  for (const end = groups.length - 3; row < end; row += 4) {
    const a = groups[row];
    const b = groups[row + 1];
    const c = groups[row + 2];
    const d = groups[row + 3];
    sums[a] += values[row];
    sums[b] += values[row + 1];
    sums[c] += values[row + 2];
    sums[d] += values[row + 3];
  }
  for (; row < groups.length; row++) sums[groups[row]] += values[row];
}
