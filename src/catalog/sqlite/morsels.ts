/**
 * Lets every thread scan a saved table. Only the calling thread has the query's snapshot of the file, so it copies the
 * stored blocks that the scan needs into shared memory, and the threads decompress and decode them.
 */
import { nodeMachine } from '../../platform/node/machine.js';
import type { MorselRun, Morsels, ReadContext, ScanRequest } from '../../planner/table.js';
import { noteSharedGarbage } from '../../runtime/shared-garbage.js';
import { batchesPerMorsel, isWorthSharing } from '../../sources/shared-columns.js';
import type { Batch } from '../../vectors/vector.js';
import { chunkFilter, readChunk } from '../table/chunk.js';
import { fieldIds, wantedColumns, type FieldNode, type TableSchema } from '../table/fields.js';
import { decodeStored, type SavedChunk, type StoredStream } from './chunks.js';

interface SharedChunk {
  readonly rows: number;
  /** By the id of the field. */
  readonly streams: ReadonlyMap<number, StoredStream>;
}

export interface SavedJob {
  readonly kind: 'saved';
  readonly columns: readonly FieldNode[];
  readonly chunks: readonly SharedChunk[];
  readonly chunksPerMorsel: number;
}

const SLAB_BYTES = 4 << 20;

/** Gives a function that copies bytes into shared memory. */
function sharer(): (bytes: Uint8Array) => Uint8Array {
  let free = new Uint8Array(new SharedArrayBuffer(0));
  return (bytes) => {
    if (bytes.length > free.length) free = new Uint8Array(new SharedArrayBuffer(Math.max(bytes.length, SLAB_BYTES)));
    const copy = free.subarray(0, bytes.length);
    copy.set(bytes);
    free = free.subarray(bytes.length);
    return copy;
  };
}

/** `undefined` if the filters leave few rows, or the blocks take more than `maxBytes`. */
export async function savedMorsels(
  schema: TableSchema,
  saved: readonly SavedChunk[],
  request: ScanRequest,
  maxBytes: number,
  context: ReadContext,
): Promise<Morsels | undefined> {
  const chosen = saved.filter(chunkFilter(schema, request.filters));
  const rows = chosen.reduce((sum, chunk) => sum + chunk.rows, 0);
  if (!isWorthSharing(rows, context.settings)) return undefined;
  const columns = wantedColumns(schema, request.schema);
  const [fields, share] = [fieldIds(columns), sharer()];
  const chunks: SharedChunk[] = [];
  let bytes = 0;
  for (const chunk of chosen) {
    await context.checkpoint();
    const streams = new Map<number, StoredStream>();
    for (const field of fields) {
      const stored = chunk.stored(field);
      if (stored) streams.set(field, { ...stored, data: share(stored.data) });
      bytes += stored?.data.length ?? 0;
    }
    chunks.push({ rows: chunk.rows, streams });
    // The first megabytes tell how large the rest is.
    if (bytes > Math.min(maxBytes, SLAB_BYTES) && (bytes / chunks.length) * chosen.length > maxBytes) return undefined;
  }
  const chunksPerMorsel = batchesPerMorsel(rows / chunks.length, context.settings);
  const job: SavedJob = { kind: 'saved', columns, chunks, chunksPerMorsel };
  const count = Math.ceil(chunks.length / chunksPerMorsel);
  return { job, count, bytes: 0, read: (_, run) => readSavedMorsels(job, run) };
}

export async function* readSavedMorsels(
  { columns, chunks, chunksPerMorsel }: SavedJob,
  run: MorselRun,
): AsyncGenerator<Batch, void> {
  for (let id = run.first * chunksPerMorsel; ;) {
    await run.checkpoint();
    const { rows, streams } = chunks[id];
    const stream = (field: FieldNode, length: number): ReturnType<SavedChunk['stream']> => {
      const stored = streams.get(field.id);
      if (!stored) return undefined;
      noteSharedGarbage(stored.data.length, nodeMachine);
      // A vector may keep the bytes that it was decoded from, and those must be this thread's own.
      return decodeStored({ ...stored, data: stored.data.slice() }, field, length);
    };
    yield readChunk({ id, rows, stream }, columns);
    if (++id === chunks.length || (id % chunksPerMorsel === 0 && !run.claim(id / chunksPerMorsel))) return;
  }
}
