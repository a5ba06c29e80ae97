/** Rebuilds VARIANT values. A writer may have "shredded" a value: moved some of its parts into typed columns. */
import { isIntegral, LONG } from '../../../types/data-type.js';
import type { Value, Variant } from '../../../types/value.js';
import { decodeVariant } from '../../../types/variant-binary.js';
import { decimalVariant, objectVariant, scalarVariant, VARIANT_NULL } from '../../../types/variant.js';
import { toValues } from '../../../vectors/read.js';
import { valuesVector, type StructVector, type Vector } from '../../../vectors/vector.js';
import { damaged } from '../faults.js';
import type { Column, Group } from './schema.js';

/** Gives `undefined` for a field that an object does not have. */
type Rebuild = (parts: Value, metadata: Uint8Array) => Variant | undefined;

function invalid(): never {
  return damaged('a VARIANT is not laid out as one');
}

function placeOf({ children }: Group, name: string): number {
  return children.findIndex((child) => child.name === name);
}

function bytesOf(value: Value): Uint8Array {
  return value instanceof Uint8Array ? value : invalid();
}

export function rebuildVariants(parts: StructVector, column: Group): Vector {
  const [rebuild, metadata] = [fromParts(column), placeOf(column, 'metadata')];
  const rows = toValues(parts) as readonly (readonly Value[] | null)[];
  return valuesVector(rows.map((row) => row && (rebuild(row, bytesOf(row[metadata])) ?? VARIANT_NULL)));
}

/** A group of `value`, which is in the binary form, and `typed_value`. An object may be divided between the two. */
function fromParts(column: Column): Rebuild {
  if (column.kind !== 'struct' && column.kind !== 'variant') invalid();
  const [binaryAt, typedAt] = [placeOf(column, 'value'), placeOf(column, 'typed_value')];
  const fromTyped = typedAt < 0 ? undefined : fromTypedValue(column.children[typedAt]);
  return (parts, metadata) => {
    if (parts === null) return undefined;
    const { [binaryAt]: binary = null, [typedAt]: typed = null } = parts as readonly Value[];
    const rest = binary === null ? undefined : decodeVariant(bytesOf(binary), metadata);
    const shredded = typed === null ? undefined : fromTyped?.(typed, metadata);
    if (!rest || !shredded) return rest ?? shredded;
    if (rest.variant !== 'object' || shredded.variant !== 'object') invalid();
    return objectVariant([...rest.keys, ...shredded.keys], [...rest.items, ...shredded.items], () => {});
  };
}

function fromTypedValue(column: Column): Rebuild {
  if (column.kind === 'leaf') {
    const { type } = column;
    if (type.kind === 'decimal') return (value) => decimalVariant(value as bigint, type.scale);
    return (value) => scalarVariant(isIntegral(type) ? LONG : type, value);
  }
  if (column.kind !== 'list' && column.kind !== 'struct') invalid();
  const children = column.children.map(fromParts);
  if (column.kind === 'list') {
    return (value, metadata) => ({
      variant: 'array',
      items: (value as readonly Value[]).map((item) => children[0](item, metadata) ?? VARIANT_NULL),
    });
  }
  return (value, metadata) => {
    const items = children.map((child, i) => child((value as readonly Value[])[i], metadata));
    const keys = column.children.filter((_, i) => items[i]).map(({ name }) => name);
    return objectVariant(
      keys,
      items.filter((item) => item !== undefined),
      invalid,
    );
  };
}
