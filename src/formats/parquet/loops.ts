/** Runs the WebAssembly kernel of Parquet. Each call copies its input in and its result out, so no state is shared. */
import type { TextVector } from '../../vectors/vector.js';
import { damaged } from './faults.js';

/** The compiled kernel in base 64. The build puts it here. */
declare const JSQL_PARQUET_KERNEL: string;

type Loop = (...numbers: number[]) => number;
/** See kernel/ for what these do. */
type Exports = Record<
  'decodeDeltas' | 'decodeHybrid' | 'encodeHybrid' | 'countLevel' | 'isUtf8' | 'writeRanges',
  Loop
> &
  Record<'buildDictionary' | 'findBounds' | 'compressSnappy' | 'decompressSnappy' | 'crc32', Loop> &
  Record<'dictionaryEnd' | 'least' | 'greatest', { readonly value: number }>;

interface Kernel {
  readonly run: Exports;
  readonly memory: Uint8Array;
}

const PAGE_BYTES = 64 * 1024;
/** The space between two ranges, into which a loop may run. */
const SLACK = 128;
const INPUT = SLACK;
const LEAST_BYTES = 16 << 20;
/** A larger memory is let go after its call. */
const KEPT_BYTES = 128 << 20;
const SNAPPY_TABLE_BYTES = 32 * 1024;
const CRC_TABLE_BYTES = 4096;
const MAX_DICTIONARY_BYTES = 1 << 20;
const MAX_DICTIONARY_VALUES = 1 << 16;

let compiled: WebAssembly.Module | undefined;
let kept: Kernel | undefined;

/** Growing a memory would detach its buffer, after which V8 runs all code on typed arrays more slowly. */
function kernelWith(bytes: number): Kernel {
  if (kept && kept.memory.length >= bytes) return kept;
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(JSQL_PARQUET_KERNEL), (char) => char.charCodeAt(0)));
  const pages = Math.ceil(Math.max(bytes * 1.5, LEAST_BYTES) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  const kernel = { run: exports as unknown as Exports, memory: new Uint8Array(memory.buffer) };
  if (kernel.memory.length <= KEPT_BYTES) kept = kernel;
  return kernel;
}

/** A kernel that has the input from `INPUT` to `end`, and `room` bytes from `out` on. */
function load(input: Uint8Array | Int32Array, room: number): Kernel & { end: number; out: number } {
  const end = INPUT + input.byteLength;
  const out = (end + SLACK) & ~15;
  const { run, memory } = kernelWith(out + room + SLACK);
  memory.set(new Uint8Array(input.buffer, input.byteOffset, input.byteLength), INPUT);
  return { run, memory, end, out };
}

export function decompressSnappy(bytes: Uint8Array, size: number): Uint8Array {
  const { run, memory, end, out } = load(bytes, size);
  if (run.decompressSnappy(INPUT, end, out, size) < 0) damaged('a page is not valid Snappy');
  return memory.slice(out, out + size);
}

/** As a signed integer. */
export function crc32(bytes: Uint8Array): number {
  const { run, end, out } = load(bytes, CRC_TABLE_BYTES);
  return run.crc32(INPUT, end, out);
}

export function compressSnappy(bytes: Uint8Array): Uint8Array {
  const { run, memory, end, out } = load(bytes, SNAPPY_TABLE_BYTES + bytes.length * 1.25);
  const start = out + SNAPPY_TABLE_BYTES;
  return memory.slice(start, run.compressSnappy(INPUT, end, out, start));
}

export function bitWidth(highest: number): number {
  return 32 - Math.clz32(highest);
}

/** `count` levels, and how many of them are `highest`. If all are, the levels are left out. */
export function decodeLevels(
  bytes: Uint8Array,
  highest: number,
  count: number,
): { levels: Uint8Array | null; atHighest: number } {
  const { run, memory, end, out } = load(bytes, count);
  const found = run.decodeHybrid(INPUT, end, bitWidth(highest), count, 1, out);
  if (found < 0 || found > highest) damaged('the levels of a page are not valid');
  const atHighest = run.countLevel(out, out + count, highest);
  return { levels: atHighest === count ? null : memory.slice(out, out + count), atHighest };
}

