/** A batch as one buffer of its own, for a spill file or another thread. */

import { compactBatch } from '../vectors/memory.js';
import * as V from '../vectors/vector.js';
import type { Batch, Vector } from '../vectors/vector.js';
import { v8 } from './heap.js';

export function packBatch(batch: Batch): Uint8Array {
  const { length, columns } = compactBatch(batch);
  // Text with a dictionary is no plain data until it is remade.
  return v8().serialize({ length, columns: columns.map(remake) });
}

export function unpackBatch(bytes: Uint8Array): Batch {
  const { length, columns } = v8().deserialize(bytes) as Batch;
  return { length, columns: columns.map(remake) };
}

/** Deserialized objects have hidden classes of their own, for which every hot loop would be compiled again. */
function remake(vector: Vector): Vector {
  switch (vector.form) {
    case 'number':
      return V.numberVector(vector.data, vector.nulls, vector.wide);
    case 'boolean':
      return V.booleanVector(vector.data);
    case 'text':
      return V.textVector(vector.bytes, vector.starts, vector.ends, vector.nulls);
    case 'struct':
      return V.structVector(vector.length, vector.children.map(remake), vector.nulls);
    case 'list':
      return V.listVector(vector.offsets, remake(vector.child), vector.nulls);
    case 'map':
      return V.mapVector(vector.offsets, remake(vector.keys), remake(vector.values), vector.nulls);
    case 'values':
      return V.valuesVector(vector.values);
    case 'constant':
      return V.constantVector(vector.value, vector.length);
  }
}
