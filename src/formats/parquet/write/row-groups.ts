/** Collects batches, and encodes them as row groups, on any thread. */
import type { StorageHost } from '../../../storage/object-store.js';
import { concatBytes } from '../../../types/bytes.js';
import { batchBytes, compactBatch, rowBytes, rowsWithin } from '../../../vectors/memory.js';
import { sliceBatch } from '../../../vectors/select.js';
import type { Batch } from '../../../vectors/vector.js';
import { compressSnappy } from '../loops.js';
import { encodeChunk, type ChunkSummary, type Compress } from './chunk.js';
import { PlainValues } from './plain.js';
import type { WrittenSchema } from './schema.js';
import { shred } from './shred.js';

/** It does not depend on its place in the file. */
export type EncodedRowGroup = readonly [bytes: Uint8Array, rows: number, chunks: readonly ChunkSummary[]];

const MAX_ROWS = 1 << 18;
/** Of the vectors that wait. */
const MAX_BYTES = 48 << 20;
const LEAST_BYTES = 4 << 20;
/** A batch that is larger is cut up, as each page holds whole batches. */
const BATCH_BYTES = 16 << 20;
/** The objects of a vector weigh more than a few rows do. */
const VECTOR_BYTES = 400;

function compressor(name: string, host: StorageHost): Compress {
  if (name === 'snappy') return compressSnappy;
  if (name === 'zstd')
    return async (page) => (await (await import('../../../storage/codecs/zstd/encode.js')).zstdBlockEncoder())(page);
  if (name !== 'gzip') return (page) => page;
  return async (page) => {
    async function* input(): AsyncGenerator<Uint8Array, void> {
      yield page;
    }
    const parts = [];
    for await (const part of (await host.zlib()).gzip(input())) parts.push(part);
    return concatBytes(parts);
  };
}

export class RowGroupEncoder {
  /** The batches that wait. */
  batches: Batch[] = [];
  private rows = 0;
  private bytes = 0;
  private readonly compress: Compress;

  constructor(
    private readonly schema: WrittenSchema,
    compression: string,
    host: StorageHost,
  ) {
    this.compress = compressor(compression, host);
  }

  /** Whether the rows that wait would make a row group of a useful size. */
  get hasEnough(): boolean {
    return this.bytes >= LEAST_BYTES;
  }

  /** Gives the row groups that the batch completes. */
  async *add(batch: Batch): AsyncGenerator<EncodedRowGroup, void> {
    const [used, held] = [rowBytes(batch), batchBytes(batch)];
    if (used > BATCH_BYTES && batch.length > 1) {
      const step = Math.min(rowsWithin(batch, BATCH_BYTES), batch.length >> 1);
      for (let row = 0; row < batch.length; row += step) yield* this.add(sliceBatch(batch, row, row + step));
    } else if (batch.length > 0) {
      const isWasteful = held > 2 * used;
      this.batches.push(isWasteful ? compactBatch(batch) : batch);
      this.rows += batch.length;
      this.bytes += (isWasteful ? used : Math.max(used, held)) + VECTOR_BYTES * this.schema.leaves.length;
      if (this.rows >= MAX_ROWS || this.bytes >= MAX_BYTES) yield* this.flush();
    }
  }

  /** Gives the rows that wait, if there are any. */
  async *flush(): AsyncGenerator<EncodedRowGroup, void> {
    if (this.rows > 0) yield this.encode();
  }

  private async encode(): Promise<EncodedRowGroup> {
    const { batches, rows, schema } = this;
    [this.batches, this.rows, this.bytes] = [[], 0, 0];
    const plain = new PlainValues();
    const pages: Uint8Array[] = [];
    const chunks: ChunkSummary[] = [];
    for (const [column, { type }] of schema.type.fields.entries()) {
      const shredded = batches.map(({ columns }) => shred(columns[column], type));
      for (const leaf of shredded[0].keys()) {
        const parts = shredded.map((each) => each[leaf]);
        chunks.push(await encodeChunk(parts, schema.leaves[chunks.length], plain, this.compress, pages));
      }
    }
    plain.release();
    return [concatBytes(pages), rows, chunks];
  }
}
