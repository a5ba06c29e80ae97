/** From the definition of an aggregate to something that runs it over many groups. */
import { hashKey, valueKey, type HashKey } from '../../types/compare.js';
import type { Value } from '../../types/value.js';
import { fromValues } from '../../vectors/build.js';
import { eitherNull, nullsOf, valueAt } from '../../vectors/read.js';
import { valuesVector, type Nulls, type Vector } from '../../vectors/vector.js';
import type { Accumulator, AggregateFunction, EvalContext, Reducer } from '../definition.js';
import type { CallExpr } from '../expr.js';

export function accumulatorFor(definition: AggregateFunction, call: CallExpr, context: EvalContext): Accumulator {
  return (
    definition.accumulator?.(call, context) ??
    lift(definition.reducer(call, context), call, definition.seesNulls === true)
  );
}

export function reducerFor(
  definition: AggregateFunction,
  call: CallExpr,
  distinct: boolean,
  context: EvalContext,
): Reducer<unknown> {
  const reducer = definition.reducer(call, context);
  return distinct ? overDistinct(reducer, call.args.length) : reducer;
}

/** The rows that an aggregate skips, unless it sees NULLs. */
export function rowsWithNull(args: readonly Vector[]): Nulls {
  return args.reduce<Nulls>((nulls, arg) => eitherNull(nulls, nullsOf(arg)), null);
}

type Add = (state: unknown, ...args: Value[]) => unknown;

/** Reads value by value: strings that were decoded together would keep each other alive in a state. */
function rowAdder(reducer: Reducer<unknown>, args: readonly Vector[]): (state: unknown, row: number) => unknown {
  const add = reducer.add as Add;
  const [first, second] = args;
  if (args.length === 1) return (state, row) => add(state, valueAt(first, row));
  if (args.length === 2) return (state, row) => add(state, valueAt(first, row), valueAt(second, row));
  return (state, row) => add(state, ...args.map((arg) => valueAt(arg, row)));
}

const STATE_BYTES = 96;
/** For a state that holds values: an array or a Map starts with room for several. */
const COLLECTION_BYTES = 256;
const VALUE_BYTES = 32;

/** Roughly the memory that a value takes as JavaScript objects. */
function weigh(value: unknown): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return VALUE_BYTES + value.length;
  if (typeof value !== 'object' || value === null) return VALUE_BYTES / 2;
  return Object.values(value).reduce<number>((sum, part) => sum + weigh(part), VALUE_BYTES);
}

function lift(reducer: Reducer<unknown>, call: CallExpr, seesNulls: boolean): Accumulator {
  const { size, isSettled, save = (state) => state as Value, load = (saved) => saved } = reducer;
  const states: unknown[] = [];
  let heldValues = 0;
  let valueBytes = VALUE_BYTES;

  function update(groups: Int32Array, skipped: Nulls, step: (state: unknown, row: number) => unknown): void {
    for (let row = 0; row < groups.length; row++) {
      if (skipped !== null && skipped[row]) continue;
      const group = groups[row];
      if (isSettled?.(states[group])) continue;
      if (size) heldValues -= size(states[group]);
      states[group] = step(states[group], row);
      if (size) heldValues += size(states[group]);
    }
  }

  return {
    grow(groupCount) {
      while (states.length < groupCount) states.push(reducer.start());
    },
    add(groups, args) {
      if (groups.length === 0) return;
      // One row of each batch stands for the size of all.
      valueBytes += (weigh(args.map((arg) => valueAt(arg, 0))) - valueBytes) / 4;
      update(groups, seesNulls ? null : rowsWithNull(args), rowAdder(reducer, args));
    },
    save: (groups) => valuesVector(Array.from(groups, (group) => save(states[group]))),
    merge(groups, saved) {
      if (groups.length === 0) return;
      const sample = valueAt(saved, 0);
      valueBytes += (weigh(sample) / Math.max(size?.(load(sample)) ?? 1, 1) - valueBytes) / 4;
      update(groups, null, (state, row) => reducer.merge(state, load(valueAt(saved, row))));
    },
    finish(groups) {
      const results = Array.from(groups, (group) => reducer.finish(states[group]));
      return fromValues(call.type, results);
    },
    bytes: () => states.length * ((size ? COLLECTION_BYTES : STATE_BYTES) + valueBytes) + heldValues * valueBytes,
  };
}

/** Keeps the distinct arguments in the order first seen, and gives them to `inner` at the end. */
export function overDistinct(inner: Reducer<unknown>, arity: number): Reducer<Map<HashKey, Value>> {
  const addInner = inner.add as Add;
  const keyOf = arity === 1 ? hashKey : valueKey;
  const keep = (seen: Map<HashKey, Value>, item: Value): Map<HashKey, Value> => {
    const key = keyOf(item);
    return seen.has(key) ? seen : seen.set(key, item);
  };
  return {
    start: () => new Map(),
    add: arity === 1 ? keep : (seen, ...args: Value[]) => keep(seen, args),
    merge(seen, later) {
      for (const item of later.values()) keep(seen, item);
      return seen;
    },
    finish(seen) {
      let state = inner.start();
      for (const item of seen.values()) {
        state = arity === 1 ? addInner(state, item) : addInner(state, ...(item as readonly Value[]));
      }
      return inner.finish(state);
    },
    save: (seen) => [...seen.values()],
    load: (saved) => (saved as readonly Value[]).reduce(keep, new Map()),
    size: (seen) => seen.size,
  };
}
