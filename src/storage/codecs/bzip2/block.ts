/** Undoes the stages of a bzip2 block: Huffman codes, move-to-front, the Burrows-Wheeler transform, and runs. */
import { withRoom } from '../../../vectors/allocate.js';
import type { BitReader } from './bits.js';
import { derandomize } from './randomized.js';

const MAX_CODE_BITS = 20;
const SYMBOLS_PER_SELECTOR = 50;

/** A canonical Huffman code: how many codes each length has, and the symbols in the order of their codes. */
interface Code {
  readonly counts: Uint16Array;
  readonly symbols: Uint16Array;
}

function usedBytes(bits: BitReader): Uint8Array {
  const used: number[] = [];
  const rows = bits.read(16);
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? bits.read(16) : 0;
    for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) used.push(16 * row + column);
  }
  return used.length > 0 ? Uint8Array.from(used) : bits.damaged();
}

function moveToFront(list: Uint8Array, place: number): number {
  const value = list[place];
  for (let i = place; i > 0; i--) list[i] = list[i - 1];
  return (list[0] = value);
}

function readCode(bits: BitReader, symbolCount: number): Code {
  const lengths = new Uint8Array(symbolCount);
  const counts = new Uint16Array(MAX_CODE_BITS + 1);
  for (let symbol = 0, length = bits.read(5); symbol < symbolCount; symbol++) {
    while (length >= 1 && length <= MAX_CODE_BITS && bits.read(1)) length += bits.read(1) ? -1 : 1;
    if (length < 1 || length > MAX_CODE_BITS) bits.damaged();
    counts[(lengths[symbol] = length)]++;
  }
  return { counts, symbols: Uint16Array.from(lengths.keys()).sort((a, b) => lengths[a] - lengths[b] || a - b) };
}

/** The code of each run of 50 symbols. */
function readCodes(bits: BitReader, symbolCount: number): Code[] {
  const codeCount = bits.read(3);
  if (codeCount < 2 || codeCount > 6) bits.damaged();
  const recent = Uint8Array.of(0, 1, 2, 3, 4, 5);
  const selectors = Array.from({ length: bits.read(15) }, () => {
    let place = 0;
    while (bits.read(1)) if (++place === codeCount) bits.damaged();
    return moveToFront(recent, place);
  });
  const codes = Array.from({ length: codeCount }, () => readCode(bits, symbolCount));
  return selectors.map((selector) => codes[selector]);
}

function readSymbol(bits: BitReader, { counts, symbols }: Code): number {
  for (let length = 1, rank = 0, passed = 0; length <= MAX_CODE_BITS; length++) {
    rank = 2 * rank + bits.read(1);
    if (rank < counts[length]) return symbols[passed + rank];
    rank -= counts[length];
    passed += counts[length];
  }
  return bits.damaged();
}

/** The last column of the sorted rotations. */
function readColumn(bits: BitReader, capacity: number): Uint8Array {
  const recent = usedBytes(bits);
  const end = recent.length + 1;
  const codes = readCodes(bits, end + 1);
  const column = new Uint8Array(capacity);
  let [length, weight] = [0, 1];
  for (let i = 0; ; i++) {
    const symbol = readSymbol(bits, codes[Math.floor(i / SYMBOLS_PER_SELECTOR)] ?? bits.damaged());
    if (symbol === end) return column.subarray(0, length);
    // The symbols 0 and 1 are the digits of how often the front byte repeats.
    const count = symbol < 2 ? weight * (symbol + 1) : 1;
    if (length + count > capacity) bits.damaged();
    const byte = symbol < 2 ? recent[0] : moveToFront(recent, symbol - 1);
    weight = symbol < 2 ? 2 * weight : 1;
    for (const stop = length + count; length < stop;) column[length++] = byte;
  }
}

function unsort(column: Uint8Array, origin: number): Uint8Array {
  const starts = new Uint32Array(257);
  for (let i = 0; i < column.length; i++) starts[column[i] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  // Each link holds the next row and its byte, so that a step misses the cache only once.
  const links = new Int32Array(column.length);
  for (let i = 0; i < column.length; i++) links[starts[column[i]]++] = (i << 8) | column[i];
  const text = new Uint8Array(column.length);
  for (let i = 0, link = origin << 8; i < text.length; i++) text[i] = link = links[link >> 8];
  return text;
}

/** After four equal bytes comes the count of further ones. */
function expandRuns(text: Uint8Array): Uint8Array {
  let output = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0, run = 0, last = -1; i < text.length; i++) {
    if (run === 4) {
      output = withRoom(output, length + text[i] + text.length - i);
      output.fill(last, length, (length += text[i]));
      run = 0;
    } else {
      run = text[i] === last ? run + 1 : 1;
      output[length++] = last = text[i];
    }
  }
  return output.subarray(0, length);
}

/** Reads what follows the checksum of a block. */
export function readBlock(bits: BitReader, capacity: number): Uint8Array {
  const [isRandomized, origin] = [bits.read(1), bits.read(24)];
  const column = readColumn(bits, capacity);
  if (origin >= column.length) bits.damaged();
  const text = unsort(column, origin);
  if (isRandomized) derandomize(text);
  return expandRuns(text);
}
