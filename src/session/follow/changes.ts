/** Tells which rows of a result were not in the result before it. */
import { valueKey } from '../../types/compare.js';
import { toRows } from '../../vectors/read.js';
import { takeBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';

export class Changes {
  private before: readonly string[] | undefined;

  /** `undefined` if the result is the same as before. Rows may also have gone, or have changed places. */
  of(batches: readonly Batch[]): Batch[] | undefined {
    const keys = batches.map((batch) => toRows(batch).map(valueKey));
    const [before, all] = [this.before, keys.flat()];
    this.before = all;
    if (before?.length === all.length && before.every((key, row) => key === all[row])) return undefined;
    const counts = new Map<string, number>();
    for (const key of before ?? []) counts.set(key, (counts.get(key) ?? 0) + 1);
    const isNew = (key: string): boolean => {
      const count = counts.get(key) ?? 0;
      counts.set(key, count - 1);
      return count <= 0;
    };
    return batches
      .map((batch, i) =>
        takeBatch(
          batch,
          Int32Array.from(keys[i].keys()).filter((row) => isNew(keys[i][row])),
        ),
      )
      .filter(({ length }) => length > 0);
  }
}
