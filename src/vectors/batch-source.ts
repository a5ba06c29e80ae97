/** A stream of batches, as tables and operators give them. */
import type { Batch } from './vector.js';

/** The volcano protocol. `close` is called once in every case, also after a failure and without `open`. */
export interface BatchSource {
  open(): Promise<void>;
  /** The next rows, never none; `undefined` at the end. */
  next(): Promise<Batch | undefined>;
  close(): Promise<void>;
}

/** Runs a source from `open` to `close`. */
export async function* readBatches(source: BatchSource): AsyncGenerator<Batch, void> {
  try {
    await source.open();
    for (let batch; (batch = await source.next());) yield batch;
  } finally {
    await source.close();
  }
}

/**
 * A source over a generator, whose `finally` blocks run on `close`. Empty batches are dropped. In the commonest operators
 * `generate` calls a top-level generator: V8 makes a long-lived prototype for each nested one, which a small query feels.
 */
export function batchSource(generate: () => AsyncIterator<Batch> | Iterator<Batch>): BatchSource {
  let batches: AsyncIterator<Batch> | Iterator<Batch> | undefined;
  return {
    async open() {
      batches = generate();
    },
    async next() {
      for (;;) {
        const step = await batches?.next();
        if (!step || step.done) return undefined;
        if (step.value.length > 0) return step.value;
      }
    },
    async close() {
      await batches?.return?.();
    },
  };
}
