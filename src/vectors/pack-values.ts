/** Values that have no flat form, as tagged bytes. */
import { decodeUtf8, writeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { viewOf, withRoom } from './allocate.js';

const Tag = { NULL: 0, FALSE: 1, TRUE: 2, NUMBER: 3, LONG: 4, BIG: 5, TEXT: 6, BYTES: 7, LIST: 8, RECORD: 9 } as const;
/** A tag, and a number or a length. */
const HEAD_BYTES = 9;

class ValueWriter {
  bytes: Uint8Array = new Uint8Array(256);
  length = 0;
  private view = viewOf(this.bytes);

  write(value: unknown): void {
    this.reserve(HEAD_BYTES);
    if (value === null || typeof value === 'boolean')
      this.bytes[this.length++] = value === null ? Tag.NULL : value ? Tag.TRUE : Tag.FALSE;
    else if (typeof value === 'number') this.view.setFloat64(this.head(Tag.NUMBER, 8), value, true);
    else if (typeof value === 'string') this.text(Tag.TEXT, value);
    else if (typeof value !== 'bigint') this.object(value as object);
    else if (BigInt.asIntN(64, value) === value) this.view.setBigInt64(this.head(Tag.LONG, 8), value, true);
    else this.text(Tag.BIG, String(value));
  }

  private object(value: object): void {
    if (value instanceof Uint8Array) {
      this.view.setInt32(this.head(Tag.BYTES, 4), value.length, true);
      this.reserve(value.length);
      this.bytes.set(value, this.length);
      this.length += value.length;
      return;
    }
    const isList = Array.isArray(value);
    const items: unknown[] = isList
      ? value
      : Object.entries(value).flatMap((pair) => (pair[1] === undefined ? [] : pair));
    this.view.setInt32(this.head(isList ? Tag.LIST : Tag.RECORD, 4), items.length, true);
    for (const item of items) this.write(item);
  }

  private text(tag: number, text: string): void {
    this.reserve(HEAD_BYTES + 3 * text.length);
    const at = this.head(tag, 4);
    this.length = writeUtf8(text, this.bytes, at + 4);
    this.view.setInt32(at, this.length - at - 4, true);
  }

  /** Writes the tag, and gives the place of the `size` bytes after it. */
  private head(tag: number, size: number): number {
    this.bytes[this.length] = tag;
    this.length += 1 + size;
    return this.length - size;
  }

  private reserve(size: number): void {
    if (this.length + size > this.bytes.length)
      this.view = viewOf((this.bytes = withRoom(this.bytes, this.length + size)));
  }
}

export function packValue(value: Value): Uint8Array {
  const writer = new ValueWriter();
  writer.write(value);
  return writer.bytes.subarray(0, writer.length);
}

export function unpackValue(bytes: Uint8Array): Value {
  const view = viewOf(bytes);
  let at = 0;
  const skip = (size: number): number => (at += size) - size;
  function read(): unknown {
    const tag = bytes[at++];
    if (tag <= Tag.TRUE) return tag === Tag.NULL ? null : tag === Tag.TRUE;
    if (tag === Tag.NUMBER) return view.getFloat64(skip(8), true);
    if (tag === Tag.LONG) return view.getBigInt64(skip(8), true);
    const size = view.getInt32(skip(4), true);
    if (tag === Tag.TEXT) return decodeUtf8(bytes, skip(size), at);
    if (tag === Tag.BIG) return BigInt(decodeUtf8(bytes, skip(size), at));
    if (tag === Tag.BYTES) return bytes.slice(skip(size), at);
    if (tag === Tag.LIST) {
      const items: unknown[] = [];
      while (items.length < size) items.push(read());
      return items;
    }
    // The keys are those of jsql's own shapes, such as `keys` and `values`, and never a user's.
    const record: Record<string, unknown> = {};
    for (let i = 0; i < size; i += 2) record[read() as string] = read();
    return record;
  }
  return read() as Value;
}
