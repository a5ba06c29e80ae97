/** How a query's memory limit is shared among its operators. */
import type { ExecutionContext } from '../executor/context.js';
import type { Plan } from '../planner/plan.js';
import { nodesOf } from '../planner/traverse.js';
import { fail } from '../types/errors.js';
import { flaggedHeapBytes, heapBytes, refuseHeap } from './heap.js';
import { defaultLimits, type Limits } from './limits.js';

/** Keeps offsets within 32 bits, and the entries of a Map within its limit. */
const MAX_BUDGET = 2 ** 30;
/** As objects, values take a few times the bytes that they take in vectors, and a growing array is copied. */
const HEAP_BYTES_PER_BYTE = 8;

function holdsRows(node: Plan): boolean {
  if (node.kind === 'aggregate') return node.keys.length > 0 || node.aggregates.some(({ distinct }) => distinct);
  return ['sort', 'window', 'join', 'apply', 'rankLimit'].includes(node.kind);
}

const holderCounts = new WeakMap<Plan, number>();

/** Remembered, as a prepared query runs one plan many times. */
function countHolders(plan: Plan): number {
  let count = holderCounts.get(plan);
  if (count === undefined) holderCounts.set(plan, (count = nodesOf(plan).filter(holdsRows).length));
  return count;
}

/** Half of the limit is shared among the operators that hold rows. The rest is for copies, and garbage not yet collected. */
export function memoryBudget(plan: Plan, { memory }: Limits): number {
  const usable = Math.min(memory, (flaggedHeapBytes() ?? Infinity) / 2);
  return Math.min(usable / 2 / Math.max(countHolders(plan), 1), MAX_BUDGET);
}

/** What cannot spill may pass a low limit, as an answer is worth more than the limit. It may not pass the default. */
export function checkRoom({ memory }: Limits): ExecutionContext['checkRoom'] {
  let most: number | undefined;
  return (bytes, place, what) => {
    if (place === 'heap' && bytes * HEAP_BYTES_PER_BYTE > heapBytes()) refuseHeap(what);
    if (bytes <= (most ??= Math.max(memory, defaultLimits().memory))) return;
    fail(
      'RESOURCE_LIMIT_EXCEEDED',
      `${what} must be in memory together, and take more than ${Math.round(most / 2 ** 20)} MB.`,
      {
        hint: 'Make the groups or partitions smaller, or raise the memory limit.',
      },
    );
  };
}
