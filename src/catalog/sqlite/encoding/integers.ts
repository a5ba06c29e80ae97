/** Packed integers: the numbers, or the steps between them, less their minimum, in as few bytes as hold that. */
import { newBytes, newDoubles, newInts, viewOf } from '../../../vectors/allocate.js';
import { numberVector, type Nulls, type NumberVector } from '../../../vectors/vector.js';
import type { ByteReader } from './bytes.js';

type Integers = Float64Array | Int32Array;

/** The first byte is the width, plus `STEPS`. At the width `PLAIN` the numbers are stored as they are. */
const [PLAIN, STEPS] = [8, 16];
const WORD = 2 ** 32;
/** Up to this size, the difference of two numbers is exact in a double. */
const MAX_STEPPED = 2 ** 52;

function setInt64(view: DataView, at: number, value: number): void {
  view.setUint32(at, value >>> 0, true);
  view.setInt32(at + 4, Math.floor(value / WORD), true);
}

function getInt64(view: DataView, at: number): number {
  return view.getInt32(at + 4, true) * WORD + view.getUint32(at, true);
}

function frameOf(values: Integers): { min: number; max: number; width: number } {
  let min = values.length === 0 ? 0 : values[0];
  let max = min;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max, width: [0, 1, 2, 4].find((width) => max - min < 256 ** width) ?? PLAIN };
}

function stepsOf(values: Integers): Float64Array {
  const steps = newDoubles(values.length - 1);
  for (let i = 0; i < steps.length; i++) steps[i] = values[i + 1] - values[i];
  return steps;
}

function encodeHead(mode: number, numbers: readonly number[]): Uint8Array {
  const head = newBytes(1 + 8 * numbers.length).fill(mode, 0, 1);
  numbers.forEach((number, i) => setInt64(viewOf(head), 1 + 8 * i, number));
  return head;
}

function pack(values: Integers, min: number, width: number): Uint8Array {
  const bytes = newBytes(values.length * width);
  const view = viewOf(bytes);
  const { length } = values;
  if (width === 1) for (let i = 0; i < length; i++) bytes[i] = values[i] - min;
  if (width === 2) for (let i = 0; i < length; i++) view.setUint16(2 * i, values[i] - min, true);
  if (width === 4) for (let i = 0; i < length; i++) view.setUint32(4 * i, values[i] - min, true);
  if (width === PLAIN) for (let i = 0; i < length; i++) setInt64(view, 8 * i, values[i] - min);
  return bytes;
}

function unpack(input: ByteReader, target: Integers, min: number, width: number): void {
  const { length } = target;
  const view = input.view(length * width);
  if (width === 0) target.fill(min);
  if (width === 1) for (let i = 0; i < length; i++) target[i] = min + view.getUint8(i);
  if (width === 2) for (let i = 0; i < length; i++) target[i] = min + view.getUint16(2 * i, true);
  if (width === 4) for (let i = 0; i < length; i++) target[i] = min + view.getUint32(4 * i, true);
}

/** The values are safe integers. */
export function encodeIntegers(values: Integers): Uint8Array[] {
  const { min, max, width } = frameOf(values);
  if (width > 0 && Math.max(-min, max) < MAX_STEPPED) {
    const steps = stepsOf(values);
    const frame = frameOf(steps);
    if (frame.width < width)
      return [encodeHead(STEPS + frame.width, [frame.min, values[0]]), pack(steps, frame.min, frame.width)];
  }
  return width === PLAIN
    ? [encodeHead(PLAIN, []), pack(values, 0, PLAIN)]
    : [encodeHead(width, [min]), pack(values, min, width)];
}

export function encodeLongs({ data, nulls, wide }: NumberVector): Uint8Array[] {
  if (wide === null) return encodeIntegers(nulls ? withoutGaps(data, nulls) : data);
  const bytes = pack(nulls ? data.map((value, row) => (nulls[row] ? 0 : value)) : data, 0, PLAIN);
  const view = viewOf(bytes);
  for (const [row, exact] of wide) if (!nulls?.[row]) view.setBigInt64(8 * row, exact, true);
  return [encodeHead(PLAIN, []), bytes];
}

/** A NULL repeats its neighbour, which keeps both the range and the steps small. */
function withoutGaps(data: Float64Array, nulls: Uint8Array): Float64Array {
  const filled = newDoubles(data.length);
  for (let row = 0, last = data[nulls.indexOf(0)]; row < data.length; row++)
    filled[row] = last = nulls[row] ? last : data[row];
  return filled;
}

function decodePacked<T extends Integers>(input: ByteReader, mode: number, target: T): T {
  const min = getInt64(input.view(8), 0);
  if (mode < STEPS) {
    unpack(input, target, min, mode);
    return target;
  }
  target[0] = getInt64(input.view(8), 0);
  unpack(input, target.subarray(1), min, mode - STEPS);
  for (let i = 1, sum = target[0]; i < target.length; i++) target[i] = sum += target[i];
  return target;
}

/** For offsets and codes, which are never negative and so never need the width `PLAIN`. */
export function decodeInts(input: ByteReader, length: number): Int32Array {
  return decodePacked(input, input.byte(), newInts(length));
}

export function decodeLongs(input: ByteReader, length: number, nulls: Nulls): NumberVector {
  const data = newDoubles(length);
  const mode = input.byte();
  if (mode !== PLAIN) return numberVector(decodePacked(input, mode, data), nulls);
  const view = input.view(8 * length);
  let wide: NumberVector['wide'] = null;
  for (let row = 0; row < length; row++) {
    data[row] = getInt64(view, 8 * row);
    if (Math.abs(data[row]) > Number.MAX_SAFE_INTEGER) (wide ??= new Map()).set(row, view.getBigInt64(8 * row, true));
  }
  return numberVector(data, nulls, wide);
}
