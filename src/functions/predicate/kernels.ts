/** Comparisons of whole vectors. Strings are compared as bytes, without decoding. */
import { newBytes, viewOf } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import { markAbove, markBelow } from '../../vectors/loops.js';
import { asBinary, asText, naturalForm } from '../../vectors/build.js';
import { nullsOf } from '../../vectors/read.js';
import { BOOLEAN_NULL, constantVector, type Nulls, type TextVector, type Vector } from '../../vectors/vector.js';
import { numbersOf, unscaledOf, type Numbers } from '../operator/numbers.js';

/** 1 where the test holds and 0 elsewhere; NULL rows hold either. `undefined` leaves the batch to the per-row code. */
export type VectorTest = (left: Vector, right: Vector) => Uint8Array | undefined;

/** Every comparison is one of these two, with its sides swapped or its answer flipped. */
export function vectorTest(type: DataType, test: 'equal' | 'less'): VectorTest | undefined {
  const form = naturalForm(type);
  if (form === 'number' || form === 'decimal')
    return over(form === 'number' ? numbersOf : unscaledOf, test === 'equal' ? equalNumbers : lessNumbers);
  if (form !== 'text' && form !== 'binary') return undefined;
  return over(form === 'text' ? textsOf : bytesOf, test === 'equal' ? equalTexts : lessTexts);
}

function over<T>(read: (vector: Vector) => T | undefined, loop: (out: Uint8Array, a: T, b: T) => void): VectorTest {
  return (left, right) => {
    const a = read(left);
    const b = a && read(right);
    if (!a || !b) return undefined;
    const out = newBytes(left.length);
    loop(out, a, b);
    return out;
  };
}

function equalNumbers(out: Uint8Array, { data: a, mask: maskA }: Numbers, { data: b, mask: maskB }: Numbers): void {
  for (let i = 0; i < out.length; i++) {
    const x = a[i & maskA];
    const y = b[i & maskB];
    out[i] = +(x === y) | (+Number.isNaN(x) & +Number.isNaN(y));
  }
}

/** Without branches, which a filter's unpredictable answers would make slow. NaN is above everything else. */
function lessNumbers(out: Uint8Array, { data: a, mask: maskA }: Numbers, { data: b, mask: maskB }: Numbers): void {
  if (maskA === 0 && maskB !== 0 && !Number.isNaN(a[0])) return markAbove(out, b, a[0]);
  if (maskB === 0 && maskA !== 0 && !Number.isNaN(b[0])) return markBelow(out, a, b[0]);
  for (let i = 0; i < out.length; i++) {
    const x = a[i & maskA];
    out[i] = (+(x >= b[i & maskB]) | +Number.isNaN(x)) ^ 1;
  }
}

/** As `Numbers`: row i is at `i & mask`. */
interface Texts {
  readonly text: TextVector;
  readonly mask: number;
}

function textsOf(vector: Vector): Texts | undefined {
  if (vector.form === 'text') return { text: vector, mask: -1 };
  return vector.form === 'constant' ? { text: asText(constantVector(vector.value, 1)), mask: 0 } : undefined;
}

function bytesOf(vector: Vector): Texts {
  return { text: asBinary(vector).storage, mask: -1 };
}

function equalTexts(out: Uint8Array, { text: a, mask: maskA }: Texts, { text: b, mask: maskB }: Texts): void {
  const { bytes: bytesA, starts: startsA, ends: endsA } = a;
  const { bytes: bytesB, starts: startsB, ends: endsB } = b;
  for (let i = 0; i < out.length; i++) {
    const startA = startsA[i & maskA];
    const startB = startsB[i & maskB];
    let left = endsA[i & maskA] - startA;
    if (left !== endsB[i & maskB] - startB) continue;
    while (left > 0 && bytesA[startA + left - 1] === bytesB[startB + left - 1]) left--;
    if (left === 0) out[i] = 1;
  }
}

function lessTexts(out: Uint8Array, { text: a, mask: maskA }: Texts, { text: b, mask: maskB }: Texts): void {
  const { starts: startsA, ends: endsA } = a;
  const { starts: startsB, ends: endsB } = b;
  const [viewA, viewB] = [viewOf(a.bytes), viewOf(b.bytes)];
  for (let i = 0; i < out.length; i++)
    out[i] = isLess(viewA, startsA[i & maskA], endsA[i & maskA], viewB, startsB[i & maskB], endsB[i & maskB]);
}

/** 1 or 0. Big-endian words order as their bytes do. */
function isLess(a: DataView, i: number, endA: number, b: DataView, j: number, endB: number): number {
  for (; i + 4 <= endA && j + 4 <= endB; i += 4, j += 4) {
    const x = a.getInt32(i);
    const y = b.getInt32(j);
    if (x !== y) return +(x >>> 0 < y >>> 0);
  }
  for (; i < endA && j < endB; i++, j++) if (a.getUint8(i) !== b.getUint8(j)) return +(a.getUint8(i) < b.getUint8(j));
  return +(j < endB);
}

export function flip(out: Uint8Array): Uint8Array {
  for (let i = 0; i < out.length; i++) out[i] ^= 1;
  return out;
}

/** Makes the answer NULL in each row where the input is. */
export function markNulls(out: Uint8Array, input: Vector): Uint8Array {
  const nulls: Nulls = nullsOf(input);
  for (let i = 0; nulls !== null && i < out.length; i++) if (nulls[i] !== 0) out[i] = BOOLEAN_NULL;
  return out;
}
