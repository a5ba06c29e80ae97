/** One session on the server, and what jsql has put into it. */
import type { Engine } from '../session/engine.js';
import type { Result } from '../session/backend.js';
import type { BoundQuery } from '../session/planner.js';
import type { RunOptions } from '../runtime/run-context.js';
import type { FolderOptions } from '../formats/write/destination.js';
import type { Name } from '../parser/ast.js';
import { printName } from '../parser/print.js';
import type { Statement } from '../parser/statement.js';
import type { Names } from '../planner/catalog.js';
import type { StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { toRows } from '../vectors/read.js';
import { Client, type Signal } from './client.js';
import { isRefusal } from './errors.js';
import { pairs, WRITE_MODES, type WireRelation, type WriteTarget } from './protocol.js';
import { ServerSettings } from './settings.js';
import { ServerTables } from './tables.js';
import { Translation } from './translate.js';
import type { Transport } from './transport.js';

async function isAccepted(request: Promise<unknown>): Promise<boolean> {
  try {
    await request;
    return true;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

export class Cluster {
  readonly client: Client;
  readonly settings: ServerSettings;
  readonly tables: ServerTables;
  /** The temporary views that the server has under their own names, by `temporaryKey`. */
  readonly published = new Set<string>();

  constructor(
    readonly engine: Engine,
    transport: Transport,
    /** The catalog and the database that each of the session's current databases has stood for. */
    readonly namespaces = new Map<string, Name>(),
  ) {
    this.client = new Client(transport, engine.context({}).currentUser);
    this.settings = new ServerSettings(engine.config, this.client);
    this.tables = new ServerTables(this);
  }

  /** `undefined` for a query that is answered on this machine. */
  async schema(query: BoundQuery, options: RunOptions): Promise<StructType | undefined> {
    const translation = await this.remoteQuery(query, options);
    return translation && this.client.schema(await translation.relation(), options.signal);
  }

  /** `undefined` for a query that is answered on this machine. */
  async run(query: BoundQuery, options: RunOptions): Promise<Result | undefined> {
    const { settings } = this.engine.config;
    const translation = await this.remoteQuery(query, options);
    return translation && { ...(await this.client.query(await this.toRun(translation), options.signal)), settings };
  }

  async write(
    target: WriteTarget,
    { query, names }: BoundQuery,
    { format, mode, options: given, partitionBy }: FolderOptions,
    options: RunOptions,
  ): Promise<void> {
    const input = await this.relation({ kind: 'query', query }, names, options);
    this.tables.forgetFiles();
    const all = mode === 'overwrite-partitions' ? [...given, ['partitionOverwriteMode', 'dynamic'] as const] : given;
    await this.client.command(
      { write: { ...target, input, format, mode: WRITE_MODES[mode], partitionBy, options: pairs(all) } },
      options.signal,
    );
  }

  async relation(statement: Statement, names: Names, options: RunOptions): Promise<WireRelation> {
    return this.toRun(await this.inspect(statement, names, options));
  }

  /** A small result in full. */
  async rows(relation: WireRelation, signal: Signal): Promise<{ schema: StructType; rows: Value[][] }> {
    const { schema, batches } = await this.client.query(relation, signal);
    const rows: Value[][] = [];
    for await (const batch of batches) for (const row of toRows(batch)) rows.push(row);
    return { schema, rows };
  }

  /** `database` is the current one, or one that was asked for while it was. */
  async namespace(database: string, signal: Signal): Promise<Name> {
    const namespace = this.namespaces.get(database) ?? (await this.currentNamespace(signal));
    this.namespaces.set(database, namespace);
    return namespace;
  }

  /** Runs `USE`. Views and DataFrames that were made before it keep the tables that they meant. */
  async use(statement: WireRelation, signal: Signal): Promise<void> {
    await this.namespace(this.engine.catalog.state.database, signal);
    await this.rows(statement, signal);
    await this.adoptNamespace(signal);
  }

  /**
   * Gives a new session the settings, the current database and the temporary functions of a lost one, and names what
   * the server refused. Views and uploads follow when a query reads them.
   */
  async restore(options: RunOptions): Promise<string[]> {
    const { engine } = this;
    const { signal } = options;
    const missing: string[] = [];
    await this.settings.send(engine.context(options));
    const namespace = this.namespaces.get(engine.catalog.state.database);
    if (namespace && !(await isAccepted(this.rows({ sql: { text: `USE ${printName(namespace)}` } }, signal)))) {
      missing.push(`the current database ${namespace.join('.')}`);
      await this.adoptNamespace(signal);
    }
    for (const name of await this.restoreFunctions([...engine.catalog.state.sqlFunctions], options)) {
      missing.push(`the function ${name}`);
      engine.catalog.setSqlFunction(name, undefined);
    }
    return missing;
  }

  /** A function may call one that comes later in the list, so those that fail are tried again while any succeeds. */
  private async restoreFunctions(
    functions: readonly (readonly [string, Statement])[],
    options: RunOptions,
  ): Promise<string[]> {
    const failed = [];
    for (const entry of functions) {
      const relation = this.relation(entry[1], this.engine.names(), options);
      if (!(await isAccepted(relation.then((sql) => this.rows(sql, options.signal))))) failed.push(entry);
    }
    return failed.length < functions.length ? this.restoreFunctions(failed, options) : failed.map(([name]) => name);
  }

  private async adoptNamespace(signal: Signal): Promise<void> {
    const { catalog } = this.engine;
    const namespace = await this.currentNamespace(signal);
    catalog.state = { ...catalog.state, database: namespace.join('.') };
    this.namespaces.set(catalog.state.database, namespace);
  }

  private async currentNamespace(signal: Signal): Promise<Name> {
    return (await this.rows({ sql: { text: 'SELECT current_catalog(), current_database()' } }, signal)).rows[0] as Name;
  }

  /** Asking for a schema leaves the views of paths in place, so that the run which follows need not infer again. */
  private toRun(translation: Translation): Promise<WireRelation> {
    return translation.relation().finally(() => this.tables.forgetPaths(translation.tables));
  }

  private inspect(statement: Statement, names: Names, options: RunOptions): Promise<Translation> {
    return new Translation(this, statement, names, this.engine.context(options)).inspect();
  }

  /** The result of a command is here already, and need not go to the server and back. */
  private async remoteQuery({ query, names }: BoundQuery, options: RunOptions): Promise<Translation | undefined> {
    const translation = await this.inspect({ kind: 'query', query }, names, options);
    const { tables, readsServerName } = translation;
    return tables.size > 0 && !readsServerName && [...tables].every((table) => table.isAnswer)
      ? undefined
      : translation;
  }
}
