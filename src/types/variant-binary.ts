/** The binary form of a VARIANT, as Parquet specifies it: a value, and metadata that lists the keys of its objects. */
import { concatBytes } from './bytes.js';
import * as types from './data-type.js';
import { unsupported } from './errors.js';
import { hexText } from './number-text.js';
import { decodeUtf8, encodeUtf8 } from './utf8.js';
import { toLong, type Value, type Variant } from './value.js';
import { decimalVariant, objectVariant, scalarVariant, VARIANT_NULL } from './variant.js';

/** The low two bits of a value's first byte. The other six are its header. */
const [PRIMITIVE, SHORT_STRING, OBJECT, ARRAY] = [0, 1, 2, 3];

/** The headers of primitives. Each header after INT8, and after DECIMAL4, doubles the width. */
const [NULL, TRUE, FALSE, INT8, INT64, DOUBLE, DECIMAL4, DECIMAL16] = [0, 1, 2, 3, 6, 7, 8, 10];
const [DATE, TIMESTAMP, TIMESTAMP_NTZ, FLOAT, BINARY, STRING, UUID] = [11, 12, 13, 14, 15, 16, 20];

const scratch = new DataView(new ArrayBuffer(8));

function littleEndian(value: number | bigint, width: number): number[] {
  return Array.from({ length: width }, (_, i) =>
    typeof value === 'number' && width <= 4
      ? (value >> (8 * i)) & 255
      : Number((BigInt(value) >> BigInt(8 * i)) & 255n),
  );
}

function widthFor(largest: number): number {
  return largest < 1 << 8 ? 1 : largest < 1 << 16 ? 2 : 4;
}

function primitive(id: number, head: readonly number[] = [], body: Uint8Array = new Uint8Array()): Uint8Array {
  return concatBytes([Uint8Array.of((id << 2) | PRIMITIVE, ...head), body]);
}

function scalarBytes(value: Value, type: types.DataType): Uint8Array {
  if (value === null) return primitive(NULL);
  switch (type.kind) {
    case 'boolean':
      return primitive(value ? TRUE : FALSE);
    case 'byte':
    case 'short':
    case 'int':
    case 'long': {
      const integer = BigInt(value as number);
      const size = [8, 16, 32, 64].findIndex((bits) => BigInt.asIntN(bits, integer) === integer);
      return primitive(INT8 + size, littleEndian(integer, 1 << size));
    }
    case 'decimal': {
      const size = [9, 18, 38].findIndex((digits) => type.precision <= digits);
      return primitive(DECIMAL4 + size, [type.scale, ...littleEndian(value as bigint, 4 << size)]);
    }
    case 'double':
      scratch.setFloat64(0, value as number, true);
      return primitive(DOUBLE, [], new Uint8Array(scratch.buffer, 0, 8));
    case 'float':
      scratch.setFloat32(0, value as number, true);
      return primitive(FLOAT, [], new Uint8Array(scratch.buffer, 0, 4));
    case 'date':
      return primitive(DATE, littleEndian(value as number, 4));
    case 'timestamp':
    case 'timestamp_ntz':
      return primitive(type.kind === 'timestamp' ? TIMESTAMP : TIMESTAMP_NTZ, littleEndian(value as number, 8));
    case 'binary':
      return primitive(BINARY, littleEndian((value as Uint8Array).length, 4), value as Uint8Array);
    case 'string': {
      const bytes = encodeUtf8(value as string);
      if (bytes.length >= 64) return primitive(STRING, littleEndian(bytes.length, 4), bytes);
      return concatBytes([Uint8Array.of((bytes.length << 2) | SHORT_STRING), bytes]);
    }
    default:
      return unsupported(`Writing a variant that holds a ${types.typeSql(type)}`);
  }
}

/** Where each item starts, and where the last one ends. */
function offsetsOf(items: readonly Uint8Array[]): number[] {
  let end = 0;
  return [0, ...items.map(({ length }) => (end += length))];
}

function packed(numbers: readonly number[], width: number): Uint8Array {
  return Uint8Array.from(numbers.flatMap((number) => littleEndian(number, width)));
}

function valueBytes(variant: Variant, dictionary: Map<string, number>): Uint8Array {
  if (variant.variant === 'scalar') return scalarBytes(variant.value, variant.type);
  const ids = (variant.variant === 'object' ? variant.keys : []).map(
    (key) => dictionary.get(key) ?? dictionary.set(key, dictionary.size).size - 1,
  );
  const items = variant.items.map((item) => valueBytes(item, dictionary));
  const offsets = offsetsOf(items);
  const [idWidth, offsetWidth, large] = [
    widthFor(dictionary.size),
    widthFor(offsets[items.length]),
    items.length > 255 ? 1 : 0,
  ];
  const head =
    variant.variant === 'object'
      ? (large << 6) | ((idWidth - 1) << 4) | ((offsetWidth - 1) << 2) | OBJECT
      : (large << 4) | ((offsetWidth - 1) << 2) | ARRAY;
  return concatBytes([
    Uint8Array.of(head),
    packed([items.length], large ? 4 : 1),
    packed(ids, idWidth),
    packed(offsets, offsetWidth),
    ...items,
  ]);
}

