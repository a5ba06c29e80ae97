/** A saved table, as a source of rows. */
import type { Morsels, ReadContext, ScanRequest, Table } from '../../planner/table.js';
import type { RunContext } from '../../runtime/run-context.js';
import { isWorthSharing } from '../../sources/shared-columns.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { batchSource } from '../../vectors/batch-source.js';
import { sliceBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import { labelOf, type ObjectName } from '../store.js';
import type { SavedChunk } from './chunks.js';
import type { Contents, SavedRows } from './contents.js';
import type { SqliteFile } from './file.js';
import { sameDefinition } from './untyped.js';

/** How much of the memory limit the blocks of a scan on threads may take. */
const SHARED_PART = 1 / 4;

/** A later state of a table with the same id and rewrites has only gained rows at its end. */
interface Version {
  readonly id: number;
  readonly rewrites: number;
  readonly rowCount: number;
}

export function savedTable(file: SqliteFile, name: ObjectName, definition: string, schema: StructType): Table {
  const label = labelOf(name);
  /** What the first scan of each query saw. Its other scans, as in a self-join, must see the same. */
  const versions = new WeakMap<ReadContext, Version>();
  const changed = (): never =>
    fail('CONCURRENT_CHANGE', `The table ${label} was changed or dropped while the query ran.`, {
      hint: 'Run it again.',
    });

  async function rowsFor(contents: Contents, context: ReadContext): Promise<SavedRows & Version> {
    const object = contents.find(name);
    if (!object || !sameDefinition(object.definition, definition)) return changed();
    const rows = await contents.rows(name, schema);
    const rowCount = rows.chunks.reduce((sum, chunk) => sum + chunk.rows, 0);
    const first = versions.get(context) ?? { id: object.id, rewrites: rows.rewrites, rowCount };
    versions.set(context, first);
    if (first.id !== object.id || first.rewrites !== rows.rewrites) return changed();
    return { ...rows, ...first };
  }

  async function* scan(request: ScanRequest, context: ReadContext): AsyncGenerator<Batch, void> {
    const { chunkScanner } = await import('../table/chunk.js');
    const connection = file.using(() => file.openReader()) ?? changed();
    try {
      connection.exec('BEGIN');
      const rows = await rowsFor(file.contents(connection), context);
      const read = chunkScanner(rows.schema, request);
      // An append may have joined the last rows of that version and newer ones into one chunk.
      let left = rows.rowCount;
      for (const chunk of rows.chunks) {
        if (left <= 0) break;
        await context.checkpoint();
        const batch = read(chunk);
        if (batch) yield sliceBatch(batch, 0, left);
        left -= chunk.rows;
      }
    } catch (error) {
      throw file.explain(error);
    } finally {
      connection.close();
    }
  }

  async function morsels(request: ScanRequest, context: ReadContext): Promise<Morsels | undefined> {
    if (request.limit !== undefined) return undefined;
    const { savedMorsels } = await import('./morsels.js');
    const connection = file.using(() => file.openReader()) ?? changed();
    try {
      connection.exec('BEGIN');
      const contents = file.contents(connection);
      const rows = await rowsFor(contents, context);
      // A file of version 1, or a table that has grown since the query's first scan, is read on one thread.
      if (contents.rowCount(name) !== rows.rowCount) return undefined;
      const maxBytes = (context as RunContext).surroundings.limits.memory * SHARED_PART;
      return await savedMorsels(rows.schema, rows.chunks as SavedChunk[], request, maxBytes, context);
    } catch (error) {
      throw file.explain(error);
    } finally {
      connection.close();
    }
  }

  function ask(question: (contents: Contents) => number | undefined): number | undefined {
    return file.using(() => {
      const connection = file.openReader();
      try {
        return connection?.transaction(() => question(file.contents(connection)))();
      } finally {
        connection?.close();
      }
    });
  }

  const rowCount = (): number | undefined => ask((contents) => contents.rowCount(name));
  return {
    label,
    schema: async () => schema,
    statistics: () => ({ rows: rowCount(), canSample: true }),
    estimatedBytes: () => ask((contents) => contents.estimatedBytes(name)),
    isLarge: (settings) => isWorthSharing(rowCount() ?? 0, settings),
    morsels,
    scan: (request, context) => batchSource(() => scan(request, context)),
  };
}
