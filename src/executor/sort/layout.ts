import type { SortKey } from '../../functions/definition.js';
import type { ColumnRef, Expr } from '../../functions/expr.js';
import type { DataType } from '../../types/data-type.js';
import { concatBatches } from '../../vectors/concat.js';
import { keptBatch } from '../../vectors/memory.js';
import type { Batch } from '../../vectors/vector.js';
import type { Batches, ExecutionContext } from '../context.js';
import { compileAll, slotOf } from '../expressions/evaluate.js';
import { Slicer } from '../expressions/oversize.js';
import { keyColumn, type KeyColumn } from './keys.js';
import { sortRows } from './rows.js';

/** While rows are sorted, a key that is no plain column is computed once and carried as a further one. */
export class SortLayout {
  readonly slots: readonly number[];
  private readonly types: readonly DataType[];
  private readonly slicer: Slicer<Batch>;

  constructor(
    readonly keys: readonly SortKey[],
    private readonly columns: readonly ColumnRef[],
    context: ExecutionContext,
  ) {
    const computed: Expr[] = [];
    this.slots = keys.map(({ expr }) =>
      expr.kind === 'column' ? slotOf(columns, expr.id) : columns.length + computed.push(expr) - 1,
    );
    this.types = [...columns, ...computed].map((expr) => expr.type);
    const compute = compileAll(computed, columns, context);
    const addKeys = (batch: Batch): Batch => ({ length: batch.length, columns: [...batch.columns, ...compute(batch)] });
    this.slicer = new Slicer(computed, addKeys, context);
  }

  async *withKeys(input: Batches): AsyncGenerator<Batch, void> {
    for await (const batch of input) yield* this.slicer.over(batch);
  }

  dropKeys({ length, columns }: Batch): Batch {
    return { length, columns: columns.slice(0, this.columns.length) };
  }

  keep(batch: Batch): Batch {
    return keptBatch(this.types, batch);
  }

  keysOf({ length, columns }: Batch): Batch {
    return { length, columns: this.slots.map((slot) => columns[slot]) };
  }

  /** The order of the rows of some batches from `keysOf`, put end to end. */
  sortKeys(batches: readonly Batch[]): Int32Array {
    const { columns, length } = concatBatches(
      this.keys.map(({ expr }) => expr.type),
      batches,
    );
    return sortRows(
      this.keys.map((key, i) => keyColumn(columns[i], key)),
      length,
    );
  }

  concat(batches: readonly Batch[]): Batch {
    return batches.length === 1 ? batches[0] : concatBatches(this.types, batches);
  }

  keyColumns({ columns }: Batch): KeyColumn[] {
    return this.keys.map((key, i) => keyColumn(columns[this.slots[i]], key));
  }
}