/** `count` codes of `width` bits, each below `limit`. */
export function decodeCodes(bytes: Uint8Array, width: number, count: number, limit: number): Int32Array {
  if (width === 0 && limit > 0) return new Int32Array(count);
  const { run, memory, end, out } = load(bytes, 4 * count);
  const found = width > 32 ? -1 : run.decodeHybrid(INPUT, end, width, count, 4, out);
  if (found < 0 || found >= limit) damaged('a page refers to a value that is not in its dictionary');
  return new Int32Array(memory.buffer, out, count).slice();
}

/** Values above `highest` are written as `highest`. Each takes at least one bit. */
export function encodeHybrid(values: Uint8Array | Int32Array, highest: number): Uint8Array {
  const { run, memory, end, out } = load(values, values.byteLength + values.length);
  return memory.slice(out, run.encodeHybrid(INPUT, end, values.BYTES_PER_ELEMENT, highest, out));
}

/** From DELTA_BINARY_PACKED to PLAIN integers of `size` bytes. `rest` is what follows them. */
export function decodeDeltas(bytes: Uint8Array, count: number, size: number): { plain: Uint8Array; rest: Uint8Array } {
  const { run, memory, end, out } = load(bytes, count * size);
  const stop = run.decodeDeltas(INPUT, end, count, size, out);
  if (stop < 0) damaged('the deltas of a page are not valid');
  return { plain: memory.slice(out, out + count * size), rest: bytes.subarray(stop - INPUT) };
}

/** Unlike `isValidUtf8`, this builds no string. */
export function isUtf8(bytes: Uint8Array): boolean {
  const { run, end } = load(bytes, 0);
  return run.isUtf8(INPUT, end) === 1;
}

/** The rows that are not NULL, in the PLAIN encoding, which takes at most `size` bytes. The next call overwrites it. */
export function plainRanges({ bytes, starts, ends, nulls, length }: TextVector, size: number): Uint8Array {
  const { run, memory, out } = load(bytes, 9 * length + size);
  const [endsAt, nullsAt, plainAt] = [4, 8, 9].map((width) => out + width * length);
  new Int32Array(memory.buffer, out).set(starts);
  new Int32Array(memory.buffer, endsAt).set(ends);
  if (nulls) memory.set(nulls, nullsAt);
  return memory.subarray(plainAt, run.writeRanges(INPUT, out, endsAt, nulls ? nullsAt : 0, length, plainAt));
}

export interface Dictionary {
  readonly plain: Uint8Array;
  readonly count: number;
  readonly codes: Int32Array;
}

/** Of `count` PLAIN values, unless too few repeat. A `width` of 0 is that of byte arrays. */
export function buildDictionary(plain: Uint8Array, count: number, width: number): Dictionary | undefined {
  const most = Math.min(count >> 1, MAX_DICTIONARY_VALUES);
  const bits = bitWidth(most) + 1;
  const { run, memory, end, out } = load(plain, (8 << bits) + 4 * count + MAX_DICTIONARY_BYTES);
  const codes = out + (8 << bits);
  const values = codes + 4 * count;
  const found = run.buildDictionary(INPUT, end, width, most, out, bits, codes, values, values + MAX_DICTIONARY_BYTES);
  if (found <= 0) return undefined;
  return {
    plain: memory.slice(values, run.dictionaryEnd.value),
    count: found,
    codes: new Int32Array(memory.buffer, codes, count).slice(),
  };
}

/** The offsets of the least and the greatest of some PLAIN values. */
export function findBounds(plain: Uint8Array, width: number, isFloating: boolean): [number, number] | undefined {
  const { run, end } = load(plain, 0);
  if (plain.length === 0 || !run.findBounds(INPUT, end, width, Number(isFloating))) return undefined;
  return [run.least.value - INPUT, run.greatest.value - INPUT];
}
