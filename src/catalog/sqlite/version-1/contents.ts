/** A file of format version 1, which has no checksums. It is read as it is, and migrated by the first change. */
import type { Connection } from '../../../sources/sqlite/driver.js';
import type { StructType } from '../../../types/data-type.js';
import type { ObjectName } from '../../store.js';
import type { Chunk } from '../../table/chunk.js';
import { newSchema } from '../../table/fields.js';
import { storedBytes, type Contents, type SavedObject, type SavedRows } from '../contents.js';

export class Version1Contents implements Contents {
  constructor(private readonly connection: Connection) {}

  databases(): string[] {
    return this.column('SELECT name FROM databases');
  }

  names(database: string): string[] {
    return this.column('SELECT name FROM objects WHERE database = ?', database);
  }

  find({ database, name }: ObjectName): SavedObject | undefined {
    const sql = 'SELECT id, kind, definition FROM objects WHERE database = ? AND name = ?';
    return this.connection.prepare<[string, string], SavedObject>(sql).get(database, name);
  }

  estimatedBytes(name: ObjectName): number {
    return this.column<number>('SELECT total(length(data)) FROM streams WHERE object = ?', this.find(name)?.id)[0];
  }

  rowCount(): undefined {
    return undefined;
  }

  /** The numbers of this version's nodes are the ids that `newSchema` gives. */
  async rows(name: ObjectName, type: StructType): Promise<SavedRows> {
    const { decodeStream } = await import('./streams.js');
    const object = this.find(name)?.id;
    const select = this.connection
      .prepare('SELECT data FROM streams WHERE object = ? AND chunk = ? AND node = ?')
      .pluck();
    const chunks = this.column<number>('SELECT rows FROM chunks WHERE object = ? ORDER BY chunk', object).map(
      (rows, id): Chunk => ({
        id,
        rows,
        stream: (field, length) => decodeStream(storedBytes(select.get(object, id, field.id)), field.type, length),
      }),
    );
    return { schema: newSchema(type), rewrites: 0, chunks };
  }

  lastObject(): number {
    return this.column<number>('SELECT coalesce(max(seq), 0) FROM sqlite_sequence')[0];
  }

  private column<T>(sql: string, ...values: unknown[]): T[] {
    return this.connection.prepare<unknown[], T>(sql).pluck().all(values);
  }
}
