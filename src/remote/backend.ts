/** Runs a session's statements on a Spark cluster. gRPC and Arrow load when the first statement needs them. */
import { optionValue } from '../formats/options.js';
import type { FolderOptions } from '../formats/write/destination.js';
import type { Table } from '../planner/table.js';
import { withTimeLimit, type RunOptions } from '../runtime/run-context.js';
import type { Backend, CommandCall, CommandStatement, Result } from '../session/backend.js';
import type { Engine } from '../session/engine.js';
import { LocalBackend } from '../session/local-backend.js';
import type { BoundQuery } from '../session/planner.js';
import { withNamedFormat, type SourceSpec } from '../sources/open.js';
import { dataKey } from '../types/compare.js';
import type { StructType } from '../types/data-type.js';
import { toJsqlError } from '../types/errors.js';
import type { Address } from './address.js';
import type { Cluster } from './cluster.js';
import type { Connection } from './connection.js';
import { checkPlaces, checkReaderOptions, refuse } from './refuse.js';
import { ServerTable } from './server-table.js';

export class RemoteBackend implements Backend {
  readonly #engine: Engine;
  /** Private, since it may hold a token. */
  readonly #address: Address;
  /** For the queries that read only the result of a command. */
  readonly #local: Backend;
  readonly #paths = new Map<string, Table>();
  #connection: Promise<Connection> | undefined;

  constructor(engine: Engine, address: Address) {
    this.#engine = engine;
    this.#address = address;
    this.#local = new LocalBackend(engine);
  }

  schema(query: BoundQuery, options: RunOptions): Promise<StructType> {
    return this.#use(
      options,
      async (cluster, timed) => (await cluster.schema(query, timed)) ?? this.#local.schema(query, options, false),
    );
  }

  run(query: BoundQuery, options: RunOptions): Promise<Result> {
    return this.#use(
      options,
      async (cluster, timed) => (await cluster.run(query, timed)) ?? this.#local.run(query, options),
    );
  }

  async command(statement: CommandStatement, call: CommandCall): Promise<BoundQuery> {
    const { runOnCluster } = await import('./commands.js');
    return this.#use(call.options, (cluster, options) =>
      runOnCluster(statement, { ...call, engine: this.#engine, options }, cluster),
    );
  }

  prepare(): undefined {
    return undefined;
  }

  /** Each view and each DataFrame has a table of its own, so that a new one sees the files as they are now. */
  source(given: SourceSpec, place: 'definition' | 'query'): Table {
    const spec = withNamedFormat(given);
    checkReaderOptions(spec.options, spec.format);
    checkPlaces(spec);
    if (/^jdbc:sqlite:/i.test(optionValue(spec.options, 'url') ?? '')) refuse('A SQLite file');
    if (place === 'definition') return new ServerTable({ spec });
    const table = this.#paths.get(dataKey(spec)) ?? new ServerTable({ spec, isInQuery: true });
    this.#paths.set(dataKey(spec), table);
    return table;
  }

  parseColumn(texts: BoundQuery, _label: string, reader: SourceSpec): Table {
    return new ServerTable({ texts, reader });
  }

  /** The cluster writes a folder of its own. */
  writeFolder(path: string, query: BoundQuery, folder: FolderOptions, options: RunOptions): Promise<void> {
    return this.#use(options, (cluster, timed) => cluster.write({ path }, query, folder, timed));
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    await (await connection)?.close();
  }

  async #use<T>(options: RunOptions, work: (cluster: Cluster, options: RunOptions) => Promise<T>): Promise<T> {
    const engine = this.#engine;
    try {
      engine.context(options).checkTime();
      this.#connection ??= import('./connection.js').then(({ Connection }) => new Connection(engine, this.#address));
      const connection = await this.#connection;
      const timed = withTimeLimit(options, options.timeout ?? engine.limits.milliseconds, engine.platform);
      return await connection.use((cluster) => work(cluster, timed), timed);
    } catch (error) {
      throw toJsqlError(error);
    }
  }
}
