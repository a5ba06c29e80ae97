/**
 * A hash table of groups and their states. When it outgrows its budget, the states are shared out among partitions on disk
 * by key, and each is merged by itself at the end.
 */
import { accumulatorFor } from '../../functions/aggregate/accumulator.js';
import type { Accumulator } from '../../functions/definition.js';
import type { CallExpr } from '../../functions/expr.js';
import { definitionOf } from '../../functions/lookup.js';
import { intRange } from '../../vectors/allocate.js';
import type { DataType } from '../../types/data-type.js';
import { locate } from '../../types/errors.js';
import { rowBytes } from '../../vectors/memory.js';
import type { Batch, Vector } from '../../vectors/vector.js';
import type { ExecutionContext } from '../context.js';
import { keyTable, passingTable, type KeyTable } from '../../vectors/hash/key-table.js';
import { MAX_PARTITION_DEPTH, Partitions } from '../spill.js';

const ONE_GROUP = 'The values of one group';
const MANY_GROUPS = 1 << 17;
/** States are cut into partitions next, so each batch of them is as long as this many others. */
const STATE_BATCHES = 32;
const NEARLY_ALL = 0.95;

export class Grouping {
  private table!: KeyTable;
  private accumulators!: Accumulator[];
  private rowCount = 0;
  private isPassing = false;
  private partitions: Partitions | undefined;

  constructor(
    private readonly keyTypes: readonly DataType[],
    private readonly calls: readonly CallExpr[],
    private readonly budget: number,
    private readonly context: ExecutionContext,
    private readonly depth = 0,
  ) {
    this.clear();
  }

  get isFull(): boolean {
    return this.bytes() > this.budget;
  }

  /** Whether nearly every one of very many rows has made a new group, so that a partial step gains nothing by holding them. */
  get isFutile(): boolean {
    return this.isPassing || this.table.size > Math.max(MANY_GROUPS, NEARLY_ALL * this.rowCount);
  }

  /** From now on each row is a group of its own. Its states must be taken before this, and after each batch. */
  passRows(): void {
    if (this.isPassing) return;
    this.isPassing = true;
    this.clear();
  }

  /** The group of each row. */
  insert(keys: readonly Vector[], length: number): Int32Array {
    this.rowCount += length;
    const groups = this.table.insert(keys, length);
    this.grow();
    return groups;
  }

  add(call: number, groups: Int32Array, args: readonly Vector[]): void {
    this.use(call, (accumulator) => accumulator.add(groups, args));
  }

  /** Takes keys followed by states. */
  merge({ columns, length }: Batch): void {
    const keyCount = this.keyTypes.length;
    const groups = this.insert(columns.slice(0, keyCount), length);
    this.calls.forEach((_, i) => this.use(i, (accumulator) => accumulator.merge(groups, columns[keyCount + i])));
  }

  spillIfFull(): void {
    if (!this.isFull) return;
    // One group cannot be parted, but a sandbox must still hear that the budget is spent.
    if (this.context.sandboxed || (this.table.size > 1 && this.depth < MAX_PARTITION_DEPTH)) return this.spill();
    this.context.checkRoom(this.bytes(), 'process', ONE_GROUP);
    // A result that the heap cannot take is refused now, before it fills the machine too.
    for (const each of this.accumulators) this.context.checkRoom(each.resultBytes?.() ?? 0, 'heap', ONE_GROUP);
  }

  /** Gives the keys and states, and starts afresh. */
  async *states(): AsyncGenerator<Batch, void> {
    yield* this.emit('save');
    this.clear();
  }

  /** Gives the keys and results, each group once. */
  async *results(): AsyncGenerator<Batch, void> {
    if (!this.partitions) return yield* this.emit('finish');
    this.spill();
    for (const states of this.partitions.read()) {
      const part = new Grouping(this.keyTypes, this.calls, this.budget, this.context, this.depth + 1);
      try {
        for (const batch of states) {
          part.merge(batch);
          part.spillIfFull();
          await this.context.checkpoint();
        }
        yield* part.results();
      } finally {
        part.discard();
      }
    }
  }

  discard(): void {
    this.partitions?.discard();
  }

  private async *emit(what: 'save' | 'finish'): AsyncGenerator<Batch, void> {
    const { context } = this;
    const { size } = this.table;
    const batchSize = context.settings.batchSize * (what === 'save' ? STATE_BATCHES : 1);
    const mayBeGiant = what === 'finish' && this.isFull;
    for (let start = 0; start < size; start += batchSize) {
      await context.checkpoint();
      const batch = this.batchOf(intRange(start, Math.min(start + batchSize, size)), what);
      if (mayBeGiant) context.checkRoom(rowBytes(batch), 'heap', ONE_GROUP);
      yield batch;
    }
  }

  private spill(): void {
    const { table } = this;
    (this.partitions ??= new Partitions(this.depth, this.context)).write(
      table.size,
      (group) => table.hashOf(group),
      (groups) => this.batchOf(groups, 'save'),
    );
    this.clear();
  }

  private batchOf(groups: Int32Array, what: 'save' | 'finish'): Batch {
    const values = this.calls.map((_, i) => this.use(i, (accumulator) => accumulator[what](groups)));
    return { length: groups.length, columns: [...this.table.keys(groups), ...values] };
  }

  private use<T>(call: number, action: (accumulator: Accumulator) => T): T {
    try {
      return action(this.accumulators[call]);
    } catch (error) {
      throw locate(error, this.calls[call].at);
    }
  }

  private clear(): void {
    const { context } = this;
    this.rowCount = 0;
    this.table = this.isPassing ? passingTable() : keyTable(this.keyTypes);
    this.accumulators = this.calls.map((call) =>
      accumulatorFor(definitionOf(call, 'aggregate', context), call, context),
    );
    this.grow();
  }

  private grow(): void {
    for (const accumulator of this.accumulators) accumulator.grow(this.table.size);
  }

  private bytes(): number {
    return this.accumulators.reduce((sum, accumulator) => sum + accumulator.bytes(), this.table.bytes());
  }
}
