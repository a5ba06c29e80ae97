/** Writes Parquet. Row groups are encoded on the threads that make their rows, where there are enough rows. */
import type { Chunks, Rows } from '../../../output/format.js';
import type { StorageHost } from '../../../storage/object-store.js';
import { valueAt } from '../../../vectors/read.js';
import { constantVector, type Batch } from '../../../vectors/vector.js';
import type { FormatWriter } from '../../format.js';
import { optionValue } from '../../options.js';
import { MAGIC, type Compression } from '../spec.js';
import { FooterWriter } from './footer.js';
import { RowGroupEncoder, type EncodedRowGroup } from './row-groups.js';
import { writtenSchema } from './schema.js';

export const parquetWriter: FormatWriter = {
  optionNames: [],
  extension: 'parquet',
  compressions: ['snappy', 'zstd', 'gzip', 'none'],
  configure({ options, compression, host, warn }) {
    const message = 'The option `timeZone` has no effect on Parquet, which holds no text of times.';
    if (optionValue(options, 'timeZone') !== undefined) warn({ condition: 'OPTION_IGNORED', message });
    return (rows) => writeFile(rows, compression as Compression, host);
  },
  async *encodeBlocks(batches, schema, compression, host) {
    const encoder = new RowGroupEncoder(writtenSchema(schema), compression, host);
    const blanks = schema.fields.map(() => constantVector(null, 1));
    const asBlock = (group: EncodedRowGroup): Batch => ({ length: 1, columns: [...blanks, constantVector(group, 1)] });
    for await (const batch of batches) for await (const group of encoder.add(batch)) yield asBlock(group);
    if (!encoder.hasEnough) return yield* encoder.batches;
    for await (const group of encoder.flush()) yield asBlock(group);
  },
};

async function* writeFile({ schema, batches }: Rows, compression: Compression, host: StorageHost): Chunks {
  const written = writtenSchema(schema);
  const footer = new FooterWriter(written, compression);
  const encoder = new RowGroupEncoder(written, compression, host);
  async function* rowGroups(): AsyncGenerator<EncodedRowGroup, void> {
    for await (const batch of batches) {
      const block = batch.columns.at(schema.fields.length);
      yield* block ? encoder.flush() : encoder.add(batch);
      if (block) yield valueAt(block, 0) as EncodedRowGroup;
    }
    yield* encoder.flush();
  }
  yield MAGIC;
  for await (const group of rowGroups()) {
    footer.add(group);
    yield group[0];
  }
  yield footer.finish();
}
