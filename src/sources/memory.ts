/** A table over batches that are held in memory and never change. */
import type { Morsels, ReadContext, ScanRequest, Table } from '../planner/table.js';
import type { StructType } from '../types/data-type.js';
import type { Settings } from '../types/settings.js';
import { batchSource, type BatchSource } from '../vectors/batch-source.js';
import { totalLength } from '../vectors/concat.js';
import { batchBytes } from '../vectors/memory.js';
import { narrow } from '../vectors/narrow.js';
import { sharedBatch, type SharedBatches } from '../vectors/shared.js';
import type { Batch } from '../vectors/vector.js';
import { isWorthSharing, memoryMorsels, shareColumn } from './shared-columns.js';

export function memoryTable(label: string, schema: StructType, given: readonly Batch[]): Table {
  let batches = given;
  let bytes: number | undefined;
  const shared = new Map<number, SharedBatches>();
  /** The table then reads the shared copy itself, so that it holds the column once. */
  const share = (slot: number): SharedBatches => {
    const known = shared.get(slot);
    if (known) return known;
    const vectors = shareColumn(batches.map(({ columns }) => columns[slot]));
    batches = batches.map(({ length, columns }, i) => ({
      length,
      columns: columns.with(slot, sharedBatch(vectors, i).columns[0]),
    }));
    shared.set(slot, vectors);
    return vectors;
  };
  return {
    label,
    isInMemory: true,
    schema: async () => schema,
    statistics: () => ({ rows: batches.reduce((sum, { length }) => sum + length, 0), canSample: true }),
    estimatedBytes: () => (bytes ??= batches.reduce((sum, batch) => sum + batchBytes(batch), 0)),
    scan: (request, context): BatchSource =>
      batchSource(() => readAll(batches, requestedColumns(schema, request), context)),
    isLarge: (settings: Settings) => isWorthSharing(totalLength(batches), settings),
    async morsels(request, { settings }): Promise<Morsels> {
      const columns = slotsOf(schema, request).map((slot, i) => ({
        vectors: share(slot),
        type: schema.fields[slot].type,
        wanted: request.schema.fields[i].type,
      }));
      return memoryMorsels(
        columns,
        batches.map(({ length }) => length),
        settings,
      );
    },
  };
}

async function* readAll(
  batches: readonly Batch[],
  choose: (batch: Batch) => Batch,
  context: ReadContext,
): AsyncGenerator<Batch, void> {
  for (const batch of batches) {
    await context.checkpoint();
    yield choose(batch);
  }
}

function slotsOf({ fields }: StructType, { schema: { fields: wanted } }: ScanRequest): number[] {
  return wanted.map(({ name }, i) =>
    wanted.length === fields.length ? i : fields.findIndex((each) => each.name === name),
  );
}

/** Cuts batches of whole rows down to what a scan asks for. */
export function requestedColumns(schema: StructType, request: ScanRequest): (batch: Batch) => Batch {
  const slots = slotsOf(schema, request);
  return ({ length, columns }) => ({
    length,
    columns: slots.map((slot, i) => narrow(columns[slot], schema.fields[slot].type, request.schema.fields[i].type)),
  });
}
