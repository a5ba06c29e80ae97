/** Batch kernels that work on UTF-8 bytes, without decoding them. */
import { copyBytes, newBytes, newDoubles, newInts, viewOf, withRoom } from '../../vectors/allocate.js';
import { compareRanges } from '../../types/compare.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { asText } from '../../vectors/build.js';
import { MAX_BATCH_BYTES } from '../../vectors/memory.js';
import { eitherNull, valueAt } from '../../vectors/read.js';
import {
  listVector,
  numberVector,
  textVector,
  type Nulls,
  type TextVector,
  type Vector,
} from '../../vectors/vector.js';
import type { Kernel } from '../definition.js';
import { countUtf8, isContinuation, skipUtf8 } from './code-points.js';

/** Past this many bytes a copy is left to `set`, whose call costs more than a short loop. */
const LONG_COPY = 192;

function byteCount({ starts, ends, length }: TextVector): number {
  let total = 0;
  for (let row = 0; row < length; row++) total += ends[row] - starts[row];
  return total;
}

/** Strings that lie one after another. */
function packed(bytes: Uint8Array, offsets: Int32Array, nulls: Nulls): TextVector {
  return textVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), nulls);
}

export function lengthKernel(unit: 'character' | 'byte' | 'bit'): Kernel {
  const factor = unit === 'bit' ? 8 : 1;
  return ([text], length) => {
    if (text.form !== 'text') return undefined;
    const { starts, ends } = text;
    const view = viewOf(text.bytes);
    const data = newDoubles(length);
    if (unit === 'character')
      for (let row = 0; row < length; row++) data[row] = countUtf8(view, starts[row], ends[row]);
    else for (let row = 0; row < length; row++) data[row] = (ends[row] - starts[row]) * factor;
    return numberVector(data, text.nulls);
  };
}

/** How `substring` counts: the index from 0 of a position, which is negative if it lies before the start. */
export function startIndex(position: number, size: number): number {
  return position > 0 ? position - 1 : position < 0 ? size + position : 0;
}

/** New ranges over the same bytes. `span` turns the other arguments, if constant, into those of `substring`. */
export function substringKernel(span: (first: number, second: number) => readonly [number, number]): Kernel {
  return ([text, ...rest], length) => {
    const numbers = rest.map((arg) => (arg.form === 'constant' ? arg.value : null));
    if (text.form !== 'text' || numbers.includes(null)) return undefined;
    const [position, count] = span(numbers[0] as number, numbers[1] as number);
    const view = viewOf(text.bytes);
    const starts = newInts(length);
    const ends = newInts(length);
    for (let row = 0; row < length; row++) {
      const start = text.starts[row];
      const end = text.ends[row];
      const first = startIndex(position, position < 0 ? countUtf8(view, start, end) : 0);
      starts[row] = skipUtf8(view, start, end, Math.max(first, 0));
      ends[row] = skipUtf8(view, starts[row], end, Math.max(count + Math.min(first, 0), 0));
    }
    return textVector(text.bytes, starts, ends, text.nulls);
  };
}

/** Flips the case of the 26 ASCII letters from `firstLetter` on. Other characters go through `convert`. */
export function caseKernel(firstLetter: 'a' | 'A', convert: (text: string) => string): Kernel {
  const first = firstLetter.charCodeAt(0);
  // Adding these sets the top bit of each byte that is at least the first letter, or past the last.
  const reachFirst = Math.imul(0x80 - first, 0x01010101);
  const passLast = Math.imul(0x80 - first - 26, 0x01010101);
  const convertWide = wideConverter(convert);
  return ([text], length) => {
    if (text.form !== 'text') return undefined;
    const total = byteCount(text);
    if (total > 2 * MAX_BATCH_BYTES) return undefined;
    const { bytes, starts, ends } = text;
    const result = newBytes(total);
    const [source, target] = [viewOf(bytes), viewOf(result)];
    const offsets = newInts(length + 1);
    for (let row = 0, to = 0; row < length; row++) {
      const end = ends[row];
      let at = starts[row];
      let seen = 0;
      for (; at + 4 <= end; at += 4, to += 4) {
        const word = source.getInt32(at, true);
        seen |= word;
        const low = word & 0x7f7f7f7f;
        target.setInt32(to, word ^ (((low + reachFirst) & ~(low + passLast) & ~word & 0x80808080) >>> 2), true);
      }
      for (; at < end; at++) {
        const byte = bytes[at];
        seen |= byte;
        result[to++] = (byte - first) >>> 0 < 26 ? byte ^ 0x20 : byte;
      }
      if (seen & 0x80808080 && !convertWide(result, offsets[row], to)) {
        const converted = encodeUtf8(convert(valueAt(text, row) as string));
        if (converted.length !== to - offsets[row]) return undefined;
        result.set(converted, offsets[row]);
      }
      offsets[row + 1] = to;
    }
    return packed(result, offsets, text.nulls);
  };
}

