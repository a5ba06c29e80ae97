/** Kernels over variants that are still JSON text. They build no tree. */
import { locatedText, type TextStyle } from '../../json/extract-text.js';
import { Found, locatePaths, type Located } from '../../json/extract.js';
import type { Step } from '../../json/path.js';
import { VARIANT } from '../../types/data-type.js';
import type { Variant } from '../../types/value.js';
import { asText, fromValues } from '../../vectors/build.js';
import { toValues, valueAt } from '../../vectors/read.js';
import { wrap, type TextVector, type Vector } from '../../vectors/vector.js';
import { castKernel } from '../cast/index.js';
import { variantCaster } from '../cast/variant.js';
import type { EvalContext, Kernel } from '../definition.js';
import type { CallExpr, CastMode } from '../expr.js';
import { pathLocator } from '../json/documents.js';

const AS_WRITTEN: TextStyle = { quoted: true, nullAsText: true, respelt: false };

/** A row that is `Found.UNKNOWN` becomes NULL. */
function locatedVariants(text: TextVector, located: Located): Vector {
  return wrap(
    'variant',
    locatedText(text, located, AS_WRITTEN, () => null),
  );
}

/** `givesNull` judges a row that the pass over the bytes refused. Any other such row declines the batch. */
export function parseKernel(givesNull: (json: string) => boolean): Kernel {
  return ([vector]) => {
    if (vector.form === 'constant') return undefined;
    const text = asText(vector);
    const [located] = locatePaths(text, [[]], true);
    const { kinds } = located;
    for (let row = kinds.indexOf(Found.UNKNOWN); row >= 0; row = kinds.indexOf(Found.UNKNOWN, row + 1))
      if (!text.nulls?.[row] && !givesNull(valueAt(text, row) as string)) return undefined;
    return locatedVariants(text, located);
  };
}

/** The part of the call's first argument at the path, cast to the call's type. */
export function partKernel(
  { args, type }: CallExpr,
  path: readonly Step[],
  mode: CastMode,
  context: EvalContext,
): Kernel | undefined {
  if (path.some((step) => typeof step === 'number' && step < 0)) return undefined;
  const locate = pathLocator(args[0], [path], context);
  const castAll = castKernel(VARIANT, type, mode, context.settings.timeZone);
  const cast = variantCaster(type, mode, context.settings);
  return ([vector]) => {
    if (vector.form !== 'variant') return undefined;
    const { text, located } = locate(vector.storage);
    if (located[0].kinds.includes(Found.UNKNOWN)) return undefined;
    const parts = locatedVariants(text, located[0]);
    return (
      castAll?.(parts) ??
      fromValues(
        type,
        toValues(parts).map((part) => part && cast(part as Variant)),
      )
    );
  };
}
