import type { DataType } from '../types/data-type.js';
import { concatBatches } from './concat.js';
import { batchBytes, compactBatch } from './memory.js';
import type { Batch } from './vector.js';

/** Joins batches until they have so many rows or bytes. */
export async function* regroup(
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  types: readonly DataType[],
  rows: number,
  bytes = 8 << 20,
): AsyncGenerator<Batch, void> {
  let held: Batch[] = [];
  let [heldRows, heldBytes] = [0, 0];
  const joined = (): Batch => (held.length === 1 ? held[0] : concatBatches(types, held));
  for await (const given of batches) {
    const batch = given.length < rows ? compactBatch(given) : given;
    held.push(batch);
    heldRows += batch.length;
    heldBytes += batchBytes(batch);
    if (heldRows < rows && heldBytes < bytes) continue;
    yield joined();
    [held, heldRows, heldBytes] = [[], 0, 0];
  }
  if (heldRows > 0) yield joined();
}
