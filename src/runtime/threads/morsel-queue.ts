/** Which thread reads which morsel. The threads of one stage share this through atomic operations on one buffer. */
const CLAIMED_COUNT = 0;
const STOPPED = 1;
const IN_ORDER = 2;
const MORSELS = 3;

export class MorselQueue {
  private readonly cells: Int32Array;
  /** The morsels before this one are known to be claimed. */
  private tried = 0;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.cells = new Int32Array(buffer);
  }

  static of(count: number): MorselQueue {
    return new MorselQueue(new SharedArrayBuffer(4 * (MORSELS + count)));
  }

  get claimedShare(): number {
    return Atomics.load(this.cells, CLAIMED_COUNT) / (this.cells.length - MORSELS);
  }

  get isStopped(): boolean {
    return Atomics.load(this.cells, STOPPED) === 1;
  }

  stop(): void {
    Atomics.store(this.cells, STOPPED, 1);
  }

  /** Whether morsels are taken one at a time and in order, so that little waits for its turn. */
  get isInOrder(): boolean {
    return Atomics.load(this.cells, IN_ORDER) === 1;
  }

  goInOrder(): void {
    Atomics.store(this.cells, IN_ORDER, 1);
  }

  /** Claims the morsel that a new run starts with. */
  next(): number | undefined {
    return this.isInOrder ? this.first() : this.spread();
  }

  claim(morsel: number): boolean {
    if (Atomics.compareExchange(this.cells, MORSELS + morsel, 0, 1) !== 0) return false;
    Atomics.add(this.cells, CLAIMED_COUNT, 1);
    return true;
  }

  /** Whether the morsel's turn will come without any further claim. */
  followsClaimed(morsel: number): boolean {
    while (this.tried < morsel && Atomics.load(this.cells, MORSELS + this.tried) === 1) this.tried++;
    return this.tried >= morsel;
  }

  /** Claims the first free morsel. */
  private first(): number | undefined {
    while (MORSELS + this.tried < this.cells.length) if (this.claim(this.tried++)) return this.tried - 1;
    return undefined;
  }

  /**
   * Claims the middle of the longest gap of free morsels, as another thread is reading on from its start. That keeps
   * the runs few and long, and ends them all at about the same time.
   */
  private spread(): number | undefined {
    if (this.claim(0)) return 0;
    for (;;) {
      let [best, longest] = [0, 0];
      for (let morsel = 0, gap = 0; MORSELS + morsel < this.cells.length; morsel++) {
        gap = Atomics.load(this.cells, MORSELS + morsel) === 0 ? gap + 1 : 0;
        if (gap > longest) [best, longest] = [morsel + 1 - Math.ceil(gap / 2), gap];
      }
      if (longest === 0) return undefined;
      if (this.claim(best)) return best;
    }
  }
}
