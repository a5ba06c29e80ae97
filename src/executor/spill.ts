/** Ways to keep rows that may not fit in memory. */
import { newDoubles, newInts } from '../vectors/allocate.js';
import { batchBytes, compactBatch } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';
import type { ExecutionContext, SpillFile } from './context.js';
import { bucket, bucketRows } from '../vectors/hash/key-table.js';
import { mix } from '../vectors/hash/slots.js';

/** More partitions are each smaller, but so are the batches that a full budget makes for them. */
const PARTITION_BITS = { least: 3, most: 8 };
const BYTES_PER_PARTITION = 32 * 1024;

/** Rows that still do not fit after this many partitionings share a key, and cannot be parted. */
export const MAX_PARTITION_DEPTH = 3;

/** Rows in a spill file, shared out by a hash. Each depth shares them out differently. */
export class Partitions {
  /** The rows in each partition, and in all. */
  readonly counts: Float64Array;
  total = 0;
  private readonly bits: number;
  /** The places of each partition's batches in the file. */
  private readonly places: number[][] = [];
  private written = 0;
  private file: SpillFile | undefined;

  constructor(
    private readonly depth: number,
    private readonly context: ExecutionContext,
  ) {
    const affordable = Math.floor(Math.log2(context.memoryBudget / BYTES_PER_PARTITION));
    this.bits = Math.min(Math.max(affordable, PARTITION_BITS.least), PARTITION_BITS.most);
    this.counts = newDoubles(1 << this.bits);
  }

  /** Writes `count` rows. `batchOf` makes a batch of some of them. */
  write(count: number, hashOf: (row: number) => number, batchOf: (rows: Int32Array) => Batch): void {
    const file = (this.file ??= this.context.spill());
    const salt = Math.imul(this.depth + 1, 0x632be5ab);
    const numbers = newInts(count);
    for (let row = 0; row < count; row++) numbers[row] = mix(hashOf(row), salt) >>> (32 - this.bits);
    this.total += count;
    const buckets = bucketRows(numbers, this.counts.length);
    const size = this.context.settings.batchSize * 4;
    for (let partition = 0; partition < this.counts.length; partition++) {
      const rows = bucket(buckets, partition);
      this.counts[partition] += rows.length;
      for (let start = 0; start < rows.length; start += size) {
        file.write(batchOf(rows.subarray(start, start + size)));
        (this.places[partition] ??= []).push(this.written++);
      }
    }
  }

  /** The batches of each partition. */
  read(): Iterable<Batch>[] {
    return Array.from(this.counts, (_, partition) => this.batchesOf(partition));
  }

  discard(): void {
    this.file?.discard();
  }

  private *batchesOf(partition: number): Generator<Batch, void> {
    for (const place of this.places[partition] ?? []) yield (this.file as SpillFile).at(place);
  }
}

/** So few batches stay in memory as they come, whatever room there is. */
const FEW_BATCHES = 2;

/** Batches in order: in memory while there is room, and the rest in a file. */
export class BatchBuffer {
  count = 0;
  private held: Batch[] = [];
  private bytes = 0;
  private file: SpillFile | undefined;

  constructor(
    /** Several buffers may share it. */
    private readonly room: { bytes: number },
    private readonly context: Pick<ExecutionContext, 'spill'>,
  ) {}

  add(batch: Batch): void {
    if (++this.count <= FEW_BATCHES) return void this.held.push(batch);
    if (this.file || this.room.bytes < 0) return (this.file ??= this.context.spill()).write(batch);
    const compact = compactBatch(batch);
    const bytes = batchBytes(compact);
    this.held.push(compact);
    this.bytes += bytes;
    this.room.bytes -= bytes;
  }

  at(index: number): Batch {
    return this.held[index] ?? (this.file as SpillFile).at(index - this.held.length);
  }

  discard(): void {
    this.room.bytes += this.bytes;
    [this.held, this.bytes, this.count] = [[], 0, 0];
    this.file?.discard();
  }
}
