/** Copies of a variant with one part changed. Whatever is off the path is shared with the original. */
import type { Step } from '../../json/path.js';
import type { Variant } from '../../types/value.js';
import { isVariantNull, objectVariant, VARIANT_NULL, variantChild } from '../../types/variant.js';

export type Container = Exclude<Variant, { variant: 'scalar' }>;

/** Why a change cannot be made, and how many steps of the path lead to the place. */
export interface Conflict {
  readonly conflict: 'kind' | 'duplicate';
  readonly depth: number;
}

export interface Change {
  /** Whether missing objects and arrays on the way are made. Otherwise the variant stays as it is. */
  readonly creates: boolean;
  /** Takes the last step, in a container of the kind that this step needs. */
  apply(parent: Container, step: Step): Variant | Conflict;
}

/** The path has at least one step. */
export function changed(variant: Variant, path: readonly Step[], change: Change, depth = 0): Variant | Conflict {
  const step = path[depth];
  if (variant.variant !== (typeof step === 'string' ? 'object' : 'array')) return { conflict: 'kind', depth };
  const parent = variant as Container;
  if (depth === path.length - 1) return change.apply(parent, step);
  const child = variantChild(parent, step) ?? (change.creates ? emptyFor(path[depth + 1]) : undefined);
  if (!child) return parent;
  const result = changed(child, path, change, depth + 1);
  return 'conflict' in result ? result : withChild(parent, step, result);
}

function emptyFor(step: Step): Container {
  return typeof step === 'string' ? { variant: 'object', keys: [], items: [] } : { variant: 'array', items: [] };
}

/** Replaces or adds the child. An array that is too short is filled up with nulls. */
export function withChild(parent: Container, step: Step, child: Variant): Container {
  if (parent.variant === 'array') return spliced(parent, step as number, 1, child);
  return objectVariant([...parent.keys, step as string], [...parent.items, child], () => {}) as Container;
}

export function spliced({ items }: Container, index: number, replaced: 0 | 1, child: Variant): Container {
  const padding = new Array<Variant>(Math.max(0, index - items.length)).fill(VARIANT_NULL);
  return { variant: 'array', items: items.concat(padding).toSpliced(index, replaced, child) };
}

export function withoutChild(parent: Container, step: Step): Container {
  if (parent.variant === 'array') return { variant: 'array', items: parent.items.toSpliced(step as number, 1) };
  const index = parent.keys.indexOf(step as string);
  if (index < 0) return parent;
  return { variant: 'object', keys: parent.keys.toSpliced(index, 1), items: parent.items.toSpliced(index, 1) };
}

export function withoutNulls(variant: Variant, inArrays: boolean): Variant {
  if (variant.variant === 'scalar') return variant;
  const stays = (_: unknown, i: number): boolean =>
    !isVariantNull(variant.items[i]) || (variant.variant === 'array' && !inArrays);
  const items = variant.items.filter(stays).map((item) => withoutNulls(item, inArrays));
  return variant.variant === 'array'
    ? { variant: 'array', items }
    : { variant: 'object', keys: variant.keys.filter(stays), items };
}
