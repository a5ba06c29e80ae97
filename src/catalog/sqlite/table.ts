/** A saved table, as a source of rows. */
import type { Connection } from '../../sources/sqlite/driver.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { ReadContext, Table } from '../../planner/table.js';
import { batchSource } from '../../vectors/batch-source.js';
import { constantVector } from '../../vectors/vector.js';
import type { SqliteFile } from './file.js';
import type { ObjectName, StoredObject } from '../store.js';

export interface ObjectRow {
  /** Never used twice. A table gets a new one when its rows are replaced. */
  readonly id: number;
  readonly kind: StoredObject['kind'];
  readonly definition: string;
}

export function findObject(connection: Connection, { database, name }: ObjectName): ObjectRow | undefined {
  const sql = 'SELECT id, kind, definition FROM objects WHERE database = ? AND name = ?';
  return connection.prepare<[string, string], ObjectRow>(sql).get(database, name);
}

export function savedTable(file: SqliteFile, name: ObjectName, definition: string, schema: StructType): Table {
  const label = `${name.database}.${name.name}`;
  /** What the first scan of each query saw. Its other scans, as in a self-join, must see the same. */
  const versions = new WeakMap<ReadContext, { id: number; chunkRows: number[] }>();
  const replaced = (): never =>
    fail('CONCURRENT_CHANGE', `The table ${label} was replaced or dropped while the query ran.`, {
      hint: 'Run it again.',
    });
  const versionFor = (connection: Connection, context: ReadContext): { id: number; chunkRows: number[] } => {
    const row = findObject(connection, name);
    if (row?.definition !== definition) return replaced();
    const chunkRows = connection
      .prepare<[number], number>('SELECT rows FROM chunks WHERE object = ? ORDER BY chunk')
      .pluck();
    const version = versions.get(context) ?? { id: row.id, chunkRows: chunkRows.all(row.id) };
    versions.set(context, version);
    return version.id === row.id ? version : replaced();
  };
  const estimatedBytes = (): number | undefined => {
    const connection = file.openReader();
    try {
      const id = connection && findObject(connection, name)?.id;
      return connection
        ?.prepare('SELECT total(length(data)) FROM streams WHERE object = ?')
        .pluck()
        .get(id ?? null) as number | undefined;
    } finally {
      connection?.close();
    }
  };
  return {
    label,
    schema: async () => schema,
    estimatedBytes: () => file.using(estimatedBytes),
    scan: (request, context) =>
      batchSource(async function* () {
        const { chunkReader } = await import('./chunks.js');
        const connection = file.using(() => file.openReader()) ?? replaced();
        try {
          // The transaction keeps the file as it is now for this connection, whatever writers do.
          connection.exec('BEGIN');
          const { id, chunkRows } = versionFor(connection, context);
          const read = chunkReader(connection, id, schema, request.schema);
          for (const [chunk, length] of chunkRows.entries()) {
            await context.checkpoint();
            const columns = read(chunk, length);
            if (!columns) throw file.damaged();
            yield { length, columns: request.fileName ? [...columns, constantVector('', length)] : columns };
          }
        } catch (error) {
          throw file.explain(error);
        } finally {
          connection.close();
        }
      }),
  };
}
