/** The state of a session, and the running of its statements. The library and the command both sit on this. */
import { Catalog } from '../catalog/catalog.js';
import { MemoryStore } from '../catalog/memory-store.js';
import { SqliteStore } from '../catalog/sqlite/store.js';
import { loadLinearEngine } from '../functions/regexp/compile.js';
import type { Query } from '../parser/ast.js';
import type { OptionList, Statement } from '../parser/statement.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import { dataKey } from '../types/compare.js';
import { jsonStreamTable } from '../sources/files/index.js';
import { openSource, type SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import { fail, toJsqlError } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import type { Table } from '../planner/table.js';
import { systemTimeZone } from '../platform/node/time-zone.js';
import { DEFAULT_SETTINGS } from '../types/settings.js';
import type { Warning } from '../types/warning.js';
import type { Batch } from '../vectors/vector.js';
import { CachedTable } from './cached-table.js';
import { Config } from './config.js';
import { schemaOf } from '../runtime/execute.js';
import { defaultLimits, type Limits } from '../runtime/limits.js';
import { sessionNames, type Parameters } from './names.js';
import { Planner, type BoundQuery } from './planner.js';
import { PreparedPlans } from './prepared.js';
import { runContext, type RunContext, type RunOptions } from '../runtime/run-context.js';
import { runQuery } from './run-query.js';
import type { Command } from './statements/command.js';
import { runCommand } from './statements/index.js';

export interface EngineOptions {
  readonly config?: ReadonlyMap<string, string>;
  readonly limits?: Partial<Limits>;
  /** The SQLite file that keeps saved tables and views. Without one, they last as long as the session. */
  readonly db?: string;
  /** For every JSON input, before its own. */
  readonly readerOptions?: OptionList;
  /** Why `stdin` cannot be read, when standard input has another use. */
  readonly stdinInUse?: string;
  /** The address of a Spark cluster: see `RemoteEngine`. */
  readonly remote?: string;
  readonly onWarning: (warning: Warning) => void;
}

/** The answer to a query. Read `batches` to its end, or call its `return`, so that files and threads are freed. */
export interface Result {
  readonly schema: StructType;
  readonly settings: Settings;
  readonly batches: AsyncGenerator<Batch, void>;
  /** If set, each batch is one BINARY value: whole rows of `schema` as text in that format. */
  readonly encoding?: RunOptions['encoding'];
}

export class Engine {
  readonly catalog: Catalog;
  readonly config: Config;
  readonly limits: Limits;
  /** Goes up whenever names or settings may have changed, so that what was planned before is looked at again. */
  revision = 0;
  /** The views that the program registered, by `temporaryKey`. SQL in a sandbox cannot change them. */
  readonly hostViews = new Set<string>();
  /** The caches of saved tables and views, by `storedKey`. */
  readonly storedCaches = new Map<string, CachedTable>();
  /** Settles when the statements submitted so far have run. It never rejects. */
  private queue: Promise<unknown> = Promise.resolve();
  private readonly tables = new Map<string, Table>();
  private readonly owned: Pick<Table, 'dispose'>[] = [];
  private readonly cached = new Set<WeakRef<CachedTable>>();
  private waiting = 0;
  private isClosed = false;

  constructor(readonly options: EngineOptions) {
    this.catalog = new Catalog(options.db === undefined ? new MemoryStore() : new SqliteStore(options.db));
    this.limits = { ...defaultLimits(), ...options.limits };
    this.config = new Config(options.remote !== undefined, { ...DEFAULT_SETTINGS, timeZone: systemTimeZone() });
    this.config.reset(options.config ?? new Map());
    if (this.limits.sandboxed) void this.enqueue(loadLinearEngine);
  }

  /** Runs the task after all that was submitted before it. What is submitted or run later waits for it. */
  enqueue<T>(task: () => T | Promise<T>): Promise<T> {
    const done = this.queue.then(task).catch((error: unknown) => Promise.reject(toJsqlError(error)));
    const leave = (): void => void this.waiting--;
    this.waiting++;
    this.queue = done.then(leave, leave);
    return done;
  }

  /** What a query must wait for before it starts, if anything. */
  idle(): Promise<unknown> | undefined {
    return this.waiting > 0 ? this.queue : undefined;
  }

  /** A command runs, in order, and gives a query for its result. A query is only bound to the views of that moment. */
  submit(given: Statement | (() => Statement), parameters?: Parameters, options: RunOptions = {}): Promise<BoundQuery> {
    return this.enqueue(() => {
      const statement = typeof given === 'function' ? given() : given;
      const names = this.names(parameters);
      return statement.kind === 'query'
        ? { query: statement.query, names }
        : this.command(statement, { engine: this, names, parameters, options });
    });
  }

  /** Plans of the query that serve many runs, where the engine makes plans itself. */
  prepare(query: Query): PreparedPlans | undefined {
    return new PreparedPlans(this, query);
  }

  /** A table that keeps the rows of a query, for as long as something refers to it. */
  cache(label: string, bind: () => BoundQuery | Promise<BoundQuery>, original?: CatalogEntry): CachedTable {
    const table = new CachedTable(this, label, bind, original);
    this.cached.add(new WeakRef(table));
    return table;
  }

  caches(): CachedTable[] {
    for (const reference of this.cached) if (!reference.deref()) this.cached.delete(reference);
    return [...this.cached].flatMap((reference) => reference.deref() ?? []);
  }

  /** Has a table or a stream disposed of when the session closes. */
  own<T extends Pick<Table, 'dispose'>>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  protected command(statement: Exclude<Statement, { kind: 'query' }>, command: Command): Promise<BoundQuery> {
    return runCommand(statement, command);
  }

  /** What names mean now. */
  names(parameters?: Parameters): Names {
    const { state } = this.catalog;
    return sessionNames(this, () => state, parameters);
  }

  async schema(query: BoundQuery, options: RunOptions = {}): Promise<StructType> {
    await this.queue;
    return this.schemaNow(query, options);
  }

  async run(query: BoundQuery, options: RunOptions = {}): Promise<Result> {
    await this.queue;
    return this.runNow(query, options);
  }

  /** For a task that is itself in the queue. */
  async schemaNow(query: BoundQuery, options: RunOptions): Promise<StructType> {
    const analyzed = await new Planner(this.context(options), this.limits)
      .analyze(query)
      .catch((error: unknown) => Promise.reject(toJsqlError(error)));
    return schemaOf(analyzed.plan);
  }

  /** As `schemaNow`, but it may rest on the first records of large files: enough to check a view's definition. */
  async likelySchemaNow(query: BoundQuery, options: RunOptions): Promise<StructType> {
    const analyzing = new Planner(this.context(options), this.limits, 'guess').analyze(query);
    return analyzing.then(
      ({ plan }) => schemaOf(plan),
      () => this.schemaNow(query, options),
    );
  }

  /** For a task that is itself in the queue. */
  async runNow(query: BoundQuery, options: RunOptions): Promise<Result> {
    return runQuery(query, this.context(options), this.limits).catch((error: unknown) =>
      Promise.reject(toJsqlError(error)),
    );
  }

  context(options: RunOptions): RunContext {
    if (this.isClosed) fail('SESSION_CLOSED', 'The session is closed.');
    const { catalog, limits } = this;
    const { onWarning } = this.options;
    return runContext(
      {
        settings: this.config.settings,
        limits,
        currentDatabase: catalog.state.database,
        userFunctions: catalog.userFunctions,
        onWarning,
      },
      options,
    );
  }

  /** Throws in a sandbox. Whatever SQL text can do to reach outside the session calls this first. */
  checkAccess(what: string): void {
    if (this.limits.sandboxed) fail('NOT_ALLOWED_IN_SANDBOX', `${what} is not allowed in a sandbox.`);
  }

  /** The table of a source that SQL text names. The same description gives the same table. */
  openSource(spec: SourceSpec): Table {
    this.checkAccess('Reading a file or a database');
    return this.hostSource(spec);
  }

  /** The same for a source that the program names, which a sandbox allows. */
  hostSource(spec: SourceSpec): Table {
    const { settings } = this.config;
    const options =
      spec.format.toLowerCase() === 'json' ? [...(this.options.readerOptions ?? []), ...spec.options] : spec.options;
    return this.keep(dataKey([spec, settings]), () => openSource({ ...spec, options }, settings));
  }

  /** The table of paths that are written in a query, where `openSource` also serves views. */
  openPaths(spec: SourceSpec): Table {
    return this.openSource(spec);
  }

  standardInput(): CatalogEntry {
    this.checkAccess('Reading standard input');
    if (this.options.stdinInUse) fail('FAILED_READ_FILE.NO_HINT', this.options.stdinInUse);
    const open = (): Table =>
      jsonStreamTable('stdin', () => process.stdin, this.options.readerOptions ?? [], undefined, this.config.settings);
    return { kind: 'table', table: this.keep('stdin', open), qualifier: ['stdin'] };
  }

  async close(): Promise<void> {
    await this.queue;
    this.isClosed = true;
    for (const table of [...this.tables.values(), ...this.owned.splice(0)]) await table.dispose?.();
    this.tables.clear();
    for (const table of this.caches()) table.release();
    this.catalog.store.close();
  }

  protected keep(key: string, open: () => Table): Table {
    const table = this.tables.get(key) ?? open();
    this.tables.set(key, table);
    return table;
  }
}
