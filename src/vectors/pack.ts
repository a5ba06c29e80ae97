/**
 * The flat layout of a batch: one run of bytes, which a spill file holds and which threads share or transfer. It starts
 * with 32-bit words that describe the vectors, and their arrays follow, each at a multiple of eight bytes. Unpacking
 * copies nothing, except for values that have no flat form.
 */
import type { Value } from '../types/value.js';
import { checkOffset, copyBytes, viewOf } from './allocate.js';
import { textSize } from './concat.js';
import { packValue, unpackValue } from './pack-values.js';
import { CodedText } from './select.js';
import * as V from './vector.js';
import type { Batch, TextVector, Vector } from './vector.js';

const FORMS = [
  'number',
  'boolean',
  'text',
  'coded',
  'struct',
  'list',
  'map',
  'values',
  'constant',
  'decimal',
  'binary',
  'variant',
] as const;
/** Before the vectors come the number of words, the number of rows and of columns, and each column's first word. */
const FIXED_WORDS = 3;
const ABSENT = -1;
/** Strings that leave more of their buffer unused than this are copied one by one. */
const MAX_WASTE = 1.25;
const LONG_TEXT = 256;

function aligned(bytes: number): number {
  return bytes + (-bytes & 7);
}

/** Measures a batch first, so that the caller can choose the memory to write it into. */
export class PackedBatch {
  readonly size: number;
  private readonly words: number[];
  private readonly writes: ((data: Uint8Array) => void)[] = [];
  private readonly placed = new Map<ArrayBufferView, number>();
  private dataSize = 0;

  constructor({ length, columns }: Batch) {
    this.words = [0, length, columns.length, ...columns.map(() => 0)];
    columns.forEach((column, i) => {
      this.words[FIXED_WORDS + i] = this.words.length;
      this.describe(column);
    });
    this.words[0] = this.words.length;
    this.size = checkOffset(aligned(4 * this.words.length) + this.dataSize);
  }

  /** The target starts at a multiple of eight bytes in its buffer. */
  writeTo(target: Uint8Array): Uint8Array {
    new Int32Array(target.buffer, target.byteOffset, this.words.length).set(this.words);
    const data = target.subarray(aligned(4 * this.words.length));
    for (const write of this.writes) write(data);
    return target;
  }

  private describe(vector: Vector): void {
    const isCoded =
      vector.form === 'text' && vector.dictionary !== null && vector.dictionary.values.length < vector.length;
    this.words.push(FORMS.indexOf(isCoded ? 'coded' : vector.form), vector.length);
    if ('nulls' in vector) this.array(vector.nulls);
    if ('offsets' in vector) this.array(vector.offsets);
    for (const part of this.partsOf(vector, isCoded)) {
      if (part === null || ArrayBuffer.isView(part)) this.array(part);
      else this.describe(part);
    }
  }

  private partsOf(vector: Vector, isCoded: boolean): readonly (Vector | ArrayBufferView | null)[] {
    switch (vector.form) {
      case 'number':
        return [vector.data, vector.wide && packValue([...vector.wide])];
      case 'boolean':
        return [vector.data];
      case 'text':
        return isCoded && vector.dictionary
          ? [vector.dictionary.codes, vector.dictionary.values]
          : this.textParts(vector);
      case 'decimal':
      case 'binary':
      case 'variant':
        return [vector.storage];
      case 'struct':
        this.words.push(vector.children.length);
        return vector.children;
      case 'list':
        return [vector.child];
      case 'map':
        return [vector.keys, vector.values];
      case 'values':
        return [packValue(vector.values)];
      case 'constant':
        return [packValue(vector.value)];
    }
  }

  private textParts(text: TextVector): ArrayBufferView[] {
    const { length, bytes } = text;
    const size = textSize(text);
    if (this.placed.has(bytes) || size * MAX_WASTE >= bytes.length) return [bytes, text.starts, text.ends];
    // Each string ends where the next starts, so the two arrays of offsets overlap.
    const [bytesAt, offsetsAt] = [this.reserve(size), this.reserve(4 * (length + 1))];
    this.words.push(bytesAt, size, offsetsAt, 4 * length, offsetsAt + 4, 4 * length);
    this.writes.push((data) => {
      const offsets = new Int32Array(data.buffer, data.byteOffset + offsetsAt, length + 1);
      copyStrings(text, data.subarray(bytesAt, bytesAt + size), offsets);
    });
    return [];
  }

