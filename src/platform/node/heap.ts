/** V8's heap. */
import type { Heap } from '../../runtime/machine.js';
import { builtIn } from './builtin.js';

let loaded: typeof import('node:v8') | undefined;
export const v8 = (): typeof import('node:v8') => (loaded ??= builtIn('node:v8'));

const FLAGS = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`;
/** The heap's limit includes the space for new objects, which nothing long-lived can use. This is the most it gets. */
const YOUNG_BYTES = (parseInt(process.versions.node) < 23 ? 48 : 192) * 2 ** 20;

let capacity: number | undefined;
let collect: (() => void) | undefined;

function measureCapacity(): number {
  const limit = v8().getHeapStatistics().heap_size_limit;
  const megabytes = [...FLAGS.matchAll(/max.old.space.size[= ](\d+)/g)].at(-1)?.[1];
  return Number(megabytes) > 0
    ? Math.min(Number(megabytes) * 2 ** 20, limit)
    : Math.max(limit - YOUNG_BYTES, limit / 3);
}

export const nodeHeap: Heap = {
  isConstrained: /old.space.size|heap.size/.test(FLAGS),
  capacity: () => (capacity ??= measureCapacity()),
  usage() {
    const { used_heap_size: heap, external_memory: buffers } = v8().getHeapStatistics();
    return { heap, buffers };
  },
  collectGarbage() {
    if (!(collect ??= globalThis.gc)) {
      v8().setFlagsFromString('--expose-gc');
      collect = builtIn('node:vm').runInNewContext('gc') as () => void;
      v8().setFlagsFromString('--no-expose-gc');
    }
    collect();
  },
};

/** By then the threads have started. They could not use V8's code cache under other flags. */
const LONG_RUN_MILLISECONDS = 400;

/**
 * V8 counts the buffers of batches against a limit that follows the small heap, and so collects all of it ten times a
 * second. With more headroom, quick collections of new objects free them. It is for a process that jsql has to itself.
 */
export function collectLessOften(): void {
  setTimeout(() => v8().setFlagsFromString('--heap-growing-percent=600'), LONG_RUN_MILLISECONDS).unref();
}
