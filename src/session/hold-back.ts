/** Holds back the first rows of a run that rests on a guessed schema, until it is known whether they count. */
import { batchBytes, compactBatch } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';

/** A query that gives more than this waits for a pass that only infers. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

/** The start of a run, which may yet be thrown away. */
export interface HeldRun {
  /** What it gave, and then the rest; or its error. */
  release(): AsyncGenerator<Batch, void>;
  discard(): Promise<void>;
  readonly error: unknown;
}

export async function holdBack(rows: AsyncGenerator<Batch, void>): Promise<HeldRun> {
  const held: Batch[] = [];
  let error: unknown;
  try {
    for (
      let step, bytes = 0;
      bytes <= MAX_HELD_BYTES && !(step = await rows.next()).done;
      bytes += batchBytes(held[held.length - 1])
    ) {
      held.push(compactBatch(step.value));
    }
  } catch (thrown) {
    error = thrown;
  }
  const discard = async (): Promise<void> => void (await rows.return());
  async function* release(): AsyncGenerator<Batch, void> {
    try {
      if (error !== undefined) throw error;
      for (let batch; (batch = held.shift());) yield batch;
      yield* rows;
    } finally {
      await discard();
    }
  }
  return {
    error,
    discard,
    release() {
      // A generator that has not started skips its `finally`, but this run holds files and threads already.
      const released = release();
      const finish = released.return.bind(released);
      released.return = async (value) => (await discard(), finish(value));
      return released;
    },
  };
}
