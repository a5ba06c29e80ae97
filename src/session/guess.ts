/**
 * Runs a query in one pass over files whose schema is not yet known. It is planned on the first records, and its scan
 * infers the rest. Nothing leaves, no row and no error, until the exact schema has given the same plan.
 */
import { someExpr } from '../functions/expr.js';
import { isUserCall } from '../functions/lookup.js';
import type { Plan } from '../planner/plan.js';
import { exprsOf, nodesOf } from '../planner/traverse.js';
import { dataKey } from '../types/compare.js';
import { batchBytes, compactBatch } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';

/** A query that gives more than this waits for a pass that only infers. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

/** The start of a run, which may yet be thrown away. */
export interface HeldRun {
  /** What it gave, and then the rest; or its error. */
  release(): AsyncGenerator<Batch, void>;
  discard(): Promise<void>;
  readonly error: unknown;
}

export async function holdBack(rows: AsyncGenerator<Batch, void>): Promise<HeldRun> {
  const held: Batch[] = [];
  let error: unknown;
  try {
    for (
      let step, bytes = 0;
      bytes <= MAX_HELD_BYTES && !(step = await rows.next()).done;
      bytes += batchBytes(held[held.length - 1])
    ) {
      held.push(compactBatch(step.value));
    }
  } catch (thrown) {
    error = thrown;
  }
  const discard = async (): Promise<void> => void (await rows.return());
  async function* release(): AsyncGenerator<Batch, void> {
    try {
      if (error !== undefined) throw error;
      for (let batch; (batch = held.shift());) yield batch;
      yield* rows;
    } finally {
      await discard();
    }
  }
  return {
    error,
    discard,
    release() {
      // A generator that has not started skips its `finally`, but this run holds files and threads already.
      const released = release();
      const finish = released.return.bind(released);
      released.return = async (value) => (await discard(), finish(value));
      return released;
    },
  };
}

/** Users' code must not see rows that may be thrown away. */
export function callsUserCode(plan: Plan): boolean {
  return nodesOf(plan).some((node) => {
    const calls = node.kind === 'aggregate' ? node.aggregates : node.kind === 'window' ? node.calls : [];
    return [...exprsOf(node), ...calls.map(({ call }) => call)].some((expr) => someExpr(expr, isUserCall));
  });
}

const ID_KEYS = new Set(['id', 'domainId', 'rowsId', 'sources']);
const IGNORED_KEYS = new Set(['estimatedBytes', 'mixed', 'untyped', 'at', 'display']);

/** The same for plans that compute the same. A column more in a table shifts every id, so they are counted afresh. */
export function planKey(plan: Plan): string {
  const ids = new Map<unknown, number>();
  const renumber = (id: unknown): number => ids.get(id) ?? ids.set(id, ids.size).size - 1;
  return JSON.stringify(plan, (key, value: unknown) => {
    if (IGNORED_KEYS.has(key)) return undefined;
    if (ID_KEYS.has(key)) return Array.isArray(value) ? value.map(renumber) : renumber(value);
    return key === 'value' || typeof value === 'bigint' ? dataKey(value) : value;
  });
}
