/** The messages between jsql and the process that reads SQLite files for it. */

/** An integer is a bigint, and a real a number. */
export type Cell = bigint | number | string | Uint8Array;
export type Row = (Cell | null)[];

export interface Declaration {
  readonly name: string;
  readonly declared: string;
}

/** What the process does. `handle` is the caller's number for one open file, which has one cursor at a time. */
export interface Operations {
  isDatabase(path: string): boolean;
  /** `importers` are the places from which to look for better-sqlite3. */
  open(handle: number, path: string, importers: readonly string[]): void;
  columns(handle: number, sql: string): Declaration[];
  start(handle: number, sql: string, values: readonly Cell[]): void;
  fetch(handle: number, count: number): Row[];
  close(handle: number): void;
}

export interface Request {
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
}

/** `code` is SQLite's, the system's, or one of the two below. */
export interface Failure {
  readonly code: string;
  readonly message: string;
}

export const NO_DRIVER = 'NO_DRIVER';
export const FILE_CHANGED = 'FILE_CHANGED';

/** Replies come in the order of the requests. */
export type Reply = { readonly result: unknown } | { readonly failure: Failure };

export function failure(code: string, message: string): Error & Failure {
  return Object.assign(new Error(message), { code });
}
