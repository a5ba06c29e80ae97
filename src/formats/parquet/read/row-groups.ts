/** Reads row groups into batches, on any thread. */
import { readRange } from '../../../storage/open.js';
import type { ByteSource } from '../../../types/byte-source.js';
import type { Batch } from '../../../vectors/vector.js';
import type { InputRange } from '../../format.js';
import { damaged, inFile, MAX_ROW_GROUP_BYTES, tooLarge } from '../faults.js';
import { assemble } from './assemble.js';
import type { LegacyCalendar } from './calendar.js';
import type { Chunk } from './footer.js';
import { LeafReader, type LeafRows } from './leaf-reader.js';
import { PageReader } from './pages.js';
import type { Selected } from './selection.js';

export interface RowGroupTask {
  readonly rows: number;
  /** One for each selected leaf. */
  readonly chunks: readonly Chunk[];
}

export interface ParquetTask extends Selected {
  /** Those that the filters leave. A morsel starts at an index into these. */
  readonly rowGroups: readonly RowGroupTask[];
  readonly calendar: LegacyCalendar;
  readonly batchSize: number;
}

type ParquetRange = InputRange<ParquetTask, number>;

/** Reading over a gap of this size costs less than another request. */
const MAX_GAP_BYTES = 128 * 1024;
/** Wide rows come in smaller batches. */
const BATCH_BYTES = 16 << 20;
const LEAST_BATCH_ROWS = 256;

export async function* readRowGroups(range: ParquetRange): AsyncGenerator<Batch, void> {
  const { rowGroups } = range.task;
  let end: number | false = range.end ?? Infinity;
  let source: ByteSource | undefined;
  try {
    for (let index = range.start ?? 0; index < rowGroups.length; index++) {
      if (index === end) end = range.extend() ?? Infinity;
      if (end === false) return;
      const { chunks } = rowGroups[index];
      const stored = chunks.length > 0 ? await readChunks((source ??= await range.open()), chunks) : [];
      yield* readRowGroup(rowGroups[index], stored, range);
    }
  } catch (error) {
    throw inFile(error, range.label);
  } finally {
    await source?.close();
  }
}

/** Chunks that lie near each other are read at once. */
async function readChunks(source: ByteSource, chunks: readonly Chunk[]): Promise<Uint8Array[]> {
  if (chunks.reduce((bytes, { length }) => bytes + length, 0) > MAX_ROW_GROUP_BYTES)
    tooLarge('A row group', MAX_ROW_GROUP_BYTES, 'bytes');
  const spans: { start: number; end: number; members: number[] }[] = [];
  for (const index of [...chunks.keys()].sort((a, b) => chunks[a].start - chunks[b].start)) {
    const { start, length } = chunks[index];
    const last = spans.at(-1);
    if (!last || start > last.end + MAX_GAP_BYTES) spans.push({ start, end: start + length, members: [index] });
    else {
      last.end = Math.max(last.end, start + length);
      last.members.push(index);
    }
  }
  const stored: Uint8Array[] = [];
  for (const { start, end, members } of spans) {
    const bytes = await readRange(source, start, end - start);
    if (bytes.length < end - start) damaged('it ends within a column');
    for (const index of members)
      stored[index] = bytes.subarray(chunks[index].start - start).subarray(0, chunks[index].length);
  }
  return stored;
}

async function* readRowGroup(
  { rows, chunks }: RowGroupTask,
  stored: readonly Uint8Array[],
  { task, label, host, checkpoint }: ParquetRange,
): AsyncGenerator<Batch, void> {
  const setup = { label, host, calendar: task.calendar };
  const readers = task.leaves.map(
    ([leaf, wantsValues], i) => new LeafReader(new PageReader(stored[i], chunks[i], leaf, wantsValues, setup), leaf),
  );
  const bytes = chunks.reduce((sum, { values, decodedBytes }) => sum + Math.max(8 * values, decodedBytes), 1);
  const batchSize = Math.min(task.batchSize, Math.ceil((rows * BATCH_BYTES) / bytes));
  const largest = chunks.reduce((best, each, i) => (each.decodedBytes > chunks[best].decodedBytes ? i : best), 0);
  for (let done = 0, length; done < rows; done += length) {
    await checkpoint();
    // A batch ends with the page of the largest column, unless that would leave it very short.
    const atHand = (await readers.at(largest)?.textRowsAtHand()) ?? Infinity;
    length = Math.min(batchSize, rows - done, Math.max(atHand, LEAST_BATCH_ROWS));
    const leaves = new Map<number, LeafRows>();
    for (const [i, reader] of readers.entries()) leaves.set(task.leaves[i][0].index, await reader.read(length));
    yield { length, columns: task.columns.map((column) => assemble(column, leaves, length)) };
  }
}
