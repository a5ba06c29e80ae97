import { jsonLinesWriter } from '../../json/write-batch.js';
import type { BatchSource } from '../../vectors/batch-source.js';
import { constantVector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { mapBatches } from './project.js';
import type { RowEncoding } from '../../json/write.js';
import { rawLinesWriter } from '../../json/write-raw.js';
import type { StructType } from '../../types/data-type.js';

/** Writing is most of the work of a query that gives many rows. As an operator, it can run on every thread. */
export function encodeOperator(
  encoding: RowEncoding,
  schema: StructType,
  input: BatchSource,
  { settings }: ExecutionContext,
): BatchSource {
  const writer = encoding === 'raw' ? rawLinesWriter : jsonLinesWriter;
  const write = writer(schema, { timeZone: settings.timeZone, keepNulls: true });
  return mapBatches(input, (batch) => ({ length: 1, columns: [constantVector(write(batch), 1)] }));
}
