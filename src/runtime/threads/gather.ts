/** Runs the pieces of a split on every thread, and gives their rows in the order of the input. */
import type { Worker } from 'node:worker_threads';
import { buildOperator } from '../../executor/build.js';
import type { ExecutionContext } from '../../executor/context.js';
import { blocksOf } from '../../executor/join/index.js';
import { streamedInput } from '../../planner/parallelize.js';
import { sidesOf, type Join, type Plan } from '../../planner/plan.js';
import { JsqlError } from '../../types/errors.js';
import type { Split } from '../../planner/table.js';
import { readBatches } from '../../vectors/batch-source.js';

import { batchBytes } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import { packBatch, unpackBatch } from '../pack.js';
import type { RunContext } from '../run-context.js';
import { canceled } from '../stopping.js';
import { Claims } from './claims.js';
import { laneContext, runLane, runStretch, type Work } from './lane.js';
import { MAX_BACKLOG, unpackError, type Assignment, type Report } from './messages.js';
import { acquireWorker, releaseWorker } from './pool.js';
import { Stretches } from './stretches.js';

type Context = ExecutionContext & RunContext;

/** A thread pays for its start after about this many pieces. */
const PIECES_PER_THREAD = 2;

/** The nodes from the top of a gather's input down to its scan. */
export function pipelineOf(plan: Plan | undefined): Plan[] {
  return plan ? [plan, ...pipelineOf(streamedInput(plan))] : [];
}

export async function* gatherPieces(
  split: Split,
  plan: Plan | undefined,
  heldRows: ReadonlyMap<Join, Batch>,
  context: Context,
): AsyncGenerator<Batch, void> {
  const { limits } = context.surroundings;
  const lanes = Math.min(limits.threads, Math.max(2, Math.floor(split.pieceCount / PIECES_PER_THREAD)));
  const work: Work = {
    job: split.job,
    plan,
    streams: plan !== undefined && !['aggregate', 'sort', 'rankLimit'].includes(plan.kind),
  };

  const own = laneContext({ ...context, memoryBudget: context.memoryBudget / lanes }, heldRows);
  const claims = Claims.of(split.pieceCount);
  const stretches = new Stretches(claims, own);
  const { settings, currentDatabase } = context;
  const assignment = {
    work,
    heldRows: new Map([...heldRows].map(([join, rows]) => [join, packBatch(rows)])),
    claims: claims.buffer,
    surroundings: { settings, limits, currentDatabase, startedAt: Number(context.now) / 1000 },
    parameters: context.options.parameters,
    memoryBudget: own.memoryBudget,
  };
  const stops = [
    runHere(work, claims, own, stretches, () =>
      context.progress((split.bytes * claims.count) / split.pieceCount, split.bytes),
    ),
  ];
  const onAbort = (): void => {
    stretches.fail(canceled(context.signal));
    claims.stop();
  };
  const stopLanes = async (): Promise<void> => {
    claims.stop();
    await Promise.all(stops.splice(0).map((stop) => stop()));
    stretches.discard();
  };
  try {
    context.signal?.addEventListener('abort', onAbort);
    for (let worker; stops.length < lanes && (worker = acquireWorker());)
      stops.push(runOn(worker, assignment, stretches, context.warn));
    for (let piece = 0; piece < split.pieceCount;) {
      // Where a boundary was guessed wrong, this thread reads all the rest.
      const mended = split.mend(piece);
      if (mended) await stopLanes();
      const { last, outcome } = yield* mended
        ? runStretch({ ...work, job: mended }, piece, () => true, own)
        : stretches.read(piece);
      await split.accept(outcome);
      piece = last + 1;
    }
  } finally {
    context.signal?.removeEventListener('abort', onAbort);
    await stopLanes();
    await split.finish();
  }
}

/** Each thread gets a copy of them. `undefined` if they prove too large for that. */
export async function readHeldSides(plan: Plan, context: Context): Promise<Map<Join, Batch> | undefined> {
  const heldRows = new Map<Join, Batch>();
  const budget = (2 * context.memoryBudget) / context.surroundings.limits.threads;
  for (const join of pipelineOf(plan).filter((node) => node.kind === 'join')) {
    const { held } = sidesOf(join);
    for await (const { rows, isLast } of blocksOf(
      join,
      held,
      readBatches(buildOperator(join[held], context)),
      budget,
    )) {
      if (!isLast) return undefined;
      heldRows.set(join, rows);
    }
  }
  return heldRows;
}

/** These start a lane, and give a function that waits until it has stopped. */
type Stop = () => Promise<void> | void;

function runHere(
  work: Work,
  claims: Claims,
  context: ExecutionContext,
  stretches: Stretches,
  onStep: () => void,
): Stop {
  let backlog = 0;
  let resume: (() => void) | undefined;
  const checkpoint = (): Promise<void> | undefined => {
    if (claims.isStopped) throw canceled();
    onStep();
    return context.checkpoint();
  };
  const done = runLane(
    work,
    claims,
    { ...context, checkpoint },
    {
      async rows(first, batch) {
        const bytes = batchBytes(batch);
        backlog += bytes;
        stretches.add(first, batch, () => {
          backlog -= bytes;
          resume?.();
        });
        while (backlog > MAX_BACKLOG && !claims.isStopped) await new Promise<void>((resolve) => (resume = resolve));
      },
      end(first, end) {
        stretches.end(first, end);
        // The workers' reports arrive only when the event loop turns.
        return new Promise((turned) => setImmediate(turned));
      },
    },
  );
  return () => {
    resume?.();
    return done;
  };
}

function runOn(
  worker: Worker,
  assignment: Omit<Assignment, 'backlog'>,
  stretches: Stretches,
  warn: RunContext['warn'],
): Stop {
  const backlog = new Int32Array(new SharedArrayBuffer(4));
  let isWanted = true;

  const onError = (cause: Error): void => {
    // One that could not start has claimed nothing, and the other lanes do its share.
    if (!/^(ERR_)?MODULE_NOT_FOUND|^ERR_WORKER_INIT_FAILED/.test((cause as NodeJS.ErrnoException).code ?? '')) {
      stretches.fail(new JsqlError('RESOURCE_LIMIT_EXCEEDED', `A worker thread failed: ${cause.message}`, { cause }));
    }
  };
  const onReport = (report: Report): void => {
    if (report.kind === 'idle') {
      return releaseWorker(worker.off('message', onReport).off('error', onError));
    }
    if (!isWanted) return;
    if (report.kind === 'warning') return warn(report.warning);
    if (report.kind !== 'rows')
      return stretches.end(report.first, report.kind === 'end' ? report : { error: unpackError(report.error) });
    try {
      stretches.add(report.first, unpackBatch(report.bytes), () => {
        Atomics.sub(backlog, 0, report.bytes.length);
        Atomics.notify(backlog, 0);
      });
    } catch (error) {
      stretches.fail(error);
    }
  };
  // A result that nobody reads to its end must not keep the process alive. Whoever waits for rows does.
  worker.on('message', onReport).on('error', onError).unref();
  worker.postMessage({ ...assignment, backlog: backlog.buffer } satisfies Assignment);
  // The worker sees that the claims are stopped within a chunk, and then returns to the pool by itself.
  return () => {
    isWanted = false;
    Atomics.notify(backlog, 0);
  };
}
