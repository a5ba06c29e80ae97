/** The entry of a thread that runs whole queries, for `worker: true`. */
import { getPriority, setPriority } from 'node:os';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { serveQueries } from '../../worker/serve.js';
import { nodeMachine } from './machine.js';

const [PRIORITY_STEP, LOWEST_PRIORITY] = [10, 19];

/** When the cores are busy, the host's event loop goes first. Only Linux keeps a priority for each thread. */
function giveWayToHost(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + PRIORITY_STEP, LOWEST_PRIORITY));
  } catch {
    // A container may forbid the call, and queries run without it.
  }
}

giveWayToHost();
const port = parentPort as MessagePort;
port.on(
  'message',
  serveQueries(nodeMachine, (message, transfer) => port.postMessage(message, transfer)),
);
