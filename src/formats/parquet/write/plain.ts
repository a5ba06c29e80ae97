/** Writes the values of a leaf in the PLAIN encoding, which dictionaries, statistics and pages are all made from. */
import { STRING } from '../../../types/data-type.js';
import { checkOffset, withRoom } from '../../../vectors/allocate.js';
import { asBinary, asBooleans, asDecimals, asNumbers, asText } from '../../../vectors/build.js';
import { concat, textSize } from '../../../vectors/concat.js';
import { BOOLEAN_NULL, type Nulls, type NumberVector, type TextVector, type Vector } from '../../../vectors/vector.js';
import { plainRanges } from '../loops.js';
import type { WrittenLeaf } from './schema.js';

const MAX_WASTE = 32;

const KEPT_BYTES = 32 << 20;

/** The buffer of the last row group. Fresh memory for each would cost as much as filling it does. */
let spare: Uint8Array | undefined;

function takeSpare(): Uint8Array {
  const buffer = spare ?? new Uint8Array(1 << 16);
  spare = undefined;
  return buffer;
}

/** One buffer serves each leaf in turn. A boolean takes a byte here. */
export class PlainValues {
  count = 0;
  size = 0;
  private buffer = takeSpare();

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  clear(): void {
    this.count = this.size = 0;
  }

  release(): void {
    if (this.buffer.length <= KEPT_BYTES) spare = this.buffer;
  }

  /** Adds the rows that are not NULL. */
  add(vector: Vector, { type, physical, width }: WrittenLeaf): void {
    if (vector.form === 'constant' && vector.value === null) return;
    if (physical === 'bytes') return this.addRanges(type.kind === 'string' ? asText(vector) : asBinary(vector).storage);
    this.reserve(vector.length * Math.max(width, 1));
    if (physical === 'boolean') return this.addBooleans(asBooleans(vector).data);
    const numbers = present(type.kind === 'decimal' ? asDecimals(vector).storage : asNumbers(vector));
    const { buffer, byteOffset } = this.buffer;
    const at = byteOffset + this.size;
    if (physical === 'double') new Float64Array(buffer, at, numbers.length).set(numbers.data);
    else if (physical === 'float') new Float32Array(buffer, at, numbers.length).set(numbers.data);
    else if (physical === 'int32') new Int32Array(buffer, at, numbers.length).set(numbers.data);
    else if (physical === 'int64') writeInt64(numbers, new Int32Array(buffer, at, 2 * numbers.length));
    else writeBigEndian128(numbers, new DataView(buffer, at));
    this.count += numbers.length;
    this.size += numbers.length * width;
  }

  private reserve(bytes: number): void {
    this.buffer = withRoom(this.buffer, checkOffset(this.size + bytes));
  }

  private addBooleans(flags: Uint8Array): void {
    for (let i = 0; i < flags.length; i++) if (flags[i] !== BOOLEAN_NULL) this.buffer[this.size++] = flags[i];
    this.count = this.size;
  }

  private addRanges(text: TextVector): void {
    const size = textSize(text) + 4 * text.length;
    this.reserve(size);
    // The kernel takes the whole buffer, most of which may belong to other vectors.
    const plain = plainRanges(text.bytes.length > MAX_WASTE * size ? asText(concat(STRING, [text])) : text, size);
    this.buffer.set(plain, this.size);
    this.size += plain.length;
    this.count += text.length - countNulls(text.nulls);
  }
}

function countNulls(nulls: Nulls): number {
  let count = 0;
  for (let row = 0; nulls && row < nulls.length; row++) count += nulls[row];
  return count;
}

type Numbers = Pick<NumberVector, 'length' | 'data' | 'wide'>;

function present(numbers: NumberVector): Numbers {
  const { data, nulls, wide } = numbers;
  if (!nulls) return numbers;
  const [kept, keptWide] = [new Float64Array(data.length), wide && new Map<number, bigint>()];
  let length = 0;
  for (let row = 0; row < data.length; row++) {
    if (nulls[row] !== 0) continue;
    if (wide?.has(row)) keptWide?.set(length, wide.get(row) as bigint);
    kept[length++] = data[row];
  }
  return { length, data: kept.subarray(0, length), wide: keptWide };
}

function writeInt64({ data, wide }: Numbers, words: Int32Array): void {
  for (let i = 0; i < data.length; i++) {
    words[2 * i] = data[i];
    words[2 * i + 1] = Math.floor(data[i] * 2 ** -32);
  }
  const exact = new BigInt64Array(words.buffer, words.byteOffset, data.length);
  wide?.forEach((value, row) => (exact[row] = value));
}

function writeBigEndian128({ data, wide }: Numbers, view: DataView): void {
  for (let i = 0; i < data.length; i++) {
    view.setInt32(16 * i, data[i] < 0 ? -1 : 0);
    view.setInt32(16 * i + 4, data[i] < 0 ? -1 : 0);
    view.setInt32(16 * i + 8, Math.floor(data[i] * 2 ** -32));
    view.setInt32(16 * i + 12, data[i]);
  }
  wide?.forEach((value, row) => {
    view.setBigInt64(16 * row, value >> 64n);
    view.setBigUint64(16 * row + 8, value);
  });
}

export function packBooleans(flags: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let i = 0; i < flags.length; i++) bits[i >> 3] |= flags[i] << (i & 7);
  return bits;
}
