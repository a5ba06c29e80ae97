import type { Machine } from './machine.js';

/** What one query of a session may use. */
export interface Limits {
  readonly threads: number;
  /** Bytes, for what operators hold. */
  readonly memory: number;
  /** Reaches no file, database or network, and cannot spill. */
  readonly sandboxed: boolean;
  readonly milliseconds: number;
  /** The most characters or elements in one value. */
  readonly maxValueSize: number;
}

const GIGABYTE = 2 ** 30;

export function defaultLimits({ cores, memory }: Machine): Limits {
  return {
    threads: cores,
    memory: Math.min(memory / 4, 4 * GIGABYTE),
    sandboxed: false,
    milliseconds: Infinity,
    maxValueSize: 2 ** 28,
  };
}

/** About what a busy thread takes besides its share of the rows: its heap, its buffers and its garbage. */
const THREAD_BYTES = 128 * 2 ** 20;

/** A low memory limit pays for fewer threads. Two are always allowed. */
export function usableThreads({ threads, memory }: Pick<Limits, 'threads' | 'memory'>): number {
  return Math.min(threads, Math.max(Math.floor(memory / THREAD_BYTES), 2));
}

/** The bytes of `512MB` or `2g`; 0 for any other text. */
export function parseSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text);
  return match ? Math.floor(Number(match[1]) * 1024 ** ' kmgt'.indexOf(match[2]?.toLowerCase() ?? ' ')) : 0;
}
