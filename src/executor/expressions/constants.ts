/** Arguments that have one value for a whole batch, such as the parent of exploded elements or a column of NULLs. */
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vectors/read.js';
import { constantVector, type ConstantVector, type Vector } from '../../vectors/vector.js';

type Compute = (args: readonly Vector[], length: number) => Vector;

/** From this many elements on, copying a collection into a vector costs more than a kernel saves. */
const LONG_COLLECTION = 128;

function isConstantVector(vector: Vector): vector is ConstantVector {
  return vector.form === 'constant';
}

/** Computes once for as long as the arguments stay the same constants. `compute` must give the same result for them. */
export function onceForConstants(compute: Compute): Compute {
  let last: { readonly args: readonly ConstantVector[]; readonly value: Value } | undefined;
  return (args, length) => {
    if (length === 0 || !args.every(isConstantVector)) return compute(args, length);
    if (!last?.args.every(({ value }, i) => Object.is(value, args[i].value))) {
      const once = args.map(({ value }) => constantVector(value, 1));
      last = { args, value: valueAt(compute(once, 1), 0) };
    }
    return constantVector((last as { value: Value }).value, length);
  };
}

/** Whether the rows are long arrays or maps that exist as values already. The last row stands for all. */
export function holdsLongValues(vector: Vector): boolean {
  const value = vector.form === 'constant' ? vector.value : vector.form === 'values' ? vector.values.at(-1) : null;
  if (typeof value !== 'object' || value === null) return false;
  const items: unknown = Array.isArray(value) ? value : 'keys' in value && value.keys;
  return Array.isArray(items) && items.length >= LONG_COLLECTION;
}
