/** Tells the kernel which values are wanted, and reads them back as vectors. */
import { childTypes, STRING, type DataType, type TypeKind } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { fromValues } from '../vectors/build.js';
import {
  booleanVector,
  listVector,
  mapVector,
  nullVector,
  numberVector,
  structVector,
  textVector,
  type TextVector,
  type Vector,
} from '../vectors/vector.js';
import { converter } from './convert.js';
import type { Kernel } from './kernel-instance.js';
import { keyNode } from './kernel-shape.js';
import * as K from './kernel/layout.js';
import type { JsonOptions } from './options.js';
import { readValue } from './reader.js';

const FORMS: Partial<Record<TypeKind, number>> = {
  string: K.FORM_STRING,
  long: K.FORM_LONG,
  int: K.FORM_INT,
  double: K.FORM_DOUBLE,
  boolean: K.FORM_BOOLEAN,
  struct: K.FORM_STRUCT,
  array: K.FORM_LIST,
  map: K.FORM_MAP,
};

/** A copy of the kernel's output, which the vectors of one batch share. */
interface Output {
  readonly buffer: ArrayBufferLike;
  readonly text: Uint8Array;
  readonly wide: ReadonlyMap<number, Map<number, bigint>>;
  /** Set when a value that TypeScript converts does not fit its type. */
  mismatched: boolean;
}

type ReadColumn = (output: Output) => Vector;

/** How many of the kernel's columns a type takes. */
export function countColumns(type: DataType): number {
  return childTypes(type).reduce((sum, child) => sum + countColumns(child), 1);
}

/** Whether the kernel has room for the columns of this type. */
export function fitsKernel(type: DataType): boolean {
  return countColumns(type) <= (K.NODES - K.COLUMNS) / K.COLUMN_BYTES;
}

export function isConvertedByKernel(type: DataType): boolean {
  return FORMS[type.kind] !== undefined && childTypes(type).every(isConvertedByKernel);
}

/** Asks for each record as this type. The function gives the vector of so many rows, or `undefined` if a value does not fit. */
export function wantRecords(
  kernel: Kernel,
  type: DataType,
  options: JsonOptions,
): (rows: number) => Vector | undefined {
  const { exports, bytes } = kernel;
  const read = want(kernel, type, K.NODES + K.NODE_BYTES, 0, options);
  return (rows) => {
    const { buffer } = bytes.slice(K.OUTPUT, K.OUTPUT + exports.layOut(rows));
    const output = {
      buffer,
      text: bytes.slice(K.TEXT, exports.textEnd.value),
      wide: wideIntegers(kernel),
      mismatched: false,
    };
    const vector = read(output);
    exports.clearTape();
    return output.mismatched ? undefined : vector;
  };
}

function wideIntegers({ exports, view }: Kernel): Output['wide'] {
  const columns = new Map<number, Map<number, bigint>>();
  for (let entry = K.TAPE, end = exports.wideEnd.value; entry < end; entry += K.ENTRY_BYTES) {
    const column = view.getInt32(entry, true);
    if (!columns.has(column)) columns.set(column, new Map());
    columns.get(column)?.set(view.getInt32(entry + 4, true), view.getBigInt64(entry + 8, true));
  }
  return columns;
}

function want(kernel: Kernel, type: DataType, node: number, owner: number, options: JsonOptions): ReadColumn {
  const { exports, view } = kernel;
  const column = exports.addColumn(node, FORMS[type.kind] ?? K.FORM_SOURCE, owner);
  const read = columnReader(kernel, type, node, owner, column, options);
  return (output) =>
    view.getInt32(column + K.COLUMN_PRESENT, true) > 0
      ? read(output)
      : nullVector(view.getInt32(column + K.COLUMN_LENGTH, true));
}

function columnReader(
  kernel: Kernel,
  type: DataType,
  node: number,
  owner: number,
  column: number,
  options: JsonOptions,
): ReadColumn {
  const { exports, view } = kernel;
  const get = (field: number): number => view.getInt32(column + field, true);
  const length = (): number => get(K.COLUMN_LENGTH);
  const nulls = ({ buffer }: Output): Uint8Array | null =>
    get(K.COLUMN_PRESENT) === length() ? null : new Uint8Array(buffer, get(K.COLUMN_NULLS), length());
  const ints = ({ buffer }: Output, skip: number, count: number): Int32Array =>
    new Int32Array(buffer, get(K.COLUMN_DATA) + 4 * skip, count);
  const text = (output: Output): TextVector =>
    textVector(output.text, ints(output, 0, length()), ints(output, length(), length()), nulls(output));
  switch (type.kind) {
    case 'string':
      return text;
    case 'boolean':
      return ({ buffer }) => booleanVector(new Uint8Array(buffer, get(K.COLUMN_DATA), length()));
    case 'int':
    case 'long':
    case 'double':
      return (output) =>
        numberVector(
          new Float64Array(output.buffer, get(K.COLUMN_DATA), length()),
          nulls(output),
          output.wide.get(column) ?? null,
        );
    case 'struct': {
      const children = type.fields.map((each) =>
        want(kernel, each.type, keyNode(kernel, node, each.name), owner, options),
      );
      return (output) =>
        structVector(
          length(),
          children.map((child) => child(output)),
          nulls(output),
        );
    }
    case 'array': {
      const element = want(kernel, type.element, exports.elementNode(node), column, options);
      return (output) => listVector(ints(output, 0, length() + 1), element(output), nulls(output));
    }
    case 'map': {
      const keys = want(kernel, STRING, 0, column, options);
      const values = want(kernel, type.value, exports.restNode(node), column, options);
      return (output) => mapVector(ints(output, 0, length() + 1), keys(output), values(output), nulls(output));
    }
    default: {
      const convert = converter(type, options);
      return (output) =>
        fromValues(
          type,
          converted(text(output), convert, options, () => (output.mismatched = true)),
        );
    }
  }
}

function converted(
  { bytes, starts, ends }: TextVector,
  convert: ReturnType<typeof converter>,
  options: JsonOptions,
  mismatch: () => void,
): Value[] {
  return Array.from(starts, (start, row) => {
    const read = start < ends[row] ? readValue(bytes, start, ends[row], options) : undefined;
    return read && 'node' in read ? convert(read.node, bytes, mismatch) : null;
  });
}
