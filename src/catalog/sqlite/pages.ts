/** A long list in pages of one block each, so that a change rewrites only the pages that it touches. */
import type { BlockRef, Blocks } from './blocks.js';

const PAGE_ITEMS = 128;

export function readPages<T>(blocks: Blocks, pages: readonly BlockRef[]): T[] {
  return pages.flatMap((page) => blocks.readJson<T[]>(page));
}

export function appendToPages<T>(blocks: Blocks, pages: readonly BlockRef[], added: readonly T[]): readonly BlockRef[] {
  if (added.length === 0) return pages;
  const result = [...pages];
  const last = result.pop();
  const items = last ? [...blocks.readJson<T[]>(last), ...added] : added;
  if (last) blocks.free(last);
  for (let at = 0; at < items.length; at += PAGE_ITEMS) result.push(blocks.writeJson(items.slice(at, at + PAGE_ITEMS)));
  return result;
}

/** `change` gives the item itself to keep it, another to replace it, or nothing to remove it. */
export function changePages<T>(
  blocks: Blocks,
  pages: readonly BlockRef[],
  change: (item: T) => T | undefined,
): readonly BlockRef[] {
  return pages.flatMap((page) => {
    const before = blocks.readJson<T[]>(page);
    const after = before.map(change);
    if (after.every((item, i) => item === before[i])) return [page];
    blocks.free(page);
    const kept = after.filter((item) => item !== undefined);
    return kept.length === 0 ? [] : [blocks.writeJson(kept)];
  });
}
