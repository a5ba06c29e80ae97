/** Some thousand rows of a table: the unit that is read, skipped and replaced. */
import type { ScanFilter, ScanRequest } from '../../planner/table.js';
import type { Batch } from '../../vectors/vector.js';
import { wantedColumns, type FieldNode, type TableSchema } from './fields.js';
import { mayMatch, type Statistics } from './statistics.js';
import { assemble, type StreamSource } from './streams.js';

export interface Chunk {
  /** It stays the same when the chunk's rows are replaced, and no other chunk of the table ever has it. */
  readonly id: number;
  readonly rows: number;
  readonly stream: StreamSource;
  /** Nothing for a field that the chunk lacks, whose entries are all NULL. Chunks of format version 1 have none. */
  readonly statistics?: (field: number) => Statistics | undefined;
}

export function readChunk({ rows, stream }: Chunk, columns: readonly FieldNode[]): Batch {
  return { length: rows, columns: columns.map((column) => assemble(column, rows, stream)) };
}

/** A test that fails only for a chunk in which no row passes all the filters. */
export function chunkFilter(schema: TableSchema, filters: readonly ScanFilter[]): (chunk: Chunk) => boolean {
  const tests = filters.flatMap((filter) => {
    const place = schema.type.fields.findIndex(({ name }) => name === filter.column);
    // The column that holds the file's name is not stored.
    return place < 0 ? [] : { filter, column: schema.columns[place] };
  });
  return ({ rows, statistics }) =>
    !statistics ||
    tests.every(({ filter, column }) =>
      mayMatch(filter, column.type, statistics(column.id) ?? { nullCount: rows }, rows),
    );
}

/** Gives what a scan wants of a chunk, or nothing if its filters rule the chunk out. */
export function chunkScanner(schema: TableSchema, request: ScanRequest): (chunk: Chunk) => Batch | undefined {
  const mayHaveRows = chunkFilter(schema, request.filters);
  const wanted = wantedColumns(schema, request.schema);
  return (chunk) => {
    if (!mayHaveRows(chunk)) return undefined;
    const { length, columns } = readChunk(chunk, wanted);
    return { length, columns };
  };
}
