/** Lists the followed files, and the files beside them that rotation may have moved their text to. */
import { listFiles, type ListedFile, type ListingOptions } from '../../storage/listing.js';
import type { ObjectInfo, ObjectStore } from '../../storage/object-store.js';
import { childPath, parentPath } from '../../storage/paths.js';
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

type ByPath = ReadonlyMap<string, Candidate>;

function byPath(candidates: readonly Candidate[]): ByPath {
  return new Map(candidates.map((each) => [each.file.location, each]));
}

export class Lister {
  private live: ByPath = new Map();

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
    const followed = files
      .filter(({ object }) => object.kind === 'file')
      .map(({ object, partition }) => ({ file: object, partition, isFollowed: true, mayBeNew: true }));
    // The live file is missing for a moment while it is rotated, so those of the listing before count too.
    const live = new Map([...this.live, ...byPath(followed)]);
    this.live = isWhole ? byPath(followed) : live;
    const found = new Map(
      [...(await this.rotated(live, byPath(followed))), ...followed].map((each) => [identityOf(each.file), each]),
    );
    const lost = known.filter((file) => !found.has(identityOf(file)));
    return [...found.values(), ...(await this.renamed(lost))];
  }

  /** The files that are not followed, and are named as the old files of live ones. */
  private async rotated(live: ByPath, followed: ByPath): Promise<Candidate[]> {
    const liveOf = (path: string): Candidate | undefined =>
      followed.has(path)
        ? undefined
        : possibleLiveNames(path)
            .map((name) => live.get(name))
            .find(Boolean);
    const found: Candidate[] = [];
    for (const folder of new Set([...live.keys()].map(parentPath))) {
      for (const file of await this.filesIn(folder, (name) => liveOf(childPath(folder, name)) !== undefined)) {
        const { partition } = liveOf(file.location) as Candidate;
        found.push({ file, partition, isFollowed: false, mayBeNew: live.has(liveName(file.location)) });
      }
    }
    return found;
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
