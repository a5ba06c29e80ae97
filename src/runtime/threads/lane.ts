/** What each thread does in a parallel pass, the main one included: claims stretches, and runs the plan over each. */
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext } from '../../executor/context.js';
import { HeldSide } from '../../executor/join/probe.js';
import type { Join, Plan } from '../../planner/plan.js';
import { readStretch, type FileJob } from '../../sources/files/pieces.js';
import { batchSource, readBatches } from '../../vectors/batch-source.js';
import type { Batch } from '../../vectors/vector.js';
import type { Claims } from './claims.js';

/** Plain data. */
export interface Work {
  readonly job: object;
  /** Left out when no rows are wanted. */
  readonly plan: Plan | undefined;
  /**
   * Whether rows flow all along. Each piece is then a stretch of its own, and pieces go in order, so that little
   * waits for its turn. Otherwise a stretch gives its few rows at its end, and long stretches are best.
   */
  readonly streams: boolean;
}

export type StretchEnd = { readonly last: number; readonly outcome: unknown } | { readonly error: unknown };

/** Where a lane's results go. A stretch is known by its first piece. */
export interface Outlet {
  /** May wait until there is room. */
  rows(first: number, batch: Batch): Promise<void> | void;
  end(first: number, end: StretchEnd): Promise<void> | void;
}

export function laneContext(context: ExecutionContext, heldRows: ReadonlyMap<Join, Batch>): ExecutionContext {
  const lane = { ...context, stats: undefined, isLane: true, heldSides: new Map<Join, HeldSide>() };
  for (const [join, rows] of heldRows) lane.heldSides.set(join, new HeldSide(join, rows, lane));
  return lane;
}

/** Gives the rows of one stretch, and then its end. */
export async function* runStretch(
  { job, plan }: Work,
  first: number,
  claim: (piece: number) => boolean,
  context: ExecutionContext,
): AsyncGenerator<Batch, { last: number; outcome: unknown }> {
  let last = first;
  const { batches, outcome } = readStretch(
    job as FileJob,
    first,
    (piece) => claim(piece) && (last = piece) > 0,
    () => context.checkpoint(),
  );
  yield* plan ? readBatches(buildOperator(plan, { ...context, scan: () => batchSource(() => batches) })) : batches;
  return { last, outcome };
}

export async function runLane(work: Work, claims: Claims, context: ExecutionContext, outlet: Outlet): Promise<void> {
  if (work.streams) claims.goInOrder();
  for (let first; !claims.isStopped && (first = claims.next()) !== undefined;) {
    let hasGiven = false;
    const readOn = (piece: number): boolean => {
      // Rows before the end show that long stretches do not thin them out. In order, they are merged during the scan.
      if (hasGiven) claims.goInOrder();
      return !claims.isInOrder && claims.claim(piece);
    };
    const stretch = runStretch(work, first, readOn, context);
    try {
      let step;
      while (!(step = await stretch.next()).done) {
        hasGiven = true;
        await outlet.rows(first, step.value);
      }
      await outlet.end(first, step.value);
    } catch (error) {
      await stretch.return({ last: first, outcome: undefined });
      // It counts only if all before it succeed, and if this stretch started at a true boundary.
      return outlet.end(first, { error });
    }
  }
}
