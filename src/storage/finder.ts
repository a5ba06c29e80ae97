/** The files of a table's paths, wherever they lie, and what is held to read them. */
import type { OptionList } from '../parser/statement.js';
import type { ReadContext } from '../planner/table.js';
import { ArchiveListing } from './archives/listing.js';
import type { Archive } from './archives/store.js';
import type { ListedFile, Listing, ListingOptions } from './listing.js';
import type { StorageHost } from './object-store.js';
import { placeOf } from './stores.js';

/** What one query has fetched. A query may be planned more than once, and sees the same versions each time. */
class Visit {
  readonly listings = new Map<string, Promise<Listing>>();
  private readonly endings: (() => void)[] = [];

  readonly onEnd = (action: () => void): void => void this.endings.push(action);

  end(): void {
    for (const action of this.endings.splice(0)) action();
  }
}

/** Nothing tells a table when the rows of a query are no longer wanted, so a visit ends when its run is collected. */
const collected = new FinalizationRegistry<() => void>((end) => end());

export class Finder {
  private readonly visits = new WeakMap<object, Visit>();
  private readonly unended = new Set<Visit>();
  /** Local archives stay open between queries, by location. */
  private readonly archives = new Map<string, { version: string; archive: Archive }>();

  constructor(
    private readonly listing: ListingOptions,
    private readonly options: OptionList,
    private readonly host: StorageHost,
  ) {}

  list(path: string, context: ReadContext): Promise<Listing> {
    const { host, options, listing } = this;
    const place = placeOf(path);
    if (!place) return new ArchiveListing((file) => this.localArchive(file, context)).list(host.files, path, listing);
    const { listings, onEnd } = this.visitOf(context);
    // The visit must not hold the context, which holds the run.
    const { warn, wait, checkpoint } = context;
    const archives = archivesOfVisit(host, checkpoint, onEnd);
    const found = listings.get(path) ?? place.list(path, listing, { host, options, archives, warn, wait, onEnd });
    listings.set(path, found);
    return found;
  }

  /** Takes what must be done once this query needs its files no more. */
  onEnd(context: ReadContext, action: () => void): void {
    this.visitOf(context).onEnd(action);
  }

  /** For a finder that serves one statement. Until this call, the caller holds the context and so keeps its visit going. */
  end(context: ReadContext): void {
    this.visits.get(context.run)?.end();
    this.dispose();
  }

  dispose(): void {
    for (const visit of this.unended) visit.end();
    for (const { archive } of this.archives.values()) archive.free();
    this.archives.clear();
  }

  private visitOf({ run }: ReadContext): Visit {
    const known = this.visits.get(run);
    if (known) return known;
    const visit = new Visit();
    this.visits.set(run, visit);
    this.unended.add(visit);
    collected.register(run, ending(visit, this.unended));
    return visit;
  }

  private async localArchive(file: ListedFile, context: ReadContext): Promise<Archive> {
    const { location, version } = file.object;
    const known = this.archives.get(location);
    if (known?.version === version) return known.archive;
    const archive = await openArchive(file, this.host, context.checkpoint);
    this.archives.get(location)?.archive.free();
    this.archives.set(location, { version, archive });
    return archive;
  }
}

function ending(visit: Visit, unended: Set<Visit>): () => void {
  return () => void (unended.delete(visit) && visit.end());
}

async function openArchive(
  file: ListedFile,
  host: StorageHost,
  checkpoint: ReadContext['checkpoint'],
): Promise<Archive> {
  return (await import('./archives/store.js')).openArchive(file, { host, checkpoint });
}

function archivesOfVisit(
  host: StorageHost,
  checkpoint: ReadContext['checkpoint'],
  onEnd: Visit['onEnd'],
): ArchiveListing {
  return new ArchiveListing(async (file) => {
    const archive = await openArchive(file, host, checkpoint);
    onEnd(archive.free);
    return archive;
  });
}
