/** The `TableEditor` of both stores. It writes chunks as it goes, and leaves a `TableEdit` for the store to apply. */
import type { ScanFilter } from '../../planner/table.js';
import { childTypes, type StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { regroup } from '../../vectors/regroup.js';
import type { Batch } from '../../vectors/vector.js';
import type { LoadedFile, Rows, TableEditor } from '../store.js';
import { alteredSchema, renamedSchema } from './alter.js';
import { chunkFilter, readChunk, type Chunk } from './chunk.js';
import { wantedColumns, type TableSchema } from './fields.js';

const CHUNK_ROWS = 4096;

/** A table as its store has it before the edit. An append asks for neither of its lists. */
export interface TableStorage<C extends Chunk> {
  readonly schema: TableSchema;
  readonly nextChunk: number;
  chunks(): readonly C[];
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
}

export class ChunkEditor<C extends Chunk> implements TableEditor {
  private current: TableSchema;
  private readonly replaced = new Map<number, C | undefined>();
  private readonly appended: C[] = [];
  private readonly loaded: LoadedFile[] = [];
  private knownChunks: Map<number, C> | undefined;

  constructor(private readonly storage: TableStorage<C>) {
    this.current = storage.schema;
  }

  get schema(): StructType {
    return this.current.type;
  }

  chunks(filters: readonly ScanFilter[] = []): number[] {
    return [...this.oldChunks().values()].filter(chunkFilter(this.current, filters)).map(({ id }) => id);
  }

  read(chunk: number, wanted = this.schema): Batch {
    return readChunk(this.oldChunk(chunk), wantedColumns(this.current, wanted));
  }

  replace(chunk: number, rows: Batch): void {
    const old = this.oldChunk(chunk);
    const written = rows.length > 0 ? this.storage.writeChunk(chunk, this.current, rows) : undefined;
    this.storage.freeChunk?.(old);
    this.replaced.set(chunk, written);
    if (written) this.oldChunks().set(chunk, written);
    else this.oldChunks().delete(chunk);
  }

  async append(rows: Rows): Promise<void> {
    const { storage, appended, current } = this;
    for await (const batch of regroup(rows, childTypes(current.type), CHUNK_ROWS))
      appended.push(storage.writeChunk(storage.nextChunk + appended.length, current, batch));
  }

  alter(schema: StructType): void {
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
    const { current: schema, replaced, appended, loaded } = this;
    return { schema, nextChunk: this.storage.nextChunk + appended.length, replaced, appended, loaded };
  }

  private oldChunks(): Map<number, C> {
    return (this.knownChunks ??= new Map(this.storage.chunks().map((chunk) => [chunk.id, chunk])));
  }

  private oldChunk(id: number): C {
    return this.oldChunks().get(id) ?? fail('INTERNAL_ERROR', `The table has no chunk ${id}.`);
  }
}
