/** Keeps many requests in flight: when a small object is opened, those that a pass reads next are fetched too. */
import type { ObjectInfo } from '../object-store.js';

const MAX_OBJECT_BYTES = 4 * 1024 * 1024;
const OBJECTS_AHEAD = 16;
const BYTES_AHEAD = 32 * 1024 * 1024;
/** What was fetched stays for the next pass of the query, up to this size. */
const KEPT_BYTES = 64 * 1024 * 1024;

export class ReadAhead {
  private order: readonly ObjectInfo[] = [];
  private places = new Map<ObjectInfo, number>();
  /** From the oldest on. */
  private readonly fetched = new Map<ObjectInfo, Promise<Uint8Array>>();
  private bytes = 0;

  constructor(private readonly fetchWhole: (file: ObjectInfo) => Promise<Uint8Array>) {}

  expect(files: readonly ObjectInfo[]): void {
    this.order = files.filter(({ size }) => size <= MAX_OBJECT_BYTES);
    this.places = new Map(this.order.map((file, place) => [file, place]));
  }

  /** `undefined` for a large object. */
  contentOf(file: ObjectInfo): Promise<Uint8Array> | undefined {
    if (file.size > MAX_OBJECT_BYTES) return undefined;
    const content = this.fetch(file);
    const place = this.places.get(file) ?? this.order.length;
    let bytes = 0;
    for (const next of this.order.slice(place + 1, place + OBJECTS_AHEAD))
      if ((bytes += next.size) <= BYTES_AHEAD) void this.fetch(next);
    return content;
  }

  private fetch(file: ObjectInfo): Promise<Uint8Array> {
    const known = this.fetched.get(file);
    if (known) return known;
    const content = this.fetchWhole(file);
    // A failure belongs to whoever opens the object.
    content.catch(() => {});
    this.fetched.set(file, content);
    this.bytes += file.size;
    for (const oldest of this.fetched.keys()) {
      if (this.bytes <= KEPT_BYTES) break;
      this.fetched.delete(oldest);
      this.bytes -= oldest.size;
    }
    return content;
  }
}
