/** One generation of a log, and how far it has been read. It is known by its text, whichever file holds that now. */
import type { ByteSource } from '../../types/byte-source.js';
import { concatBytes, startsWith } from '../../types/bytes.js';
import { lineAfter } from './feed.js';

export const SAMPLE_BYTES = 1024;
const SKIP_BYTES = 256 * 1024;

/** Reads a source forward, whether or not it can seek. */
export class Cursor {
  private position = 0;

  constructor(readonly source: ByteSource) {}

  /** The result is shorter than `length` only at the end. It starts with `before`. */
  async read(length: number, before: Uint8Array = new Uint8Array(0)): Promise<Uint8Array> {
    const left = Math.max((this.source.size ?? Infinity) - this.position, 0);
    const bytes = new Uint8Array(before.length + Math.min(length, left));
    let filled = before.length;
    bytes.set(before);
    for (let count = 1; count > 0 && filled < bytes.length; filled += count)
      count = await this.source.read(bytes, filled, bytes.length - filled);
    this.position += filled - before.length;
    return bytes.subarray(0, filled);
  }

  async skipTo(offset: number): Promise<void> {
    if (this.source.seek) return this.source.seek((this.position = offset));
    while (this.position < offset && (await this.read(Math.min(offset - this.position, SKIP_BYTES))).length > 0);
  }
}

export class Log {
  offset = 0;
  line = 1;
  /** Whether its file was renamed, copied or truncated, so that what `location` holds next is another generation. */
  hasMoved = false;
  /** When a file that holds it was last listed. */
  seen = { poll: 0, time: 0 };
  /** The first and the last bytes that were read. The two do not overlap. */
  private head: Uint8Array = new Uint8Array(0);
  private tail: Uint8Array = new Uint8Array(0);

  /** A log that `isHistory` was rotated away before following began, and is never read. */
  constructor(
    readonly location: string,
    readonly partition: readonly string[],
    readonly isHistory = false,
  ) {}

  advance(bytes: Uint8Array): void {
    const inHead = SAMPLE_BYTES - this.head.length;
    if (inHead > 0) this.head = concatBytes([this.head, bytes.subarray(0, inHead)]);
    this.tail = concatBytes([this.tail, bytes.subarray(inHead).subarray(-SAMPLE_BYTES)]).slice(-SAMPLE_BYTES);
    this.offset += bytes.length;
    this.line = lineAfter(this.line, bytes);
  }

  startsLike(head: Uint8Array): boolean {
    return startsWith(this.head, head.subarray(0, this.head.length));
  }

  /** Whether a text has all that was read of this log, only a start of that, or something else. */
  async compare(cursor: Cursor): Promise<'all' | 'start' | 'other'> {
    const head = await cursor.read(this.head.length);
    if (!this.startsLike(head)) return 'other';
    await cursor.skipTo(this.offset - this.tail.length);
    const tail = await cursor.read(this.tail.length);
    if (!startsWith(this.tail, tail)) return 'other';
    return head.length === this.head.length && tail.length === this.tail.length ? 'all' : 'start';
  }
}

export async function historyOf(location: string, cursor: Cursor): Promise<Log> {
  const log = new Log(location, [], true);
  log.advance(await cursor.read(SAMPLE_BYTES));
  return log;
}
