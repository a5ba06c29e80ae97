/** The columns of a JSON table, and what a scan reads for them. */
import { countColumns } from '../../json/kernel-columns.js';
import type { JsonOptions } from '../../json/options.js';
import { needlesFor, type Needles } from '../../json/prefilter.js';
import { RAW_COLUMN, RECORD_COLUMNS } from '../../json/record-columns.js';
import { PREFIX_COLUMN, VALUE_COLUMN, type Layout } from '../../json/report.js';
import type { RowPlan } from '../../json/rows.js';
import {
  asNullable,
  containsType,
  field,
  quoteName,
  STRING,
  structType,
  typeSql,
  VARIANT,
  type Field,
  type StructType,
} from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { ScanRequest } from '../../planner/table.js';

/** Building this many vectors costs no more than a search of the bytes would. */
const CHEAP_COLUMNS = 4;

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

export function hiddenColumns(options: JsonOptions): Field[] {
  return [...RECORD_COLUMNS, field(options.columnNameOfCorruptRecord, STRING)];
}

export function corruptColumnOf(fields: readonly Field[], options: JsonOptions): number | undefined {
  return indexOf(fields, ({ name, type }) => name === options.columnNameOfCorruptRecord && type.kind === 'string');
}

function indexOf(fields: readonly Field[], test: (field: Field) => boolean): number | undefined {
  const index = fields.findIndex(test);
  return index < 0 ? undefined : index;
}

/** The longest first. `fields` are the columns whose values stand in the records. */
function needlesOf({ wanted = [] }: ScanRequest, fields: readonly Field[]): Needles[] {
  const isInRecord = (column: string): boolean => column === RAW_COLUMN || fields.some(({ name }) => name === column);
  const shortest = (needles: Needles): number => Math.min(...needles.map(({ length }) => length));
  return wanted
    .map(({ columns, texts }) => (columns.every(isInRecord) ? needlesFor(texts) : undefined))
    .filter((needles) => needles !== undefined)
    .sort((a, b) => shortest(b) - shortest(a));
}

/** What to read from the records for a scan. `checksAll` says that values may not fit their columns. */
export function rowPlan(
  request: ScanRequest,
  { schema, layout }: RecordSchema,
  partitions: readonly Field[],
  scan: { options: JsonOptions; batchSize: number; checksAll: boolean },
): RowPlan {
  const inRecords = ({ name }: Field): boolean => !partitions.some((each) => each.name === name);
  const isOfRecord = ({ name }: Field): boolean => RECORD_COLUMNS.some((each) => each.name === name);
  const hidden = request.hidden?.filter(isOfRecord) ?? [];
  // The hidden column of bad records is read as the visible one is.
  const corrupt = request.hidden?.filter((each) => !isOfRecord(each)) ?? [];
  let fields = [...request.schema.fields.filter(inRecords), ...corrupt];
  // A query for the bad records alone wants those with a value that does not fit, too.
  if (scan.checksAll && fields.length === 1 && corruptColumnOf(fields, scan.options) === 0) {
    fields = [...schema.fields.filter(inRecords), ...corrupt];
  }
  const isCostly = hidden.some(({ name }) => name === RAW_COLUMN) || countColumns(structType(fields)) > CHEAP_COLUMNS;
  const wholeName = scan.options.singleVariantColumn ?? VALUE_COLUMN;
  return {
    schema: structType(fields),
    layout,
    valueColumn: layout === 'fields' ? undefined : indexOf(fields, ({ name }) => name === wholeName),
    corruptColumn: corruptColumnOf(fields, scan.options),
    prefixColumn: indexOf(fields, ({ name, type }) => name === PREFIX_COLUMN && type.kind === 'string'),
    hidden: hidden.length > 0 ? hidden : undefined,
    // A value that does not fit is noticed only where it is read.
    needles: isCostly && !scan.checksAll ? needlesOf(request, schema.fields.filter(inRecords)) : undefined,
    sliceable: request.sliceable,
    batchSize: Math.max(1, Math.min(scan.batchSize, request.limit ?? Infinity)),
  };
}
