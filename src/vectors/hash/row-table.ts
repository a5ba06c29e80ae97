import { copyBytes, newBytes, newDoubles, newInts, viewOf } from '../allocate.js';
import { valueKey } from '../../types/compare.js';
import { isHeldAsLong, type DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { asBooleans, asNumbers, asText, naturalForm } from '../build.js';
import { toValues, valueAt } from '../read.js';
import {
  booleanVector,
  textVector,
  valuesVector,
  type BooleanVector,
  type Nulls,
  type NumberVector,
  type TextVector,
  type Vector,
} from '../vector.js';
import { doubleAt, fromTagged, tagAt } from './number-table.js';
import type { KeyTable } from './slots.js';
import { TextTable } from './text-table.js';
import { pickInts } from '../loops.js';
import { combineCodes } from './combine-codes.js';

type Encodable = NumberVector | BooleanVector | TextVector;

const NUMBER_BYTES = 10;
const LENGTH_BYTES = 4;
const BYTES_PER_KEPT_VALUE = 96;

/** For any key columns: each row's keys are written end to end, and those bytes are the key. */
export class RowTable implements KeyTable {
  private readonly rows = new TextTable();
  /** For a column whose bytes cannot be read back, the value of each group. */
  private readonly kept: (Value[] | undefined)[];

  constructor(private readonly types: readonly DataType[]) {
    this.kept = types.map((type) => (['number', 'boolean', 'text'].includes(naturalForm(type)) ? undefined : []));
  }

  get size(): number {
    return this.rows.size;
  }

  insert(keys: readonly Vector[], length: number): Int32Array {
    const combined = combineCodes(keys, length);
    if (combined) return pickInts(this.insert(combined.keys, combined.count), combined.codes);
    const groups = this.rows.insert([this.encode(keys, length)]);
    this.kept.forEach((values, column) => {
      for (let row = 0; values && row < length; row++)
        if (groups[row] === values.length) values.push(valueAt(keys[column], row));
    });
    return groups;
  }

  find(keys: readonly Vector[], length: number): Int32Array {
    return this.rows.find([this.encode(keys, length)]);
  }

  hashRows(keys: readonly Vector[], length: number): Int32Array {
    return this.rows.hashRows([this.encode(keys, length)]);
  }

  keys(groups: Int32Array): Vector[] {
    const [{ bytes, starts: cursors }] = this.rows.keys(groups);
    return this.types.map((type, column) => {
      const form = naturalForm(type);
      const vector =
        form === 'number'
          ? readNumbers(bytes, cursors, isHeldAsLong(type))
          : form === 'boolean'
            ? readBooleans(bytes, cursors)
            : readText(bytes, cursors);
      const values = this.kept[column];
      return values ? valuesVector(Array.from(groups, (group) => values[group])) : vector;
    });
  }

  hashOf(group: number): number {
    return this.rows.hashOf(group);
  }

  bytes(): number {
    return this.kept.reduce(
      (sum, values) => sum + (values ? values.length * BYTES_PER_KEPT_VALUE + this.rows.bytes() : 0),
      this.rows.bytes(),
    );
  }

  private encode(keys: readonly Vector[], length: number): TextVector {
    const columns = keys.map((key, column) => encodable(key, this.types[column]));
    const offsets = newInts(length + 1);
    for (const column of columns) addSizes(column, offsets);
    for (let row = 0; row < length; row++) offsets[row + 1] += offsets[row];
    const bytes = newBytes(offsets[length]);
    const cursors = newInts(length);
    cursors.set(offsets.subarray(0, length));
    for (const column of columns) write(column, viewOf(bytes), cursors);
    return textVector(bytes, offsets.subarray(0, length), cursors, null);
  }
}

function encodable(key: Vector, type: DataType): Encodable {
  const form = naturalForm(type);
  if (form === 'number') return asNumbers(key);
  if (form === 'boolean') return asBooleans(key);
  return asText(form === 'text' ? key : valuesVector(toValues(key).map(valueKey)));
}

function addSizes(column: Encodable, offsets: Int32Array): void {
  if (column.form === 'text') {
    for (let row = 0; row < column.length; row++)
      offsets[row + 1] += LENGTH_BYTES + column.ends[row] - column.starts[row];
  } else for (let row = 0; row < column.length; row++) offsets[row + 1] += column.form === 'number' ? NUMBER_BYTES : 1;
}

function write(column: Encodable, target: DataView, cursors: Int32Array): void {
  if (column.form === 'text') writeText(column, target, cursors);
  else if (column.form === 'number') writeNumbers(column, target, cursors);
  else for (let row = 0; row < cursors.length; row++) target.setUint8(cursors[row]++, column.data[row]);
}

function writeNumbers(column: NumberVector, target: DataView, cursors: Int32Array): void {
  for (let row = 0; row < cursors.length; row++) {
    const tag = tagAt(column, row);
    target.setFloat64(cursors[row], doubleAt(column, row, tag), true);
    target.setInt16(cursors[row] + 8, tag, true);
    cursors[row] += NUMBER_BYTES;
  }
}

/** A length, which is -1 for NULL, and then the bytes. */
function writeText({ bytes, starts, ends, nulls }: TextVector, target: DataView, cursors: Int32Array): void {
  const source = viewOf(bytes);
  for (let row = 0; row < cursors.length; row++) {
    const size = ends[row] - starts[row];
    target.setInt32(cursors[row], nulls !== null && nulls[row] !== 0 ? -1 : size, true);
    copyBytes(source, starts[row], target, cursors[row] + LENGTH_BYTES, size);
    cursors[row] += LENGTH_BYTES + size;
  }
}

function readNumbers(bytes: Uint8Array, cursors: Int32Array, isLong: boolean): Vector {
  const source = viewOf(bytes);
  const [doubles, tags] = [newDoubles(cursors.length), newInts(cursors.length)];
  for (let row = 0; row < cursors.length; row++) {
    doubles[row] = source.getFloat64(cursors[row], true);
    tags[row] = source.getInt16(cursors[row] + 8, true);
    cursors[row] += NUMBER_BYTES;
  }
  return fromTagged(doubles, tags, isLong);
}

function readBooleans(bytes: Uint8Array, cursors: Int32Array): Vector {
  const data = newBytes(cursors.length);
  for (let row = 0; row < cursors.length; row++) data[row] = bytes[cursors[row]++];
  return booleanVector(data);
}

function readText(bytes: Uint8Array, cursors: Int32Array): Vector {
  const source = viewOf(bytes);
  const [starts, ends] = [newInts(cursors.length), newInts(cursors.length)];
  let nulls: Nulls = null;
  for (let row = 0; row < cursors.length; row++) {
    const size = source.getInt32(cursors[row], true);
    if (size < 0) (nulls ??= newBytes(cursors.length))[row] = 1;
    starts[row] = cursors[row] + LENGTH_BYTES;
    ends[row] = cursors[row] = starts[row] + Math.max(size, 0);
  }
  return textVector(bytes, starts, ends, nulls);
}