/** Its lower case depends on the letters around it. */
const SIGMA = 'Σ';

/** Converts the characters past ASCII in a range, in place. False if one changes its length or cannot be done alone. */
function wideConverter(convert: (text: string) => string): (bytes: Uint8Array, start: number, end: number) => boolean {
  const known = new Map<number, Uint8Array>();
  return (bytes, start, end) => {
    for (let at = start; at < end;) {
      if (bytes[at++] < 0x80) continue;
      const first = at - 1;
      let key = bytes[first];
      while (at < end && isContinuation(bytes[at])) key = (key << 6) | (bytes[at++] & 0x3f);
      let converted = known.get(key);
      if (!converted) {
        const char = decodeUtf8(bytes, first, at);
        known.set(key, (converted = encodeUtf8(char === SIGMA ? '' : convert(char))));
      }
      if (converted.length !== at - first) return false;
      for (let i = 0; i < converted.length; i++) bytes[first + i] = converted[i];
    }
    return true;
  };
}

/** Cuts at every `separator`, into ranges of the same bytes. */
export function splitText({ bytes, starts, ends, nulls, length }: TextVector, separator: Uint8Array): Vector {
  const offsets = newInts(length + 1);
  let [partStarts, partEnds, count] = [newInts(4 * length), newInts(4 * length), 0];
  const [first, size] = [separator[0], separator.length];
  for (let row = 0; row < length; offsets[++row] = count) {
    if (nulls !== null && nulls[row]) continue;
    const [end, most] = [ends[row], count + ends[row] - starts[row] + 1];
    if (most > partStarts.length) [partStarts, partEnds] = [withRoom(partStarts, most), withRoom(partEnds, most)];
    partStarts[count] = starts[row];
    for (let at = starts[row]; at + size <= end; at++) {
      if (bytes[at] !== first || (size > 1 && compareRanges(bytes, at, at + size, separator, 0, size) !== 0)) continue;
      partEnds[count++] = at;
      partStarts[count] = at + size;
      at += size - 1;
    }
    partEnds[count++] = end;
  }
  return listVector(
    offsets,
    textVector(bytes, partStarts.subarray(0, count), partEnds.subarray(0, count), null),
    nulls,
  );
}

function copyInto(result: Uint8Array, places: Int32Array, part: TextVector, nulls: Nulls): void {
  const { bytes, starts, ends, length } = part;
  const [source, target] = [viewOf(bytes), viewOf(result)];
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row]) continue;
    const size = ends[row] - starts[row];
    if (size > LONG_COPY) result.set(bytes.subarray(starts[row], ends[row]), places[row]);
    else copyBytes(source, starts[row], target, places[row], size);
    places[row] += size;
  }
}

/** A result of more than `maxSize` bytes is left to the per-row implementation, which judges it. */
export function concatKernel(maxSize: number): Kernel {
  return (args: readonly Vector[], length) => {
    if (!args.some((arg) => arg.form === 'text')) return undefined;
    const parts = args.map(asText);
    const nulls = parts.reduce<Nulls>((found, part) => eitherNull(found, part.nulls), null);
    const offsets = newInts(length + 1);
    for (let row = 0; row < length; row++) {
      let size = 0;
      if (nulls === null || !nulls[row]) for (const { starts, ends } of parts) size += ends[row] - starts[row];
      if (size > maxSize || offsets[row] + size > 2 * MAX_BATCH_BYTES) return undefined;
      offsets[row + 1] = offsets[row] + size;
    }
    const result = newBytes(offsets[length]);
    const places = offsets.slice();
    for (const part of parts) copyInto(result, places, part, nulls);
    return packed(result, offsets, nulls);
  };
}
