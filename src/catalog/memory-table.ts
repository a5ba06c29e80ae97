/** A table of the memory store. An edit makes a new one, so a running query keeps the one that it started with. */
import type { Table } from '../planner/table.js';
import { asTyped, childTypes, type StructType } from '../types/data-type.js';
import { batchSource } from '../vectors/batch-source.js';
import { batchBytes, keptBatch } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';
import type { LoadedFile, TableEditor } from './store.js';
import { chunkScanner } from './table/chunk.js';
import { ChunkEditor, type SizedChunk } from './table/editor.js';
import { fieldIds, newSchema, schemaWithIds, type TableSchema } from './table/fields.js';
import { statisticsOf, type Statistics } from './table/statistics.js';
import { streamsOf } from './table/streams.js';

function memoryChunk(id: number, schema: TableSchema, rows: Batch): SizedChunk {
  const batch = keptBatch(childTypes(schema.type), rows);
  const streams = new Map(streamsOf(schema.columns, batch.columns));
  // Statistics are worked out when a filter first asks for them.
  const known = new Map<number, Statistics>();
  const statistics = (field: number): Statistics | undefined => {
    const stream = streams.get(field);
    if (stream && !known.has(field)) known.set(field, statisticsOf(stream));
    return known.get(field);
  };
  return { id, rows: batch.length, bytes: batchBytes(batch), stream: (field) => streams.get(field.id), statistics };
}

interface Contents {
  readonly schema: TableSchema;
  readonly nextChunk: number;
  readonly chunks: readonly SizedChunk[];
  readonly loaded: readonly LoadedFile[];
}

export class MemoryTable {
  readonly kind = 'table';
  readonly schema: StructType;
  readonly table: Table;

  private constructor(
    label: string,
    private readonly contents: Contents,
  ) {
    const { schema, chunks } = contents;
    this.schema = schema.type;
    this.table = {
      label,
      isInMemory: true,
      schema: async () => schema.type,
      statistics: () => ({ rows: chunks.reduce((sum, { rows }) => sum + rows, 0), canSample: true }),
      estimatedBytes: () => chunks.reduce((sum, { bytes }) => sum + bytes, 0),
      scan: (request, context) =>
        batchSource(async function* () {
          const scan = chunkScanner(schema, request);
          for (const chunk of chunks) {
            await context.checkpoint();
            const batch = scan(chunk);
            if (batch) yield batch;
          }
        }),
    };
  }

  static empty(label: string, schema: StructType): MemoryTable {
    return new MemoryTable(label, { schema: newSchema(schema), nextChunk: 0, chunks: [], loaded: [] });
  }

  renamed(label: string): MemoryTable {
    return new MemoryTable(label, this.contents);
  }

  /** The table without the marks of inference on its types, which do not hold for rows from elsewhere. */
  typed(): MemoryTable {
    const { type, columns, nextField } = this.contents.schema;
    const schema = schemaWithIds(asTyped(type) as StructType, fieldIds(columns), nextField);
    return new MemoryTable(this.table.label, { ...this.contents, schema });
  }

  async edited(action: (editor: TableEditor) => Promise<void> | void): Promise<MemoryTable> {
    const old = this.contents;
    const editor = new ChunkEditor<SizedChunk>({
      ...old,
      chunks: () => old.chunks,
      lastChunks: () => old.chunks,
      loadedFiles: () => old.loaded,
      writeChunk: memoryChunk,
    });
    await action(editor);
    const { schema, nextChunk, replaced, appended, loaded } = editor.finish();
    const kept =
      replaced.size === 0
        ? old.chunks
        : old.chunks.flatMap((chunk) => (replaced.has(chunk.id) ? (replaced.get(chunk.id) ?? []) : chunk));
    const contents = { schema, nextChunk, chunks: kept.concat(appended), loaded: old.loaded.concat(loaded) };
    return new MemoryTable(this.table.label, contents);
  }
}
