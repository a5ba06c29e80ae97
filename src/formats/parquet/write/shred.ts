/** Takes a nested vector apart into the levels and the values of its leaves. */
import { BINARY, childTypes, type DataType } from '../../../types/data-type.js';
import type { Variant } from '../../../types/value.js';
import { encodeVariant } from '../../../types/variant-binary.js';
import { newBytes } from '../../../vectors/allocate.js';
import { asList, asMap, asStruct, fromValues } from '../../../vectors/build.js';
import { nullsOf, toValues } from '../../../vectors/read.js';
import type { Nulls, Vector } from '../../../vectors/vector.js';

/** The definition level of an entry that has met no NULL yet. Leaves without NULLs so share their parent's levels. */
export const DEFINED = 255;

/** An entry for each row of a vector, and one for each NULL or empty list above it. */
interface Entries {
  readonly definitions: Uint8Array;
  /** `null` outside lists and maps. */
  readonly repetitions: Uint8Array | null;
  /** The definition level from which an entry is a row of the vector. */
  readonly exists: number;
}

export interface LeafPart extends Entries {
  /** Its rows that are not NULL are the values. */
  readonly vector: Vector;
}

/** A part for each leaf of the column, in the order of the schema. */
export function shred(column: Vector, type: DataType): LeafPart[] {
  const rows = { definitions: newBytes(column.length).fill(DEFINED), repetitions: null, exists: 0 };
  return partsOf(column, type, withNulls(rows, nullsOf(column), 0), 1, 0);
}

/** `entries` have the vector's own NULLs already, and `defined` is the level of its other rows. */
function partsOf(vector: Vector, type: DataType, entries: Entries, defined: number, depth: number): LeafPart[] {
  const optional = (child: Vector, childType: DataType, above: Entries, level: number, within: number): LeafPart[] =>
    partsOf(child, childType, withNulls(above, nullsOf(child), level), level + 1, within);
  switch (type.kind) {
    case 'struct': {
      const types = childTypes(type);
      return asStruct(vector, type).children.flatMap((child, i) => optional(child, types[i], entries, defined, depth));
    }
    case 'array': {
      const { offsets, child } = asList(vector, type);
      return optional(child, type.element, withElements(entries, offsets, defined, depth), defined + 1, depth + 1);
    }
    case 'map': {
      const { offsets, keys, values } = asMap(vector, type);
      const pairs = withElements(entries, offsets, defined, depth);
      return [
        ...partsOf(keys, type.key, pairs, defined + 1, depth + 1),
        ...optional(values, type.value, pairs, defined + 1, depth + 1),
      ];
    }
    case 'variant': {
      const encoded = toValues(vector).map((value) => (value === null ? null : encodeVariant(value as Variant)));
      return (['metadata', 'value'] as const).map((part) => ({
        ...entries,
        vector: fromValues(
          BINARY,
          encoded.map((each) => each && each[part]),
        ),
      }));
    }
    default:
      return [{ ...entries, vector }];
  }
}

function withNulls(entries: Entries, nulls: Nulls, level: number): Entries {
  if (!nulls) return entries;
  const { exists } = entries;
  const definitions = entries.definitions.slice();
  for (let i = 0, row = 0; i < definitions.length; i++)
    if (definitions[i] >= exists && nulls[row++] !== 0 && definitions[i] === DEFINED) definitions[i] = level;
  return { ...entries, definitions };
}

/** The entry of each list becomes one for each of its elements. */
function withElements(lists: Entries, offsets: Int32Array, defined: number, depth: number): Entries {
  const { definitions: above, repetitions: repeatedAbove, exists } = lists;
  const most = above.length + offsets[offsets.length - 1];
  const [definitions, repetitions] = [newBytes(most).fill(DEFINED), newBytes(most).fill(depth + 1)];
  let count = 0;
  for (let i = 0, row = 0; i < above.length; i++) {
    const length = above[i] >= exists ? offsets[row + 1] - offsets[row++] : 0;
    repetitions[count] = repeatedAbove === null ? 0 : repeatedAbove[i];
    if (length === 0) definitions[count++] = Math.min(above[i], defined);
    else count += length;
  }
  return {
    definitions: definitions.subarray(0, count),
    repetitions: repetitions.subarray(0, count),
    exists: defined + 1,
  };
}
