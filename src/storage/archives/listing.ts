/** Lists the files of a path, with each archive among them as the folder that it holds. */
import { fail, JsqlError } from '../../types/errors.js';
import { nameMatcher } from '../glob.js';
import {
  isPartitionFolder,
  isVisible,
  listFiles,
  type ListedFile,
  type Listing,
  type ListingOptions,
} from '../listing.js';
import type { ObjectStore } from '../object-store.js';
import { baseName } from '../paths.js';
import { archiveKind, splitAtArchive } from './names.js';
import type { Archive } from './store.js';

export type OpenArchive = (file: ListedFile) => Promise<Archive>;

/** An archive can be made to hold itself. */
const MAX_NESTING = 3;

/** Most archives wrap all of their content in one folder. */
async function topFolder(archive: Archive, folder: string): Promise<string> {
  const [first, ...others] = await archive.list(folder, isVisible);
  const isWrapper = first?.kind === 'folder' && others.length === 0 && !isPartitionFolder(baseName(first.label));
  return isWrapper ? topFolder(archive, first.label) : folder;
}

export class ArchiveListing {
  constructor(private readonly open: OpenArchive) {}

  /** The path may also lead into an archive, as `logs.zip/2026/*.json` does. */
  async list(store: ObjectStore, path: string, options: ListingOptions): Promise<Listing> {
    const split = splitAtArchive(store.normalize(path));
    const listing = await listFiles(store, path, options).catch((error: unknown) =>
      split && error instanceof JsqlError && error.condition === 'PATH_NOT_FOUND' ? undefined : Promise.reject(error),
    );
    if (listing || !split) return this.unpack(listing ?? { files: [] }, options);
    const { files } = await listFiles(store, split[0], { ...options, pathGlobFilter: undefined });
    if (files.length === 0 || files.some(({ object }) => !archiveKind(object.label)))
      return listFiles(store, path, options);
    return this.unpack({ files }, options, split[1]);
  }

  /** Replaces each archive by its members, or by those that the pattern `inner` matches. */
  async unpack(listing: Listing, options: ListingOptions, inner = '', nesting = 0): Promise<Listing> {
    if (!listing.files.some(({ object }) => archiveKind(object.label))) return listing;
    const listings: Listing[] = [];
    for (const file of listing.files)
      listings.push(
        archiveKind(file.object.label) ? await this.members(file, options, inner, nesting) : { files: [file] },
      );
    return {
      files: listings.flatMap(({ files }) => files),
      skipped: [listing, ...listings].find(({ skipped }) => skipped)?.skipped,
      link: listings.find(({ link }) => link)?.link,
    };
  }

  private async members(
    file: ListedFile,
    { recursiveFileLookup, pathGlobFilter }: ListingOptions,
    inner: string,
    nesting: number,
  ): Promise<Listing> {
    const { label } = file.object;
    if (nesting === MAX_NESTING) fail('RESOURCE_LIMIT_EXCEEDED', `${label} lies within ${MAX_NESTING} other archives.`);
    const archive = await this.open(file);
    // A filter that chose the archive does not choose among its members too.
    const choseArchive = pathGlobFilter !== undefined && nameMatcher(pathGlobFilter)(baseName(label));
    const options = { recursiveFileLookup, pathGlobFilter: choseArchive ? undefined : pathGlobFilter };
    const found = await listFiles(archive, inner, options, inner === '' ? await topFolder(archive, label) : label);
    const files = found.files.map((member) => ({ ...member, partition: [...file.partition, ...member.partition] }));
    const listing = await this.unpack({ ...found, files }, options, '', nesting + 1);
    return { ...listing, link: archive.link === undefined ? listing.link : `${label}/${archive.link}` };
  }
}
