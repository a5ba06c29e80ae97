/** Chooses the store of a path, or the place of a URL. */
import type { OptionList } from '../parser/statement.js';
import { fail } from '../types/errors.js';
import { http } from './http/index.js';
import type { ObjectStore, StorageHost } from './object-store.js';
import { shownPath } from './paths.js';
import type { Place } from './place.js';
import { s3 } from './s3/index.js';

const PLACES: readonly Place[] = [http, s3];

function schemeOf(path: string): string | undefined {
  if (path === '' || path.includes('\0')) fail('PATH_NOT_FOUND', `${JSON.stringify(shownPath(path))} is not a path.`);
  return /^(?!file:)([a-z][a-z\d+.-]+):\/\//i.exec(path)?.[1].toLowerCase();
}

/** `undefined` for a local path. */
export function placeOf(path: string): Place | undefined {
  const scheme = schemeOf(path);
  if (scheme === undefined) return undefined;
  const known = PLACES.flatMap(({ schemes }) => schemes.map((each) => `${each}://`));
  return (
    PLACES.find(({ schemes }) => schemes.includes(scheme)) ??
    // The rest of a URL may hold a password.
    fail('UNSUPPORTED_FEATURE.URL_SCHEME', `${scheme}:// addresses cannot be read.`, {
      hint: `Besides local files, jsql reads ${known.join(', ')}. Download it, or pipe it in: COMMAND | jsql -e "SELECT * FROM stdin"`,
    })
  );
}

/** The options that are left for a format. */
export function withoutPlaceOptions(options: OptionList): OptionList {
  return options.filter(([name]) => !PLACES.some((place) => place.options.test(name)));
}

/** For what can only be a local file. */
export function storeOf(path: string, host: StorageHost): ObjectStore {
  const scheme = schemeOf(path);
  if (scheme === undefined) return host.files;
  return fail('UNSUPPORTED_FEATURE.URL_SCHEME', `Only a local file can be used here, and not ${scheme}:// addresses.`);
}

/** The path that means the same from any working folder. */
export function absolutePath(path: string, host: StorageHost, folder?: string): string {
  const store = storeOf(path, host);
  return store.locate(store.normalize(path), folder);
}

/** The same for a path that is read as a table, which may be a URL. */
export function absoluteSource(path: string, host: StorageHost, folder?: string): string {
  return placeOf(path) ? path : absolutePath(path, host, folder);
}
