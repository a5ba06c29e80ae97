/** The entry of a thread that runs whole queries, for `worker: true`. */
import { parentPort, type MessagePort } from 'node:worker_threads';
import { serveQueries } from '../../worker/serve.js';
import { nodeMachine } from './machine.js';

const port = parentPort as MessagePort;
port.on(
  'message',
  serveQueries(nodeMachine, (message, transfer) => port.postMessage(message, transfer)),
);
