/** The build side of a join, indexed by key, and the matching of the other side's batches against it. */
import { columnsOf, type ColumnRef } from '../../functions/expr.js';
import { outputOf } from '../../planner/plan.js';
import { sidesOf, type HashJoin } from '../../planner/physical/plan.js';
import { newBytes, newInts } from '../../vectors/allocate.js';
import { fail } from '../../types/errors.js';
import { asBooleans } from '../../vectors/build.js';
import { rowsWithin } from '../../vectors/memory.js';
import { pickInts, rowsWhere } from '../../vectors/loops.js';
import { take, takeBatch } from '../../vectors/select.js';
import { booleanVector, constantVector, type Batch, type Vector } from '../../vectors/vector.js';
import type { ExecutionContext, JoinIndex } from '../context.js';
import { compile, slotOf } from '../expressions/evaluate.js';
import type { Buckets, KeyTable } from '../../vectors/hash/key-table.js';
import { unknownMarker } from './unknown.js';
import { keepRows } from '../streaming/project.js';
import { compileKeys, type HashIndex, type Pairs } from './hash-index.js';
import { pairsOf, pairsUntilMatched, prepareSearch, type Search } from './search/index.js';

/** Each pair has a copy of both rows, so wide rows make short batches. */
const MAX_PAIR_BYTES = 16 * 1024 * 1024;

export class BuildSide implements JoinIndex {
  private readonly table: KeyTable;
  private readonly buckets: Buckets | undefined;
  private readonly probeColumns: readonly ColumnRef[];
  private readonly probeKeys: (batch: Batch) => Vector[];
  private readonly test: ((batch: Batch, pairs: Pairs) => Uint8Array) | undefined;
  private readonly markUnknown: ReturnType<typeof unknownMarker>;
  private readonly search: Search | undefined;
  private readonly keepsProbe: boolean;
  private readonly givesPairs: boolean;
  private readonly maxPairs: number;
  /** Whether each probe row has at most one partner, and equal keys are all that it takes. */
  private readonly isLookup: boolean;
  /** For an outer join that keeps this side: the rows that have matched. */
  private readonly buildMatched: Uint8Array | undefined;

  constructor(
    private readonly plan: HashJoin,
    private readonly rows: Batch,
    index: HashIndex,
    private readonly context: ExecutionContext,
    /** False if more build rows follow, so that a probe row without a match may yet find one. */
    private readonly isLast = true,
  ) {
    const { build, probe } = sidesOf(plan);
    [this.table, this.buckets] = [index.table, index.buckets];
    this.probeColumns = outputOf(plan[probe]);
    this.probeKeys = compileKeys(plan, 'probe', context);
    this.test = this.compileCondition(outputOf(plan[build]));
    this.markUnknown =
      plan.type === 'mark'
        ? unknownMarker(plan.keys, compileKeys(plan, 'build', context)(rows), rows.length)
        : undefined;
    this.search = prepareSearch(plan, rows, index, context);
    this.keepsProbe = isLast && (plan.type === probe || plan.type === 'full' || plan.type === 'single');
    this.givesPairs = plan.type !== 'semi' && plan.type !== 'anti' && plan.type !== 'mark';
    this.maxPairs = rowsWithin(rows, MAX_PAIR_BYTES);
    this.isLookup =
      isLast && !index.buckets && !this.test && !context.meter && (plan.type === 'inner' || plan.type === probe);
    this.buildMatched = plan.type === build || plan.type === 'full' ? newBytes(rows.length) : undefined;
  }

  *probe(batch: Batch, earlier?: Uint8Array): Generator<Batch, void> {
    const { type } = this.plan;
    const keys = this.probeKeys(batch);
    const groups = this.table.find(keys, batch.length);
    const { givesPairs } = this;
    if (this.isLookup && !earlier && batch.length <= this.maxPairs) return yield this.lookUp(batch, groups);
    const matched = earlier ?? newBytes(batch.length);
    if (givesPairs || this.test) {
      for (const candidates of this.candidates(batch, groups, matched)) {
        this.measure(batch, candidates);
        const pairs = this.settle(batch, candidates, matched);
        // An empty batch still lets the caller see to cancellation.
        yield givesPairs ? this.combine(batch, pairs) : { length: 0, columns: [] };
      }
    } else {
      const offsets = this.buckets?.offsets;
      for (let row = 0; row < groups.length; row++)
        if (groups[row] >= 0 && (!offsets || offsets[groups[row] + 1] > offsets[groups[row]])) matched[row] = 1;
    }
    this.markUnknown?.(keys, matched);
    if (!this.isLast) return;
    if (type === 'semi' || type === 'anti') yield keepRows(batch, rowsWhere(matched, type === 'semi' ? 1 : 0));
    if (type === 'mark') yield { length: batch.length, columns: [...batch.columns, booleanVector(matched)] };
  }

  *unmatched(): Generator<Batch, void> {
    const rows = this.buildMatched ? rowsWhere(this.buildMatched, 0) : newInts(0);
    const { batchSize } = this.context.settings;
    for (let start = 0; start < rows.length; start += batchSize) {
      const build = takeBatch(this.rows, rows.subarray(start, start + batchSize));
      yield this.sideBySide(
        { length: build.length, columns: this.probeColumns.map(() => constantVector(null, build.length)) },
        build,
      );
    }
  }

  private lookUp(batch: Batch, partners: Int32Array): Batch {
    if (this.keepsProbe) return this.sideBySide(batch, takeBatch(this.rows, partners));
    const rows = rowsWithPartner(partners);
    return this.sideBySide(
      keepRows(batch, rows),
      takeBatch(this.rows, rows.length === batch.length ? partners : pickInts(partners, rows)),
    );
  }

