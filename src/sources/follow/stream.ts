/** Follows standard input or a pipe. */
import type { ReadContext } from '../../planner/table.js';
import type { ByteChunks } from '../../storage/object-store.js';
import { concatBytes } from '../../types/bytes.js';
import { emptyPiece, lineAfter, PIECE_BYTES, type Cut, type Feed, type Piece } from './feed.js';

export class StreamFeed implements Feed {
  hasEnded = false;
  private arrived: Uint8Array[] = [];
  private arrivedBytes = 0;
  private torn: Uint8Array = new Uint8Array(0);
  private place = { offset: 0, line: 1 };
  private isPulling = false;
  private outcome: { error?: unknown } | undefined;
  private wake = (): void => {};

  constructor(
    private readonly label: string,
    private readonly chunks: ByteChunks,
    private readonly cut: Cut,
    private readonly context: ReadContext,
    readonly close: () => void,
  ) {}

  async *poll(due: number): AsyncGenerator<Piece, void> {
    do {
      await this.gather(due);
      this.hasEnded = this.outcome !== undefined;
      const piece = this.take();
      if (piece.bytes.length > 0) yield piece;
      if (this.hasEnded && this.outcome?.error) throw this.outcome.error;
    } while (!this.hasEnded && Date.now() < due);
  }

  async rewind(): Promise<boolean> {
    return false;
  }

  /** Waits for a full piece, the end of the stream, or the time. */
  private async gather(due: number): Promise<void> {
    if (this.outcome || this.arrivedBytes >= PIECE_BYTES) return;
    const woken = new Promise<void>((resolve) => (this.wake = resolve));
    const timer = setTimeout(this.wake, due - Date.now());
    if (!this.isPulling) void this.pull();
    await this.context.wait(woken).finally(() => clearTimeout(timer));
  }

  /** It stops at a full piece, which holds back a writer that is faster than the query. */
  private async pull(): Promise<void> {
    this.isPulling = true;
    try {
      while (!this.outcome && this.arrivedBytes < PIECE_BYTES) {
        const step = await this.chunks.next();
        if (step.done) this.outcome = {};
        else this.arrivedBytes += this.arrived[this.arrived.push(step.value) - 1].length;
      }
    } catch (error) {
      this.outcome = { error };
    }
    this.isPulling = false;
    this.wake();
  }

  private take(): Piece {
    const { label, place } = this;
    const all = concatBytes([this.torn, ...this.arrived.splice(0)]);
    const whole = this.cut(all, place.offset === 0 ? undefined : this);
    const bytes = this.hasEnded ? all : all.subarray(0, whole);
    this.arrivedBytes = 0;
    this.torn = all.slice(bytes.length);
    this.place = { offset: place.offset + bytes.length, line: lineAfter(place.line, bytes) };
    const piece = emptyPiece(label);
    return { ...piece, bytes, origin: this, file: { ...piece.file, size: bytes.length }, ...place };
  }
}
