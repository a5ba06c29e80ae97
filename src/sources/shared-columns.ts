/** Lets every thread scan a table that is in memory. A column moves to shared memory when a scan on threads first needs it. */
import type { MorselRun, Morsels } from '../planner/table.js';
import type { DataType } from '../types/data-type.js';
import { MIN_MORSELS, type Settings } from '../types/settings.js';
import { narrow } from '../vectors/narrow.js';
import { shareBatches, sharedBatch, type SharedBatches } from '../vectors/shared.js';
import type { Batch, Vector } from '../vectors/vector.js';

/** A column of every batch, with its type there and the type that the scan wants, which may have fewer fields. */
export interface SharedColumn {
  readonly vectors: SharedBatches;
  readonly type: DataType;
  readonly wanted: DataType;
}

export interface MemoryJob {
  readonly kind: 'memory';
  readonly columns: readonly SharedColumn[];
  /** The number of rows in each batch. */
  readonly lengths: readonly number[];
  readonly batchesPerMorsel: number;
}

/** Reading so many bytes of a file takes about as long as a query takes over one row in memory. */
const FILE_BYTES_PER_ROW = 256;

export function isWorthSharing(rows: number, { morselBytes }: Settings): boolean {
  return rows * FILE_BYTES_PER_ROW >= MIN_MORSELS * morselBytes;
}

export function batchesPerMorsel(batchRows: number, { morselBytes }: Settings): number {
  return Math.ceil(morselBytes / FILE_BYTES_PER_ROW / Math.max(batchRows, 1));
}

export function shareColumn(vectors: readonly Vector[]): SharedBatches {
  return shareBatches(vectors.map((vector) => ({ length: vector.length, columns: [vector] })));
}

export function memoryMorsels(
  columns: readonly SharedColumn[],
  lengths: readonly number[],
  settings: Settings,
): Morsels {
  const perMorsel = batchesPerMorsel(lengths[0] ?? 1, settings);
  const job: MemoryJob = { kind: 'memory', columns, lengths, batchesPerMorsel: perMorsel };
  return {
    job,
    count: Math.ceil(lengths.length / perMorsel),
    bytes: 0,
    read: (_, run) => readMemoryMorsels(job, run),
  };
}

export async function* readMemoryMorsels(
  { columns, lengths, batchesPerMorsel }: MemoryJob,
  run: MorselRun,
): AsyncGenerator<Batch, void> {
  for (let index = run.first * batchesPerMorsel; ;) {
    const turn = run.checkpoint();
    if (turn) await turn;
    const own = columns.map(({ vectors, type, wanted }) =>
      narrow(sharedBatch(vectors, index).columns[0], type, wanted),
    );
    yield { length: lengths[index], columns: own };
    if (++index === lengths.length || (index % batchesPerMorsel === 0 && !run.claim(index / batchesPerMorsel))) return;
  }
}
