/** The columns of a JSON table, and how a scan of one input comes by them. */
import type { JsonOptions } from '../../json/options.js';
import { VALUE_COLUMN, type Layout, type PassReport } from '../../json/report.js';
import type { RowPlan } from '../../json/rows.js';
import { Scanner, type PassRequest } from '../../json/scanner.js';
import type { OpenBytes } from '../../json/window.js';
import {
  asNullable,
  containsType,
  field,
  quoteName,
  structType,
  typeSql,
  VARIANT,
  type Field,
  type StructType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { WrongGuess, type ScanRequest } from '../../planner/table.js';
import type { Value } from '../../types/value.js';
import { constantVector, type Batch } from '../../vectors/vector.js';

/** The columns that are read from the records. */
export interface RecordSchema {
  readonly schema: StructType;
  readonly layout: Layout;
}

/** The record schema that needs no inference, if there is one. */
export function declaredSchema(given: StructType | undefined, options: JsonOptions): RecordSchema | undefined {
  const { singleVariantColumn: variant, columnNameOfCorruptRecord: corrupt } = options;
  if (!given)
    return variant === undefined ? undefined : { schema: structType([field(variant, VARIANT)]), layout: 'value' };
  const schema = asNullable(given) as StructType;
  if (schema.fields.some(({ name, type }) => name === corrupt && type.kind !== 'string')) {
    fail('INVALID_CORRUPT_RECORD_TYPE', `The column ${quoteName(corrupt)} takes bad records, so it must be a STRING.`);
  }
  if (containsType(schema, (type) => type.kind === 'map' && type.key.kind !== 'string')) {
    fail('INVALID_JSON_SCHEMA_MAP_TYPE', `The keys of a map in JSON are strings, unlike those in ${typeSql(schema)}.`);
  }
  const data = schema.fields.filter(({ name }) => name !== corrupt);
  const only = data.length === 1 ? data[0] : undefined;
  if (variant === undefined) return { schema, layout: only?.name === VALUE_COLUMN ? 'either' : 'fields' };
  if (only?.name === variant && only.type.kind === 'variant') return { schema, layout: 'value' };
  const wanted = `the VARIANT column ${quoteName(variant)} and, if wanted, ${quoteName(corrupt)}`;
  return fail('INVALID_SINGLE_VARIANT_COLUMN', `With \`singleVariantColumn\`, the schema must be ${wanted}.`);
}

/** Partition columns come last, but one that has the name of an inferred column takes its place. */
export function tableSchema(records: StructType, partitions: readonly Field[], declared: boolean): StructType {
  const partition = (name: string): Field | undefined => partitions.find((each) => each.name === name);
  const data = declared
    ? records.fields.filter(({ name }) => !partition(name))
    : records.fields.map((each) => partition(each.name) ?? each);
  return structType([...data, ...partitions.filter((each) => !data.includes(each))]);
}

export function corruptColumnOf(fields: readonly Field[], options: JsonOptions): number | undefined {
  return indexOf(fields, ({ name, type }) => name === options.columnNameOfCorruptRecord && type.kind === 'string');
}

function indexOf(fields: readonly Field[], test: (field: Field) => boolean): number | undefined {
  const index = fields.findIndex(test);
  return index < 0 ? undefined : index;
}

/** What to read from the records for a scan. `checksAll` says that values may not fit their columns. */
export function rowPlan(
  request: ScanRequest,
  { schema, layout }: RecordSchema,
  partitions: readonly Field[],
  scan: { options: JsonOptions; batchSize: number; checksAll: boolean },
): RowPlan {
  const inRecords = ({ name }: Field): boolean => !partitions.some((each) => each.name === name);
  let fields = request.schema.fields.filter(inRecords);
  // A query for the bad records alone wants those with a value that does not fit, too.
  if (scan.checksAll && fields.length === 1 && corruptColumnOf(fields, scan.options) === 0) {
    fields = schema.fields.filter(inRecords);
  }
  const wholeName = scan.options.singleVariantColumn ?? VALUE_COLUMN;
  return {
    schema: structType(fields),
    layout,
    valueColumn: layout === 'fields' ? undefined : indexOf(fields, ({ name }) => name === wholeName),
    corruptColumn: corruptColumnOf(fields, scan.options),
    sliceable: request.sliceable,
    batchSize: Math.max(1, Math.min(scan.batchSize, request.limit ?? Infinity)),
  };
}

/** A column of the scanner's batches, or a value that is the same for all of an input. */
export type ColumnSource = { readonly read: number } | { readonly constant: Value };

/** All that the scan of one input needs, as plain data. */
export interface InputRequest {
  readonly pass: PassRequest;
  readonly columns: readonly ColumnSource[];
  /** The schema is a guess, so a value that does not fit ends the scan. */
  readonly isGuess?: boolean;
}

/** Gives the columns for each input of a scan, from the values of its partition columns and its URI. */
export function inputColumns(
  request: ScanRequest,
  rows: RowPlan,
  partitions: readonly Field[],
): (values: readonly Value[], uri: () => string) => ColumnSource[] {
  const read = new Map(rows.schema.fields.map(({ name }, index) => [name, index]));
  return (values, uri) => {
    const columns = request.schema.fields.map(({ name }): ColumnSource => {
      const partition = partitions.findIndex((each) => each.name === name);
      return partition < 0 ? { read: read.get(name) as number } : { constant: values[partition] };
    });
    return request.fileName ? [...columns, { constant: uri() }] : columns;
  };
}

/** The batches of one input. The report is up to date after each of them. */
export function scanInput(
  open: OpenBytes,
  { pass, columns, isGuess }: InputRequest,
  beforeRead?: () => Promise<void> | undefined,
  extend?: () => number | undefined,
): { batches: AsyncGenerator<Batch, void>; report: PassReport } {
  const scanner = new Scanner(open, pass, beforeRead, extend);
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const { length, columns: read } of scanner.batches()) {
      if (isGuess && scanner.report.mismatches.count > 0) throw new WrongGuess();
      yield {
        length,
        columns: columns.map((each) => ('read' in each ? read[each.read] : constantVector(each.constant, length))),
      };
    }
  }
  return { batches: batches(), report: scanner.report };
}
