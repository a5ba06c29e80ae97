/** Casts of variants that are still JSON text. A kernel takes a batch whose rows are all the plain case of its type. */
import * as B from '../../json/bytes.js';
import { isDatetime, isIntegral, STRING, type DataType } from '../../types/data-type.js';
import { safeRange } from '../../types/integral.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { newBytes, newInts } from '../../vectors/allocate.js';
import {
  BOOLEAN_NULL,
  booleanVector,
  numberVector,
  textVector,
  type Nulls,
  type TextVector,
  type Vector,
} from '../../vectors/vector.js';
import { settleIntegers } from '../operator/numbers.js';
import { datetimeCastKernel } from './datetime.js';
import { toDecimalKernel } from './decimal-kernels.js';
import { readPlainNumbers } from './plain-numbers.js';

const [LOWER_F, LOWER_N, LOWER_T] = Array.from('fnt', (letter) => letter.charCodeAt(0));

type JsonKernel = (json: TextVector) => Vector | undefined;

export function variantCastKernel(to: DataType, zone: string): ((vector: Vector) => Vector | undefined) | undefined {
  const kernel = jsonKernel(to, zone);
  return kernel && ((vector) => (vector.form === 'variant' ? kernel(withNulls(vector.storage)) : undefined));
}

function jsonKernel(to: DataType, zone: string): JsonKernel | undefined {
  if (to.kind === 'string') return toStrings;
  if (to.kind === 'boolean') return toBooleans;
  if (to.kind === 'double') return toDoubles;
  if (to.kind === 'decimal') return toDecimalKernel(STRING, to);
  if (isIntegral(to)) return (json) => toIntegers(json, to);
  const read = isDatetime(to) ? datetimeCastKernel(STRING, to, 'ansi', zone) : undefined;
  return (
    read &&
    ((json) => {
      const strings = unquoted(json, () => false);
      return strings && read(strings);
    })
  );
}

/** JSON's null is cast to NULL. */
function withNulls({ bytes, starts, ends, length }: TextVector): TextVector {
  let nulls: Nulls = null;
  for (let row = 0; row < length; row++)
    if (starts[row] === ends[row] || bytes[starts[row]] === LOWER_N) (nulls ??= newBytes(length))[row] = 1;
  return textVector(bytes, starts, ends, nulls);
}

/** The contents of strings without escapes. Any other row stays as it is if `keeps` allows that. */
function unquoted(
  json: TextVector,
  keeps: (bytes: Uint8Array, start: number, end: number) => boolean,
): TextVector | undefined {
  const { bytes, nulls, length } = json;
  const [starts, ends] = [newInts(length), newInts(length)];
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const quote = +(bytes[json.starts[row]] === B.QUOTE);
    const start = (starts[row] = json.starts[row] + quote);
    const end = (ends[row] = json.ends[row] - quote);
    if (quote === 0 && !keeps(bytes, start, end)) return undefined;
    for (let at = start; at < end; at++) if (bytes[at] === B.BACKSLASH) return undefined;
  }
  return textVector(bytes, starts, ends, nulls);
}

const LONG_DIGITS = 18;

/** A boolean or an integer is written as JSON spells it, but for -0. */
function toStrings(json: TextVector): Vector | undefined {
  return unquoted(json, (bytes, start, end) => {
    if (bytes[start] === LOWER_T || bytes[start] === LOWER_F) return true;
    let at = bytes[start] === B.MINUS && bytes[start + 1] !== B.ZERO ? start + 1 : start;
    while (at < end && B.isDigit(bytes[at])) at++;
    return at === end && end - start <= LONG_DIGITS;
  });
}

function toBooleans({ bytes, starts, nulls, length }: TextVector): Vector | undefined {
  const data = newBytes(length);
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row] !== 0) data[row] = BOOLEAN_NULL;
    else if (bytes[starts[row]] === LOWER_T) data[row] = 1;
    else if (bytes[starts[row]] !== LOWER_F) return undefined;
  }
  return booleanVector(data);
}

function toIntegers(json: TextVector, to: DataType): Vector | undefined {
  const data = readPlainNumbers(json, false);
  return settleIntegers(data, json.nulls, ...safeRange(to)) ? numberVector(data, json.nulls) : undefined;
}

function toDoubles(json: TextVector): Vector | undefined {
  const { bytes, starts, ends, nulls } = json;
  const data = readPlainNumbers(json, true);
  for (let row = 0; row < data.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    if (Number.isNaN(data[row])) data[row] = Number(decodeUtf8(bytes, starts[row], ends[row]));
    // Only a zero with an exponent keeps its sign.
    if (Number.isNaN(data[row]) || Object.is(data[row], -0)) return undefined;
  }
  return numberVector(data, nulls);
}
