/** A variant in the binary encoding of the Parquet specification. */
import { typeSql, type DataType } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value, Variant } from '../../types/value.js';

const [PRIMITIVE, SHORT_STRING, OBJECT, ARRAY] = [0, 1, 2, 3];
const [NULL, TRUE, FALSE, INT8, DOUBLE, DECIMAL4, DATE, TIMESTAMP, TIMESTAMP_NTZ, FLOAT, BINARY, STRING] = [
  0, 1, 2, 3, 7, 8, 11, 12, 13, 14, 15, 16,
];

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
  return Buffer.concat([Uint8Array.of((id << 2) | PRIMITIVE, ...head), body]);
}

function scalarBytes(value: Value, type: DataType): Uint8Array {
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
    case 'float': {
      const bytes = Buffer.alloc(type.kind === 'float' ? 4 : 8);
      bytes[type.kind === 'float' ? 'writeFloatLE' : 'writeDoubleLE'](value as number);
      return primitive(type.kind === 'float' ? FLOAT : DOUBLE, [], bytes);
    }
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
      return Buffer.concat([Uint8Array.of((bytes.length << 2) | SHORT_STRING), bytes]);
    }
    default:
      return unsupported(`Writing a variant that holds a ${typeSql(type)}`);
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
  return Buffer.concat([
    Uint8Array.of(head),
    packed([items.length], large ? 4 : 1),
    packed(ids, idWidth),
    packed(offsets, offsetWidth),
    ...items,
  ]);
}

export function variantBinary(variant: Variant): { metadata: Uint8Array; value: Uint8Array } {
  const dictionary = new Map<string, number>();
  const value = valueBytes(variant, dictionary);
  const keys = [...dictionary.keys()].map(encodeUtf8);
  const offsets = offsetsOf(keys);
  const width = widthFor(Math.max(keys.length, offsets[keys.length]));
  const version = Uint8Array.of(((width - 1) << 6) | 1);
  return { metadata: Buffer.concat([version, packed([keys.length, ...offsets], width), ...keys]), value };
}
