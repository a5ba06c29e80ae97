/**
 * Hash aggregation. Unless they spill, groups come out in the order in which they first came. The arguments of
 * DISTINCT aggregates are gathered beside the keys in groupings of their own, and reach their aggregates at the end.
 * A batch of a `partial` aggregate starts with a constant column: the number of the grouping whose states it holds.
 */
import { exprKey } from '../../planner/expr-key.js';
import { outputOf, type Aggregate, type AggregateCall } from '../../planner/plan.js';
import { exprsOf } from '../../planner/traverse.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import { asBooleans } from '../../vectors/build.js';
import { valueAt } from '../../vectors/read.js';
import { pickInts, rowsWhere } from '../../vectors/loops.js';
import { take } from '../../vectors/select.js';
import { constantVector, type Batch, type Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compile, compileAll, compileSubset } from '../expressions/evaluate.js';
import { Slicer } from '../expressions/oversize.js';
import { Grouping } from './grouping.js';
import type { Operator } from '../../planner/physical/plan.js';

/** The main grouping, and then one for each distinct set. */
type Groupings = readonly Grouping[];

/** DISTINCT aggregates with the same arguments and filter, by their places in the plan. */
type DistinctSet = readonly number[];

type Arguments = { readonly args: readonly Vector[]; readonly rows?: Int32Array } | undefined;

/** The keys of some rows, and the arguments of each plain aggregate and of each distinct set. */
interface Evaluated {
  readonly length: number;
  readonly keys: readonly Vector[];
  readonly plain: readonly Arguments[];
  readonly distinct: readonly Arguments[];
}

export function aggregateOperator(
  operator: Operator<'aggregate'>,
  input: BatchSource,
  context: ExecutionContext,
): BatchSource {
  const sets = distinctSets(operator.node);
  const absorb = operator.phase === 'final' ? mergeStates : compileRows(operator.node, sets, context);
  return batchSource(() => aggregateRows(operator, sets, input, absorb, context));
}

async function* aggregateRows(
  { node: plan, phase }: Operator<'aggregate'>,
  sets: readonly DistinctSet[],
  input: BatchSource,
  absorb: typeof mergeStates,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  const groupings = newGroupings(plan, sets, context);
  try {
    if (phase === 'partial') return yield* partialStates(plan, groupings, input, absorb, context);
    for await (const batch of readBatches(input)) {
      for (const _ of absorb(groupings, batch)) {
        for (const grouping of groupings) grouping.spillIfFull();
        await context.checkpoint();
      }
    }
    for (const [i, set] of sets.entries()) await addDistinct(groupings[0], groupings[i + 1], set, plan.keys.length);
    yield* groupings[0].results();
  } finally {
    for (const grouping of groupings) grouping.discard();
  }
}

async function* partialStates(
  plan: Aggregate,
  groupings: Groupings,
  input: BatchSource,
  absorb: typeof mergeStates,
  context: ExecutionContext,
): AsyncGenerator<Batch, void> {
  // Of several distinct sets, one may gain by being held although another does not.
  const largest = groupings.length <= 2 ? groupings.at(-1) : undefined;
  if (context.futileAggregates.has(plan)) largest?.passRows();
  for await (const batch of readBatches(input)) {
    for (const _ of absorb(groupings, batch)) {
      const isFutile = largest?.isFutile;
      if (isFutile || groupings.some((grouping) => grouping.isFull)) yield* statesOf(groupings);
      // States with keys go to a repartition, which needs them in large batches.
      if (isFutile && plan.keys.length === 0) {
        context.futileAggregates.add(plan);
        largest?.passRows();
      }
      await context.checkpoint();
    }
  }
  yield* statesOf(groupings);
}

export function distinctSets({ aggregates }: Aggregate): DistinctSet[] {
  const sets = new Map<string, number[]>();
  aggregates.forEach(({ call, distinct, filter }, place) => {
    if (!distinct) return;
    const key = JSON.stringify([call.args.map(exprKey), filter && exprKey(filter)]);
    sets.set(key, [...(sets.get(key) ?? []), place]);
  });
  return [...sets.values()];
}

