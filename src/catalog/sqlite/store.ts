/**
 * The store of a session that has a database file. Names are looked up on one connection, each statement writes on
 * another, and each scan reads on its own. So nothing sees a change before it is committed, not even its own query.
 */
import { parseQuery, parseSchema } from '../../parser/index.js';
import { typeToJson } from '../../parser/json-type.js';
import { printQuery } from '../../parser/print.js';
import type { OptionList } from '../../parser/statement.js';
import { structSchema, withAbsolutePaths, withoutPassword } from '../../sources/open.js';
import type { Connection } from '../../sources/sqlite/driver.js';
import { dataKey } from '../../types/compare.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import type { Batch } from '../../vectors/vector.js';
import { SqliteFile } from './file.js';
import { DEFAULT_DATABASE, type Definition, type ObjectName, type Store, type StoredObject } from '../store.js';
import { findObject, savedTable, type ObjectRow } from './table.js';

interface SavedView {
  readonly sql: string;
  readonly columns?: readonly string[];
  readonly database: string;
  readonly folder: string;
}

interface SavedExternal {
  readonly format: string;
  readonly paths?: readonly string[];
  readonly options: OptionList;
  readonly schema?: unknown;
}

export class SqliteStore implements Store {
  private readonly file: SqliteFile;
  private reader: Connection | undefined;
  private writing: { readonly connection: Connection; readonly context: ReadContext } | undefined;
  /** By name and definition. A query's analysis needs the same `Table` each time it asks. */
  private readonly known = new Map<string, StoredObject>();

  constructor(path: string) {
    this.file = new SqliteFile(path);
  }

  async change<T>(statement: () => Promise<T>, context: ReadContext): Promise<T> {
    try {
      this.writing = { connection: await this.file.openWriter(context), context };
      const result = await statement();
      this.writing.connection.exec('COMMIT');
      return result;
    } catch (error) {
      throw this.file.explain(error);
    } finally {
      // Closing rolls back what is not committed.
      this.writing?.connection.close();
      this.writing = undefined;
    }
  }

  databases(): string[] {
    return (
      this.read((reader) => reader.prepare<[], string>('SELECT name FROM databases').pluck().all()) ?? [
        DEFAULT_DATABASE,
      ]
    );
  }

  createDatabase(database: string): void {
    this.run('INSERT INTO databases VALUES (?)', database);
  }

  dropDatabase(database: string): void {
    this.run('DELETE FROM databases WHERE name = ?', database);
  }

  names(database: string): string[] {
    const sql = 'SELECT name FROM objects WHERE database = ?';
    return this.read((reader) => reader.prepare<[string], string>(sql).pluck().all(database)) ?? [];
  }

  find(name: ObjectName): StoredObject | undefined {
    const row = this.read((reader) => findObject(reader, name));
    if (!row) return undefined;
    const key = dataKey([name, row.definition]);
    const object = this.known.get(key) ?? this.revive(name, row);
    this.known.set(key, object);
    return object;
  }

  define(name: ObjectName, definition: Definition): void {
    if (definition.kind === 'view') {
      const { query, columns, database } = definition;
      this.replace(name, 'view', {
        sql: printQuery(query),
        columns,
        database,
        folder: process.cwd(),
      } satisfies SavedView);
      return;
    }
    const source = withAbsolutePaths(definition.source);
    const { format, paths, options, schema } = withoutPassword(source);
    const saved: SavedExternal = { format, paths, options, schema: schema && typeToJson(schema) };
    this.replace(name, 'external', saved);
    // This session goes on using the password.
    this.known.set(dataKey([name, JSON.stringify(saved)]), { kind: 'external', source });
    if (dataKey(options) === dataKey(source.options)) return;
    const message = `The password of ${name.database}.${name.name} is not saved. A later session takes it from the variable PGPASSWORD.`;
    this.writer().context.warn({ condition: 'PASSWORD_NOT_SAVED', message });
  }

  async write(
    name: ObjectName,
    schema: StructType,
    rows: AsyncIterable<Batch> | Iterable<Batch>,
    append: boolean,
  ): Promise<void> {
    const { connection } = this.writer();
    const { writeChunks } = await import('./chunks.js');
    const id =
      (append ? findObject(connection, name)?.id : undefined) ?? this.replace(name, 'table', typeToJson(schema));
    await writeChunks(connection, id, schema, rows);
  }

  drop({ database, name }: ObjectName): void {
    this.run('DELETE FROM objects WHERE database = ? AND name = ?', database, name);
  }

  close(): void {
    this.reader?.close();
    this.reader = undefined;
  }

  private read<T>(action: (reader: Connection) => T): T | undefined {
    return this.file.using(() => (this.reader ??= this.file.openReader()) && action(this.reader));
  }

  private writer(): NonNullable<SqliteStore['writing']> {
    return this.writing ?? fail('INTERNAL_ERROR', 'The store was changed outside of a statement.');
  }

  /** Gives the id of the row that was added, if any. */
  private run(sql: string, ...values: string[]): number {
    return Number(this.writer().connection.prepare(sql).run(values).lastInsertRowid);
  }

  private replace(name: ObjectName, kind: StoredObject['kind'], definition: unknown): number {
    this.drop(name);
    const sql = 'INSERT INTO objects (database, name, kind, definition) VALUES (?, ?, ?, ?)';
    return this.run(sql, name.database, name.name, kind, JSON.stringify(definition));
  }

  private revive(name: ObjectName, { kind, definition }: ObjectRow): StoredObject {
    try {
      if (kind === 'table') {
        const schema = parseSchema(definition) as StructType;
        return { kind, schema, table: savedTable(this.file, name, definition, schema) };
      }
      if (kind === 'view') {
        const { sql, ...rest } = JSON.parse(definition) as SavedView;
        return { ...rest, kind, query: parseQuery(sql) };
      }
      const { schema, ...rest } = JSON.parse(definition) as SavedExternal;
      return {
        kind,
        source: { ...rest, schema: schema === undefined ? undefined : structSchema(JSON.stringify(schema)) },
      };
    } catch (cause) {
      throw this.file.damaged(cause);
    }
  }
}
