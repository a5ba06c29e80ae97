/** Has the kernel find the sites where an edit changes a column of documents. */
import { writeUtf8 } from '../../types/utf8.js';
import type { TextVector } from '../../vectors/vector.js';
import { loadRows } from '../extract.js';
import { MAX_DEPTH } from '../faults.js';
import { acquireKernel, newKernel, releaseKernel, type Kernel } from '../kernel-instance.js';
import * as E from '../kernel/edit-layout.js';
import * as K from '../kernel/layout.js';
import type { EditPath } from './path.js';

export interface Edit {
  readonly action: 'set' | 'replace' | 'remove';
  readonly path: EditPath;
}

export interface Sites {
  /** For each row, how many sites it has, or -1 if it is not JSON. */
  readonly counts: Int32Array;
  /** The sites in the order of the rows and of their text, as edit-layout.ts describes them. */
  readonly sites: Int32Array;
}

const SITE_BYTES = 4 * E.SITE_INTS;
/** An ordinary kernel keeps sites in the regions that only a scan needs. */
const ORDINARY_ROOM = Math.floor((K.INPUT - K.TEXT) / SITE_BYTES);
/** The kernel reads a little past the end of its input. */
const PADDING = 128;

/** Searches the rows from `first` up to `end`, which hold `size` bytes. */
export function findSites(text: TextVector, first: number, end: number, size: number, edit: Edit): Sites {
  for (let room = ORDINARY_ROOM; ;) {
    const isOrdinary = size <= K.INPUT_BYTES && room === ORDINARY_ROOM;
    const inputBytes = Math.ceil((size + PADDING) / 4) * 4;
    const kernel = isOrdinary ? acquireKernel() : newKernel(inputBytes, room * SITE_BYTES);
    const address = isOrdinary ? K.TEXT : K.INPUT + inputBytes;
    loadPath(kernel, edit);
    const rows = loadRows(kernel, text, first, end, size);
    const total = kernel.exports.findSites(rows.byteOffset, end - first, address, room);
    const counts = new Int32Array(end - first);
    for (let i = 0; i < counts.length; i++) counts[i] = rows[3 * i];
    const sites = new Int32Array(kernel.bytes.buffer, address, E.SITE_INTS * Math.min(total, room)).slice();
    if (isOrdinary) releaseKernel(kernel);
    if (total <= room) return { counts, sites };
    room = total;
  }
}

function loadPath({ bytes, view, exports }: Kernel, { action, path }: Edit): void {
  // Only steps that name one place can be added, and so only those after the last wildcard.
  const lastOpen = path.findLastIndex(({ name, anyDepth }) => name === undefined || anyDepth);
  let nextKey = K.COLUMNS + E.STEP_BYTES * path.length;
  path.forEach(({ into, name, anyDepth }, i) => {
    const flags =
      (into === 'object' ? E.STEP_KEY : 0) |
      (name === undefined ? E.STEP_WILDCARD : 0) |
      (anyDepth ? E.STEP_ANY_DEPTH : 0) |
      (action === 'set' && i > lastOpen ? E.STEP_ADDS : 0);
    const key = nextKey;
    if (typeof name === 'string') nextKey = writeUtf8(name, bytes, key);
    const step = K.COLUMNS + E.STEP_BYTES * i;
    view.setInt32(step, flags, true);
    view.setInt32(step + 4, typeof name === 'number' ? Math.min(name, 2 ** 31 - 1) : nextKey - key, true);
    view.setInt32(step + 8, key, true);
  });
  exports.prepareEdit(path.length, Number(action === 'remove'), MAX_DEPTH);
}
