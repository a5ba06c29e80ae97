/**
 * The store of a session that has a database file. Names are looked up on one connection, each statement writes on
 * another, and each scan reads on its own. So nothing sees a change before it is committed, not even its own query.
 */
import { parseQuery } from '../../parser/index.js';
import { typeToJson } from '../../parser/json-type.js';
import { printQuery } from '../../parser/print.js';
import type { OptionList } from '../../parser/statement.js';
import { structSchema, pathsOf, withAbsolutePaths, withoutPassword } from '../../sources/open.js';
import type { Connection } from '../../sources/sqlite/driver.js';
import { checkNoSecret, placesIn } from '../secrets.js';
import { dataKey } from '../../types/compare.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import {
  DEFAULT_DATABASE,
  type Definition,
  type ObjectName,
  type Rows,
  type Store,
  type StoredObject,
  type TableEditor,
} from '../store.js';
import { Damage, type Contents, type SavedObject } from './contents.js';
import { Directory } from './directory.js';
import { SqliteFile } from './file.js';
import { savedTable } from './table.js';
import { markedSchema } from './untyped.js';
import { nodeMachine } from '../../platform/node/machine.js';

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
  /** What the reader last saw. SQLite's `data_version` changes when another connection commits. */
  private seen: { readonly dataVersion: unknown; readonly contents: Contents } | undefined;
  private writing: { readonly directory: Directory; readonly context: ReadContext } | undefined;
  /** By name and definition. A query's analysis needs the same `Table` each time it asks. */
  private readonly known = new Map<string, StoredObject>();

  constructor(path: string) {
    this.file = new SqliteFile(path);
  }

  async change<T>(statement: () => Promise<T>, context: ReadContext): Promise<T> {
    let connection: Connection | undefined;
    try {
      connection = await this.file.openWriter(context);
      if (this.file.version(connection) === 1)
        await (await import('./version-1/migrate.js')).migrate(connection, context);
      const directory = new Directory(connection);
      this.writing = { directory, context };
      const result = await statement();
      if (directory.isChanged) {
        directory.save();
        connection.exec('COMMIT');
      }
      return result;
    } catch (error) {
      throw this.file.explain(error);
    } finally {
      // Closing rolls back what is not committed, the migration included.
      connection?.close();
      this.writing = undefined;
    }
  }

  databases(): string[] {
    return this.read((contents) => contents.databases()) ?? [DEFAULT_DATABASE];
  }

  createDatabase(database: string): void {
    this.writer().directory.createDatabase(database);
  }

  dropDatabase(database: string): void {
    this.writer().directory.dropDatabase(database);
  }

  names(database: string): string[] {
    return this.read((contents) => contents.names(database)) ?? [];
  }

  find(name: ObjectName): StoredObject | undefined {
    const row = this.read((contents) => contents.find(name));
    if (!row) return undefined;
    const key = dataKey([name, row.definition]);
    const object = this.known.get(key) ?? this.revive(name, row);
    this.known.set(key, object);
    return object;
  }

  define(name: ObjectName, definition: Definition): void {
    if (definition.kind === 'view') {
      const { query, columns, database } = definition;
      checkNoSecret(name, placesIn(query));
      this.replace(name, 'view', {
        sql: printQuery(query),
        columns,
        database,
        folder: process.cwd(),
      } satisfies SavedView);
      return;
    }
    const source = withAbsolutePaths(definition.source, nodeMachine);
    const { format, paths, options, schema } = withoutPassword(source);
    checkNoSecret(name, pathsOf(source));
    const saved: SavedExternal = { format, paths, options, schema: schema && typeToJson(schema) };
    this.replace(name, 'external', saved);
    // This session goes on using the password.
    this.known.set(dataKey([name, JSON.stringify(saved)]), { kind: 'external', source });
    if (dataKey(options) === dataKey(source.options)) return;
    const message =
      pathsOf(source).length > 0
        ? `The headers and keys of ${name.database}.${name.name} are not saved. A later session takes them from --header, the AWS_… variables or a profile.`
        : `The password of ${name.database}.${name.name} is not saved. A later session takes it from the variable PGPASSWORD.`;
    this.writer().context.warn({ condition: 'PASSWORD_NOT_SAVED', message });
  }

  async write(name: ObjectName, schema: StructType, rows: Rows): Promise<void> {
    const { directory } = this.writer();
    const action = (editor: TableEditor): Promise<void> => editor.append(rows);
    const { SavedTable } = await import('./table-record.js');
    // Dropping first lets the new rows take the pages of the old ones.
    directory.drop(name);
    const blocks = directory.newObject();
    directory.put(name, blocks, await SavedTable.empty(blocks, schema).edit(action));
  }

  async edit(name: ObjectName, action: (editor: TableEditor) => Promise<void> | void): Promise<void> {
    const { directory } = this.writer();
    const { SavedTable } = await import('./table-record.js');
    const { blocks, record } = directory.openTable(name);
    directory.put(name, blocks, await new SavedTable(blocks, record).edit(action));
  }

  rename(from: ObjectName, to: ObjectName): void {
    this.writer().directory.rename(from, to);
  }

  drop(name: ObjectName): void {
    this.writer().directory.drop(name);
  }

  close(): void {
    this.reader?.close();
    this.reader = this.seen = undefined;
  }

  private read<T>(action: (contents: Contents) => T): T | undefined {
    return this.file.using(() => {
      const reader = (this.reader ??= this.file.openReader());
      return reader?.transaction(() => {
        const dataVersion = reader.pragma('data_version', { simple: true });
        if (!this.seen || this.seen.dataVersion !== dataVersion)
          this.seen = { dataVersion, contents: this.file.contents(reader) };
        return action(this.seen.contents);
      })();
    });
  }

  private writer(): NonNullable<SqliteStore['writing']> {
    return this.writing ?? fail('INTERNAL_ERROR', 'The store was changed outside of a statement.');
  }

  private replace(name: ObjectName, kind: Definition['kind'], definition: unknown): void {
    const { directory } = this.writer();
    directory.put(name, directory.newObject(), { kind, definition });
  }

  private revive(name: ObjectName, { kind, definition }: SavedObject): StoredObject {
    try {
      if (kind === 'table') {
        const schema = markedSchema(definition);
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
      throw this.file.explain(new Damage('a definition is unreadable', { cause }));
    }
  }
}
