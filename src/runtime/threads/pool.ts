/** The worker threads of the process. One that is idle keeps nothing alive, and ends after a while. */
import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import { kernelModule } from '../../json/kernel-instance.js';

const IDLE_MILLISECONDS = 10_000;
/** No more threads than this are started before it is known how many pieces there are. */
const WARMED_WORKERS = 3;

const idle = new Map<Worker, NodeJS.Timeout>();

/** `undefined` where threads cannot be had, as under Node's permission model. */
function start(): Worker | undefined {
  const threads = createRequire(import.meta.url)('node:worker_threads') as typeof import('node:worker_threads');
  try {
    // The host's own flags, such as --input-type or a loader, are not meant for this file.
    const worker = new threads.Worker(new URL('worker.cjs', import.meta.url), {
      workerData: kernelModule(),
      execArgv: [],
    });
    return worker.on('error', () => {}).on('exit', () => forget(worker));
  } catch {
    return undefined;
  }
}

function forget(worker: Worker): void {
  clearTimeout(idle.get(worker));
  idle.delete(worker);
}

export function acquireWorker(): Worker | undefined {
  const [waiting] = idle.keys();
  const worker = waiting ?? start();
  if (worker) forget(worker);

  return worker;
}

export function releaseWorker(worker: Worker): void {
  const retire = (): void => {
    forget(worker);
    void worker.terminate();
  };
  worker.unref();
  idle.set(worker, setTimeout(retire, IDLE_MILLISECONDS).unref());
}

/** A thread takes longer to start than a plan does to make, so it is started first. `threads` counts this one. */
export function warmWorkers(threads: number): void {
  for (let worker; idle.size < Math.min(threads - 1, WARMED_WORKERS) && (worker = start());) releaseWorker(worker);
}
