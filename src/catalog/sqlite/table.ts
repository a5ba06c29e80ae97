/** A saved table, as a source of rows. */
import type { ReadContext, ScanRequest, Table } from '../../planner/table.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { batchSource } from '../../vectors/batch-source.js';
import { sliceBatch } from '../../vectors/select.js';
import type { Batch } from '../../vectors/vector.js';
import { labelOf, type ObjectName } from '../store.js';
import type { Contents, SavedRows } from './contents.js';
import type { SqliteFile } from './file.js';
import { sameDefinition } from './untyped.js';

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

  function estimatedBytes(): number | undefined {
    const connection = file.openReader();
    try {
      return connection?.transaction(() => file.contents(connection).estimatedBytes(name))();
    } finally {
      connection?.close();
    }
  }

  return {
    label,
    schema: async () => schema,
    statistics: () => ({ canSample: true }),
    estimatedBytes: () => file.using(estimatedBytes),
    scan: (request, context) => batchSource(() => scan(request, context)),
  };
}
