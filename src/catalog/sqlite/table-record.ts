/** A table in a file of format version 2: its schema, its list of chunks and its list of loaded files. */
import { parseSchema } from '../../parser/index.js';
import type { StructType } from '../../types/data-type.js';
import type { LoadedFile, TableEditor } from '../store.js';
import { ChunkEditor, type TableEdit } from '../table/editor.js';
import { fieldIds, newSchema, schemaWithIds, type TableSchema } from '../table/fields.js';
import type { BlockRef, Blocks } from './blocks.js';
import { SavedChunks, type ChunkEntry, type SavedChunk } from './chunks.js';
import type { SavedRows } from './contents.js';
import { appendToPages, changePages, readPages } from './pages.js';
import { markedDefinition } from './untyped.js';

export interface TableRecord {
  readonly kind: 'table';
  /** The schema, in Spark's JSON form. */
  readonly definition: unknown;
  readonly fieldIds: readonly number[];
  readonly nextField: number;
  readonly nextChunk: number;
  readonly rewrites: number;
  /** Roughly the size of the rows in memory. */
  readonly bytes: number;
  readonly chunks: readonly BlockRef[];
  readonly files: readonly BlockRef[];
}

function schemaRecord({
  type,
  columns,
  nextField,
}: TableSchema): Pick<TableRecord, 'definition' | 'fieldIds' | 'nextField'> {
  return { definition: markedDefinition(type), fieldIds: fieldIds(columns), nextField };
}

export class SavedTable {
  private readonly schema: TableSchema;
  private readonly saved: SavedChunks;

  constructor(
    private readonly blocks: Blocks,
    private readonly record: TableRecord,
    // An edit of an existing table drops the mark `untyped`, which does not hold for rows from elsewhere.
    type = parseSchema(JSON.stringify(record.definition)) as StructType,
  ) {
    this.schema = schemaWithIds(type, record.fieldIds, record.nextField);
    this.saved = new SavedChunks(blocks);
  }

  static empty(blocks: Blocks, type: StructType): SavedTable {
    const contents = { nextChunk: 0, rewrites: 0, bytes: 0, chunks: [], files: [] };
    return new SavedTable(blocks, { kind: 'table', ...schemaRecord(newSchema(type)), ...contents }, type);
  }

  rows(): SavedRows {
    return { schema: this.schema, rewrites: this.record.rewrites, chunks: this.chunks() };
  }

  /** Writes what the action changes, and gives the record that the table must have from then on. */
  async edit(action: (editor: TableEditor) => Promise<void> | void): Promise<TableRecord> {
    const { blocks, record, saved } = this;
    const editor = new ChunkEditor<SavedChunk>({
      schema: this.schema,
      nextChunk: record.nextChunk,
      chunks: () => this.chunks(),
      lastChunks: () => this.chunks(record.chunks.slice(-1)),
      loadedFiles: () => readPages<LoadedFile>(blocks, record.files),
      writeChunk: (id, schema, rows) => saved.write(id, schema, rows),
      freeChunk: (chunk) => saved.free(chunk),
    });
    await action(editor);
    return this.apply(editor.finish());
  }

  private chunks(pages = this.record.chunks): SavedChunk[] {
    return readPages<ChunkEntry>(this.blocks, pages).map((entry) => this.saved.open(entry));
  }

  private apply({ schema, nextChunk, replaced, appended, loaded, isRewrite }: TableEdit<SavedChunk>): TableRecord {
    const { blocks, record } = this;
    const added = appended.map(({ entry }) => entry);
    let bytes = added.reduce((sum, entry) => sum + entry.bytes, record.bytes);
    const replace = (old: ChunkEntry): ChunkEntry | undefined => {
      const entry = replaced.has(old.id) ? replaced.get(old.id)?.entry : old;
      bytes += (entry?.bytes ?? 0) - old.bytes;
      return entry;
    };
    const kept = changePages(blocks, record.chunks, replace, replaced.size);
    return {
      kind: 'table',
      ...schemaRecord(schema),
      nextChunk,
      rewrites: record.rewrites + Number(isRewrite),
      bytes,
      chunks: appendToPages(blocks, kept, added),
      files: appendToPages(blocks, record.files, loaded),
    };
  }
}
