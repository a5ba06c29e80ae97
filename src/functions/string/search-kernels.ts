/** Kernels that look for a constant text in UTF-8 bytes, without decoding them. */
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { newDoubles, newInts, viewOf } from '../../vectors/allocate.js';
import { numberVector, textVector, type TextVector, type Vector } from '../../vectors/vector.js';
import type { EvalContext, Kernel } from '../definition.js';
import { countUtf8 } from './code-points.js';
import { TextBuilder } from './text-builder.js';

/** A longer text could make the search slow. */
const MAX_SOUGHT_LENGTH = 32;
const SPACE = 0x20;

/** Where the bytes first lie in a range, or -1. */
function find(bytes: Uint8Array, start: number, end: number, sought: Uint8Array): number {
  const first = sought[0];
  for (let at = start, last = end - sought.length; at <= last; at++) {
    if (bytes[at] !== first) continue;
    let same = 1;
    while (same < sought.length && bytes[at + same] === sought[same]) same++;
    if (same === sought.length) return at;
  }
  return -1;
}

/** For a column, a short constant to look for, and perhaps one more constant. */
function searching(compute: (text: TextVector, sought: Uint8Array, third: Value) => Vector | undefined): Kernel {
  return ([text, ...rest]) => {
    const constants = rest.map((arg) => (arg.form === 'constant' ? arg.value : null));
    const sought = constants[0] as string;
    if (text.form !== 'text' || constants.includes(null)) return undefined;
    return sought === '' || sought.length > MAX_SOUGHT_LENGTH
      ? undefined
      : compute(text, encodeUtf8(sought), constants[1]);
  };
}

export const instrKernel = searching(({ bytes, starts, ends, nulls, length }, sought) => {
  const [view, positions] = [viewOf(bytes), newDoubles(length)];
  for (let row = 0; row < length; row++) {
    const at = find(bytes, starts[row], ends[row], sought);
    if (at >= 0) positions[row] = countUtf8(view, starts[row], at) + 1;
  }
  return numberVector(positions, nulls);
});

/** Parts that are counted from the end are left to the per-row code. */
export const splitPartKernel = searching((text, delimiter, part) => {
  if ((part as number) < 1) return undefined;
  const [{ bytes, length }, starts, ends] = [text, newInts(text.length), newInts(text.length)];
  for (let row = 0; row < length; row++) {
    const end = text.ends[row];
    let start = text.starts[row];
    let at = find(bytes, start, end, delimiter);
    let left = (part as number) - 1;
    for (; left > 0 && at >= 0; left--) at = find(bytes, (start = at + delimiter.length), end, delimiter);
    if (left > 0) continue;
    starts[row] = start;
    ends[row] = at < 0 ? end : at;
  }
  return textVector(bytes, starts, ends, text.nulls);
});

export const substringIndexKernel = searching((text, delimiter, count) => {
  if ((count as number) < 1) return undefined;
  const [{ bytes, starts, length }, ends] = [text, newInts(text.length)];
  for (let row = 0; row < length; row++) {
    let at = find(bytes, starts[row], text.ends[row], delimiter);
    for (let left = (count as number) - 1; left > 0 && at >= 0; left--)
      at = find(bytes, at + 1, text.ends[row], delimiter);
    ends[row] = at < 0 ? text.ends[row] : at;
  }
  return textVector(bytes, starts, ends, text.nulls);
});

export function replaceKernel({ maxValueSize }: EvalContext): Kernel {
  return searching((text, sought, replacement) => {
    const { bytes, starts, ends, nulls, length } = text;
    const [source, inserted] = [viewOf(bytes), viewOf(encodeUtf8(replacement as string))];
    const result = new TextBuilder(length, maxValueSize);
    for (let row = 0; row < length; row++) {
      let start = starts[row];
      for (let at; (at = find(bytes, start, ends[row], sought)) >= 0; start = at + sought.length) {
        result.add(source, start, at);
        result.add(inserted, 0, inserted.byteLength);
      }
      result.add(source, start, ends[row]);
      result.endRow();
    }
    return result.finish(nulls);
  });
}

/** Takes spaces off the start, the end or both. */
export function trimKernel(atStart: boolean, atEnd: boolean): Kernel {
  return ([text, characters], length) => {
    if (text.form !== 'text' || characters !== undefined) return undefined;
    const [{ bytes }, starts, ends] = [text, text.starts.slice(), text.ends.slice()];
    for (let row = 0; row < length; row++) {
      while (atStart && starts[row] < ends[row] && bytes[starts[row]] === SPACE) starts[row]++;
      while (atEnd && starts[row] < ends[row] && bytes[ends[row] - 1] === SPACE) ends[row]--;
    }
    return textVector(bytes, starts, ends, text.nulls);
  };
}
