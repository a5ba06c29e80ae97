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

/**
 * `change` gives the item itself to keep it, another to replace it, or nothing to remove it. Pages are read from the
 * last one back, until `count` items have changed.
 */
export function changePages<T>(
  blocks: Blocks,
  pages: readonly BlockRef[],
  change: (item: T) => T | undefined,
  count: number,
): readonly BlockRef[] {
  const result = [...pages];
  for (let at = pages.length - 1, left = count; at >= 0 && left > 0; at--) {
    const before = blocks.readJson<T[]>(pages[at]);
    const after = before.map(change);
    const changed = after.filter((item, i) => item !== before[i]).length;
    if (changed === 0) continue;
    left -= changed;
    blocks.free(pages[at]);
    const kept = after.filter((item) => item !== undefined);
    result.splice(at, 1, ...(kept.length === 0 ? [] : [blocks.writeJson(kept)]));
  }
  return result;
}
