/** Turns a JavaScript heap that is running out into an error, before V8 ends the process for it. */
import { createRequire } from 'node:module';
import { fail } from '../types/errors.js';
import type { Limits } from './limits.js';

// Most queries need neither module, and they take milliseconds to load.
const load = (name: string): unknown => createRequire(import.meta.url)(name);
let loaded: typeof import('node:v8') | undefined;
export const v8 = (): typeof import('node:v8') => (loaded ??= load('node:v8') as typeof import('node:v8'));

/** V8 counts this much for new objects in the heap's limit, which nothing long-lived can use. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** A growing array or Map needs room for its next copy, so the heap counts as full well before it is. */
const FULL_SHARE = 0.6;
const SUSPECT_SHARE = 0.7;
const IS_FLAGGED = /old.space.size|heap.size/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);

export function heapBytes(): number {
  const limit = v8().getHeapStatistics().heap_size_limit;
  return Math.max(limit - YOUNG_BYTES, limit / 2);
}

/** The size of the heap if a flag has set it. Otherwise V8 has chosen one that suits the machine. */
export function flaggedHeapBytes(): number | undefined {
  return IS_FLAGGED ? heapBytes() : undefined;
}

/** By then the threads have started. They could not use V8's code cache under other flags. */
const LONG_RUN_MILLISECONDS = 400;

/**
 * V8 counts the buffers of batches against a limit that follows the small heap, and so collects all of it ten times a
 * second. With more headroom, quick collections of new objects free them. It is for a process that jsql has to itself.
 */
export function collectLessOften(): void {
  setTimeout(() => v8().setFlagsFromString('--heap-growing-percent=600'), LONG_RUN_MILLISECONDS).unref();
}

let collect: (() => void) | undefined;

function collectGarbage(): void {
  if (!(collect ??= globalThis.gc)) {
    v8().setFlagsFromString('--expose-gc');
    collect = (load('node:vm') as typeof import('node:vm')).runInNewContext('gc') as () => void;
    v8().setFlagsFromString('--no-expose-gc');
  }
  collect();
}

export function checkHeap(): void {
  const usedShare = (): number => v8().getHeapStatistics().used_heap_size / heapBytes();
  if (usedShare() < SUSPECT_SHARE) return;
  collectGarbage();
  if (usedShare() > FULL_SHARE) refuseHeap('The values in use');
}

export function refuseHeap(what: string): never {
  return fail(
    'RESOURCE_LIMIT_EXCEEDED',
    `${what} do not fit in the JavaScript heap of ${Math.round(heapBytes() / 2 ** 20)} MB.`,
    {
      hint: 'Keep fewer values together, or give Node more with NODE_OPTIONS=--max-old-space-size=MB.',
    },
  );
}

const HEAP_CHECK_MILLISECONDS = 20;
/** Garbage and other queries count too, so this last defence is set well above the limit. */
const HEAP_GROWTH = 3;
const LEAST_HEAP_GROWTH = 512 * 2 ** 20;

/** Gives a check, for the time now, that the process has not grown far past the limit since its first call. */
export function heapWatch({ memory }: Limits): (now: number) => void {
  let checked = Date.now();
  let ceiling: number | undefined;
  return (now) => {
    if (now - checked < HEAP_CHECK_MILLISECONDS) return;
    checked = now;
    const heap = v8().getHeapStatistics();
    const used = heap.used_heap_size + heap.external_memory;
    ceiling ??= used + Math.max(HEAP_GROWTH * memory, LEAST_HEAP_GROWTH);
    if (used > ceiling || heap.used_heap_size > 0.85 * heap.heap_size_limit)
      fail('RESOURCE_LIMIT_EXCEEDED', 'The query was stopped, because the process was running out of memory.');
  };
}