export function newGroupings(
  { keys, aggregates }: Aggregate,
  sets: readonly DistinctSet[],
  context: ExecutionContext,
): Groupings {
  const budget = context.memoryBudget / (sets.length + 1);
  const keyTypes = keys.map((key) => key.column.type);
  const calls = aggregates.map(({ call }) => call);
  const forSet = ([place]: DistinctSet): Grouping =>
    new Grouping([...keyTypes, ...calls[place].args.map((arg) => arg.type)], [], budget, context);
  return [new Grouping(keyTypes, calls, budget, context), ...sets.map(forSet)];
}

async function* statesOf(groupings: Groupings): AsyncGenerator<Batch, void> {
  for (const [number, grouping] of groupings.entries()) {
    for await (const { length, columns } of grouping.states())
      yield { length, columns: [constantVector(number, length), ...columns] };
  }
}

/** It pauses after each part of the batch, so that full groupings can be emptied. So does what `compileRows` gives. */
function* mergeStates(groupings: Groupings, { length, columns: [number, ...columns] }: Batch): Generator<void, void> {
  yield groupings[valueAt(number, 0) as number].merge({ length, columns });
}

async function addDistinct(main: Grouping, values: Grouping, set: DistinctSet, keyCount: number): Promise<void> {
  for await (const { length, columns } of values.results()) {
    const groups = main.insert(columns.slice(0, keyCount), length);
    for (const place of set) main.add(place, groups, columns.slice(keyCount));
    main.spillIfFull();
  }
}

export function compileRows(
  plan: Aggregate,
  sets: readonly DistinctSet[],
  context: ExecutionContext,
): typeof mergeStates {
  const keysOf = compileAll(
    plan.keys.map((key) => key.expr),
    outputOf(plan.input),
    context,
  );
  const plain = plan.aggregates.map((each) => (each.distinct ? undefined : compileArguments(each, plan, context)));
  const distinct = sets.map(([place]) => compileArguments(plan.aggregates[place], plan, context));
  const evaluateAll = (batch: Batch): Evaluated => ({
    length: batch.length,
    keys: keysOf(batch),
    plain: plain.map((evaluate) => evaluate?.(batch)),
    distinct: distinct.map((evaluate) => evaluate(batch)),
  });
  const slicer = new Slicer(exprsOf(plan), evaluateAll, context);
  return function* (groupings, batch) {
    for (const evaluated of slicer.over(batch)) yield addRows(groupings, evaluated);
  };
}

function addRows(groupings: Groupings, { length, keys, plain, distinct }: Evaluated): void {
  const groups = groupings[0].insert(keys, length);
  plain.forEach((chosen, place) => {
    if (chosen) groupings[0].add(place, chosen.rows ? pickInts(groups, chosen.rows) : groups, chosen.args);
  });
  distinct.forEach((chosen, i) => {
    if (!chosen) return;
    const { rows, args } = chosen;
    groupings[i + 1].insert([...(rows ? keys.map((key) => take(key, rows)) : keys), ...args], rows?.length ?? length);
  });
}

/** The arguments of the `rows` that pass the aggregate's filter; nothing if none does. */
function compileArguments(
  { call, filter }: AggregateCall,
  plan: Aggregate,
  context: ExecutionContext,
): (batch: Batch) => Arguments {
  const input = outputOf(plan.input);
  if (!filter) {
    const args = compileAll(call.args, input, context);
    return (batch) => ({ args: args(batch) });
  }
  const test = compile(filter, input, context);
  const args = call.args.map((arg) => compileSubset(arg, input, context));
  return (batch) => {
    const rows = rowsWhere(asBooleans(test(batch)).data, 1);
    return rows.length > 0 ? { rows, args: args.map((evaluate) => evaluate(batch, rows)) } : undefined;
  };
}
