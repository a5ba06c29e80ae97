/** Turns a JavaScript heap that is running out into an error, before V8 ends the process for it. */
import { fail } from '../types/errors.js';
import type { Limits } from './limits.js';
import type { Heap } from './machine.js';

/** A growing array or Map needs room for its next copy, so the heap counts as full well before it is. */
const FULL_SHARE = 0.6;
const SUSPECT_SHARE = 0.7;
/** No query fills the heap sooner than this, and most end without having to load what measures it. */
const FIRST_CHECK_MILLISECONDS = 200;
const CHECK_MILLISECONDS = 20;
/** Garbage and other queries count too, so a sandbox's last defence is set well above its limit. */
const SANDBOX_GROWTH = 3;
const LEAST_SANDBOX_GROWTH = 512 * 2 ** 20;

/** Gives a check to call often, with the time. In a sandbox it also bounds the growth of the process. */
export function heapWatchdog(heap: Heap, { sandboxed, memory }: Limits, startedAt: number): (now: number) => void {
  let due = startedAt + (sandboxed ? CHECK_MILLISECONDS : FIRST_CHECK_MILLISECONDS);
  let ceiling: number | undefined;
  return (now) => {
    if (now < due) return;
    due = now + CHECK_MILLISECONDS;
    const usage = heap.usage();
    ceiling ??= usage.heap + usage.buffers + Math.max(SANDBOX_GROWTH * memory, LEAST_SANDBOX_GROWTH);
    if (sandboxed && usage.heap + usage.buffers > ceiling)
      fail('RESOURCE_LIMIT_EXCEEDED', 'The query was stopped, because the process was running out of memory.', {
        limit: 'memory',
      });
    if (usage.heap < SUSPECT_SHARE * heap.capacity()) return;
    heap.collectGarbage();
    if (heap.usage().heap > FULL_SHARE * heap.capacity()) refuseHeap('The values in use', heap);
  };
}

export function refuseHeap(what: string, heap: Heap): never {
  const size = Math.round(heap.capacity() / 2 ** 20);
  return fail('RESOURCE_LIMIT_EXCEEDED', `${what} do not fit in the JavaScript heap of ${size} MB.`, {
    limit: 'memory',
    hint: 'Keep fewer values together, or give Node more with NODE_OPTIONS=--max-old-space-size=MB.',
  });
}
