import type { QueryWorker, QueryWorkerListener } from '../../session/platform.js';
import { builtIn } from './builtin.js';
import { workerScript } from './thread-pool.js';

export function startWorker(listener: QueryWorkerListener): QueryWorker {
  const threads = builtIn('node:worker_threads');
  // Node closes the files of a thread that is terminated. It would warn when the thread closes one that a helper opened.
  const worker = new threads.Worker(workerScript('query-worker.cjs'), {
    env: threads.SHARE_ENV,
    execArgv: ['--no-warnings'],
  });
  worker.on('message', listener.onMessage).on('messageerror', listener.onError).on('error', listener.onError).unref();
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => void worker.terminate(),
  };
}
