/** A part of the input in one reused buffer, which grows for a large record. */
import { LINE_FEED } from './bytes.js';
import { LineCounter } from './lines.js';
import { CHUNK_BYTES, type ByteSource, type OpenBytes } from '../types/byte-source.js';

/** The most of a record that is parsed in one piece. */
export const MAX_RECORD_BYTES = 128 * 1024 * 1024;
/** So many bytes before `position` stay in the window, which is enough to see how a record is indented. */
export const LOOK_BEHIND = 256;

/** Room for the part of a record that one read leaves over. */
const SLACK_BYTES = 64 * 1024;

export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  /** The offset in the input of `bytes[0]`. */
  base = 0;
  /** How many of the bytes are filled. */
  length = 0;
  /** The first byte that is still needed. */
  position = 0;
  /** Nothing follows the filled bytes. */
  ended = false;
  source: ByteSource | undefined;
  /** Set if lines are wanted. The window then passes over no byte that the counter has not seen. */
  lines: LineCounter | undefined;
  /** The reader that the last step back left behind. Two that take turns keep a compressed input linear. */
  private spare: { source: ByteSource; offset: number } | undefined;

  constructor(
    private open: OpenBytes,
    /** Awaited before each read. */
    private readonly beforeRead?: () => Promise<void> | undefined,
  ) {}

  /** The offset of `position` in the input. */
  get offset(): number {
    return this.base + this.position;
  }

  get pending(): number {
    return this.length - this.position;
  }

  /** The line of `bytes[index]`, or 0 if lines are not counted. Ask in the order of the input. */
  lineAt(index: number): number {
    return this.lines?.advance(this.bytes, this.base, index) ?? 0;
  }

  /** Reads on. Indexes into `bytes` other than `position` lose their meaning. */
  async fill(): Promise<void> {
    const source = (this.source ??= await this.open());
    const { pending } = this;
    const left = Math.max(1, (source.size ?? Infinity) - this.base - this.length);
    // Doubling keeps the repeated parses of one large record linear. It pauses at the limit, for the caller to see.
    const allowed = pending < MAX_RECORD_BYTES ? MAX_RECORD_BYTES - pending : Infinity;
    const wanted = Math.min(Math.max(CHUNK_BYTES, pending), left, allowed);
    this.makeRoom(wanted);
    const limit = this.length + wanted;
    while (this.length < limit) {
      await this.beforeRead?.();
      const count = await source.read(this.bytes, this.length, limit - this.length);
      this.length += count;
      this.ended = count === 0;
      if (this.ended || pending < CHUNK_BYTES || (source.live && this.bytes[this.length - 1] === LINE_FEED)) return;
    }
  }

  /** Moves to any offset of the input. */
  async seek(offset: number): Promise<void> {
    const from = Math.max(0, offset - LOOK_BEHIND);
    const source = (this.source ??= await this.open());
    const target = Math.min(from, this.lines?.offset ?? from);
    if (source.seek && (from < this.base || target > this.base + this.length)) {
      source.seek(target);
      this.restartAt(target);
    } else if (from < this.base) await this.stepBack(source, from);
    while (offset > this.base + this.length && !this.ended) {
      this.position = this.length;
      await this.fill();
    }
    this.position = Math.min(offset - this.base, this.length);
  }

  /** A range of the input, which stays valid until the window next moves. */
  async range(start: number, end: number): Promise<Uint8Array> {
    await this.seek(start);
    while (this.pending < end - start && !this.ended) await this.fill();
    return this.bytes.subarray(this.position, this.position + Math.min(this.pending, end - start));
  }

  /** Makes `buffer` the window's own, if what is still needed fits. */
  moveTo(buffer: Uint8Array): boolean {
    if (this.bytes === buffer) return true;
    const dropped = Math.max(0, this.position - LOOK_BEHIND);
    if (this.length - dropped > buffer.length / 2) return false;
    this.lineAt(dropped);
    buffer.set(this.bytes.subarray(dropped, this.length));
    this.bytes = buffer;
    this.drop(dropped);
    return true;
  }

  /** Goes on to another input, with the same buffer. */
  async reopen(open: OpenBytes): Promise<void> {
    await this.close();
    this.open = open;
    this.restartAt(0);
    this.lines &&= new LineCounter(0, 1);
    await this.fill();
  }

  async close(): Promise<void> {
    const sources = [this.source, this.spare?.source];
    this.source = this.spare = undefined;
    for (const source of sources) await source?.close();
  }

  private async stepBack(source: ByteSource, from: number): Promise<void> {
    const { spare } = this;
    const next = spare && spare.offset <= from ? spare : { source: await this.open(), offset: 0 };
    this.spare = { source, offset: this.base + this.length };
    this.source = next.source;
    this.restartAt(next.offset);
    if (next !== spare) await spare?.source.close();
  }

  private restartAt(offset: number): void {
    this.base = offset;
    this.length = this.position = 0;
    this.ended = false;
  }

  private makeRoom(wanted: number): void {
    const dropped = Math.max(0, this.position - LOOK_BEHIND);
    const kept = this.length - dropped;
    this.lineAt(dropped);
    if (kept + wanted > this.bytes.length) {
      const old = this.bytes.subarray(dropped, this.length);
      this.bytes = new Uint8Array(kept + wanted + Math.min(wanted, SLACK_BYTES));
      this.bytes.set(old);
    } else if (dropped > 0) this.bytes.copyWithin(0, dropped, this.length);
    this.drop(dropped);
  }

  private drop(count: number): void {
    this.base += count;
    this.position -= count;
    this.length -= count;
  }
}
