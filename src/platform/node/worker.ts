/** The entry of a worker thread. It takes its assignments one at a time, and sends `null` after each. */
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { SavedJob } from '../../catalog/sqlite/morsels.js';
import { adoptKernelModule } from '../../json/kernel-instance.js';
import type { MorselRun, ReadMorsels } from '../../planner/table.js';
import type { Assignment } from '../../runtime/threads/messages.js';
import { serve } from '../../runtime/threads/worker.js';
import { morselReader } from '../../sources/morsels.js';
import { serveDecoding, type DecodeAssignment } from '../../storage/decode-ahead.js';
import { nodeMachine } from './machine.js';

const port = parentPort as MessagePort;
const readSources = morselReader(nodeMachine);
let queue = Promise.resolve();

const read: ReadMorsels = (job, run) =>
  job.kind === 'saved' ? readSaved(job as SavedJob, run) : readSources(job, run);

async function* readSaved(job: SavedJob, run: MorselRun): ReturnType<ReadMorsels> {
  return yield* (await import('../../catalog/sqlite/morsels.js')).readSavedMorsels(job, run);
}

adoptKernelModule(workerData as WebAssembly.Module);
port.on('message', (assignment: Assignment | DecodeAssignment) => {
  queue = queue
    .then(() =>
      'decode' in assignment
        ? serveDecoding(assignment, nodeMachine, (report) => port.postMessage(report))
        : serve(assignment, nodeMachine, read, (report, transfer) => port.postMessage(report, transfer)),
    )
    .then(() => port.postMessage(null));
});
