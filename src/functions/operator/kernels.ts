/** Arithmetic on whole vectors. Each operator has a loop of its own, so that the engine compiles each one tight. */
import { newBytes, newDoubles } from '../../vectors/allocate.js';
import { isIntegral, type DataType } from '../../types/data-type.js';
import { safeRange } from '../../types/integral.js';
import { asNumbers } from '../../vectors/build.js';
import { eitherNull } from '../../vectors/read.js';
import { numberVector, type Nulls, type Vector } from '../../vectors/vector.js';
import type { Kernel } from '../definition.js';
import type { CallExpr, CastMode } from '../expr.js';
import { divides, type Operator } from './compute.js';

/** Row i is `data[i & mask]`. A constant has the mask 0, so one loop serves it and a column alike. */
export interface Numbers {
  readonly data: Float64Array;
  readonly mask: number;
  readonly nulls: Nulls;
}

/** `undefined` if a double does not hold each value exactly. */
export function numbersOf(vector: Vector): Numbers | undefined {
  if (vector.form === 'constant' && typeof vector.value === 'number') {
    return { data: newDoubles(1).fill(vector.value), mask: 0, nulls: null };
  }
  const { data, nulls, wide } = asNumbers(vector);
  return wide === null ? { data, mask: -1, nulls } : undefined;
}

type Loop = (out: Float64Array, a: Float64Array, maskA: number, b: Float64Array, maskB: number) => void;

const LOOPS: Readonly<Record<Operator, Loop>> = {
  '+': (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i & maskA] + b[i & maskB];
  },
  '-': (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i & maskA] - b[i & maskB];
  },
  '*': (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i & maskA] * b[i & maskB];
  },
  '/': (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) out[i] = a[i & maskA] / b[i & maskB];
  },
  div: (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) out[i] = Math.trunc(a[i & maskA] / b[i & maskB]);
  },
  '%': (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) out[i] = remainder(a[i & maskA], b[i & maskB]);
  },
  pmod: (out, a, maskA, b, maskB) => {
    for (let i = 0; i < out.length; i++) {
      const divisor = b[i & maskB];
      const rest = remainder(a[i & maskA], divisor);
      // With a negative divisor Java's sum may wrap; NaN leaves an integer's row to the per-row code.
      out[i] = rest >= 0 ? rest : divisor > 0 ? rest + divisor : NaN;
    }
  },
};

/** `%` on doubles is a slow library call; on small integers it is one instruction. */
function remainder(a: number, b: number): number {
  return a > 0 && b > 0 && (a | 0) === a && (b | 0) === b ? (a | 0) % (b | 0) : a % b;
}

export function arithmeticKernel(operator: Operator, { args, type }: CallExpr, mode: CastMode): Kernel | undefined {
  if (args[0].type.kind === 'decimal' || (operator === 'pmod' && !isIntegral(type))) return undefined;
  const loop = LOOPS[operator];
  const finish = numberFinisher(type);
  return ([left, right], length) => {
    const a = numbersOf(left);
    const b = a && numbersOf(right);
    if (!a || !b) return undefined;
    let nulls = eitherNull(a.nulls, b.nulls);
    const zeros = divides(operator) ? zeroRows(b, nulls, length) : null;
    if (zeros !== null && mode === 'ansi') return undefined;
    nulls = eitherNull(nulls, zeros);
    const out = newDoubles(length);
    loop(out, a.data, a.mask, b.data, b.mask);
    return finish(out, nulls);
  };
}

function zeroRows({ data, mask }: Numbers, nulls: Nulls, length: number): Nulls {
  if (mask === 0 && data[0] !== 0) return null;
  let zeros: Nulls = null;
  for (let i = 0; i < length; i++) {
    if (data[i & mask] === 0 && (nulls === null || nulls[i] === 0)) (zeros ??= newBytes(length))[i] = 1;
  }
  return zeros;
}

/** Makes fresh doubles a vector of the type, or gives `undefined` if one is out of its exact range. */
function numberFinisher(type: DataType): (out: Float64Array, nulls: Nulls) => Vector | undefined {
  if (type.kind === 'double') return (out, nulls) => numberVector(out, nulls);
  if (type.kind === 'float') return roundToFloats;
  const [least, most] = safeRange(type);
  return (out, nulls) => (settleIntegers(out, nulls, least, most) ? numberVector(out, nulls) : undefined);
}

function roundToFloats(out: Float64Array, nulls: Nulls): Vector {
  for (let i = 0; i < out.length; i++) out[i] = Math.fround(out[i]);
  return numberVector(out, nulls);
}

function settleIntegers(out: Float64Array, nulls: Nulls, least: number, most: number): boolean {
  for (let i = 0; i < out.length; i++) {
    const value = out[i];
    // Adding zero turns -0 into 0.
    if (value >= least && value <= most) out[i] = value + 0;
    else if (nulls === null || nulls[i] === 0) return false;
  }
  return true;
}

/** The kernel of a function of one number, from a loop that fills `out`. */
export function unaryKernel(type: DataType, loop: (out: Float64Array, data: Float64Array) => void): Kernel {
  const finish = numberFinisher(type);
  return ([input], length) => {
    const { data, nulls, wide } = asNumbers(input);
    if (wide !== null) return undefined;
    const out = newDoubles(length);
    loop(out, data);
    return finish(out, nulls);
  };
}

/** Folds the arguments of each row with `combine`. For an integer type, NaN from it declines the batch. */
export function foldKernel(type: DataType, combine: (a: number, b: number) => number): Kernel {
  const finish = numberFinisher(type);
  return (args, length) => {
    const out = newDoubles(length);
    let nulls: Nulls = null;
    for (const [index, arg] of args.entries()) {
      const numbers = numbersOf(arg);
      if (!numbers) return undefined;
      const { data, mask } = numbers;
      if (index === 0) for (let i = 0; i < length; i++) out[i] = data[i & mask];
      else for (let i = 0; i < length; i++) out[i] = combine(out[i], data[i & mask]);
      nulls = eitherNull(nulls, numbers.nulls);
    }
    return finish(out, nulls);
  };
}
