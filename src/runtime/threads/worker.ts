/** A worker thread's part in a stage. */
import type { ExecutionContext } from '../../executor/context.js';
import { adoptBuildSide, sharedBytes } from '../../executor/join/shared.js';
import type { ReadMorsels } from '../../planner/table.js';
import { fail } from '../../types/errors.js';
import { packBatch } from '../../vectors/pack.js';
import { memoryGuards } from '../budget.js';
import type { Machine } from '../machine.js';
import { runContext } from '../run-context.js';
import { canceled } from '../stopping.js';
import { isShuffleJob, takeMorsels, type Outlet } from './fragment.js';
import { MAX_BACKLOG, packError, type Assignment, type Report } from './messages.js';
import { MorselQueue } from './morsel-queue.js';
import type { Warning } from '../../types/warning.js';
import { blockBytes, type Block } from '../../executor/exchange/blocks.js';
import { ThreadBlockStore } from '../block-store.js';
import { noteSharedGarbage } from '../shared-garbage.js';

type Send = (report: Report, transfer?: ArrayBuffer[]) => void;

const WAKE_MILLISECONDS = 100;
const LEAST_TRANSFER_BYTES = 64 * 1024;

function outletTo(
  send: Send,
  backlog: Int32Array,
  queue: MorselQueue,
  onBlocks: (blocks: readonly Block[]) => void,
): Outlet {
  return {
    rows(first, batch) {
      const bytes = packBatch(batch);
      Atomics.add(backlog, 0, bytes.length);
      // The first transfer makes V8 throw away all code that reads typed arrays, which pays only for many rows.
      send(
        { kind: 'rows', first, bytes },
        queue.isInOrder && bytes.length > LEAST_TRANSFER_BYTES ? [bytes.buffer as ArrayBuffer] : [],
      );
      for (let waiting; !queue.isStopped && (waiting = Atomics.load(backlog, 0)) > MAX_BACKLOG;)
        Atomics.wait(backlog, 0, waiting, WAKE_MILLISECONDS);
    },
    end(first, end) {
      if ('error' in end) return send({ kind: 'error', first, error: packError(end.error) });
      onBlocks(end.blocks ?? []);
      send({ kind: 'end', first, result: end });
    },
  };
}

function elsewhere(): never {
  return fail('INTERNAL_ERROR', 'A worker was given a part of the plan that belongs to the calling thread.');
}

export async function serve(assignment: Assignment, machine: Machine, read: ReadMorsels, send: Send): Promise<void> {
  const { work, surroundings, parameters, memoryBudget } = assignment;
  const queue = new MorselQueue(assignment.queue);
  if (queue.isStopped) return;
  const onWarning = (warning: Warning): void => send({ kind: 'warning', warning });
  const run = runContext({ ...surroundings, machine, userFunctions: new Map(), onWarning }, { parameters });
  const context: ExecutionContext = {
    ...run,
    ...memoryGuards(run.surroundings),
    // Nothing else waits for this thread's event loop.
    checkpoint(): undefined {
      if (queue.isStopped) throw canceled();
      run.checkTime();
    },
    memoryBudget,
    isPartial: true,
    workTables: new Map(),
    sharedRows: new Map(),
    buildSides: new Map(),
    futileAggregates: new Set(),
    keyFilters: assignment.keyFilters,
    isInMemory: elsewhere,
    scan: elsewhere,
    gather: elsewhere,
  };
  for (const [join, shared] of assignment.buildSides) context.buildSides.set(join, adoptBuildSide(shared, context));
  const store = new ThreadBlockStore(assignment.room, run.surroundings, (handle) => send({ kind: 'file', handle }));
  let seenBytes = sharedBytes(assignment.buildSides.values());
  const count = (blocks: readonly Block[]): void => blocks.forEach((block) => (seenBytes += blockBytes(block)));
  if (isShuffleJob(work.job)) count(work.job.blocks);
  await takeMorsels(work, { read, store, context }, queue, outletTo(send, assignment.backlog, queue, count));
  noteSharedGarbage(seenBytes, machine);
}
