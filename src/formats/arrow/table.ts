/** Arrow data that a program gives, with the types that it declares. */
import { RecordBatchReader, type RecordBatch, type Schema, type Table } from 'apache-arrow';
import { asNullable, type StructType } from '../../types/data-type.js';
import { fail, JsqlError } from '../../types/errors.js';
import type { Batch } from '../../vectors/vector.js';
import { readBatch } from './read.js';
import { schemaFromArrow } from './types.js';

interface ArrowRows {
  readonly schema: StructType;
  readonly batches: Batch[];
}

function open(bytes: Uint8Array): { schema: Schema; batches: RecordBatch[] } {
  const reader = RecordBatchReader.from(bytes).open();
  if (!reader.schema) throw new Error('it has no schema.');
  return { schema: reader.schema, batches: reader.readAll() };
}

/** Takes a `Table` of any copy of apache-arrow, or bytes in either of the IPC formats, which must start their buffer. */
export function readArrowTable(source: Table | Uint8Array, batchSize: number): ArrowRows {
  try {
    const table = source instanceof Uint8Array ? open(source) : source;
    // Arrow's libraries do not check that a column which is declared to have no NULL has none.
    const schema = asNullable(schemaFromArrow(table.schema.fields)) as StructType;
    const batches: Batch[] = [];
    for (const { data } of table.batches)
      for (let start = 0; start < data.length; start += batchSize)
        batches.push(readBatch(data, schema, start, Math.min(start + batchSize, data.length)));
    return { schema, batches };
  } catch (cause) {
    if (cause instanceof JsqlError) throw cause;
    return fail('FAILED_READ_FILE.NO_HINT', `The Arrow data cannot be read: ${(cause as Error).message}`, { cause });
  }
}
