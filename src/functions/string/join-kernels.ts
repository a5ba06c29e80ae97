/** Kernels that join strings with a constant separator, and skip NULLs. */
import { encodeUtf8 } from '../../types/utf8.js';
import { viewOf } from '../../vectors/allocate.js';
import { asText } from '../../vectors/build.js';
import type { Vector } from '../../vectors/vector.js';
import type { EvalContext, Kernel } from '../definition.js';
import type { CallExpr } from '../expr.js';
import { TextBuilder } from './text-builder.js';

function separatorOf(vector: Vector): DataView | undefined {
  return vector.form === 'constant' && typeof vector.value === 'string' ? viewOf(encodeUtf8(vector.value)) : undefined;
}

export function concatWsKernel(call: CallExpr, { maxValueSize }: EvalContext): Kernel | undefined {
  if (call.args.some(({ type }) => type.kind !== 'string')) return undefined;
  return ([given, ...args], length) => {
    const separator = separatorOf(given);
    if (!separator) return undefined;
    const parts = args
      .map(asText)
      .map(({ bytes, starts, ends, nulls }) => ({ view: viewOf(bytes), starts, ends, nulls }));
    const result = new TextBuilder(length, maxValueSize);
    for (let row = 0; row < length; row++) {
      for (let i = 0, joined = 0; i < parts.length; i++) {
        const { view, starts, ends, nulls } = parts[i];
        if (nulls !== null && nulls[row] !== 0) continue;
        if (joined++ > 0) result.add(separator, 0, separator.byteLength);
        result.add(view, starts[row], ends[row]);
      }
      result.endRow();
    }
    return result.finish(null);
  };
}

export function arrayJoinKernel(_: CallExpr, { maxValueSize }: EvalContext): Kernel {
  return ([lists, given, nullText], length) => {
    const separator = separatorOf(given);
    if (lists.form !== 'list' || !separator || nullText !== undefined) return undefined;
    const { bytes, starts, ends, nulls } = asText(lists.child);
    const [view, result] = [viewOf(bytes), new TextBuilder(length, maxValueSize)];
    for (let row = 0; row < length; row++) {
      for (let item = lists.offsets[row], joined = 0; item < lists.offsets[row + 1]; item++) {
        if (nulls !== null && nulls[item] !== 0) continue;
        if (joined++ > 0) result.add(separator, 0, separator.byteLength);
        result.add(view, starts[item], ends[item]);
      }
      result.endRow();
    }
    return result.finish(lists.nulls);
  };
}
