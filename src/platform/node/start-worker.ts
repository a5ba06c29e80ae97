import type { QueryWorker, QueryWorkerListener } from '../../session/platform.js';
import { builtIn } from './builtin.js';
import { workerScript } from './thread-pool.js';

/** With a limit of 2 GB or more, V8 lets a heap grow to four times its live data between collections, and else to twice. */
const MOST_HEAP_MEGABYTES = 2000;

export function startWorker(listener: QueryWorkerListener): QueryWorker {
  const threads = builtIn('node:worker_threads');
  const hostMegabytes = builtIn('node:v8').getHeapStatistics().heap_size_limit / 2 ** 20;
  // Node closes the files of a thread that is terminated. It would warn when the thread closes one that a helper opened.
  const worker = new threads.Worker(workerScript('query-worker.cjs'), {
    env: threads.SHARE_ENV,
    execArgv: ['--no-warnings'],
    resourceLimits: { maxOldGenerationSizeMb: Math.min(hostMegabytes, MOST_HEAP_MEGABYTES) },
  });
  worker.on('message', listener.onMessage).on('messageerror', listener.onError).on('error', listener.onError).unref();
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => void worker.terminate(),
  };
}
