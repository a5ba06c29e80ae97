/** The entry of a worker thread. It takes one assignment at a time. */
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { adoptKernelModule } from '../json/kernel-instance.js';
import { fail } from '../types/errors.js';
import type { Warning } from '../types/warning.js';
import { packBatch, unpackBatch } from './pack.js';
import { runContext } from './run-context.js';
import { canceled } from './stopping.js';
import { Claims } from './threads/claims.js';
import { laneContext, runLane, type Outlet, type Work } from './threads/lane.js';
import { MAX_BACKLOG, packError, type Assignment, type Report } from './threads/messages.js';

const port = parentPort as MessagePort;
const WAKE_MILLISECONDS = 100;

function outletTo(backlog: Int32Array, claims: Claims, { streams }: Work): Outlet {
  const send = (report: Report, transfer: ArrayBuffer[] = []): void => port.postMessage(report, transfer);
  return {
    rows(first, batch) {
      const bytes = packBatch(batch);
      Atomics.add(backlog, 0, bytes.length);
      // The first transfer makes V8 throw away all code that reads typed arrays, which pays only for many rows.
      send({ kind: 'rows', first, bytes }, streams ? [bytes.buffer as ArrayBuffer] : []);
      for (let waiting; !claims.isStopped && (waiting = Atomics.load(backlog, 0)) > MAX_BACKLOG;)
        Atomics.wait(backlog, 0, waiting, WAKE_MILLISECONDS);
    },
    end: (first, end) =>
      send('error' in end ? { kind: 'error', first, error: packError(end.error) } : { kind: 'end', first, ...end }),
  };
}

async function serve({ work, heldRows, surroundings, parameters, memoryBudget, ...shared }: Assignment): Promise<void> {
  const claims = new Claims(shared.claims);
  const elsewhere = (): never =>
    fail('INTERNAL_ERROR', 'A worker was given a part of the plan that belongs to the main thread.');
  const onWarning = (warning: Warning): void => port.postMessage({ kind: 'warning', warning } satisfies Report);
  const context = {
    ...runContext({ ...surroundings, userFunctions: new Map(), onWarning }, { parameters }),
    // Nothing else waits for this thread's event loop.
    checkpoint(): undefined {
      if (claims.isStopped) throw canceled();
    },
    memoryBudget,
    workTables: new Map(),
    spill: elsewhere,
    checkRoom: elsewhere,
    scan: elsewhere,
    gather: elsewhere,
  };
  if (!claims.isStopped) {
    const rows = new Map([...heldRows].map(([join, bytes]) => [join, unpackBatch(bytes)]));
    await runLane(work, claims, laneContext(context, rows), outletTo(new Int32Array(shared.backlog), claims, work));
  }
  port.postMessage({ kind: 'idle' } satisfies Report);
}

adoptKernelModule(workerData as WebAssembly.Module);
port.on('message', serve);
