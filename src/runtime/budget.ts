/** How a query's memory limit is shared among its operators, and what happens past it. */
import type { ExecutionContext } from '../executor/context.js';
import { fail } from '../types/errors.js';
import { refuseHeap } from './heap.js';
import { defaultLimits } from './limits.js';
import type { RunSurroundings } from './run-context.js';
import { spillFile, SPILL_USE } from './spill-file.js';
import type { TemporaryFile } from './machine.js';

/** Keeps offsets within 32 bits, and the entries of a Map within its limit. */
const MAX_BUDGET = 2 ** 30;
/** As objects, values take a few times the bytes that they take in vectors, and a growing array is copied. */
const HEAP_BYTES_PER_BYTE = 8;

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MB`;
}

/** Half of the limit is shared among the operators that hold rows. The rest is for copies, and garbage not yet collected. */
export function memoryBudget(holders: number, { limits, machine: { heap } }: RunSurroundings): number {
  const usable = Math.min(limits.memory, heap?.isConstrained ? heap.capacity() / 2 : Infinity);
  return Math.min(usable / 2 / Math.max(holders, 1), MAX_BUDGET);
}

/** With a `handle`, the file that another thread has opened. Throws where nothing may be written. */
export function openSpillSpace({ limits, machine }: RunSurroundings, handle?: number): TemporaryFile {
  if (machine.temporaryFile && !limits.sandboxed) return machine.temporaryFile(SPILL_USE, handle);
  return fail(
    'RESOURCE_LIMIT_EXCEEDED',
    `The query needs more than its limit of ${megabytes(limits.memory)} of memory.`,
    { limit: 'memory' },
  );
}

export function memoryGuards(surroundings: RunSurroundings): Pick<ExecutionContext, 'spill' | 'checkRoom'> {
  const { limits, machine } = surroundings;
  return {
    spill: () => spillFile(openSpillSpace(surroundings)),
    // What cannot spill may pass a low limit, as an answer is worth more than the limit. It may not pass the default.
    checkRoom(bytes, place, what) {
      const { heap } = machine;
      if (heap && place === 'heap' && bytes * HEAP_BYTES_PER_BYTE > heap.capacity()) refuseHeap(what, heap);
      const most = Math.max(limits.memory, defaultLimits(machine).memory);
      if (bytes <= most) return;
      fail('RESOURCE_LIMIT_EXCEEDED', `${what} must be in memory together, and take more than ${megabytes(most)}.`, {
        limit: 'memory',
        hint: 'Make the groups or partitions smaller, or raise the memory limit.',
      });
    },
  };
}
