/** Undoes the encodings of values. What comes out is laid out alike for all of them. */
import { unsupported } from '../../../types/errors.js';
import { copyBytes, viewOf } from '../../../vectors/allocate.js';
import { textVector, type TextVector } from '../../../vectors/vector.js';
import { damaged, MAX_PAGE_BYTES, tooLarge } from '../faults.js';
import { decodeDeltas, decodeLevels } from '../loops.js';
import { Encoding } from '../spec.js';
import type { Leaf } from './schema.js';

/** Byte arrays are ranges. Other values are PLAIN, at the start of their buffer, except that a boolean takes a byte. */
export type StoredValues = Uint8Array | TextVector;

export function decodeValues(bytes: Uint8Array, encoding: number, count: number, leaf: Leaf): StoredValues {
  const { physical, width } = leaf;
  const isByteArray = physical === 'bytes' || physical === 'fixed';
  if (encoding === Encoding.plain || count === 0) return decodePlain(bytes, count, leaf);
  if (encoding === Encoding.rle && physical === 'boolean')
    return decodeLevels(bytes.subarray(4), 1, count).levels ?? new Uint8Array(count).fill(1);
  if (encoding === Encoding.deltaBinaryPacked && (physical === 'int32' || physical === 'int64'))
    return decodeDeltas(bytes, count, width).plain;
  if (encoding === Encoding.byteStreamSplit && width > 0)
    return decodePlain(joinStreams(bytes, count, width), count, leaf);
  if (encoding === Encoding.deltaLengthByteArray && isByteArray) return withLengthsFirst(bytes, count);
  if (encoding === Encoding.deltaByteArray && isByteArray) return withSharedPrefixes(bytes, count);
  return unsupported(`The Parquet encoding number ${encoding}, of the column \`${leaf.name}\`,`);
}

function checkLength(bytes: Uint8Array, needed: number): void {
  if (needed > bytes.length) damaged('a page has fewer values than it says');
}

function decodePlain(bytes: Uint8Array, count: number, { physical, width }: Leaf): StoredValues {
  if (physical === 'bytes') return lengthPrefixed(bytes, count);
  checkLength(bytes, physical === 'boolean' ? count / 8 : count * width);
  if (physical === 'boolean') {
    const flags = new Uint8Array(count);
    for (let i = 0; i < count; i++) flags[i] = (bytes[i >> 3] >> (i & 7)) & 1;
    return flags;
  }
  const plain = bytes.subarray(0, count * width);
  if (physical !== 'fixed') return plain.byteOffset === 0 ? plain : new Uint8Array(plain);
  const offsets = new Int32Array(count + 1);
  for (let i = 1; i <= count; i++) offsets[i] = i * width;
  return endToEnd(plain, offsets);
}

function endToEnd(bytes: Uint8Array, offsets: Int32Array): TextVector {
  return textVector(bytes, offsets.subarray(0, -1), offsets.subarray(1), null);
}

/** The values stay in the page. Their lengths are zeroed there, so that the page can be checked as one text. */
function lengthPrefixed(bytes: Uint8Array, count: number): TextVector {
  checkLength(bytes, 4 * count);
  const [view, starts, ends] = [viewOf(bytes), new Int32Array(count), new Int32Array(count)];
  let at = 0;
  for (let i = 0; i < count; i++) {
    const length = view.getUint32(at, true);
    view.setUint32(at, 0);
    starts[i] = at + 4;
    ends[i] = at += 4 + length;
  }
  checkLength(bytes, at);
  return textVector(bytes.subarray(0, at), starts, ends, null);
}

function joinStreams(bytes: Uint8Array, count: number, width: number): Uint8Array {
  checkLength(bytes, count * width);
  const plain = new Uint8Array(count * width);
  for (let stream = 0, from = 0; stream < width; stream++)
    for (let to = stream; to < plain.length; to += width) plain[to] = bytes[from++];
  return plain;
}

function withLengthsFirst(bytes: Uint8Array, count: number): TextVector {
  const { plain, rest } = decodeDeltas(bytes, count, 4);
  const [lengths, offsets] = [new Uint32Array(plain.buffer), new Int32Array(count + 1)];
  let end = 0;
  for (let i = 0; i < count; i++) offsets[i + 1] = end += lengths[i];
  checkLength(rest, end);
  return endToEnd(rest.subarray(0, end), offsets);
}

/** Each value is some first bytes of the one before it, and a suffix. */
function withSharedPrefixes(bytes: Uint8Array, count: number): TextVector {
  const { plain, rest } = decodeDeltas(bytes, count, 4);
  const prefixes = new Uint32Array(plain.buffer);
  const { starts, ends, bytes: suffixes } = withLengthsFirst(rest, count);
  const offsets = new Int32Array(count + 1);
  for (let i = 0, length = 0; i < count; i++) {
    if (prefixes[i] > length) damaged('a value shares more bytes than the one before it has');
    length = prefixes[i] + ends[i] - starts[i];
    if (offsets[i] + length > MAX_PAGE_BYTES) tooLarge('A page', MAX_PAGE_BYTES, 'bytes');
    offsets[i + 1] = offsets[i] + length;
  }
  const joined = new Uint8Array(offsets[count]);
  const [from, to] = [viewOf(suffixes), viewOf(joined)];
  for (let i = 0; i < count; i++) {
    if (i > 0) copyBytes(to, offsets[i - 1], to, offsets[i], prefixes[i]);
    copyBytes(from, starts[i], to, offsets[i] + prefixes[i], ends[i] - starts[i]);
  }
  return endToEnd(joined, offsets);
}

/** The oldest encoding of levels, which packs each from its highest bit. */
export function unpackOldLevels(bytes: Uint8Array, width: number, count: number): Uint8Array {
  checkLength(bytes, (count * width) / 8);
  const levels = new Uint8Array(count);
  for (let i = 0, bit = 0; i < count; i++)
    for (const end = bit + width; bit < end; bit++)
      levels[i] = (levels[i] << 1) | ((bytes[bit >> 3] >> (~bit & 7)) & 1);
  return levels;
}
