/** Who reads which piece. The threads of one pass share this through atomic operations on one buffer. */
const CLAIMED_COUNT = 0;
const STOPPED = 1;
const IN_ORDER = 2;
const PIECES = 3;

export class Claims {
  private readonly cells: Int32Array;
  /** The pieces before this one are known to be claimed. */
  private tried = 0;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.cells = new Int32Array(buffer);
  }

  static of(pieceCount: number): Claims {
    return new Claims(new SharedArrayBuffer(4 * (PIECES + pieceCount)));
  }

  get count(): number {
    return Atomics.load(this.cells, CLAIMED_COUNT);
  }

  get isStopped(): boolean {
    return Atomics.load(this.cells, STOPPED) === 1;
  }

  stop(): void {
    Atomics.store(this.cells, STOPPED, 1);
  }

  /** Whether pieces are taken one at a time and in order, so that little waits for its turn. */
  get isInOrder(): boolean {
    return Atomics.load(this.cells, IN_ORDER) === 1;
  }

  goInOrder(): void {
    Atomics.store(this.cells, IN_ORDER, 1);
  }

  /** Claims the piece that a new stretch starts with. */
  next(): number | undefined {
    return this.isInOrder ? this.first() : this.spread();
  }

  claim(piece: number): boolean {
    if (Atomics.compareExchange(this.cells, PIECES + piece, 0, 1) !== 0) return false;
    Atomics.add(this.cells, CLAIMED_COUNT, 1);
    return true;
  }

  /** Whether the piece's turn will come without any further claim. */
  followsClaimed(piece: number): boolean {
    while (this.tried < piece && Atomics.load(this.cells, PIECES + this.tried) === 1) this.tried++;
    return this.tried >= piece;
  }

  /** Claims the first free piece. */
  private first(): number | undefined {
    while (PIECES + this.tried < this.cells.length) if (this.claim(this.tried++)) return this.tried - 1;
    return undefined;
  }

  /**
   * Claims the middle of the longest run of free pieces, as another thread is reading on from its start. That keeps
   * the stretches few and long, and ends them all at about the same time.
   */
  private spread(): number | undefined {
    if (this.claim(0)) return 0;
    for (;;) {
      let [best, longest] = [0, 0];
      for (let piece = 0, run = 0; PIECES + piece < this.cells.length; piece++) {
        run = Atomics.load(this.cells, PIECES + piece) === 0 ? run + 1 : 0;
        if (run > longest) [best, longest] = [piece + 1 - Math.ceil(run / 2), run];
      }
      if (longest === 0) return undefined;
      if (this.claim(best)) return best;
    }
  }
}
