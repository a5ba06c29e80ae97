/** Makes a one-shot stream readable many times. It is pulled only as far as its readers go. */
import { advance, FIRST_POSITION, positionOf, type Position } from '../types/position.js';
import type { ByteSource } from '../types/byte-source.js';
import { fail } from '../types/errors.js';
import type { ReadContext } from '../planner/table.js';
import type { TemporaryFile } from '../runtime/machine.js';
import { DecodedText, type TextOptions } from './decode.js';
import { plainSource } from './open.js';
import { readError } from './read-error.js';
import { Scratch } from './scratch.js';
import { encodeUtf8 } from '../types/utf8.js';
import type { StorageHost } from './object-store.js';

export type OpenStream = () => AsyncIterable<Uint8Array | string> | Promise<AsyncIterable<Uint8Array | string>>;

export interface SpoolLimits {
  /** A stream of more than this many bytes goes to disk. */
  readonly memoryBytes: number;
  /** For input that may never end: the size of a segment, of which only the last two are kept. */
  readonly segmentBytes?: number;
}

export interface SpoolReadOptions {
  readonly wait?: ReadContext['wait'];
  /** Called when the writer has been silent for a while. */
  readonly onIdle?: () => void;
}

/** A whole stream in a temporary file. It is plain data, so a worker thread can read it too. */
export interface SpooledFile {
  readonly handle: number;
  readonly size: number;
}

const IDLE_MILLISECONDS = 1000;
/** One thread scans a slower stream as it arrives, so waiting for its end would only lose time. */
const FAST_BYTES_PER_MILLISECOND = 300_000;
/** A writer may take this long to get going. */
const GRACE_MILLISECONDS = 100;

const TEMPORARY_USE = { what: 'the piped input', otherwise: 'read it from a file' };

/** A part of the stream. */
interface Segment {
  readonly start: Position;
  readonly bytes: Scratch;
}

export function openSpooled({ handle, size }: SpooledFile, host: StorageHost): ByteSource {
  const file = host.temporaryFile?.(TEMPORARY_USE, handle) as TemporaryFile;
  return plainSource({ size }, { read: file.read, close() {} }, 0);
}

export class Spool {
  /** How many bytes of UTF-8 have arrived. */
  size = 0;
  private segments: Segment[];
  /** Where the next segment would start. Counted only if there can be one. */
  private end = FIRST_POSITION;
  private readonly text: DecodedText;
  private stream: (AsyncIterable<Uint8Array | string> & { destroy?(): void }) | undefined;
  private pulling: Promise<void> | undefined;
  private ended = false;

  constructor(
    private readonly label: string,
    open: OpenStream,
    options: TextOptions | undefined,
    private readonly limits: SpoolLimits,
    private readonly host: StorageHost,
  ) {
    this.segments = [{ start: FIRST_POSITION, bytes: new Scratch(TEMPORARY_USE, host, limits.memoryBytes) }];
    this.text = new DecodedText(this.rawChunks(open), options, label, host);
  }

  open(options: SpoolReadOptions = {}, position = 0): ByteSource {
    const { text } = this;
    return {
      live: !this.ended,
      read: async (target, offset, length) => {
        while (position >= this.size && !this.ended) await this.waitForMore(options);
        const segment = this.segmentAt(position);
        if (position >= this.size) return 0;
        const count = segment.bytes.read(position - segment.start.offset, target, offset, length);
        position += count;
        return count;
      },
      seek: (offset) => void (position = offset),
      close() {},
      get cutOff() {
        return text.cutOff;
      },
      get encoding() {
        return text.encoding;
      },
    };
  }

  /** Whether all of the stream is kept. Its readers then need all of it. */
  get isKeptWhole(): boolean {
    return this.limits.segmentBytes === undefined;
  }

  get hasEnded(): boolean {
    return this.ended;
  }

  /** Takes in the rest of the stream for as long as it comes fast. Gives its file, if it has ended and lies in one. */
  async share({ wait, checkpoint }: Pick<ReadContext, 'wait' | 'checkpoint'>): Promise<SpooledFile | undefined> {
    const [started, before] = [Date.now(), this.size];
    const isFast = (): boolean =>
      this.size - before >= (Date.now() - started - GRACE_MILLISECONDS) * FAST_BYTES_PER_MILLISECOND;
    while (!this.ended && isFast()) {
      await this.waitForMore({ wait });
      await checkpoint();
    }
    const { handle } = this.segmentAt(0).bytes;
    // The messages about a stream that was cut off or re-encoded need the spool itself.
    const isPlain = this.text.cutOff === undefined && this.text.encoding === undefined;
    return this.ended && isPlain && handle !== undefined ? { handle, size: this.size } : undefined;
  }

  /** The line and column of an offset, unless that part has been let go. */
  async locate(offset: number): Promise<Position | undefined> {
    const start = this.segments.findLast((segment) => segment.start.offset <= offset)?.start;
    return start && positionOf(this.open({}, start.offset), offset, start);
  }

  dispose(): void {
    for (const segment of this.segments.splice(0)) segment.bytes.free();
    this.ended = true;
    this.stream?.destroy?.();
    // Not awaited: it queues behind a read that may never return.
    this.text.chunks.return().catch(() => {});
  }

  private segmentAt(offset: number): Segment {
    if (this.segments.length === 0) fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${this.label}: it has been closed.`);
    return (
      this.segments.findLast((segment) => segment.start.offset <= offset) ??
      fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${this.label} again: its earlier part has been let go.`, {
        hint: 'Read it from a file, or without a schema and `inferRecords`, which keeps all of it.',
      })
    );
  }

  private async *rawChunks(open: OpenStream): AsyncGenerator<Uint8Array, void> {
    // A string may end between the halves of a surrogate pair.
    let half = '';
    try {
      for await (const chunk of (this.stream = await open())) {
        if (typeof chunk !== 'string') yield chunk;
        else {
          const text = half + chunk;
          half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
          yield encodeUtf8(half ? text.slice(0, -1) : text);
        }
      }
    } catch (error) {
      throw readError(error, this.label);
    }
  }

  private async waitForMore({ wait, onIdle }: SpoolReadOptions): Promise<void> {
    const arrival = (this.pulling ??= this.pull());
    const cancel = onIdle && this.host.after(IDLE_MILLISECONDS, onIdle);
    try {
      await (wait?.(arrival) ?? arrival);
    } finally {
      cancel?.();
    }
  }

  /** After a failure `pulling` stays rejected, so that every later reader meets the same error. */
  private async pull(): Promise<void> {
    const step = await this.text.chunks.next();
    if (step.done) this.ended = true;
    else if (!this.ended) this.append(step.value);
    this.pulling = undefined;
  }

  private append(chunk: Uint8Array): void {
    const { segmentBytes } = this.limits;
    if (segmentBytes !== undefined) {
      if (this.segments[this.segments.length - 1].bytes.length >= segmentBytes)
        this.segments.push({ start: this.end, bytes: new Scratch(TEMPORARY_USE, this.host, 0) });
      if (this.segments.length > 2) this.segments.shift()?.bytes.free();
      this.end = advance(this.end, chunk);
    }
    this.segments[this.segments.length - 1].bytes.append(chunk);
    this.size += chunk.length;
  }
}
