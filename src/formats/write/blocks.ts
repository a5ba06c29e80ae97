/** Encodes the blocks of a file, on any thread. */
import type { BlockFormat } from '../../planner/physical/plan.js';
import type { StorageHost } from '../../storage/object-store.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vectors/vector.js';
import { findFormat } from '../registry.js';

export async function* encodeBlocks(
  batches: AsyncIterable<Batch>,
  schema: StructType,
  { format, compression }: BlockFormat,
  host: StorageHost,
): AsyncGenerator<Batch, void> {
  const writer = await findFormat(format)?.writer?.();
  yield* writer?.encodeBlocks?.(batches, schema, compression, host) ?? batches;
}
