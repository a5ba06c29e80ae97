/** The worker threads of the process. One that is idle keeps nothing alive, and ends after a while. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Worker } from 'node:worker_threads';
import { kernelModule } from '../../json/kernel-instance.js';
import type { ThreadPool, WorkerListener } from '../../runtime/machine.js';
import { builtIn } from './builtin.js';

const IDLE_MILLISECONDS = 10_000;
/** No more threads than this are started before it is known how many morsels there are. */
const WARMED_WORKERS = 3;
const START_FAILURE = /^(ERR_)?MODULE_NOT_FOUND|^ERR_WORKER_INIT_FAILED/;

interface Member {
  readonly worker: Worker;
  /** A worker takes its assignments in order, and sends `null` after each. */
  readonly listeners: WorkerListener[];
  isLent: boolean;
  retirement?: NodeJS.Timeout;
}

const members = new Set<Member>();
/** Why no thread can start, and whether the user has been told. */
let problem: { readonly cause: string; isTold: boolean } | undefined;

/** The script lies beside the package's own bundles, which another bundler leaves behind. */
export function workerScript(name = 'worker.cjs'): string {
  const here: string | undefined = import.meta.url;
  const script = here && join(dirname(fileURLToPath(here)), name);
  if (script && existsSync(script)) return script;
  throw new Error(`jsql's ${name} is missing. If the program is bundled, mark jsql as external`);
}

function start(): Member | undefined {
  if (problem) return undefined;
  try {
    // The host's own flags, such as --input-type or a loader, are not meant for this script. Temporary files outlive
    // the thread that opened them.
    const options = { workerData: kernelModule(), execArgv: [], trackUnmanagedFds: false };
    const member = {
      worker: new (builtIn('node:worker_threads').Worker)(workerScript(), options),
      listeners: [],
      isLent: false,
    };
    member.worker.on('message', (message: unknown) => receive(member, message));
    member.worker.on('error', (error: NodeJS.ErrnoException) => lose(member, error)).unref();
    members.add(member);
    retireIfIdle(member);
    return member;
  } catch (error) {
    problem = { cause: (error as Error).message, isTold: false };
    return undefined;
  }
}

function receive(member: Member, message: unknown): void {
  if (message !== null) return member.listeners[0].onMessage(message);
  member.listeners.shift()?.onDone();
  retireIfIdle(member);
}

function lose(member: Member, error: NodeJS.ErrnoException): void {
  members.delete(member);
  // A thread that could not start has taken no work, and the others do its share.
  const hasStarted = !START_FAILURE.test(error.code ?? '');
  if (!hasStarted) problem ??= { cause: error.message.split('\n')[0], isTold: false };
  for (const listener of member.listeners.splice(0)) listener.onDone(hasStarted ? error : undefined);
}

function retireIfIdle(member: Member): void {
  clearTimeout(member.retirement);
  if (member.isLent || member.listeners.length > 0) return;
  const retire = (): void => {
    members.delete(member);
    void member.worker.terminate();
  };
  member.retirement = setTimeout(retire, IDLE_MILLISECONDS).unref();
}

export const threadPool: ThreadPool = {
  warm(threads) {
    while (members.size < Math.min(threads - 1, WARMED_WORKERS) && start());
  },
  assign(assignment, listener, threads) {
    const free = [...members].filter(({ isLent }) => !isLent).sort((a, b) => a.listeners.length - b.listeners.length);
    const member = free.at(0) ?? (members.size < threads - 1 ? start() : undefined);
    if (!member) return undefined;
    member.worker.postMessage(assignment);
    member.isLent = true;
    member.listeners.push(listener);
    retireIfIdle(member);
    return () => {
      member.isLent = false;
      retireIfIdle(member);
    };
  },
  takeProblem() {
    if (!problem || problem.isTold) return undefined;
    problem.isTold = true;
    return problem.cause;
  },
};
