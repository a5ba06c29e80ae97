/** Cuts the rows of a long result, or of a live source such as `tail -F`, into runs that are shown before its end. */
import { rowBytes } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';

/** A row waits at most about this long to be shown. */
const BURST_MILLISECONDS = 1000;

export class Bursts {
  /** Whether the source has ended. */
  isDone = false;
  private readonly iterator: AsyncIterator<Batch>;
  /** A read that outlasted the last burst. */
  private pending: Promise<IteratorResult<Batch>> | undefined;

  constructor(
    batches: AsyncIterable<Batch>,
    private readonly isLive: () => boolean,
    /** A run ends once its rows take this much. */
    private readonly maxBytes: number,
  ) {
    this.iterator = batches[Symbol.asyncIterator]();
  }

  /** The next run of batches. It ends with the source, or when the rows of a live source have waited long enough. */
  async *next(): AsyncGenerator<Batch, void> {
    let due: number | undefined;
    for (let bytes = 0; bytes < this.maxBytes;) {
      this.pending ??= this.iterator.next();
      // The next burst awaits it, and meets its failure then.
      this.pending.catch(() => {});
      while (due !== undefined && (Date.now() >= due || !(await settlesBy(this.pending, due)))) {
        if (this.isLive()) return;
        due = Date.now() + BURST_MILLISECONDS;
      }
      const step = await this.pending;
      this.pending = undefined;
      if (step.done) return void (this.isDone = true);
      if (step.value.length > 0) due ??= Date.now() + BURST_MILLISECONDS;
      if (this.maxBytes < Infinity) bytes += rowBytes(step.value);
      yield step.value;
    }
  }
}

function settlesBy(work: Promise<unknown>, due: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), due - Date.now());
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}
