/**
 * The child process in which SQLite files are read. POSIX drops all of a process's locks on a file when the process
 * closes any descriptor of that file. Reading here would unlock a database that the host program has open through
 * another copy of SQLite, and the host would lose rows.
 */
import { spawn, type ChildProcess } from 'node:child_process';
import { failure, type Operations, type Reply } from './reader/protocol.js';

/** The text of reader/main.ts, from the build. A file beside the library would be lost when a program is bundled. */
declare const JSQL_SQLITE_READER: string;

/** Each open file has a process to itself until there are this many. Further files share them. */
const MOST_PROCESSES = 4;
const IDLE_MILLISECONDS = 5000;
/** How long a statement that nobody waits for may go on before its process is given up. */
const GRACE_MILLISECONDS = 200;

function environment(): NodeJS.ProcessEnv {
  // The host's preloads and debugger are not for the child, but Yarn's Plug'n'Play finds packages through a preload.
  const NODE_OPTIONS = process.versions.pnp && process.env.NODE_OPTIONS;
  return { ...process.env, NODE_OPTIONS, ELECTRON_RUN_AS_NODE: '1', SQLITE_USE_URI: '1' };
}

/** All sessions draw on one pool of processes. Each starts on first use, and ends when it has been idle for a while. */
export class ReaderProcess {
  private static readonly pool = new Set<ReaderProcess>();

  private readonly child: ChildProcess;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private users = 0;
  /** Users that have left in the middle of a statement, which may never end. */
  private leaving = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  /** The reply to every request, once the process has ended. */
  private ending: Reply | undefined;

  private constructor() {
    this.child = spawn(process.execPath, ['-'], {
      env: environment(),
      stdio: ['pipe', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
      windowsHide: true,
    });
    this.child.on('error', ({ message }) => this.ended(`its reader process failed (${message})`));
    this.child.on('exit', (status, signal) =>
      this.ended(`its reader process ended with ${signal ?? `status ${status}`}`),
    );
    this.child.on('message', (reply: Reply) => this.receive(reply));
    this.child.stdin?.on('error', () => {}).end(JSQL_SQLITE_READER);
    process.on('exit', this.kill);
    ReaderProcess.pool.add(this);
  }

  /** Each call needs one of `release`. */
  static acquire(): ReaderProcess {
    const usable = [...ReaderProcess.pool].filter((each) => each.isUsable()).sort((a, b) => a.users - b.users);
    const reader = usable[0]?.users === 0 || usable.length >= MOST_PROCESSES ? usable[0] : new ReaderProcess();
    reader.enter();
    return reader;
  }

  call<Name extends keyof Operations>(
    operation: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<ReturnType<Operations[Name]>> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void =>
        'failure' in reply
          ? reject(failure(reply.failure.code, reply.failure.message))
          : resolve(reply.result as ReturnType<Operations[Name]>);
      if (this.ending) return settle(this.ending);
      this.waiting.push(settle);
      this.holdHost();
      // If sending fails the process has ended, and its event tells why.
      this.child.send?.({ operation, args }, () => {});
    });
  }

  /**
   * Waits for the user's last request, so that its file is unlocked when this resolves. A statement cannot be
   * interrupted: if the user's own does not end soon, the process takes no new users, and is killed when the present ones have left.
   */
  async release(lastRequest?: Promise<unknown>, isMidStatement = false): Promise<void> {
    if (isMidStatement) this.leaving++;
    const answered = lastRequest?.catch(() => {});
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((resolve) => {
      if (isMidStatement) timer = setTimeout(() => resolve(this.retire()), GRACE_MILLISECONDS);
    });
    await Promise.race([answered, late]);
    clearTimeout(timer);
    if (isMidStatement) this.leaving--;
    if (--this.users > 0) return;
    if (ReaderProcess.pool.has(this)) this.idleTimer = setTimeout(this.kill, IDLE_MILLISECONDS).unref();
    else {
      this.kill();
      await answered;
    }
  }

  /** Whether a new user's requests would not wait behind an abandoned statement. */
  isUsable(): boolean {
    return this.leaving === 0;
  }

  enter(): void {
    this.users++;
    clearTimeout(this.idleTimer);
  }

  private retire(): void {
    ReaderProcess.pool.delete(this);
  }

  private readonly kill = (): void => {
    this.retire();
    // A child that failed to start has no id.
    if (this.child.pid !== undefined) this.child.kill('SIGKILL');
  };

  private receive(reply: Reply): void {
    this.waiting.shift()?.(reply);
    this.holdHost();
  }

  private ended(message: string): void {
    this.retire();
    process.off('exit', this.kill);
    this.ending ??= { failure: { code: '', message } };
    for (const settle of this.waiting.splice(0)) settle(this.ending);
  }

  /** Only a request keeps the host alive, so a reader that walks away from its rows does not. */
  private holdHost(): void {
    const method = this.waiting.length > 0 ? 'ref' : 'unref';
    this.child[method]();
    this.child.channel?.[method]();
  }
}
