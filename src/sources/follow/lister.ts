/** Lists the followed files, and the files beside them that rotation may have moved their text to. */
import { listFiles, type ListedFile, type ListingOptions } from '../../storage/listing.js';
import type { ObjectInfo, ObjectStore } from '../../storage/object-store.js';
import { baseName, parentPath } from '../../storage/paths.js';
import { JsqlError } from '../../types/errors.js';
import { liveName, possibleLiveNames } from './rotation.js';

export interface Candidate {
  readonly file: ObjectInfo;
  readonly partition: readonly string[];
  /** Whether the table's paths name it. */
  readonly isFollowed: boolean;
  /** Whether its text counts even if no known log has it. Two rotations between two polls leave such a file. */
  readonly mayBeNew: boolean;
}

export function identityOf({ identity, location }: Pick<ObjectInfo, 'identity' | 'location'>): string {
  return identity ?? location;
}

/** The followed files of one folder. */
interface Folder {
  readonly names: Set<string>;
  readonly partition: readonly string[];
}

export class Lister {
  /** Those of the listing before, by path. A file is missing for a moment while it is rotated. */
  private folders = new Map<string, Folder>();

  constructor(
    private readonly paths: readonly string[],
    private readonly options: ListingOptions,
    private readonly store: ObjectStore,
  ) {}

  async listFollowed(): Promise<{ files: ListedFile[]; isWhole: boolean }> {
    const listings = [];
    for (const path of this.paths) listings.push(await listFiles(this.store, path, this.options).catch(ifMissing));
    return { files: listings.flatMap((listing) => listing?.files ?? []), isWhole: listings.every(Boolean) };
  }

  /** `known` are the files of the last poll, which are also found under any other name in their folders. */
  async list(known: readonly ObjectInfo[]): Promise<Candidate[]> {
    const { files, isWhole } = await this.listFollowed();
    const found = new Map<string, Candidate>();
    const folders = isWhole ? new Map<string, Folder>() : this.folders;
    for (const { object: file, partition } of files.filter(({ object }) => object.kind === 'file')) {
      found.set(identityOf(file), { file, partition, isFollowed: true, mayBeNew: true });
      const folder = folders.get(parentPath(file.label)) ?? { names: new Set(), partition };
      folders.set(parentPath(file.label), folder);
      folder.names.add(baseName(file.label));
    }
    const [before, followed] = [this.folders, new Set(files.map(({ object }) => baseName(object.label)))];
    this.folders = folders;
    for (const [path, { names, partition }] of new Map([...before, ...folders])) {
      const isLive = (name: string): boolean => names.has(name) || before.get(path)?.names.has(name) === true;
      for (const file of await this.filesIn(
        path,
        (name) => !followed.has(name) && possibleLiveNames(name).some(isLive),
      ))
        if (!found.has(identityOf(file)))
          found.set(identityOf(file), {
            file,
            partition,
            isFollowed: false,
            mayBeNew: isLive(liveName(baseName(file.label))),
          });
    }
    const lost = known.filter((file) => !found.has(identityOf(file)));
    return [...found.values(), ...(await this.renamed(lost))];
  }

  private async renamed(lost: readonly ObjectInfo[]): Promise<Candidate[]> {
    const identities = new Set(lost.map(identityOf));
    const files = [];
    for (const folder of new Set(lost.map(({ label }) => parentPath(label))))
      files.push(await this.filesIn(folder, () => true));
    return files
      .flat()
      .filter((file) => identities.has(identityOf(file)))
      .map((file) => ({ file, partition: [], isFollowed: false, mayBeNew: false }));
  }

  private async filesIn(folder: string, isWanted: (name: string) => boolean): Promise<ObjectInfo[]> {
    // A user may be allowed to read a file and not to list its folder.
    const entries = await this.store.list(folder, isWanted).catch(() => []);
    return entries.filter(({ kind }) => kind === 'file');
  }
}

function ifMissing(error: unknown): undefined {
  if (error instanceof JsqlError && error.condition === 'PATH_NOT_FOUND') return undefined;
  throw error;
}
