/** Parquet, through hyparquet-writer, one row group at a time. */
import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { gzipSync } from 'fflate';
import { uniqueNames } from '../../json/write.js';
import type { Chunks, Rows } from '../../output/format.js';
import { typeToJson } from '../../parser/json-type.js';
import {
  arrayType,
  childTypes,
  containsType,
  field,
  isFloating,
  mapType,
  structType,
  type DataType,
  type StructType,
} from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { toValues } from '../../vectors/read.js';
import { regroup } from '../../vectors/regroup.js';
import type { MapValue, Value, Variant } from '../../types/value.js';
import { encodeVariant } from '../../types/variant-binary.js';
import type { FormatWriter } from '../format.js';
import { optionValue } from '../options.js';
import { concatBytes, indexOfBytes } from '../../types/bytes.js';
import { viewOf } from '../../vectors/allocate.js';

const GROUP_ROWS = 65_536;
const GROUP_BYTES = 16 << 20;
/** Where Spark looks for its own types, such as the intervals. */
const SPARK_SCHEMA = 'org.apache.spark.sql.parquet.row.metadata';

type Annotation = Omit<SchemaElement, 'name'>;

function timestamp(isAdjustedToUTC: boolean): Annotation {
  const logical = { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MICROS' } } as const;
  return isAdjustedToUTC ? { ...logical, converted_type: 'TIMESTAMP_MICROS' } : logical;
}

const LEAVES: Partial<Record<DataType['kind'], Annotation>> = {
  void: { type: 'INT32', logical_type: { type: 'NULL' } },
  boolean: { type: 'BOOLEAN' },
  byte: { type: 'INT32', converted_type: 'INT_8' },
  short: { type: 'INT32', converted_type: 'INT_16' },
  int: { type: 'INT32' },
  long: { type: 'INT64' },
  float: { type: 'FLOAT' },
  double: { type: 'DOUBLE' },
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  binary: { type: 'BYTE_ARRAY' },
  date: { type: 'INT32', converted_type: 'DATE' },
  timestamp: timestamp(true),
  timestamp_ntz: timestamp(false),
  year_month: { type: 'INT32' },
  day_time: { type: 'INT64' },
};

function cannotHold(path: string, what: string, hint: string): never {
  return fail('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `Parquet cannot hold the column \`${path}\`, which is ${what}.`, {
    hint,
  });
}

/** The type as it is written: NULL is allowed everywhere, and no name repeats. */
function writtenType(type: DataType, path: string): DataType {
  if (type.kind === 'array') return arrayType(writtenType(type.element, `${path}[]`));
  if (type.kind === 'map') return mapType(writtenType(type.key, `${path}[key]`), writtenType(type.value, `${path}[]`));
  if (type.kind === 'calendar_interval') cannotHold(path, 'an interval of both months and days', 'Cast it to STRING.');
  if (type.kind !== 'struct') return type;
  if (type.fields.length === 0)
    cannotHold(path, 'a struct without fields', 'Leave it out, or write it as text with to_json.');
  const names = uniqueNames(type.fields.map(({ name }) => name));
  return structType(
    type.fields.map((each, i) => field(names[i], writtenType(each.type, path ? `${path}.${each.name}` : each.name))),
  );
}

/** Adds the elements of a column, each parent before its children. Gives those of its variants. */
function addElements(into: SchemaElement[], name: string, type: DataType, isKey = false): SchemaElement[] {
  const add = (annotation: Annotation): number =>
    into.push({ name, repetition_type: isKey ? 'REQUIRED' : 'OPTIONAL', ...annotation });
  switch (type.kind) {
    case 'struct':
      add({ num_children: type.fields.length });
      return type.fields.flatMap((each) => addElements(into, each.name, each.type));
    case 'array':
      add({ converted_type: 'LIST', num_children: 1 });
      into.push({ name: 'list', repetition_type: 'REPEATED', num_children: 1 });
      return addElements(into, 'element', type.element);
    case 'map':
      add({ converted_type: 'MAP', num_children: 1 });
      into.push({ name: 'key_value', repetition_type: 'REPEATED', num_children: 2 });
      return [...addElements(into, 'key', type.key, true), ...addElements(into, 'value', type.value)];
    case 'variant': {
      const group = into[add({ num_children: 2 }) - 1];
      for (const part of ['metadata', 'value'])
        into.push({ name: part, repetition_type: 'REQUIRED', type: 'BYTE_ARRAY' });
      return [group];
    }
    case 'decimal': {
      const { precision, scale } = type;
      const physical: Annotation =
        precision > 18
          ? { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 }
          : { type: precision > 9 ? 'INT64' : 'INT32' };
      add({ ...physical, converted_type: 'DECIMAL', precision, scale });
      return [];
    }
    default:
      add(LEAVES[type.kind] as Annotation);
      return [];
  }
}

