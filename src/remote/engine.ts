/** The engine of a session that runs on a Spark cluster. gRPC and Arrow load when the first statement needs them. */
import { Engine, type EngineOptions, type Result } from '../session/engine.js';
import type { BoundQuery } from '../session/planner.js';
import type { RunOptions } from '../runtime/run-context.js';
import type { Command } from '../session/statements/command.js';
import { outOfTime } from '../runtime/stopping.js';
import type { Statement } from '../parser/statement.js';
import { optionValue, type SourceSpec } from '../sources/open.js';
import { dataKey } from '../types/compare.js';
import type { StructType } from '../types/data-type.js';
import { fail, toJsqlError } from '../types/errors.js';
import type { Table } from '../planner/table.js';
import { parseAddress, type Address } from './address.js';
import type { Cluster, FolderOptions } from './cluster.js';
import type { Connection } from './connection.js';
import { checkReaderOptions, refuse } from './refuse.js';
import { ServerTable } from './server-table.js';

export function createEngine(options: EngineOptions): Engine {
  if (options.remote === undefined) return new Engine(options);
  const address = parseAddress(options.remote);
  if (options.db !== undefined)
    refuse('A file of saved tables (--db)', { hint: 'The cluster keeps saved tables in its own catalog.' });
  if (options.limits?.sandboxed)
    fail('INVALID_ARGUMENT', 'A session cannot be both a sandbox and remote: jsql cannot bound what a cluster does.');
  // The text may hold a token.
  return new RemoteEngine({ ...options, remote: address.endpoint }, address);
}

function withTimeLimit(options: RunOptions, milliseconds: number): RunOptions {
  if (milliseconds >= 2 ** 31) return options;
  const timer = new AbortController();
  setTimeout(() => timer.abort(outOfTime(milliseconds)), milliseconds).unref();
  return { ...options, signal: options.signal ? AbortSignal.any([options.signal, timer.signal]) : timer.signal };
}

export class RemoteEngine extends Engine {
  readonly #address: Address;
  #connection: Promise<Connection> | undefined;

  constructor(options: EngineOptions, address: Address) {
    super(options);
    this.#address = address;
  }

  override schemaNow(query: BoundQuery, options: RunOptions): Promise<StructType> {
    return this.#use(
      options,
      async (cluster, timed) => (await cluster.schema(query, timed)) ?? super.schemaNow(query, options),
    );
  }

  override likelySchemaNow(query: BoundQuery, options: RunOptions): Promise<StructType> {
    return this.schemaNow(query, options);
  }

  override runNow(query: BoundQuery, options: RunOptions): Promise<Result> {
    return this.#use(
      options,
      async (cluster, timed) => (await cluster.run(query, timed)) ?? super.runNow(query, options),
    );
  }

  override prepare(): undefined {
    return undefined;
  }

  /** Has the cluster write a folder of its own. */
  async writeFolder(path: string, query: BoundQuery, folder: FolderOptions, options: RunOptions): Promise<void> {
    await this.idle();
    return this.#use(options, (cluster, timed) => cluster.write({ path }, query, folder, timed));
  }

  protected override async command(
    statement: Exclude<Statement, { kind: 'query' }>,
    command: Command,
  ): Promise<BoundQuery> {
    const { runOnCluster } = await import('./commands.js');
    return this.#use(command.options, (cluster, options) => runOnCluster(statement, { ...command, options }, cluster));
  }

  /** Each view and each DataFrame has a table of its own, so that a new one sees the files as they are now. */
  override hostSource(spec: SourceSpec): Table {
    return new ServerTable({ spec: this.#forServer(spec) });
  }

  override openPaths(spec: SourceSpec): Table {
    return this.keep(dataKey(spec), () => new ServerTable({ spec: this.#forServer(spec), isInQuery: true }));
  }

  override async close(): Promise<void> {
    await super.close();
    const connection = this.#connection;
    this.#connection = undefined;
    await (await connection)?.close();
  }

  #forServer(given: SourceSpec): SourceSpec {
    const isJson = given.format.toLowerCase() === 'json';
    const spec = isJson ? { ...given, options: [...(this.options.readerOptions ?? []), ...given.options] } : given;
    checkReaderOptions(spec.options);
    if (/^jdbc:sqlite:/i.test(optionValue(spec.options, 'url') ?? '')) refuse('A SQLite file');
    return spec;
  }

  async #use<T>(options: RunOptions, work: (cluster: Cluster, options: RunOptions) => Promise<T>): Promise<T> {
    try {
      this.context(options).checkTime();
      this.#connection ??= import('./connection.js').then(({ Connection }) => new Connection(this, this.#address));
      const connection = await this.#connection;
      const timed = withTimeLimit(options, this.limits.milliseconds);
      return await connection.use((cluster) => work(cluster, timed), timed);
    } catch (error) {
      throw toJsqlError(error);
    }
  }
}
