/** Writes batches as UTF-8 JSON Lines, straight from their vectors. The text is that of `jsonWriter`. */
import { checkOffset, newInts, viewOf } from '../vectors/allocate.js';
import { isIntegral, type DataType, type StructType } from '../types/data-type.js';
import { encodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { asBooleans, asList, asMap, asNumbers, asStruct, asText } from '../vectors/build.js';
import { nullsOf, toValues } from '../vectors/read.js';
import {
  structVector,
  textVector,
  type TextVector,
  type Batch,
  type Nulls,
  type NumberVector,
  type Vector,
} from '../vectors/vector.js';
import * as B from './bytes.js';
import { JsonOutput, SCALAR_ROOM } from './output.js';
import { jsonWriter, quoteJson, uniqueNames, type WriteOptions } from './write.js';

/** Each call gives bytes of its own, with a line feed after every row. */
export function jsonLinesWriter(schema: StructType, options: WriteOptions): (batch: Batch) => Uint8Array {
  const root = new Column(schema, '', options);
  const output = new JsonOutput();
  return ({ length, columns }) => {
    root.load(structVector(length, columns, null));
    let at = 0;
    for (let row = 0; row < length; row++) {
      output.reserve(at + SCALAR_ROOM);
      at = writeValue(output, root, row, at);
      output.bytes[at++] = B.LINE_FEED;
    }
    return output.bytes.slice(0, at);
  };
}

/** Gives the JSON of each row, and NULL for NULL. */
export function jsonTextWriter(type: DataType, options: WriteOptions): (vector: Vector) => TextVector {
  const root = new Column(type, '', options);
  const output = new JsonOutput();
  return (vector) => {
    root.load(vector);
    const [{ length }, { nulls }] = [vector, root];
    const offsets = newInts(length + 1);
    for (let row = 0, at = 0; row < length; offsets[++row] = checkOffset(at)) {
      output.reserve(at + SCALAR_ROOM);
      if (nulls === null || nulls[row] === 0) at = writeValue(output, root, row, at);
    }
    return textVector(output.bytes.slice(0, offsets[length]), offsets.subarray(0, length), offsets.subarray(1), nulls);
  };
}

const TEXT = 0;
const INTEGER = 1;
const DOUBLE = 2;
const BOOLEAN = 3;
const STRUCT = 4;
const LIST = 5;
const MAP = 6;
/** Goes through `jsonWriter`, value by value. */
const OTHER = 7;

function formOf(type: DataType, options: WriteOptions): number {
  if (options.pretty || options.sortKeys || options.writeNonAsciiCharacterAsCodePoint) return OTHER;
  if (type.kind === 'map') return type.key.kind === 'string' ? MAP : OTHER;
  const forms: Partial<Record<DataType['kind'], number>> = {
    string: TEXT,
    double: DOUBLE,
    boolean: BOOLEAN,
    struct: STRUCT,
    array: LIST,
  };
  return isIntegral(type) ? INTEGER : (forms[type.kind] ?? OTHER);
}

function childColumns(type: DataType, options: WriteOptions): Column[] {
  if (type.kind === 'array') return [new Column(type.element, '', options)];
  if (type.kind === 'map') return [new Column(type.key, '', options), new Column(type.value, '', options)];
  if (type.kind !== 'struct') return [];
  const given = type.fields.map((each) => each.name);
  const names = options.asSpark ? given : uniqueNames(given);
  return type.fields.map((each, i) => new Column(each.type, `,${quoteJson(names[i])}:`, options));
}

/** Makes sure of two whole words, which cover most keys and are written without a loop. */
const PADDING = ' '.repeat(16);
const NO_BYTES: Uint8Array = new Uint8Array(0);
const NO_INTS: Int32Array = new Int32Array(0);
const NO_NUMBERS: Float64Array = new Float64Array(0);
const NO_WORDS = viewOf(NO_BYTES);

/** One place in the schema with its part of the current batch. All forms share one class, to keep the loops quick. */
class Column {
  readonly form: number;
  readonly keepNulls: boolean;
  /** The comma, key and colon that come before the value, eight bytes at a time. No UTF-8 has the bits of a NaN. */
  readonly prefix: Float64Array;
  readonly prefixLength: number;
  readonly children: readonly Column[];
  readonly write: (value: Value) => string;
  nulls: Nulls = null;
  bytes = NO_BYTES;
  words = NO_WORDS;
  starts = NO_INTS;
  ends = NO_INTS;
  offsets = NO_INTS;
  numbers = NO_NUMBERS;
  wide: NumberVector['wide'] = null;
  values: readonly Value[] = [];

  constructor(
    private readonly type: DataType,
    prefix: string,
    options: WriteOptions,
  ) {
    this.form = formOf(type, options);
    this.keepNulls = options.keepNulls;
    const padded = viewOf(encodeUtf8(prefix + PADDING));
    this.prefixLength = padded.byteLength - PADDING.length;
    this.prefix = Float64Array.from({ length: padded.byteLength >> 3 }, (_, i) => padded.getFloat64(8 * i, true));
    this.children = this.form === OTHER ? [] : childColumns(type, options);
    this.write = this.form === OTHER ? jsonWriter(type, options) : String;
  }

  load(vector: Vector): void {
    const { type, form, children } = this;
    this.nulls = nullsOf(vector);
    if (form === OTHER) this.values = toValues(vector);
    else if (form === BOOLEAN) this.bytes = asBooleans(vector).data;
    else if (form === TEXT) {
      ({ bytes: this.bytes, starts: this.starts, ends: this.ends } = asText(vector));
      this.words = viewOf(this.bytes);
    } else if (type.kind === 'struct') asStruct(vector, type).children.forEach((child, i) => children[i].load(child));
    else if (type.kind === 'array') {
      const list = asList(vector, type);
      this.offsets = list.offsets;
      children[0].load(list.child);
    } else if (type.kind === 'map') {
      const map = asMap(vector, type);
      this.offsets = map.offsets;
      children[0].load(map.keys);
      children[1].load(map.values);
    } else ({ data: this.numbers, wide: this.wide } = asNumbers(vector));
  }
}

/** `SCALAR_ROOM` is reserved before each call, and there is room for a byte of punctuation after it. */
function writeValue(output: JsonOutput, column: Column, row: number, at: number): number {
  if (column.nulls !== null && column.nulls[row] !== 0) {
    output.view.setInt32(at, B.NULL_WORD, true);
    return at + 4;
  }
  switch (column.form) {
    case TEXT:
      return output.string(column.bytes, column.words, column.starts[row], column.ends[row], at);
    case INTEGER: {
      const exact = column.wide?.get(row);
      return exact === undefined ? output.integer(column.numbers[row], at) : output.raw(String(exact), at);
    }
    case DOUBLE:
      return output.double(column.numbers[row], at);
    case BOOLEAN:
      output.view.setInt32(at, column.bytes[row] === 1 ? B.TRUE_WORD : B.FALS_WORD, true);
      output.bytes[at + 4] = B.LOWER_E;
      return at + 5 - column.bytes[row];
    case STRUCT:
      return writeStruct(output, column, row, at);
    case OTHER:
      return output.raw(column.write(column.values[row]), at);
    default:
      return writeItems(output, column, row, at);
  }
}

function writeStruct(output: JsonOutput, { children, keepNulls }: Column, row: number, start: number): number {
  let at = start;
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    if (!keepNulls && child.nulls !== null && child.nulls[row] !== 0) continue;
    const { prefix, prefixLength } = child;
    output.reserve(at + prefixLength + SCALAR_ROOM);
    const { view } = output;
    view.setFloat64(at, prefix[0], true);
    view.setFloat64(at + 8, prefix[1], true);
    for (let done = 16; done < prefixLength; done += 8) view.setFloat64(at + done, prefix[done >> 3], true);
    at = writeValue(output, child, row, at + prefixLength);
  }
  return enclose(output, start, at, B.OPEN_BRACE, B.CLOSE_BRACE);
}

function writeItems(output: JsonOutput, { form, children, offsets }: Column, row: number, start: number): number {
  let at = start;
  for (let item = offsets[row], end = offsets[row + 1]; item < end; item++) {
    output.reserve(at + SCALAR_ROOM);
    output.bytes[at] = B.COMMA;
    at = writeValue(output, children[0], item, at + 1);
    if (form === LIST) continue;
    output.reserve(at + SCALAR_ROOM);
    output.bytes[at] = B.COLON;
    at = writeValue(output, children[1], item, at + 1);
  }
  if (form === MAP) return enclose(output, start, at, B.OPEN_BRACE, B.CLOSE_BRACE);
  return enclose(output, start, at, B.OPEN_BRACKET, B.CLOSE_BRACKET);
}

/** Every member was written with a comma before it; the first comma becomes the opening bracket. */
function enclose(output: JsonOutput, start: number, at: number, opener: number, closer: number): number {
  const end = at === start ? at + 1 : at;
  output.reserve(end + SCALAR_ROOM);
  output.bytes[start] = opener;
  output.bytes[end] = closer;
  return end + 1;
}
