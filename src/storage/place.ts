/** The seam for the files behind a kind of URL. */
import type { OptionList } from '../parser/statement.js';
import type { ReadContext } from '../planner/table.js';
import type { ArchiveListing } from './archives/listing.js';
import type { Listing, ListingOptions } from './listing.js';
import type { StorageHost } from './object-store.js';

/** What one query gives to a place. */
export interface Access extends Pick<ReadContext, 'warn' | 'wait'> {
  readonly host: StorageHost;
  readonly options: OptionList;
  readonly archives: ArchiveListing;
  /** Takes what must be done once the query needs its files no more. */
  onEnd(action: () => void): void;
}

/** An entry of the registry. Its code loads on first use. */
export interface Place {
  readonly schemes: readonly string[];
  /** Matches the names of its options. */
  readonly options: RegExp;
  list(url: string, options: ListingOptions, access: Access): Promise<Listing>;
}
