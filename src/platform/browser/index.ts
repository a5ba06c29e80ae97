/** A web page, or a Web Worker of the program's own, as a platform. */
import type { Platform, QueryWorker, QueryWorkerListener } from '../../session/platform.js';
import { browserMachine } from './machine.js';

const NOT_LOADED =
  "jsql-worker.js did not load. It must lie beside the script that holds jsql, at the page's origin. With esbuild, bundle jsql/worker under that name.";

function startWorker({ onMessage, onError }: QueryWorkerListener): QueryWorker {
  // Vite and webpack find the script by this very form of the expression.
  const worker = new Worker(new URL('./jsql-worker.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onmessageerror = () => onError(new Error('A message could not be read.'));
  worker.onerror = (event) => {
    event.preventDefault();
    onError(new Error(event.message || NOT_LOADED));
  };
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => worker.terminate(),
  };
}

export const platform: Platform = {
  ...browserMachine,
  timeZone: () => '',
  startWorker,
  warn: ({ condition, message }) => console.warn(`[${condition}] ${message}`),
};
