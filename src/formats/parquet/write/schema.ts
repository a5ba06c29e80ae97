/** The schema of a file that is written. Every column is optional but the keys of maps, and lists have three levels. */
import { uniqueNames } from '../../../json/write.js';
import {
  arrayType,
  field,
  mapType,
  structType,
  BINARY,
  type DataType,
  type StructType,
} from '../../../types/data-type.js';
import { fail } from '../../../types/errors.js';
import { MAX_DEPTH, tooLarge } from '../faults.js';
import { Converted, Logical, PHYSICAL_TYPES, Repetition, WIDTHS, type PhysicalType } from '../spec.js';
import { binary, bool, i32, i8, struct, type Fields, type Written } from '../thrift.js';

export interface WrittenLeaf {
  readonly path: readonly string[];
  readonly type: DataType;
  readonly physical: PhysicalType;
  /** The bytes of one PLAIN value; 0 for booleans and byte arrays. */
  readonly width: number;
  /** The highest definition level and repetition level. */
  readonly defined: number;
  readonly depth: number;
}

export interface WrittenSchema {
  readonly type: StructType;
  /** The SchemaElements, each parent before its children. */
  readonly elements: readonly Written[];
  readonly leaves: readonly WrittenLeaf[];
}

const WIDE_DECIMAL_BYTES = 16;

/** Both annotations, for old readers and new. */
function annotation(converted: number | undefined, logical: number, details?: Fields): Fields {
  return { 6: converted === undefined ? undefined : i32(converted), 10: struct({ [logical]: struct(details) }) };
}

function timestamp(isInstant: boolean): Fields {
  const details = { 1: bool(isInstant), 2: struct({ 2: struct() }) };
  return annotation(isInstant ? Converted.timestampMicros : undefined, Logical.timestamp, details);
}

function storageOf(type: DataType): [PhysicalType, Fields?] {
  switch (type.kind) {
    case 'void':
      return ['int32', annotation(undefined, Logical.unknown)];
    case 'boolean':
    case 'float':
    case 'double':
      return [type.kind];
    case 'byte':
      return ['int32', annotation(Converted.int8, Logical.integer, { 1: i8(8), 2: bool(true) })];
    case 'short':
      return ['int32', annotation(Converted.int16, Logical.integer, { 1: i8(16), 2: bool(true) })];
    case 'date':
      return ['int32', annotation(Converted.date, Logical.date)];
    case 'int':
    case 'year_month':
      return ['int32'];
    case 'timestamp':
    case 'timestamp_ntz':
      return ['int64', timestamp(type.kind === 'timestamp')];
    case 'string':
      return ['bytes', annotation(Converted.utf8, Logical.string)];
    case 'binary':
      return ['bytes'];
    case 'decimal': {
      const [scale, precision] = [i32(type.scale), i32(type.precision)];
      const fields = {
        ...annotation(Converted.decimal, Logical.decimal, { 1: scale, 2: precision }),
        7: scale,
        8: precision,
      };
      if (type.precision > 18) return ['fixed', { ...fields, 2: i32(WIDE_DECIMAL_BYTES) }];
      return [type.precision > 9 ? 'int64' : 'int32', fields];
    }
    default:
      return ['int64'];
  }
}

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

export function writtenSchema(schema: StructType): WrittenSchema {
  if (schema.fields.length === 0)
    fail('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', 'Parquet cannot hold a result without columns.');
  const written = writtenType(schema, '') as StructType;
  const elements = [struct({ 4: binary('root'), 5: i32(written.fields.length) })];
  const leaves: WrittenLeaf[] = [];

  function add(path: readonly string[], type: DataType, above: number, depth: number, isRequired = false): void {
    if (path.length > MAX_DEPTH) tooLarge('The schema', MAX_DEPTH, 'levels');
    const defined = above + Number(!isRequired);
    const repetition = i32(isRequired ? Repetition.required : Repetition.optional);
    const addElement = (fields: Fields): number =>
      elements.push(struct({ 3: repetition, 4: binary(path[path.length - 1]), ...fields }));
    const addEntries = (name: string, children: Record<string, DataType>): void => {
      const entries = Object.entries(children);
      elements.push(struct({ 3: i32(Repetition.repeated), 4: binary(name), 5: i32(entries.length) }));
      for (const [key, child] of entries) add([...path, name, key], child, defined + 1, depth + 1, key === 'key');
    };
    if (type.kind === 'struct') {
      addElement({ 5: i32(type.fields.length) });
      for (const each of type.fields) add([...path, each.name], each.type, defined, depth);
    } else if (type.kind === 'array') {
      addElement({ 5: i32(1), ...annotation(Converted.list, Logical.list) });
      addEntries('list', { element: type.element });
    } else if (type.kind === 'map') {
      addElement({ 5: i32(1), ...annotation(Converted.map, Logical.map) });
      addEntries('key_value', { key: type.key, value: type.value });
    } else if (type.kind === 'variant') {
      addElement({ 5: i32(2), ...annotation(undefined, Logical.variant, { 1: i8(1) }) });
      for (const part of ['metadata', 'value']) add([...path, part], BINARY, defined, depth, true);
    } else {
      const [physical, fields] = storageOf(type);
      const width = physical === 'fixed' ? WIDE_DECIMAL_BYTES : (WIDTHS[physical] ?? 0);
      addElement({ 1: i32(PHYSICAL_TYPES.indexOf(physical)), ...fields });
      leaves.push({ path, type, physical, width, defined, depth });
    }
  }

  for (const { name, type } of written.fields) add([name], type, 0, 0);
  return { type: written, elements, leaves };
}
