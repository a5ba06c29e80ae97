/** Computes a function of repeated strings once for each distinct one. */
import { JsqlError } from '../../types/errors.js';
import { take } from '../../vectors/select.js';
import { constantVector, type Vector } from '../../vectors/vector.js';

type Compute = (args: readonly Vector[], length: number) => Vector;

/** `compute` must give the same result for the same arguments. */
export function byDistinctValue(compute: Compute): Compute {
  return (args, length) => {
    const varying = args.filter((arg) => arg.form !== 'constant');
    const dictionary = varying.length === 1 && varying[0].form === 'text' ? varying[0].dictionary : null;
    if (dictionary === null || 2 * dictionary.values.length > length) return compute(args, length);
    const { values, codes } = dictionary;
    const distinct = args.map((arg) => (arg.form === 'constant' ? constantVector(arg.value, values.length) : values));
    try {
      return take(compute(distinct, values.length), codes);
    } catch (error) {
      // The value that failed may be in no row that is left.
      if (error instanceof JsqlError) return compute(args, length);
      throw error;
    }
  };
}
