import type { DataType } from './data-type.js';

export interface Leaf<T> {
  /** The names on the way to the leaf, joined by dots. */
  readonly name: string;
  readonly value: T;
}

/**
 * The columns that flattening a value gives: its fields that are not structs, at any depth. A struct without fields is a
 * leaf too. `select` reaches from a struct to one of its fields.
 */
export function leavesOf<T>(
  name: string,
  value: T,
  type: DataType,
  select: (struct: T, fieldName: string, index: number) => T,
): Leaf<T>[] {
  if (type.kind !== 'struct' || type.fields.length === 0) return [{ name, value }];
  return type.fields.flatMap((each, index) =>
    leavesOf(`${name}.${each.name}`, select(value, each.name, index), each.type, select),
  );
}
