/** The columns of a table over files: those of the format, those of partition folders, and the hidden ones. */
import type { FormatScanRequest } from '../../formats/format.js';
import { FILE_NAME, type ScanRequest } from '../../planner/table.js';
import type { Input } from '../../storage/input.js';
import { baseName } from '../../storage/paths.js';
import { field, LONG, STRING, structType, TIMESTAMP, type Field, type StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { constantVector, type Batch } from '../../vectors/vector.js';

/** For each column of a scan: its place in the format's batches, or a value that is the same for a whole input. */
export type ColumnSources = readonly (number | { readonly constant: Value })[];

const METADATA = structType([
  field('file_path', STRING, false),
  field('file_name', STRING, false),
  field('file_size', LONG, false),
  field('file_block_start', LONG, false),
  field('file_block_length', LONG, false),
  field('file_modification_time', TIMESTAMP, false),
]);

/** Spark reads a large file as several blocks. Here each file is one, whatever the number of threads. */
function metadataOf(input: Input): Value {
  const [uri, size] = [input.uri().replace(/^file:\/\/\//, 'file:/'), input.file?.size ?? 0];
  return [uri, baseName(uri), size, 0, size, Math.floor(input.file?.modifiedAt ?? 0) * 1000];
}

const OF_EACH_FILE: readonly (readonly [Field, (input: Input) => Value])[] = [
  [field(FILE_NAME, STRING, false), (input) => input.uri()],
  [field('_metadata', METADATA, false), metadataOf],
];

export const FILE_COLUMNS: readonly Field[] = OF_EACH_FILE.map(([column]) => column);

function placeIn(fields: readonly Field[], { name }: Field): number {
  return fields.findIndex((each) => each.name === name);
}

/** Partition columns come last, but one that has the name of an inferred column takes its place. */
export function tableSchema(records: StructType, partitions: readonly Field[], isDeclared: boolean): StructType {
  if (partitions.length === 0) return records;
  const data = isDeclared
    ? records.fields.filter((each) => placeIn(partitions, each) < 0)
    : records.fields.map((each) => partitions[placeIn(partitions, each)] ?? each);
  return structType([...data, ...partitions.filter((each) => !data.includes(each))]);
}

/** The part of a request that the format has to read. */
export function formatRequest(request: ScanRequest, partitionColumns: readonly Field[]): FormatScanRequest {
  const schema = structType(request.schema.fields.filter((each) => placeIn(partitionColumns, each) < 0));
  const hidden = request.hidden?.filter((each) => placeIn(FILE_COLUMNS, each) < 0);
  return { ...request, schema, hidden, partitionColumns };
}

export function wantsFileColumns({ hidden = [] }: ScanRequest): boolean {
  return hidden.some((each) => placeIn(FILE_COLUMNS, each) >= 0);
}

/** The places, among the partition columns, of those that a request reads. */
export function wantedPartitions({ schema }: ScanRequest, partitionColumns: readonly Field[]): number[] {
  return schema.fields.map((each) => placeIn(partitionColumns, each)).filter((place) => place >= 0);
}

/** `undefined` if the format gives every column. `values` are those of the input's partition columns. */
export function columnSources(
  { schema, hidden = [] }: ScanRequest,
  partitionColumns: readonly Field[],
  input: Input,
  values: readonly Value[],
): ColumnSources | undefined {
  if (partitionColumns.length === 0 && hidden.length === 0) return undefined;
  let place = 0;
  const visible = schema.fields.map((each) => {
    const partition = placeIn(partitionColumns, each);
    return partition < 0 ? place++ : { constant: values[partition] };
  });
  const others = hidden.map((each) => {
    const valueOf = OF_EACH_FILE[placeIn(FILE_COLUMNS, each)]?.[1];
    return valueOf ? { constant: valueOf(input) } : place++;
  });
  return [...visible, ...others];
}

export function withConstants(batch: Batch, sources: ColumnSources | undefined): Batch {
  if (!sources) return batch;
  const { length, columns } = batch;
  return {
    length,
    columns: sources.map((source) =>
      typeof source === 'number' ? columns[source] : constantVector(source.constant, length),
    ),
  };
}
