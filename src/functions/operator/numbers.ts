/** Vectors as plain doubles, which is how numeric kernels read and check them. */
import { newDoubles } from '../../vectors/allocate.js';
import { asDecimals, asNumbers, isMostlyWide } from '../../vectors/build.js';
import type { Nulls, NumberVector, Vector } from '../../vectors/vector.js';

/** Row i is `data[i & mask]`. A constant has the mask 0, so one loop serves it and a column alike. */
export interface Numbers {
  readonly data: Float64Array;
  readonly mask: number;
  readonly nulls: Nulls;
}

function constant(value: number): Numbers {
  return { data: newDoubles(1).fill(value), mask: 0, nulls: null };
}

function column({ data, nulls, wide }: NumberVector): Numbers | undefined {
  return wide === null ? { data, mask: -1, nulls } : undefined;
}

/** `undefined` if a double does not hold each value exactly. */
export function numbersOf(vector: Vector): Numbers | undefined {
  if (vector.form === 'constant' && typeof vector.value === 'number') return constant(vector.value);
  return column(asNumbers(vector));
}

/** As `numbersOf`, for the unscaled values of decimals. */
export function unscaledOf(vector: Vector): Numbers | undefined {
  if (isMostlyWide(vector)) return undefined;
  if (vector.form === 'constant' && vector.value !== null) return constant(Number(vector.value));
  return column(asDecimals(vector).storage);
}

/** As `unscaledOf`, with a place for each row even of a constant. */
export function unscaledRows(vector: Vector): Numbers | undefined {
  return isMostlyWide(vector) ? undefined : column(asDecimals(vector).storage);
}

/** Whether each row that is not NULL lies in the range. It turns -0 into 0. */
export function settleIntegers(out: Float64Array, nulls: Nulls, least: number, most: number): boolean {
  for (let i = 0; i < out.length; i++) {
    const value = out[i];
    if (value === 0) out[i] = 0;
    else if (!(value >= least && value <= most) && (nulls === null || nulls[i] === 0)) return false;
  }
  return true;
}
