/** Turns a database's cursor into batches. */
import type { ReadContext } from '../../planner/table.js';
import type { Batch } from '../../vectors/vector.js';
import type { BatchMaker } from './columns.js';

/** Gives the next rows of a cursor. Fewer than `count` rows are the last. */
export type Fetch<Cell> = (count: number) => Promise<(Cell | null)[][]>;

export async function* fetchBatches<Cell>(
  fetch: Fetch<Cell>,
  maker: BatchMaker<Cell>,
  context: ReadContext,
): AsyncGenerator<Batch, void> {
  let asked = maker.rowsWanted;
  for (let next: ReturnType<Fetch<Cell>> | undefined = fetch(asked); next;) {
    const rows: (Cell | null)[][] = await next;
    // The database works on the next rows meanwhile. If that fails, the next turn of the loop reports it.
    next = rows.length < asked ? undefined : fetch((asked = maker.rowsWanted));
    next?.catch(() => {});
    yield maker.make(rows);
    await context.checkpoint();
  }
}