  /** One large row may be copied for each of its partners. */
  private measure(batch: Batch, { probe, build }: Pairs): void {
    const { meter } = this.context;
    meter?.reset();
    meter?.addRows(batch.columns, probe);
    meter?.addRows(this.rows.columns, build);
  }

  /** The pairs with equal keys, a bounded number at a time. */
  private *candidates(batch: Batch, groups: Int32Array, matched: Uint8Array): Generator<Pairs, void> {
    const { length } = batch;
    const repeats = this.rows.length > this.table.size;
    const maxPairs = Math.min(this.maxPairs, repeats ? rowsWithin(batch, MAX_PAIR_BYTES) : Infinity);
    const wanted = Math.max(length, Math.min(this.context.settings.batchSize, length * this.rows.length));
    const capacity = this.rows.length === 0 ? length : Math.min(wanted, maxPairs);
    const searched = this.search?.(batch, groups);
    if (searched && this.givesPairs) return yield* pairsOf(length, searched.all, capacity, this.keepsProbe);
    if (searched) return yield* pairsUntilMatched(searched, matched, capacity);
    const cursor = { row: 0, done: 0 };
    while (cursor.row < length) {
      // Where only its existence counts, one match is enough.
      if (!this.givesPairs && matched[cursor.row] === 1) Object.assign(cursor, { row: cursor.row + 1, done: 0 });
      else yield this.nextCandidates(groups, cursor, capacity);
    }
  }

  private nextCandidates(groups: Int32Array, cursor: { row: number; done: number }, capacity: number): Pairs {
    const { buckets } = this;
    const [probe, build] = [newInts(capacity + 1), newInts(capacity + 1)];
    let { row, done } = cursor;
    let count = 0;
    for (; row < groups.length && count < capacity; row++, done = 0) {
      const group = groups[row];
      const start = group < 0 || !buckets ? group : buckets.offsets[group];
      const size = group < 0 ? 0 : buckets ? buckets.offsets[group + 1] - start : 1;
      for (; done < size && count < capacity; done++) {
        probe[count] = row;
        build[count++] = buckets ? buckets.rows[start + done] : group;
      }
      if (done < size) break;
      if (this.keepsProbe && (size === 0 || this.test)) {
        probe[count] = row;
        build[count++] = -1;
      }
    }
    Object.assign(cursor, { row, done });
    return { probe: probe.subarray(0, count), build: build.subarray(0, count) };
  }

  /** Keeps the pairs that pass the condition, and the closing pair of a row that has no other. */
  private settle(batch: Batch, pairs: Pairs, matched: Uint8Array): Pairs {
    const { probe, build } = pairs;
    const passed = this.test?.(batch, this.keepsProbe ? withoutClosers(pairs) : pairs);
    const isSingle = this.plan.type === 'single';
    let count = 0;
    for (let i = 0, tested = 0; i < build.length; i++) {
      if (build[i] < 0 ? matched[probe[i]] === 1 : passed !== undefined && passed[tested++] !== 1) continue;
      if (build[i] >= 0) {
        if (isSingle && matched[probe[i]] === 1) tooManyRows();
        matched[probe[i]] = 1;
        if (this.buildMatched) this.buildMatched[build[i]] = 1;
      }
      probe[count] = probe[i];
      build[count++] = build[i];
    }
    return { probe: probe.subarray(0, count), build: build.subarray(0, count) };
  }

  private combine(batch: Batch, { probe, build }: Pairs): Batch {
    const isEachRowOnce = probe.length === batch.length && probe.every((row, i) => row === i);
    return this.sideBySide(isEachRowOnce ? batch : takeBatch(batch, probe), takeBatch(this.rows, build));
  }

  private sideBySide(probe: Batch, build: Batch): Batch {
    const [left, right] = this.plan.build === 'left' ? [build, probe] : [probe, build];
    return { length: build.length, columns: [...left.columns, ...right.columns] };
  }

  /** Copies only the columns that the condition reads. */
  private compileCondition(buildColumns: readonly ColumnRef[]): BuildSide['test'] {
    const { condition } = this.plan;
    if (!condition) return undefined;
    const read = [...columnsOf([condition]).values()];
    const evaluate = compile(condition, read, this.context);
    const pickers = read.map(({ id }) => {
      const isBuild = buildColumns.some((column) => column.id === id);
      const slot = slotOf(isBuild ? buildColumns : this.probeColumns, id);
      return (batch: Batch, pairs: Pairs) =>
        isBuild ? take(this.rows.columns[slot], pairs.build) : take(batch.columns[slot], pairs.probe);
    });
    return (batch, pairs) =>
      asBooleans(evaluate({ length: pairs.build.length, columns: pickers.map((pick) => pick(batch, pairs)) })).data;
  }
}

/** Without a branch, which unpredictable matches would make slow. */
function rowsWithPartner(partners: Int32Array): Int32Array {
  const rows = newInts(partners.length + 1);
  let count = 0;
  for (let row = 0; row < partners.length; row++) {
    rows[count] = row;
    count += ~partners[row] >>> 31;
  }
  return rows.subarray(0, count);
}

function withoutClosers({ probe, build }: Pairs): Pairs {
  return { probe: probe.filter((_, i) => build[i] >= 0), build: build.filter((row) => row >= 0) };
}

function tooManyRows(): never {
  return fail('SCALAR_SUBQUERY_TOO_MANY_ROWS', 'A scalar subquery gave more than one row.', {
    hint: 'Aggregate it, or add LIMIT 1.',
  });
}
