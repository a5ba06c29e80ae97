/** Ends the reader process when its parent has been killed. */
import { Worker } from 'node:worker_threads';

const PROGRAM = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
}, 500);`;

/** An idle process ends when its channel closes. During a long statement, only another thread can notice. */
export function watchParent(): void {
  new Worker(new URL(`data:text/javascript,${encodeURIComponent(PROGRAM)}`)).on('error', () => {}).unref();
}
