/** The entry of a Web Worker that runs whole queries, for `worker: true`. */
import { serveQueries } from '../../worker/serve.js';
import { browserMachine } from './machine.js';

const receive = serveQueries(browserMachine, (message, transfer) => postMessage(message, { transfer }));
addEventListener('message', ({ data }) => receive(data));
