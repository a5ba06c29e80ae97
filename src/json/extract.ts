/** Finds paths in a column of JSON documents, with the WebAssembly kernel and nothing allocated per row. */
import { newBytes, newInts } from '../vectors/allocate.js';
import { STRING } from '../types/data-type.js';
import { writeUtf8 } from '../types/utf8.js';
import { concat } from '../vectors/concat.js';
import { textVector, type TextVector } from '../vectors/vector.js';
import { acquireKernel, releaseKernel, type Kernel } from './kernel-instance.js';
import * as K from './kernel/layout.js';
import type { Step } from './path.js';

/** What lies at a path in one row. */
export const Found = {
  /** Nothing, or the row is NULL. */
  NOTHING: 0,
  NULL: K.FOUND_NULL,
  BOOLEAN: K.FOUND_BOOLEAN,
  NUMBER: K.FOUND_NUMBER,
  /** A string without escapes. */
  STRING: K.FOUND_STRING,
  ESCAPED_STRING: K.FOUND_ESCAPED_STRING,
  CONTAINER: K.FOUND_CONTAINER,
  /**
   * The row needs the general reader: it is not one value of standard JSON, or on the way to a path it has a key that
   * is escaped, repeated, or the same but for the case of ASCII letters.
   */
  UNKNOWN: 7,
} as const;

/** For each row, a `Found` and the value's range in the bytes of the input, a string's quotes included. */
export interface Located {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly kinds: Uint8Array;
}

const RESULT_BYTES = 9;
const MAX_ROWS = 64 * 1024;

/**
 * Validates each document once, and finds every path in it. Indexes are not negative. With `uniqueKeys`, a
 * document that may have a key twice in any object is `Found.UNKNOWN`.
 */
export function locatePaths(text: TextVector, paths: readonly (readonly Step[])[], uniqueKeys = false): Located[] {
  const { length } = text;
  const root = newPlace('');
  const located = paths.map(
    (path) =>
      (path.reduce(childPlace, root).located ??= {
        starts: newInts(length),
        ends: newInts(length),
        kinds: newBytes(length),
      }),
  );
  const maxRows = Math.min(MAX_ROWS, Math.floor(K.OUTPUT_BYTES / (RESULT_BYTES + 3) / paths.length));
  const kernel = acquireKernel();
  for (let first = 0, end = 0; first < length; first = end) {
    let size = 0;
    for (; end < length && end - first < maxRows && size + text.ends[end] - text.starts[end] <= K.INPUT_BYTES; end++) {
      size += text.ends[end] - text.starts[end];
    }
    const refused = end > first ? locateRows(kernel, text, first, end, size, root, uniqueKeys) : [end++];
    for (const row of refused) for (const { kinds } of located) kinds[row] = Found.UNKNOWN;
  }
  releaseKernel(kernel);
  return located;
}

/** A node of the tree that the paths form. */
interface Place {
  readonly step: Step;
  readonly children: Place[];
  located: Located | undefined;
}

function newPlace(step: Step): Place {
  return { step, children: [], located: undefined };
}

function childPlace({ children }: Place, step: Step): Place {
  return children.find((child) => child.step === step) ?? children[children.push(newPlace(step)) - 1];
}

/** The rows hold `size` bytes, which fit the kernel. Gives those of them that it refused. */
function locateRows(
  kernel: Kernel,
  text: TextVector,
  first: number,
  end: number,
  size: number,
  root: Place,
  uniqueKeys: boolean,
): number[] {
  const count = end - first;
  const { buffer } = kernel.bytes;
  const rows = loadRows(kernel, text, first, end, size);
  const results = loadPlaces(kernel, root, count);
  const refusedCount = kernel.exports.locate(rows.byteOffset, count, uniqueKeys);
  for (const [{ starts, ends, kinds }, address] of results) {
    starts.set(new Int32Array(buffer, address, count), first);
    ends.set(new Int32Array(buffer, address + 4 * count, count), first);
    kinds.set(new Uint8Array(buffer, address + 8 * count, count), first);
  }
  const refused: number[] = [];
  for (let i = 0; refused.length < refusedCount; i++) if (rows[3 * i] < 0) refused.push(first + i);
  return refused;
}

/** Copies the rows into the kernel, and gives the three integers that it takes for each. */
export function loadRows(
  { bytes, input }: Kernel,
  text: TextVector,
  first: number,
  end: number,
  size: number,
): Int32Array {
  let source = textVector(text.bytes, text.starts.subarray(first, end), text.ends.subarray(first, end), null);
  // Copying what lies between the rows too is quicker than picking them out, unless there is much of it.
  if (text.bytes.length > Math.min(8 * size + 4096, input.length)) source = concat(STRING, [source]) as TextVector;
  input.set(source.bytes);
  const rows = new Int32Array(bytes.buffer, K.TAPE, 3 * source.length);
  for (let i = 0; i < source.length; i++) {
    rows[3 * i] = text.nulls !== null && text.nulls[first + i] !== 0 ? 0 : K.INPUT + source.starts[i];
    rows[3 * i + 1] = source.ends[i] - source.starts[i];
    rows[3 * i + 2] = text.starts[first + i];
  }
  return rows;
}

/** Gives the address of each path's results. */
function loadPlaces({ bytes, view }: Kernel, root: Place, rowCount: number): Map<Located, number> {
  const results = new Map<Located, number>();
  const resultBytes = Math.ceil((RESULT_BYTES * rowCount) / 4) * 4;
  let [nextPlace, nextKey] = [K.COLUMNS, K.PATTERNS];
  const load = (sibling: number, { step, children, located }: Place): number => {
    const place = nextPlace;
    const set = (field: number, value: number): void => view.setInt32(place + field, value, true);
    const key = nextKey;
    nextPlace += K.PLACE_BYTES;
    if (typeof step === 'string') nextKey = writeUtf8(step, bytes, key);
    if (located) results.set(located, K.OUTPUT + results.size * resultBytes);
    set(K.PLACE_KEY, typeof step === 'string' ? key : 0);
    set(K.PLACE_SIZE, typeof step === 'string' ? nextKey - key : Math.min(step, 2 ** 31 - 1));
    set(K.PLACE_RESULTS, (located && results.get(located)) ?? 0);
    set(K.PLACE_ROW, -1);
    set(K.PLACE_SIBLING, sibling);
    set(K.PLACE_CHILD, children.reduce(load, 0));
    return place;
  };
  load(0, root);
  bytes.fill(0, K.OUTPUT, K.OUTPUT + results.size * resultBytes);
  return results;
}
