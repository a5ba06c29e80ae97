/** From paths, folders and globs to a list of files. */
import { fail } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';
import { archiveKind } from './archives/names.js';
import { fixedStart, isGlob, nameMatcher, splitPattern } from './glob.js';
import type { Folders, ObjectInfo, ObjectStore } from './object-store.js';
import { baseName, childPath, parentPath } from './paths.js';

export interface ListingOptions {
  readonly recursiveFileLookup: boolean;
  readonly pathGlobFilter?: string;
  /** The folder below which `key=value` folders count, in place of each path given. */
  readonly basePath?: string;
  /** In milliseconds since 1970. */
  readonly modifiedAfter?: number;
  readonly modifiedBefore?: number;
}

export interface ListedFile {
  readonly object: ObjectInfo;
  /** The names of the `key=value` folders that it lies in. */
  readonly partition: readonly string[];
  readonly store: ObjectStore;
}

export interface Listing {
  readonly files: readonly ListedFile[];
  /** A file that was left out because it lies in a plain subfolder. */
  readonly skipped?: string;
  /** A symbolic link in an archive, which was left out too. */
  readonly link?: string;
}

export function isPartitionFolder(name: string): boolean {
  return name.indexOf('=') > 0;
}

/** Markers, checksums and unfinished copies are not. */
export function isVisible(name: string): boolean {
  return !name.startsWith('.') && (!name.startsWith('_') || isPartitionFolder(name)) && !name.endsWith('._COPYING_');
}

/** So many folders are searched at a time, since each may take a request. */
const FOLDERS_AT_ONCE = 16;

/** The visible entries of a folder and of all the folders in it, each folder before its content. */
async function walk(store: ObjectStore, folder: string): Promise<ObjectInfo[]> {
  return walkFolders((await store.below?.(folder)) ?? store, folder, []);
}

async function walkFolders(folders: Folders, folder: string, found: ObjectInfo[]): Promise<ObjectInfo[]> {
  for (const entry of await folders.list(folder, isVisible)) {
    found.push(entry);
    if (entry.kind === 'folder') await walkFolders(folders, entry.label, found);
  }
  return found;
}

/** The objects below a folder that a pattern's names match. `**` stands for any number of folders. */
async function matchNames(store: ObjectStore, folder: string, [name, ...rest]: string[]): Promise<ObjectInfo[]> {
  const matches = await matchName(store, folder, name, rest.length > 0);
  if (rest.length === 0) return matches;
  const folders = matches.filter(({ kind }) => kind === 'folder').map(({ label }) => label);
  const found: ObjectInfo[][] = [];
  if (name === '**') folders.unshift(folder);
  // Only the last level runs side by side, or the levels would multiply.
  const width = rest.length === 1 && store.below ? FOLDERS_AT_ONCE : 1;
  for (let i = 0; i < folders.length; i += width)
    found.push(...(await Promise.all(folders.slice(i, i + width).map((path) => matchNames(store, path, rest)))));
  return found.flat();
}

async function matchName(store: ObjectStore, folder: string, name: string, isFolder: boolean): Promise<ObjectInfo[]> {
  const exact = await store.stat(childPath(folder, name));
  if (exact || !isGlob(name)) return exact ? [exact] : [];
  if (name === '**') return (await walk(store, folder)).filter(({ kind }) => (kind === 'folder') === isFolder);
  const matches = nameMatcher(name);
  return store.list(folder, (each) => matches(each) && (isVisible(each) || each[0] === name[0]), fixedStart(name));
}

async function expand(store: ObjectStore, pattern: string, folder: string): Promise<ObjectInfo[]> {
  const path = pattern === '' && folder !== '' ? folder : childPath(folder, pattern);
  const exact = await store.stat(path);
  if (exact) return [exact];
  const found = new Map<string, ObjectInfo>();
  for (const { root, names } of splitPattern(pattern)) {
    const start = folder || root;
    // A bucket may let a user list only below some prefix, so the search starts as deep as it can.
    const fixed = store.below
      ? names.splice(
          0,
          names.findIndex((name, i) => isGlob(name) || i === names.length - 1),
        )
      : [];
    const top = fixed.reduce(childPath, start);
    if (names.length === 0 || (await store.stat(top))?.kind !== 'folder') continue;
    for (const object of await matchNames(store, top, names)) found.set(object.label, object);
  }
  return found.size > 0 ? [...found.values()] : notFound(store, path);
}

async function notFound(store: ObjectStore, path: string): Promise<never> {
  if (/[*?]/.test(path)) fail('PATH_NOT_FOUND', `No file matches ${path}.`);
  const [folder, name] = [parentPath(path), baseName(path)];
  const isSimilar = (other: string): boolean => other[0].toLowerCase() === name[0]?.toLowerCase();
  const similar = (await store.stat(folder))?.kind === 'folder' ? await store.list(folder, isSimilar) : [];
  const names = similar.map(({ label }) => baseName(label));
  return fail('PATH_NOT_FOUND', `There is no file or folder ${path}.`, { hint: didYouMean(name, names, 1) });
}

function foldersBetween(base: string, { location, label }: ObjectInfo): string[] {
  const prefix = base.endsWith('/') ? base : `${base}/`;
  if (!location.startsWith(prefix)) fail('INVALID_OPTIONS', `The option \`basePath\` names no folder above ${label}.`);
  if (!location.includes('/', prefix.length)) return [];
  return location.slice(prefix.length).split('/').slice(0, -1);
}

/** The path lies in `folder`, whose own name is no pattern. */
export async function listFiles(
  store: ObjectStore,
  path: string,
  options: ListingOptions,
  folder = '',
): Promise<Listing> {
  const { recursiveFileLookup, pathGlobFilter, modifiedAfter = -Infinity, modifiedBefore = Infinity } = options;
  const wanted = pathGlobFilter === undefined ? undefined : nameMatcher(pathGlobFilter);
  const basePath = options.basePath === undefined ? undefined : store.locate(store.normalize(options.basePath));
  const files: ListedFile[] = [];
  let skipped: string | undefined;
  const add = (object: ObjectInfo, root: string, isFiltered: boolean): void => {
    if (isFiltered && wanted?.(baseName(object.label)) === false) return;
    if (object.modifiedAt <= modifiedAfter || object.modifiedAt >= modifiedBefore) return;
    const partition = recursiveFileLookup ? [] : foldersBetween(basePath ?? root, object).filter(isPartitionFolder);
    if (recursiveFileLookup || partition.length > 0 || foldersBetween(root, object).length === 0)
      files.push({ object, partition, store });
    else skipped ??= object.label;
  };
  for (const object of await expand(store, store.normalize(path), folder)) {
    // An archive that is named outright stands for a folder, so the filter is for its members.
    if (object.kind !== 'folder') add(object, parentPath(object.location), !archiveKind(object.label));
    else
      for (const inner of await walk(store, object.label)) if (inner.kind === 'file') add(inner, object.location, true);
  }
  return { files, skipped };
}
