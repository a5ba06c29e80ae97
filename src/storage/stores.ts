/** Chooses the store of a path. */
import { fail } from '../types/errors.js';
import type { ObjectStore, StorageHost } from './object-store.js';

export function storeOf(path: string, host: StorageHost): ObjectStore {
  if (path === '' || path.includes('\0')) fail('PATH_NOT_FOUND', `${JSON.stringify(path)} is not a path.`);
  const scheme = /^(?!file:)([a-z][a-z\d+.-]+):\/\//i.exec(path)?.[1];
  if (scheme === undefined) return host.files;
  const fetch = /^https?$/i.test(scheme) ? 'curl URL' : 'a command that prints it';
  // The rest of a URL may hold a password.
  return fail('UNSUPPORTED_FEATURE.URL_SCHEME', `Only local files can be read, and not ${scheme}:// addresses.`, {
    hint: `Download it, or pipe it in: ${fetch} | jsql -e "SELECT * FROM stdin"`,
  });
}

/** The path that means the same from any working folder. */
export function absolutePath(path: string, host: StorageHost, folder?: string): string {
  const store = storeOf(path, host);
  return store.locate(store.normalize(path), folder);
}
