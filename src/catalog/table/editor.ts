/** The `TableEditor` of both stores. It writes chunks as it goes, and leaves a `TableEdit` for the store to apply. */
import type { ScanFilter } from '../../planner/table.js';
import { childTypes, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { concatBatches } from '../../vectors/concat.js';
import { rowBytes } from '../../vectors/memory.js';
import { regroup } from '../../vectors/regroup.js';
import type { Batch } from '../../vectors/vector.js';
import type { LoadedFile, Rows, TableEditor } from '../store.js';
import { alteredSchema, renamedSchema } from './alter.js';
import { chunkFilter, readChunk, type Chunk } from './chunk.js';
import { wantedColumns, type TableSchema } from './fields.js';

const CHUNK_ROWS = 4096;
/** Joining chunks rewrites them, which a small append must not spend long on. */
const MAX_JOINED_BYTES = 1 << 20;

export interface SizedChunk extends Chunk {
  readonly bytes: number;
}

/** A table as its store has it before the edit. An append asks for neither of its lists. */
export interface TableStorage<C extends SizedChunk> {
  readonly schema: TableSchema;
  readonly nextChunk: number;
  chunks(): readonly C[];
  /** Some chunks from the end, at a cost that does not grow with the table. */
  lastChunks(): readonly C[];
  loadedFiles(): readonly LoadedFile[];
  writeChunk(id: number, schema: TableSchema, rows: Batch): C;
  freeChunk?(chunk: C): void;
}

export interface TableEdit<C extends Chunk> {
  readonly schema: TableSchema;
  readonly nextChunk: number;
  /** By id. A chunk that lost all its rows has `undefined`. */
  readonly replaced: ReadonlyMap<number, C | undefined>;
  readonly appended: readonly C[];
  readonly loaded: readonly LoadedFile[];
  /** Whether the rows that the table had, or its schema, changed. */
  readonly isRewrite: boolean;
}

export class ChunkEditor<C extends SizedChunk> implements TableEditor {
  private current: TableSchema;
  private readonly replaced = new Map<number, C | undefined>();
  private readonly appended: C[] = [];
  private readonly loaded: LoadedFile[] = [];
  /** The last rows that were appended. They wait for more, so that many small appends fill whole chunks. */
  private pending: Batch | undefined;
  private hasReplacedRows = false;
  private knownChunks: Map<number, C> | undefined;

  constructor(private readonly storage: TableStorage<C>) {
    this.current = storage.schema;
  }

  get schema(): StructType {
    return this.current.type;
  }

  chunks(filters: readonly ScanFilter[] = [], among = [...this.oldChunks().keys()] as readonly number[]): number[] {
    const mayPass = chunkFilter(this.current, filters);
    return among.filter((id) => mayPass(this.oldChunk(id)));
  }

  read(chunk: number, wanted = this.schema): Batch {
    return readChunk(this.oldChunk(chunk), wantedColumns(this.current, wanted));
  }

  replace(chunk: number, rows: Batch): void {
    const old = this.oldChunk(chunk);
    const written = rows.length > 0 ? this.storage.writeChunk(chunk, this.current, rows) : undefined;
    this.storage.freeChunk?.(old);
    this.replaced.set(chunk, written);
    this.hasReplacedRows = true;
    if (written) this.oldChunks().set(chunk, written);
    else this.oldChunks().delete(chunk);
  }

  async append(rows: Rows): Promise<void> {
    const waiting = this.pending;
    this.pending = undefined;
    async function* all(): AsyncGenerator<Batch, void> {
      if (waiting) yield waiting;
      yield* rows;
    }
    for await (const batch of regroup(all(), childTypes(this.schema), CHUNK_ROWS)) {
      this.writePending();
      this.pending = batch;
    }
  }

  /** A chunk is taken only if it is less than twice the size of the new rows, so each row is rewritten only a few times. */
  joinSmallChunks(): void {
    const { storage, current, pending, knownChunks } = this;
    if (!pending || this.appended.length > 0) return;
    const parts = [pending];
    let [rows, bytes] = [pending.length, rowBytes(pending)];
    const last = knownChunks ? [...knownChunks.values()] : storage.lastChunks();
    for (const chunk of last.toReversed()) {
      if (chunk.rows >= 2 * rows || chunk.rows + rows > CHUNK_ROWS || chunk.bytes + bytes > MAX_JOINED_BYTES) break;
      parts.unshift(readChunk(chunk, current.columns));
      storage.freeChunk?.(chunk);
      this.replaced.set(chunk.id, undefined);
      rows += chunk.rows;
      bytes += chunk.bytes;
    }
    this.pending = concatBatches(childTypes(current.type), parts);
    this.writePending();
  }

  alter(schema: StructType): void {
    this.writePending();
    this.current = alteredSchema(this.current, schema, [...this.oldChunks().values(), ...this.appended]);
  }

  renameField(path: readonly string[], name: string): void {
    this.current = renamedSchema(this.current, path, name);
  }

  loadedFiles(): Map<string, string> {
    return new Map([...this.storage.loadedFiles(), ...this.loaded].map(({ path, version }) => [path, version]));
  }

  recordLoaded({ path, version }: LoadedFile): void {
    this.loaded.push({ path, version });
  }

  finish(): TableEdit<C> {
    const isRewrite = this.hasReplacedRows || this.current !== this.storage.schema;
    this.writePending();
    const { current: schema, replaced, appended, loaded } = this;
    return { schema, nextChunk: this.storage.nextChunk + appended.length, replaced, appended, loaded, isRewrite };
  }

  private writePending(): void {
    const { storage, appended, current, pending } = this;
    if (pending) appended.push(storage.writeChunk(storage.nextChunk + appended.length, current, pending));
    this.pending = undefined;
  }

  private oldChunks(): Map<number, C> {
    return (this.knownChunks ??= new Map(this.storage.chunks().map((chunk) => [chunk.id, chunk])));
  }

  private oldChunk(id: number): C {
    return this.oldChunks().get(id) ?? fail('INTERNAL_ERROR', `The table has no chunk ${id}.`);
  }
}
