/**
 * Counts what a sandboxed query computes for one batch. Sizes are those of the values written out in full: a string
 * that a thousand rows share counts a thousand times, since any later step may copy it for each.
 */
import { fail, type Limit } from '../types/errors.js';
import type { Value } from '../types/value.js';
import type { Batch, Vector } from './vector.js';

const SLOT_BYTES = 8;

export class Meter {
  private used = 0;

  constructor(
    private readonly limit: number,
    /** What would be too large, for the error. */
    private readonly subject: string,
    private readonly kind: Limit = 'size',
  ) {}

  reset(): void {
    this.used = 0;
  }

  add(bytes: number): void {
    if ((this.used += bytes) <= this.limit) return;
    fail('RESOURCE_LIMIT_EXCEEDED', `${this.subject} more than the limit of ${Math.ceil(this.limit / 2 ** 20)} MB.`, {
      limit: this.kind,
    });
  }

  /** It stops at the limit, so a value whose parts are shared cannot make it run long. */
  addValue(value: Value): void {
    if (typeof value === 'string' || value instanceof Uint8Array) return this.add(SLOT_BYTES + value.length);
    this.add(SLOT_BYTES);
    if (typeof value !== 'object' || value === null) return;
    for (const part of Array.isArray(value) ? value : Object.values(value)) this.addValue(part as Value);
  }

  /** Counts values that are only looked at together, such as the arguments of a call, and forgets them again. */
  checkValues(values: readonly unknown[]): void {
    const before = this.used;
    for (const value of values) this.addValue(value as Value);
    this.used = before;
  }

  addVector(vector: Vector, start = 0, end = vector.length): void {
    if (vector.form === 'constant') {
      const before = this.used;
      if (end > start) this.addValue(vector.value);
      return this.add((this.used - before) * (end - start - 1));
    }
    if (vector.form === 'values') {
      for (let row = start; row < end; row++) this.addValue(vector.values[row]);
      return;
    }
    if ('storage' in vector) return this.addVector(vector.storage, start, end);
    this.add(SLOT_BYTES * (end - start));
    if (vector.form === 'text') for (let row = start; row < end; row++) this.add(vector.ends[row] - vector.starts[row]);
    if (vector.form === 'struct') for (const child of vector.children) this.addVector(child, start, end);
    if (vector.form !== 'list' && vector.form !== 'map') return;
    for (const child of vector.form === 'list' ? [vector.child] : [vector.keys, vector.values]) {
      this.addVector(child, vector.offsets[start], vector.offsets[end]);
    }
  }

  addBatch({ columns }: Batch): void {
    for (const column of columns) this.addVector(column);
  }

  /** Call before these rows of the columns are copied. A negative row is none. */
  addRows(columns: readonly Vector[], rows: Int32Array): void {
    for (const column of columns) {
      if (column.form === 'number' || column.form === 'boolean') this.add(SLOT_BYTES * rows.length);
      else for (const row of rows) if (row >= 0) this.addVector(column, row, row + 1);
    }
  }
}