/** Gives a value the form that the library wants. */
function converter(type: DataType): (value: Value) => unknown {
  const convert = presentConverter(type, childTypes(type).map(converter));
  return (value) => (value === null ? null : convert(value));
}

function presentConverter(type: DataType, children: readonly ((value: Value) => unknown)[]): (value: Value) => unknown {
  switch (type.kind) {
    case 'struct':
      return (value) =>
        Object.fromEntries(type.fields.map(({ name }, i) => [name, children[i]((value as Value[])[i])]));
    case 'array':
      return (value) => (value as Value[]).map(children[0]);
    case 'map':
      return (value) => {
        const { keys, values } = value as MapValue;
        return keys.map((key, i) => ({ key: children[0](key), value: children[1](values[i]) }));
      };
    case 'variant':
      return (value) => encodeVariant(value as Variant);
    default:
      return LEAVES[type.kind]?.type === 'INT64' ? (value) => BigInt(value as number) : (value) => value;
  }
}

export const parquetWriter: FormatWriter = {
  optionNames: [],
  extension: 'parquet',
  compressions: ['snappy', 'gzip', 'none'],
  configure({ options, compression, warn }) {
    const message = 'The option `timeZone` has no effect on Parquet, which holds no text of times.';
    if (optionValue(options, 'timeZone') !== undefined) warn({ condition: 'OPTION_IGNORED', message });
    return (rows) => parquet(rows, compression);
  },
};

async function* parquet({ schema, batches }: Rows, codec: string): Chunks {
  if (schema.fields.length === 0)
    fail('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', 'Parquet cannot hold a result without columns.');
  const written = writtenType(schema, '') as StructType;
  const elements: SchemaElement[] = [{ name: 'root', num_children: written.fields.length }];
  const variants = written.fields.flatMap(({ name, type }) => addElements(elements, name, type));
  const bytes = new ByteWriter();
  const drain = (): Uint8Array => {
    const chunk = bytes.getBytes().slice();
    bytes.index = 0;
    return chunk;
  };
  const writer = new ParquetWriter({
    writer: bytes,
    schema: elements,
    codec: codec === 'none' ? 'UNCOMPRESSED' : codec === 'gzip' ? 'GZIP' : 'SNAPPY',
    compressors: { GZIP: (page) => gzipSync(page) },
    kvMetadata: [{ key: SPARK_SCHEMA, value: JSON.stringify(typeToJson(written)) }],
  });
  const columns = written.fields.map(({ name, type }) => ({
    convert: converter(type),
    // The library's dictionary turns -0 into 0, and its bounds leave NaN out, which makes readers skip rows.
    source: containsType(type, isFloating) ? ({ name, encoding: 'PLAIN', statistics: false } as const) : { name },
  }));
  for await (const group of regroup(batches, childTypes(schema), GROUP_ROWS, GROUP_BYTES)) {
    const columnData = columns.map(({ source, convert }, i) => ({
      ...source,
      data: toValues(group.columns[i]).map(convert),
    }));
    await writer.write({ columnData, rowGroupSize: group.length });
    yield drain();
  }
  // Had the library known these for variants, it would have encoded them itself, from JavaScript's few types.
  for (const group of variants) group.logical_type = { type: 'VARIANT' };
  await writer.finish();
  yield withVariantVersion(drain(), variants.length);
}

/** In Thrift's compact form: two children, and the logical type VARIANT. Then, the same with version 1. */
const BARE_VARIANT = Uint8Array.of(0x15, 0x04, 0x5c, 0x0c, 0x20, 0, 0, 0);
const VERSIONED_VARIANT = Uint8Array.of(0x15, 0x04, 0x5c, 0x0c, 0x20, 0x13, 0x01, 0, 0, 0);

/**
 * The library leaves out the version of the variant encoding, without which Spark refuses the column. This patch depends
 * on the very bytes that the library writes, so package.json pins its exact version.
 */
function withVariantVersion(tail: Uint8Array, count: number): Uint8Array {
  const lengthAt = tail.length - 8;
  const footerLength = viewOf(tail).getUint32(lengthAt, true);
  viewOf(tail).setUint32(lengthAt, footerLength + count * (VERSIONED_VARIANT.length - BARE_VARIANT.length), true);
  // The schema is at the start of the footer, before anything that holds values.
  let from = lengthAt - footerLength;
  const parts = [tail.subarray(0, from)];
  for (let i = 0; i < count; i++) {
    const at = indexOfBytes(tail, BARE_VARIANT, from);
    if (at < 0) unsupported('Writing a variant with this release of hyparquet-writer');
    parts.push(tail.subarray(from, at), VERSIONED_VARIANT);
    from = at + BARE_VARIANT.length;
  }
  return concatBytes([...parts, tail.subarray(from)]);
}
