/** What the runtime needs of the platform: threads, temporary space, the heap and the event loop. */
import type { EncodeBlocks } from '../executor/context.js';

/** A file without a name, which the system frees however the process ends. */
export interface TemporaryFile {
  /** Another thread of the process can read the file by this number. */
  readonly handle: number;
  append(bytes: Uint8Array): void;
  /** Copies up to `length` bytes from `position` into `target`, and returns how many. */
  read(target: Uint8Array, offset: number, length: number, position: number): number;
  close(): void;
}

/** For the message when temporary space fails: what was to be kept, and how to do without. */
export interface TemporaryUse {
  readonly what: string;
  readonly otherwise: string;
}

export interface WorkerListener {
  onMessage(message: unknown): void;
  /** The worker has finished the assignment, or has died of `cause`. */
  onDone(cause?: Error): void;
}

/** The threads of the process, which all its queries share. None of them keeps the process alive. */
export interface ThreadPool {
  /** Starts threads ahead of their use, since that takes longer than planning does. `threads` counts the caller's. */
  warm(threads: number): void;
  /**
   * Sends an assignment to a free worker, and returns a function that frees the worker for its next one. Returns
   * `undefined` if every worker is busy and there are `threads` threads already, or if none can start.
   */
  assign(assignment: unknown, listener: WorkerListener, threads: number): (() => void) | undefined;
  /** Why no thread can start. It says so only once. */
  takeProblem(): string | undefined;
}

/** The JavaScript heap. */
export interface Heap {
  /** The bytes that long-lived values can take. */
  capacity(): number;
  /** Whether a flag has set the capacity. Otherwise it suits the machine. */
  readonly isConstrained: boolean;
  usage(): { readonly heap: number; readonly buffers: number };
  collectGarbage(): void;
}

export interface Machine {
  readonly cores: number;
  /** The bytes that the machine, or the container, allows the process. */
  readonly memory: number;
  readonly threads?: ThreadPool;
  readonly heap?: Heap;
  /** With a `handle`, opens the file that another thread has made. Left out where nothing can be written. */
  temporaryFile?(use: TemporaryUse, handle?: number): TemporaryFile;
  /** Left out where no file can be written. */
  readonly encodeBlocks?: EncodeBlocks;
  user(): string | undefined;
  /** Settles after the event loop has seen to its timers and messages. */
  nextTurn(): Promise<void>;
  /** Keeps the process alive until the work settles, as a wait for a worker must. */
  keepAlive<T>(work: Promise<T>): Promise<T>;
  /** A timer that keeps no process alive. Returns a function that cancels it. */
  after(milliseconds: number, action: () => void): () => void;
}
