/** Builds nested vectors from the levels and the values of leaves. */
import { caster } from '../../../functions/cast/index.js';
import { sameType, type DataType } from '../../../types/data-type.js';
import { DEFAULT_SETTINGS } from '../../../types/settings.js';
import { newBytes, newDoubles, newInts } from '../../../vectors/allocate.js';
import { fromValues } from '../../../vectors/build.js';
import { nullsOf, toValues } from '../../../vectors/read.js';
import { CodedText, take } from '../../../vectors/select.js';
import * as V from '../../../vectors/vector.js';
import type { Nulls, TextVector, Vector } from '../../../vectors/vector.js';
import { damaged } from '../faults.js';
import type { LeafRows } from './leaf-reader.js';
import type { Levels } from './pages.js';
import type { Column, Leaf } from './schema.js';
import type { GroupSelection, Selection } from './selection.js';
import { rebuildVariants } from './variant.js';

/** The rows of a vector. An entry whose definition level is below `exists` belongs to an empty or NULL list further up. */
interface Slots {
  readonly length: number;
  readonly exists: number;
}

/** `leaves` has the same `length` rows of each leaf, by its index. */
export function assemble(selection: Selection, leaves: ReadonlyMap<number, LeafRows>, length: number): Vector {
  const rowsOf = ({ index }: Leaf): LeafRows => leaves.get(index) as LeafRows;

  function build(each: Selection, slots: Slots): Vector {
    if (each.kind === 'absent') return V.constantVector(null, slots.length);
    if (each.kind === 'group') return buildGroup(each, slots);
    const rows = rowsOf(each.leaf);
    return convert(spread(rows.values, findNulls(rows, each.leaf, slots), slots.length), each.leaf.type, each.type);
  }

  function buildGroup({ column, children, guide }: GroupSelection, slots: Slots): Vector {
    const nulls = findNulls(rowsOf(guide), column, slots);
    if (column.kind === 'struct' || column.kind === 'variant') {
      const struct = V.structVector(
        slots.length,
        children.map((child) => build(child, slots)),
        nulls,
      );
      return column.kind === 'struct' ? struct : rebuildVariants(struct, column);
    }
    const offsets = findOffsets(rowsOf(guide), column, slots);
    const entries = { length: offsets[slots.length], exists: column.defined + 1 };
    const [first, second] = children.map((child) => build(child, entries));
    if (column.kind === 'list') return V.listVector(offsets, first, nulls);
    if (nullsOf(first)?.includes(1)) damaged(`the map \`${column.name}\` has a NULL key`);
    return V.mapVector(offsets, first, second, nulls);
  }

  return build(selection, { length, exists: 0 });
}

function disagree(): never {
  return damaged('the levels of its columns disagree');
}

function findNulls({ count, definitions, repetitions }: Levels, { defined, depth }: Column, slots: Slots): Nulls {
  const { length, exists } = slots;
  if (!definitions || defined === exists) return null;
  const nulls = newBytes(length);
  let [row, seen] = [0, 0];
  for (let i = 0; i < count; i++) {
    if (definitions[i] >= exists && (repetitions === null || repetitions[i] <= depth))
      seen |= nulls[row++] = Number(definitions[i] < defined);
  }
  return row !== length ? disagree() : seen ? nulls : null;
}

function findOffsets(levels: Levels, { defined, depth }: Column, { length, exists }: Slots): Int32Array {
  const { count, definitions } = levels;
  const repetitions = levels.repetitions as Uint8Array;
  const offsets = newInts(length + 1);
  let [row, end] = [0, 0];
  if (definitions === null) {
    for (let i = 0; i < count; i++) {
      row += Number(repetitions[i] <= depth);
      offsets[row] = end += Number(repetitions[i] <= depth + 1);
    }
  } else {
    for (let i = 0; i < count; i++) {
      row += Number(repetitions[i] <= depth) & Number(definitions[i] >= exists);
      offsets[row] = end += Number(repetitions[i] <= depth + 1) & Number(definitions[i] > defined);
    }
  }
  return row === length && offsets[0] === 0 ? offsets : disagree();
}

/** Puts the values into the rows that are not NULL. */
function spread(values: Vector, nulls: Nulls, length: number): Vector {
  if (!nulls) return values.length === length ? values : disagree();
  if (values.length === 0) return V.constantVector(null, length);
  if (values.form === 'text' && values.dictionary) return spreadCodes(values.dictionary, nulls);
  if (values.form === 'number' && !values.wide) {
    const [dense, data] = [values.data, newDoubles(length)];
    for (let row = 0, next = 0; row < length; row++) if (nulls[row] === 0) data[row] = dense[next++];
    return V.numberVector(data, nulls);
  }
  const rows = newInts(length);
  for (let row = 0, next = 0; row < length; row++) rows[row] = nulls[row] ? -1 : next++;
  return take(values, rows);
}

/** The NULL rows get a value of their own, at the end of the dictionary. */
function spreadCodes({ values, codes }: NonNullable<TextVector['dictionary']>, nulls: Uint8Array): Vector {
  const spreadOut = newInts(nulls.length);
  for (let row = 0, next = 0; row < nulls.length; row++) spreadOut[row] = nulls[row] ? values.length : codes[next++];
  const withNull = newInts(values.length + 1).map((_, code) => (code < values.length ? code : -1));
  return new CodedText(take(values, withNull) as TextVector, spreadOut, nulls);
}

/** From the storage of the file's type to a vector of the wanted type, which holds every value of it. */
function convert(storage: Vector, from: DataType, to: DataType): Vector {
  if (storage.form === 'constant') return storage;
  const vector = from.kind === 'decimal' || from.kind === 'binary' ? V.wrap(from.kind, storage) : storage;
  const keepsStorage = to.kind !== 'decimal' && to.kind !== 'binary' && from.kind !== 'date';
  if (keepsStorage || sameType(from, to)) return vector;
  const cast = caster(from, to, 'ansi', DEFAULT_SETTINGS);
  return fromValues(
    to,
    toValues(vector).map((value) => (value === null ? null : cast(value))),
  );
}
