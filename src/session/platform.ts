/** The seam between jsql and where it runs. Nothing outside an implementation of it knows of Node or of a browser. */
import type { Store } from '../catalog/store.js';
import type { FileWriter } from '../formats/write/destination.js';
import type { Machine } from '../runtime/machine.js';
import type { ObjectInfo, StorageHost } from '../storage/object-store.js';
import type { OpenStream } from '../storage/spool.js';
import type { Warning } from '../types/warning.js';

/** A thread that runs whole queries, for `worker: true`. Its script calls `serveQueries`. It keeps no process alive. */
export interface QueryWorker {
  /** Messages that are posted before the thread has loaded wait for it. */
  post(message: unknown, transfer: ArrayBuffer[]): void;
  /** Ends the thread, whatever it is doing. */
  terminate(): void;
}

export interface QueryWorkerListener {
  onMessage(message: unknown): void;
  /** The thread could not load, or has died. */
  onError(cause: Error): void;
}

/** What a platform leaves out, a session refuses by name. */
export interface Platform extends Machine, StorageHost {
  /** The system's zone; empty if the clock of `Date` knows it. */
  timeZone(): string;
  readonly standardInput?: OpenStream;
  /** The regular file that standard input is redirected from, if `files` can read it in place of the stream. */
  redirectedInput?(): ObjectInfo | undefined;
  /** Opens the file that keeps saved tables and views. */
  savedTables?(path: string): Store;
  fileWriter?(): Promise<FileWriter>;
  startWorker?(listener: QueryWorkerListener): QueryWorker;
  /** A structured clone as bytes, in which the state of a user's aggregate spills. */
  readonly serializer?: { serialize(value: unknown): Uint8Array; deserialize(bytes: Uint8Array): unknown };
  /** Where warnings go if the program does not listen for them. */
  warn(warning: Warning): void;
}
