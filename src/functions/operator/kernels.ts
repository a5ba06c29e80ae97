/** Arithmetic on whole vectors. Each operator has a loop of its own, so that the engine compiles each one tight. */
import { newBytes, newDoubles } from '../../vectors/allocate.js';
import { isFloating, type DataType, type DecimalType } from '../../types/data-type.js';
import { safeRange } from '../../types/integral.js';
import { asNumbers } from '../../vectors/build.js';
import { eitherNull } from '../../vectors/read.js';
import { numberVector, type Nulls, type Vector } from '../../vectors/vector.js';
import type { Kernel } from '../definition.js';
import type { CallExpr, CastMode } from '../expr.js';
import { divides, type Operator } from './compute.js';
import { numbersOf, settleIntegers, unscaledOf, unscaledRows, type Numbers } from './numbers.js';
import { fitDecimals, raise, roundedQuotient, toDecimals } from './unscaled.js';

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

/** Computes a batch whose divisors are not zero, or gives `undefined`. */
type Operation = (a: Numbers, b: Numbers, nulls: Nulls, length: number) => Vector | undefined;

export function arithmeticKernel(operator: Operator, call: CallExpr, mode: CastMode): Kernel | undefined {
  const isDecimal = call.args[0].type.kind === 'decimal';
  if (operator === 'pmod' && isFloating(call.type)) return undefined;
  const read = isDecimal ? unscaledOf : numbersOf;
  const compute = isDecimal ? decimalOperation(operator, call) : plainOperation(operator, call.type);
  return ([left, right], length) => {
    const a = read(left);
    const b = a && read(right);
    if (!a || !b) return undefined;
    const nulls = eitherNull(a.nulls, b.nulls);
    const zeros = divides(operator) ? zeroRows(b, nulls, length) : null;
    return zeros !== null && mode === 'ansi' ? undefined : compute(a, b, eitherNull(nulls, zeros), length);
  };
}

function run(loop: Loop, a: Numbers, b: Numbers, length: number): Float64Array {
  const out = newDoubles(length);
  loop(out, a.data, a.mask, b.data, b.mask);
  return out;
}

function plainOperation(operator: Operator, type: DataType): Operation {
  const finish = numberFinisher(type);
  return (a, b, nulls, length) => finish(run(LOOPS[operator], a, b, length), nulls);
}

const divideHalfUp: Loop = (out, a, maskA, b, maskB) => {
  for (let i = 0; i < out.length; i++) out[i] = roundedQuotient(a[i & maskA], b[i & maskB], 'half_up');
};

function decimalOperation(operator: Operator, { args, type }: CallExpr): Operation {
  const [left, right] = args.map((arg) => (arg.type as DecimalType).scale);
  const shared = Math.max(left, right);
  const raised = (exponentA: number, exponentB: number, operation: Operation): Operation => {
    return (givenA, givenB, nulls, length) => {
      const a = raise(givenA, exponentA);
      const b = a && raise(givenB, exponentB);
      return a && b && operation(a, b, nulls, length);
    };
  };
  if (type.kind !== 'decimal') return raised(shared - left, shared - right, plainOperation(operator, type));
  const giving = (scale: number, loop: Loop): Operation => {
    return (a, b, nulls, length) => fitDecimals(run(loop, a, b, length), nulls, scale, type);
  };
  if (operator === '*') return giving(left + right, LOOPS['*']);
  if (operator !== '/') return raised(shared - left, shared - right, giving(shared, LOOPS[operator]));
  const shift = type.scale + right - left;
  return raised(Math.max(shift, 0), Math.max(-shift, 0), giving(type.scale, divideHalfUp));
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
  if (type.kind === 'decimal') return (out, nulls) => toDecimals(out, nulls, type);
  const [least, most] = safeRange(type);
  return (out, nulls) => (settleIntegers(out, nulls, least, most) ? numberVector(out, nulls) : undefined);
}

function roundToFloats(out: Float64Array, nulls: Nulls): Vector {
  for (let i = 0; i < out.length; i++) out[i] = Math.fround(out[i]);
  return numberVector(out, nulls);
}

/** The kernel of a function of one number, from a loop that fills `out`. A decimal is given unscaled. */
export function unaryKernel(type: DataType, loop: (out: Float64Array, data: Float64Array) => void): Kernel {
  const finish = numberFinisher(type);
  return ([input], length) => {
    const numbers = type.kind === 'decimal' ? unscaledRows(input) : numbersOf(asNumbers(input));
    if (!numbers) return undefined;
    const out = newDoubles(length);
    loop(out, numbers.data);
    return finish(out, numbers.nulls);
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
