/** Thrift's compact protocol, in which footers and page headers are written. Fields go by their numbers. */
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { damaged } from './faults.js';

const [TRUE, FALSE, I8, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
];
const MAX_NESTING = 32;
/** Fields with higher numbers are extensions, which no reader needs. */
const MAX_FIELD = 63;

type Item = boolean | number | Uint8Array | Struct | readonly Item[] | undefined;

/** A struct that was read. A field of an unexpected type counts as absent. */
export class Struct {
  constructor(private readonly fields: readonly Item[]) {}

  number(id: number): number | undefined {
    const item = this.fields[id];
    return typeof item === 'number' ? item : undefined;
  }

  /** A required number that is not negative. */
  count(id: number): number {
    const count = this.number(id) ?? -1;
    return count >= 0 ? count : damaged('a count or an offset is missing or negative');
  }

  flag(id: number): boolean | undefined {
    const item = this.fields[id];
    return typeof item === 'boolean' ? item : undefined;
  }

  bytes(id: number): Uint8Array | undefined {
    const item = this.fields[id];
    return item instanceof Uint8Array ? item : undefined;
  }

  text(id: number): string | undefined {
    const bytes = this.bytes(id);
    return bytes && decodeUtf8(bytes);
  }

  struct(id: number): Struct | undefined {
    const item = this.fields[id];
    return item instanceof Struct ? item : undefined;
  }

  structs(id: number): Struct[] {
    const item = this.fields[id];
    return Array.isArray(item) ? item.filter((each) => each instanceof Struct) : [];
  }

  /** Of a union: the number of the field that is set. */
  get choice(): number {
    return this.fields.length - 1;
  }
}

export class ThriftReader {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  struct(depth = 0): Struct {
    const fields: Item[] = [];
    for (let id = 0, head; (head = this.byte()) !== 0;) {
      const type = head & 15;
      id = head >> 4 === 0 ? this.zigzag() : id + (head >> 4);
      const item = type === TRUE || type === FALSE ? type === TRUE : this.item(type, depth + 1);
      if (id >= 0 && id <= MAX_FIELD) fields[id] = item;
    }
    return new Struct(fields);
  }

  private item(type: number, depth: number): Item {
    if (depth > MAX_NESTING) damaged('its metadata is nested too deeply');
    if (type === I16 || type === I32 || type === I64) return this.zigzag();
    if (type === STRUCT) return this.struct(depth);
    if (type === BINARY || type === DOUBLE) {
      const length = this.within(type === DOUBLE ? 8 : this.varint());
      return this.bytes.subarray(this.at, (this.at += length));
    }
    if (type === TRUE || type === FALSE || type === I8) return this.byte();
    if (type !== LIST && type !== SET && type !== MAP) damaged('its metadata is not valid Thrift');
    const items: Item[] = [];
    if (type === MAP) {
      const count = this.within(this.varint());
      const types = count > 0 ? this.byte() : 0;
      for (let i = 0; i < count; i++) items.push(this.item(types >> 4, depth + 1), this.item(types & 15, depth + 1));
    } else {
      const head = this.byte();
      const count = this.within(head >> 4 === 15 ? this.varint() : head >> 4);
      for (let i = 0; i < count; i++) items.push(this.item(head & 15, depth + 1));
    }
    return items;
  }

  private within(count: number): number {
    return count <= this.bytes.length - this.at ? count : damaged('its metadata ends too early');
  }

  private byte(): number {
    this.within(1);
    return this.bytes[this.at++];
  }

  private varint(): number {
    for (let value = 0, scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    return damaged('its metadata is not valid Thrift');
  }

  private zigzag(): number {
    const value = this.varint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }
}

/** A value to write. */
export interface Written {
  readonly type: number;
  write(out: number[]): void;
}

function writeVarint(out: number[], value: number): void {
  for (; value >= 128; value = Math.floor(value / 128)) out.push((value % 128) + 128);
  out.push(value);
}

/** No integer that is written is negative. */
export const i32 = (value: number): Written => ({ type: I32, write: (out) => writeVarint(out, 2 * value) });
export const i64 = (value: number): Written => ({ ...i32(value), type: I64 });
export const i8 = (value: number): Written => ({ type: I8, write: (out) => void out.push(value) });
export const bool = (value: boolean): Written => ({ type: value ? TRUE : FALSE, write() {} });

export function binary(value: Uint8Array | string): Written {
  const bytes = typeof value === 'string' ? encodeUtf8(value) : value;
  return {
    type: BINARY,
    write(out) {
      writeVarint(out, bytes.length);
      for (const byte of bytes) out.push(byte);
    },
  };
}

/** An empty list is one of structs. */
export function list(items: readonly Written[]): Written {
  return {
    type: LIST,
    write(out) {
      out.push((Math.min(items.length, 15) << 4) | (items[0]?.type ?? STRUCT));
      if (items.length >= 15) writeVarint(out, items.length);
      for (const item of items) item.write(out);
    },
  };
}

export type Fields = Readonly<Record<number, Written | undefined>>;

export function struct(fields: Fields = {}): Written {
  return {
    type: STRUCT,
    write(out) {
      let last = 0;
      for (const key in fields) {
        const [id, item] = [Number(key), fields[key]];
        if (!item) continue;
        if (id - last > 15) out.push(item.type, 2 * id);
        else out.push(((id - last) << 4) | item.type);
        item.write(out);
        last = id;
      }
      out.push(0);
    },
  };
}

export function toBytes(value: Written): Uint8Array {
  const out: number[] = [];
  value.write(out);
  return new Uint8Array(out);
}

/** The same value, held as its bytes, which take far less memory. */
export function compacted(value: Written): Written {
  const bytes = toBytes(value);
  return { type: value.type, write: (out) => bytes.forEach((byte) => out.push(byte)) };
}
