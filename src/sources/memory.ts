import type { StructType } from '../types/data-type.js';
import type { ScanRequest, Table } from '../planner/table.js';
import { batchSource } from '../vectors/batch-source.js';
import { batchBytes } from '../vectors/memory.js';
import { narrow } from '../vectors/narrow.js';
import type { Batch } from '../vectors/vector.js';

/** A table over batches that are held in memory and never change. */
export function memoryTable(label: string, schema: StructType, batches: readonly Batch[]): Table {
  let bytes: number | undefined;
  return {
    label,
    isInMemory: true,
    schema: async () => schema,
    estimatedBytes: () => (bytes ??= batches.reduce((sum, batch) => sum + batchBytes(batch), 0)),
    scan: (request, context) =>
      batchSource(async function* () {
        const choose = requestedColumns(schema, request);
        for (const batch of batches) {
          await context.checkpoint();
          yield choose(batch);
        }
      }),
  };
}

/** Cuts batches of whole rows down to what a scan asks for. */
export function requestedColumns({ fields }: StructType, request: ScanRequest): (batch: Batch) => Batch {
  const wanted = request.schema.fields;
  const slots = wanted.map(({ name }, i) =>
    wanted.length === fields.length ? i : fields.findIndex((each) => each.name === name),
  );
  return ({ length, columns }) => ({
    length,
    columns: slots.map((slot, i) => narrow(columns[slot], fields[slot].type, wanted[i].type)),
  });
}