export function encodeVariant(variant: Variant): { metadata: Uint8Array; value: Uint8Array } {
  const dictionary = new Map<string, number>();
  const value = valueBytes(variant, dictionary);
  const keys = [...dictionary.keys()].map(encodeUtf8);
  const offsets = offsetsOf(keys);
  const width = widthFor(Math.max(keys.length, offsets[keys.length]));
  const version = Uint8Array.of(((width - 1) << 6) | 1);
  return { metadata: concatBytes([version, packed([keys.length, ...offsets], width), ...keys]), value };
}

function readUnsigned(view: DataView, at: number, size: number): number {
  let value = 0;
  for (let i = size - 1; i >= 0; i--) value = value * 256 + view.getUint8(at + i);
  return value;
}

function readSigned(view: DataView, at: number, size: number): bigint {
  let value = 0n;
  for (let i = size - 1; i >= 0; i--) value = (value << 8n) | BigInt(view.getUint8(at + i));
  return BigInt.asIntN(size * 8, value);
}

function readPrimitive(bytes: Uint8Array, view: DataView, header: number, at: number): Variant {
  const whole = (type: types.DataType, size: number): Variant =>
    scalarVariant(type, toLong(readSigned(view, at, size)));
  const content = (): Uint8Array => bytes.subarray(at + 4, at + 4 + view.getUint32(at, true));
  if (header >= INT8 && header <= INT64) return whole(types.LONG, 1 << (header - INT8));
  if (header >= DECIMAL4 && header <= DECIMAL16)
    return decimalVariant(readSigned(view, at + 1, 4 << (header - DECIMAL4)), bytes[at]);
  switch (header) {
    case NULL:
      return VARIANT_NULL;
    case TRUE:
    case FALSE:
      return scalarVariant(types.BOOLEAN, header === TRUE);
    case DOUBLE:
      return scalarVariant(types.DOUBLE, view.getFloat64(at, true));
    case FLOAT:
      return scalarVariant(types.FLOAT, view.getFloat32(at, true));
    case DATE:
      return whole(types.DATE, 4);
    case TIMESTAMP:
      return whole(types.TIMESTAMP, 8);
    case TIMESTAMP_NTZ:
      return whole(types.TIMESTAMP_NTZ, 8);
    case BINARY:
      return scalarVariant(types.BINARY, new Uint8Array(content()));
    case STRING:
      return scalarVariant(types.STRING, decodeUtf8(content()));
    case UUID: {
      const digits = hexText(bytes.subarray(at, at + 16)).toLowerCase();
      return scalarVariant(types.STRING, digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
    }
    default:
      return unsupported(`A variant value of kind ${header}`);
  }
}

export function decodeVariant(bytes: Uint8Array, metadata: Uint8Array): Variant {
  const [view, names] = [bytes, metadata].map((each) => new DataView(each.buffer, each.byteOffset, each.length));
  const width = (metadata[0] >> 6) + 1;
  const entry = (index: number): number => readUnsigned(names, 1 + index * width, width);
  const text = 1 + (entry(0) + 2) * width;
  const key = (id: number): string => decodeUtf8(metadata, text + entry(id + 1), text + entry(id + 2));
  // No two values share a byte, so a variant has no more values than bytes.
  let left = bytes.length;
  const read = (at: number): Variant => {
    if (at >= bytes.length || left-- === 0) throw new RangeError('An offset in a variant is not valid.');
    const [basic, header] = [bytes[at] & 3, bytes[at] >> 2];
    if (basic === PRIMITIVE) return readPrimitive(bytes, view, header, at + 1);
    if (basic === SHORT_STRING) return scalarVariant(types.STRING, decodeUtf8(bytes, at + 1, at + 1 + header));
    const countSize = header & (basic === OBJECT ? 16 : 4) ? 4 : 1;
    const [idSize, offsetSize] = [basic === OBJECT ? ((header >> 2) & 3) + 1 : 0, (header & 3) + 1];
    const length = readUnsigned(view, at + 1, countSize);
    const ids = at + 1 + countSize;
    const offsets = ids + length * idSize;
    const start = offsets + (length + 1) * offsetSize;
    if (start > bytes.length) throw new RangeError('A length in a variant is not valid.');
    const items = Array.from({ length }, (_, i) =>
      read(start + readUnsigned(view, offsets + i * offsetSize, offsetSize)),
    );
    if (basic === ARRAY) return { variant: 'array', items };
    return objectVariant(
      items.map((_, i) => key(readUnsigned(view, ids + i * idSize, idSize))),
      items,
      () => {},
    );
  };
  return read(0);
}
