/** The matches of a search, counted by path. */

export interface Hit {
  count: number;
  /** Of the first match, in the input. */
  readonly offset: number;
  /** How many line feeds lie between the start of the search and the first match. Not known in a giant record. */
  readonly lines?: number;
}

export type Hits = Map<string, Hit>;

export function addHit(hits: Hits, path: string, hit: Hit): void {
  const known = hits.get(path);
  if (!known) hits.set(path, hit);
  else if (hit.offset < known.offset) hits.set(path, { ...hit, count: known.count + hit.count });
  else known.count += hit.count;
}
