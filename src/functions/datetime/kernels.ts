/** Loops over whole vectors for the functions and casts that give dates, timestamps and their fields. */
import { newBytes, newDoubles } from '../../vectors/allocate.js';
import type { Long, Value } from '../../types/value.js';
import { eitherNull } from '../../vectors/read.js';
import { numberVector, type NumberVector, type TextVector, type Vector } from '../../vectors/vector.js';
import { scalar, type ScalarFunction } from '../definition.js';

export type TextReader = (bytes: Uint8Array, start: number, end: number) => Long | undefined;

/** Declines a vector unless every value, in and out, is a plain number. */
export function mapNumbers(vector: Vector, compute: (value: number) => Value): Vector | undefined {
  if (vector.form !== 'number' || vector.wide !== null) return undefined;
  const { data, nulls, length } = vector;
  const result = newDoubles(length);
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const value = compute(data[row]);
    if (typeof value !== 'number') return undefined;
    result[row] = value;
  }
  return numberVector(result, nulls);
}

function mapPairs(a: NumberVector, b: NumberVector, compute: (a: number, b: number) => Value): Vector | undefined {
  if (a.wide !== null || b.wide !== null) return undefined;
  const [result, nulls] = [newDoubles(a.length), eitherNull(a.nulls, b.nulls)];
  for (let row = 0; row < result.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const value = compute(a.data[row], b.data[row]);
    if (typeof value !== 'number') return undefined;
    result[row] = value;
  }
  return numberVector(result, nulls);
}

/**
 * Text that cannot be read is NULL; if `strict`, the vector is declined, so that the row's error is raised.
 * `readUsual` takes the rows that it can at once, and gives NaN for the others.
 */
export function mapText(
  vector: Vector,
  read: TextReader,
  strict: boolean,
  readUsual?: (text: TextVector) => Float64Array,
): Vector | undefined {
  if (vector.form !== 'text') return undefined;
  const { bytes, starts, ends, length } = vector;
  const result = readUsual?.(vector) ?? newDoubles(length).fill(NaN);
  let { nulls } = vector;
  for (let row = 0; row < length; row++) {
    if (!Number.isNaN(result[row])) continue;
    result[row] = 0;
    if (nulls !== null && nulls[row] !== 0) continue;
    const value = read(bytes, starts[row], ends[row]);
    if (typeof value === 'number') result[row] = value;
    else if (strict || value !== undefined) return undefined;
    else {
      if (nulls === null || nulls === vector.nulls) nulls = nulls?.slice() ?? newBytes(length);
      nulls[row] = 1;
    }
  }
  return numberVector(result, nulls);
}

/** A function of one or two arguments that runs as a tight loop when it is given numbers or constants. Its own `batch` is tried first. */
export function numberScalar(definition: Omit<ScalarFunction, 'kind'>): ScalarFunction {
  return scalar({
    ...definition,
    batch(call, context) {
      if (call.type.kind === 'decimal') return undefined;
      const compute = definition.row(call, context) as (a: Value, b?: Value) => Value;
      const own = definition.batch?.(call, context);
      return (args, length) => {
        const result = own?.(args, length);
        if (result) return result;
        const [first, second] = args;
        if (second === undefined) return mapNumbers(first, compute);
        const [a, b] = [first, second].map((vector) => (vector.form === 'constant' ? vector.value : null));
        if (b !== null) return mapNumbers(first, (value) => compute(value, b));
        if (a !== null) return mapNumbers(second, (value) => compute(a, value));
        return first.form === 'number' && second.form === 'number' ? mapPairs(first, second, compute) : undefined;
      };
    },
  });
}
