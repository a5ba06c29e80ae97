/** A store that holds one `Blob` as its only file. Each pass reads slices of it, so it is never copied whole. */
import type { ObjectInfo, ObjectReader, ObjectStore } from './object-store.js';
import { readError } from './read-error.js';

/** What is learned of a file is cached by its location, so each blob gets its own. */
let blobCount = 0;

/** The name of a `File`, whose extension may tell its format and compression. */
function nameOf(blob: Blob): string {
  return ('name' in blob && typeof blob.name === 'string' && blob.name.replace(/[/\0]/g, '_')) || 'blob';
}

function blobReader(blob: Blob, label: string): ObjectReader {
  return {
    async read(target, offset, length, position) {
      try {
        const bytes = new Uint8Array(await blob.slice(position, position + length).arrayBuffer());
        target.set(bytes, offset);
        return bytes.length;
      } catch (error) {
        throw readError(error, label);
      }
    },
    close() {},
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
