/**
 * Gives the input's columns, then one for each call. The input is sorted by partition and order. Ranks stream row by
 * row; any other call makes the operator hold the rows of the partition that is still open.
 */
import type { AggregateFunction, WindowFunction, WindowPartition } from '../../functions/definition.js';
import type { Expr } from '../../functions/expr.js';
import { builtIn } from '../../functions/lookup.js';
import { outputOf, type Window, type WindowCall } from '../../planner/plan.js';
import { newDoubles } from '../../vectors/allocate.js';
import { batchSource, readBatches, type BatchSource } from '../../vectors/batch-source.js';
import type { Value } from '../../types/value.js';

import { sliceBatch } from '../../vectors/select.js';
import { numberVector, type Batch, type Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { compile } from '../expressions/evaluate.js';
import { frameFor, FrameResults } from './aggregate.js';
import { framesOf, MarkedRanges, type PartitionRun, type Ranges } from './frames.js';
import { NEW_PARTITION, NEW_PEERS, rowMarker, type Compiler } from './marks.js';
import { HeldRows } from './rows.js';

interface MarkedBatch extends Batch {
  readonly marks: Uint8Array;
}

export function windowOperator(plan: Window, input: BatchSource, context: ExecutionContext): BatchSource {
  const compiler = cachingCompiler(plan, context);
  async function* marked(): AsyncGenerator<MarkedBatch> {
    const orderBy = plan.calls.some((each) => needsPeers(each, context)) ? plan.orderBy.map((key) => key.expr) : [];
    const mark = rowMarker(plan.partitionBy, orderBy, compiler);
    for await (const batch of readBatches(input)) {
      await context.checkpoint();
      yield { ...batch, marks: mark(batch) };
    }
  }
  const ranks = plan.calls
    .map((each) => definitionOf(each, context))
    .flatMap((each) => (each.kind === 'window' && each.rankOf) || []);
  if (ranks.length === plan.calls.length) return batchSource(() => streamRanks(marked(), ranks));
  const read = [...new Set(expressionsRead(plan))].filter((expr) => expr.kind !== 'literal');
  const hold = (): HeldRows => new HeldRows(read, compiler, context);
  return batchSource(async function* () {
    for await (const rows of wholePartitions(marked(), hold)) yield* computeRun(plan, rows, context);
  });
}

function definitionOf({ call }: WindowCall, context: ExecutionContext): WindowFunction | AggregateFunction {
  return (builtIn(call) ?? context.userFunction(call.name)) as WindowFunction | AggregateFunction;
}

function needsPeers(call: WindowCall, context: ExecutionContext): boolean {
  const definition = definitionOf(call, context);
  return definition.kind === 'window' ? !definition.ignoresPeers : call.frame.unit === 'range';
}

function expressionsRead({ calls, orderBy }: Window): Expr[] {
  return calls.flatMap(({ call, filter, frame }) => {
    const bounds = [frame.start, frame.end].filter((bound) => typeof bound === 'object');
    return [...call.args, ...(filter ? [filter] : []), ...bounds, ...(bounds.length > 0 ? [orderBy[0].expr] : [])];
  });
}

function cachingCompiler(plan: Window, context: ExecutionContext): Compiler {
  const compiled = new Map<Expr, (batch: Batch) => Vector>();
  return (expr) => {
    let evaluate = compiled.get(expr);
    if (!evaluate) compiled.set(expr, (evaluate = compile(expr, outputOf(plan.input), context)));
    return evaluate;
  };
}

type Rank = NonNullable<WindowFunction['rankOf']>;

async function* streamRanks(batches: AsyncIterable<MarkedBatch>, ranks: readonly Rank[]): AsyncGenerator<Batch> {
  const rankers = ranks.map(ranker);
  for await (const { length, columns, marks } of batches) {
    yield { length, columns: [...columns, ...rankers.map((rank) => rank(marks))] };
  }
}

function ranker(rankOf: Rank): (marks: Uint8Array) => Vector {
  let [place, peersStart, peerGroups] = [0, 0, 0];
  return (marks) => {
    const ranks = newDoubles(marks.length);
    for (let row = 0; row < marks.length; row++, place++) {
      if (marks[row] === NEW_PARTITION) place = peersStart = peerGroups = 0;
      else if (marks[row] === NEW_PEERS) {
        peersStart = place;
        peerGroups++;
      }
      ranks[row] = rankOf(place, peersStart, peerGroups);
    }
    return numberVector(ranks, null);
  };
}

/** Regroups the rows into runs that end where a partition ends. Small partitions share a run. */
async function* wholePartitions(batches: AsyncIterable<MarkedBatch>, hold: () => HeldRows): AsyncGenerator<HeldRows> {
  let open = hold();
  try {
    for await (const { marks, ...batch } of batches) {
      const add = (start: number, end: number): void =>
        open.add(sliceBatch(batch, start, end), marks.subarray(start, end));
      const cut = marks.lastIndexOf(NEW_PARTITION);
      if (cut > 0) add(0, cut);
      if (cut >= 0 && open.length > 0) {
        yield open;
        open.discard();
        open = hold();
      }
      add(Math.max(cut, 0), batch.length);
    }
    if (open.length > 0) yield open;
  } finally {
    open.discard();
  }
}

async function* computeRun(plan: Window, rows: HeldRows, context: ExecutionContext): AsyncGenerator<Batch> {
  const aggregates: (FrameResults | undefined)[] = [];
  for (const each of plan.calls) {
    await context.checkpoint();
    const { call } = each;
    const definition = definitionOf(each, context);
    const frames = framesOf(each.frame, rows, plan.orderBy);
    if (definition.kind === 'window') {
      const args = call.args.map((arg) => rows.reader(arg));
      computePartitions(definition.compute(call, context), args, rows, frames, rows.writer(call.type));
      aggregates.push(undefined);
    } else aggregates.push(new FrameResults(frameFor(definition, each, rows, context), frames, call.type));
  }
  const width = outputOf(plan.input).length;
  for (const batch of rows.read()) {
    for (let start = 0, count = 0; start < batch.length; start += count) {
      await context.checkpoint();
      count = batch.length - start;
      for (const results of aggregates) if (results) count = await results.prepare(count, context);
      const { columns } = sliceBatch(batch, start, start + count);
      let written = width;
      const added = aggregates.map((results) => results?.take(count) ?? columns[written++]);
      yield { length: count, columns: [...columns.slice(0, width), ...added] };
    }
  }
}

function computePartitions(
  compute: ReturnType<WindowFunction['compute']>,
  args: readonly ((row: number) => Value)[],
  run: PartitionRun,
  frames: Ranges,
  emit: (value: Value) => void,
): void {
  const partitions = new MarkedRanges(run, NEW_PARTITION);
  const peers = new MarkedRanges(run, NEW_PEERS);
  let first = 0;
  const partition: WindowPartition = {
    get size() {
      return partitions.end(first) - first;
    },
    argument: (index, row) => args[index](first + row),
    peersStart: (row) => peers.start(first + row) - first,
    peersEnd: (row) => peers.end(first + row) - first,
    frameStart: (row) => frames.start(first + row) - first,
    frameEnd: (row) => frames.end(first + row) - first,
  };
  for (; first < run.length; first = partitions.end(first)) compute(partition, emit);
}
