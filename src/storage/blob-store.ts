/** A store that holds one `Blob` as its only file. Each pass reads slices of it, so it is never copied whole. */
import type { ObjectInfo, ObjectReader, ObjectStore } from './object-store.js';
import { readError } from './read-error.js';

const MOST_AHEAD_BYTES = 4 * 1024 * 1024;

/** What is learned of a file is cached by its location, so each blob gets its own. */
let blobCount = 0;

/** The name of a `File`, whose extension may tell its format and compression. */
function nameOf(blob: Blob): string {
  return ('name' in blob && typeof blob.name === 'string' && blob.name.replace(/[/\0]/g, '_')) || 'blob';
}

interface Slice {
  readonly start: number;
  readonly end: number;
  readonly bytes: Promise<ArrayBuffer>;
}

/** In a browser each slice is a request to another process. So while a reader goes straight on, the next is on its way. */
function blobReader(blob: Blob, label: string): ObjectReader {
  let current: Slice | undefined;
  let next: Slice | undefined;
  const request = (start: number, length: number): Slice => {
    const bytes = blob.slice(start, start + length).arrayBuffer();
    // A slice that was requested ahead may never be read.
    bytes.catch(() => {});
    return { start, end: start + length, bytes };
  };
  const sliceAt = (position: number, length: number): Slice => {
    if (current && position >= current.start && position < current.end) return current;
    const isStraightOn = position === current?.end;
    current = next?.start === position ? next : request(position, length);
    const { start, end } = current;
    next = isStraightOn && end < blob.size ? request(end, Math.min(2 * (end - start), MOST_AHEAD_BYTES)) : undefined;
    return current;
  };
  return {
    async read(target, offset, length, position) {
      try {
        const { start, bytes } = sliceAt(position, length);
        const part = new Uint8Array(await bytes).subarray(position - start, position - start + length);
        target.set(part, offset);
        return part.length;
      } catch (error) {
        throw readError(error, label);
      }
    },
    close: () => void (current = next = undefined),
  };
}

/** The store, and the path of the blob in it. */
export function blobStore(blob: Blob): { store: ObjectStore; path: string } {
  const [path, folder] = [nameOf(blob), `/blob-${++blobCount}`];
  const file: ObjectInfo = {
    kind: 'file',
    label: path,
    location: `${folder}/${path}`,
    size: blob.size,
    modifiedAt: 'lastModified' in blob ? Number(blob.lastModified) : 0,
    version: '',
  };
  const store: ObjectStore = {
    isShared: false,
    normalize: (given) => given,
    locate: (given) => `${folder}/${given}`,
    uri: () => path,
    stat: async (given) => (given === path ? file : undefined),
    list: async () => [],
    open: async () => blobReader(blob, path),
  };
  return { store, path };
}
