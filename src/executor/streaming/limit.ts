import type { Limit } from '../../planner/plan.js';
import type { BatchSource } from '../../vectors/batch-source.js';
import { sliceBatch } from '../../vectors/select.js';

/** Stops pulling as soon as it has its rows. */
export function limitOperator(
  { limit = Infinity, offset }: Pick<Limit, 'limit' | 'offset'>,
  input: BatchSource,
): BatchSource {
  const end = limit === 0 ? 0 : offset + limit;
  let seen = 0;
  return {
    open: () => input.open(),
    async next() {
      for (let batch; seen < end && (batch = await input.next());) {
        const before = seen;
        seen += batch.length;
        if (seen > offset) return sliceBatch(batch, Math.max(offset - before, 0), end - before);
      }
      return undefined;
    },
    close: () => input.close(),
  };
}