  private array(array: ArrayBufferView | null): void {
    if (!array) return void this.words.push(ABSENT, 0);
    if (!this.placed.has(array)) {
      const at = this.reserve(array.byteLength);
      this.placed.set(array, at);
      this.writes.push((data) => data.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at));
    }
    this.words.push(this.placed.get(array) as number, array.byteLength);
  }

  private reserve(bytes: number): number {
    return (this.dataSize += aligned(bytes)) - aligned(bytes);
  }
}

function copyStrings({ length, bytes, starts, ends }: TextVector, target: Uint8Array, offsets: Int32Array): void {
  const [from, to] = [viewOf(bytes), viewOf(target)];
  let end = (offsets[0] = 0);
  for (let row = 0; row < length; row++) {
    const size = ends[row] - starts[row];
    if (size < LONG_TEXT) copyBytes(from, starts[row], to, end, size);
    else target.set(bytes.subarray(starts[row], ends[row]), end);
    offsets[row + 1] = end += size;
  }
}

export function packBatch(batch: Batch): Uint8Array {
  const packed = new PackedBatch(batch);
  return packed.writeTo(new Uint8Array(packed.size));
}

class Unpacker {
  readonly words: Int32Array;
  private readonly base: number;
  private at = 0;

  constructor(private readonly packed: Uint8Array) {
    const [count] = new Int32Array(packed.buffer, packed.byteOffset, 1);
    this.words = new Int32Array(packed.buffer, packed.byteOffset, count);
    this.base = packed.byteOffset + aligned(4 * count);
  }

  column(index: number): Vector {
    this.at = this.words[FIXED_WORDS + index];
    return this.vector();
  }

  private vector(): Vector {
    const form = FORMS[this.words[this.at++]];
    const length = this.words[this.at++];
    if (form === 'boolean') return V.booleanVector(this.bytes());
    if (form === 'values') return V.valuesVector(unpackValue(this.bytes()) as Value[]);
    if (form === 'constant') return V.constantVector(unpackValue(this.bytes()), length);
    const nulls = this.optionalBytes();
    switch (form) {
      case 'number': {
        const [data, wide] = [this.doubles(), this.optionalBytes()];
        return V.numberVector(data, nulls, wide && new Map(unpackValue(wide) as [number, bigint][]));
      }
      case 'text':
        return V.textVector(this.bytes(), this.ints(), this.ints(), nulls);
      case 'coded': {
        const codes = this.ints();
        return new CodedText(this.vector() as TextVector, codes, nulls);
      }
      case 'decimal':
      case 'binary':
      case 'variant':
        return V.wrap(form, this.vector());
      case 'struct': {
        const children = Array.from({ length: this.words[this.at++] }, () => this.vector());
        return V.structVector(length, children, nulls);
      }
      case 'list':
        return V.listVector(this.ints(), this.vector(), nulls);
      case 'map':
        return V.mapVector(this.ints(), this.vector(), this.vector(), nulls);
    }
  }

  private optionalBytes(): Uint8Array | null {
    if (this.words[this.at] !== ABSENT) return this.bytes();
    this.at += 2;
    return null;
  }

  private bytes(): Uint8Array {
    return new Uint8Array(this.packed.buffer, this.base + this.words[this.at++], this.words[this.at++]);
  }

  private ints(): Int32Array {
    return new Int32Array(this.packed.buffer, this.base + this.words[this.at++], this.words[this.at++] / 4);
  }

  private doubles(): Float64Array {
    return new Float64Array(this.packed.buffer, this.base + this.words[this.at++], this.words[this.at++] / 8);
  }
}

/** The vectors are views of `packed`. With `columns`, only those are made. */
export function unpackBatch(packed: Uint8Array, columns?: readonly number[]): Batch {
  const unpacker = new Unpacker(packed);
  const [, length, count] = unpacker.words;
  const wanted = columns ?? Array.from({ length: count }, (_, index) => index);
  return { length, columns: wanted.map((index) => unpacker.column(index)) };
}
