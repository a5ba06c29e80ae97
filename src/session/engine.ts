/** The state of a session, and the order of its statements. The library and the command both sit on this. */
import { Catalog } from '../catalog/catalog.js';
import { MemoryStore } from '../catalog/memory-store.js';
import type { Store } from '../catalog/store.js';
import type { FileWriter } from '../formats/write/destination.js';
import { loadLinearEngine } from '../functions/regexp/compile.js';
import type { OptionList, Statement } from '../parser/statement.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import type { Table } from '../planner/table.js';
import { defaultLimits, type Limits } from '../runtime/limits.js';
import { runContext, type RunContext, type RunOptions } from '../runtime/run-context.js';
import { redirectedTable, streamTable } from '../sources/files/index.js';
import { BY_EXTENSION } from '../sources/files/table.js';
import { pathsOf, withReaderDefaults, type ReaderSettings, type SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import { fail, toJsqlError, unsupported } from '../types/errors.js';
import type { Warning } from '../types/warning.js';
import type { Backend, Result } from './backend.js';
import { CachedTable } from './cached-table.js';
import { Config } from './config.js';
import { snapshotNames, type NameSources, type Parameters } from './names.js';
import { endUserSources, hostSources } from './sandbox-names.js';
import type { BoundQuery } from './planner.js';
import type { Platform } from './platform.js';
import { DEFAULT_SETTINGS } from '../types/settings.js';

export interface EngineOptions extends ReaderSettings {
  readonly platform: Platform;
  readonly config?: ReadonlyMap<string, string>;
  readonly limits?: Partial<Limits>;
  /** The SQLite file that keeps saved tables and views. Without one, they last as long as the session. */
  readonly db?: string;
  /** The options that carry the command's headers to these paths. */
  readonly headerOptions?: (paths: readonly string[]) => OptionList;
  /** Why `stdin` cannot be read, when standard input has another use. */
  readonly stdinInUse?: string;
  /** The address of the Spark cluster that runs the statements. */
  readonly remote?: string;
  /** Whether queries run on worker threads. */
  readonly worker?: boolean;
  readonly onWarning: (warning: Warning) => void;
}

type Resource = Pick<Table, 'dispose'>;

function rejectAsOurs(error: unknown): Promise<never> {
  return Promise.reject(toJsqlError(error));
}

function openStore({ db, platform }: EngineOptions): Store {
  if (db === undefined) return new MemoryStore();
  return platform.savedTables?.(db) ?? unsupported('A file of saved tables, on this platform,');
}

export class Engine {
  readonly platform: Platform;
  readonly catalog: Catalog;
  readonly config: Config;
  readonly limits: Limits;
  readonly backend: Backend;
  /** Goes up whenever names or settings may have changed, so that what was planned before is looked at again. */
  revision = 0;
  /** The temporary views and functions that end users have defined in a sandbox. All others are the program's. */
  readonly endUserDefinitions = new WeakSet<object>();
  /** The caches of saved tables and views, by `storedKey`. */
  readonly storedCaches = new Map<string, CachedTable>();
  /** Settles when the statements submitted so far have run. It never rejects. */
  private queue: Promise<unknown> = Promise.resolve();
  private stdin: Table | undefined;
  private readonly owned = new Set<Resource>();
  private readonly cached = new Set<WeakRef<CachedTable>>();
  private waiting = 0;
  private isClosed = false;

  constructor(
    readonly options: EngineOptions,
    backendFor: (engine: Engine) => Backend,
  ) {
    this.platform = options.platform;
    this.catalog = new Catalog(openStore(options));
    this.limits = { ...defaultLimits(this.platform), ...options.limits };
    this.config = new Config(options.remote !== undefined, { ...DEFAULT_SETTINGS, timeZone: this.platform.timeZone() });
    this.config.reset(options.config ?? new Map());
    this.backend = backendFor(this);
    if (this.limits.sandboxed) void this.enqueue(loadLinearEngine);
  }

  /** Runs the task after all that was submitted before it. What is submitted or run later waits for it. */
  enqueue<T>(task: () => T | Promise<T>): Promise<T> {
    const done = this.queue.then(task).catch(rejectAsOurs);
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
  submit(
    given: Statement | (() => Statement),
    parameters?: Parameters,
    options: RunOptions = {},
    isUnrestricted = false,
  ): Promise<BoundQuery> {
    const isEndUser = this.limits.sandboxed && !isUnrestricted;
    return this.enqueue(() => {
      const statement = typeof given === 'function' ? given() : given;
      const names = isEndUser ? this.names(parameters) : this.hostNames(parameters);
      return statement.kind === 'query'
        ? { query: statement.query, names }
        : this.backend.command(statement, { names, parameters, options, isEndUser });
    });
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

  /** Has a table, a stream or an unfinished result disposed of when the session closes. */
  own<T extends Resource>(resource: T): T {
    this.owned.add(resource);
    return resource;
  }

  disown(resource: Resource): void {
    this.owned.delete(resource);
  }

  /** What names mean now. In a sandbox, these are the end users' names. */
  names(parameters?: Parameters): Names {
    return snapshotNames(this.nameSources(true), parameters);
  }

  /** What names mean now in the program's own SQL. */
  hostNames(parameters?: Parameters): Names {
    return snapshotNames(this.nameSources(false), parameters);
  }

  nameSources(isEndUser: boolean): NameSources {
    if (!this.limits.sandboxed) return this;
    return isEndUser ? endUserSources(this) : hostSources(this, this.endUserDefinitions);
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
    return this.backend.schema(query, options, false).catch(rejectAsOurs);
  }

  /** As `schemaNow`, but it may rest on the first records of large files: enough to check a view's definition. */
  async likelySchemaNow(query: BoundQuery, options: RunOptions): Promise<StructType> {
    return this.backend.schema(query, options, true).catch(rejectAsOurs);
  }

  /** For a task that is itself in the queue. */
  async runNow(query: BoundQuery, options: RunOptions): Promise<Result> {
    return this.backend.run(query, options).catch(rejectAsOurs);
  }

  context(options: RunOptions): RunContext {
    if (this.isClosed) fail('SESSION_CLOSED', 'The session is closed.');
    const { catalog, platform: machine } = this;
    const limits = options.timeout === undefined ? this.limits : { ...this.limits, milliseconds: options.timeout };
    const { onWarning } = this.options;
    const { userFunctions, state } = catalog;
    const { settings } = this.config;
    return runContext(
      { settings, limits, machine, currentDatabase: state.database, userFunctions, onWarning },
      options,
    );
  }

  /** The table of a source. End users' names do not lead here. */
  openSource(spec: SourceSpec, place: 'definition' | 'query' = 'definition'): Table {
    const options = [...(this.options.headerOptions?.(pathsOf(spec)) ?? []), ...spec.options];
    return this.backend.source(withReaderDefaults({ ...spec, options }, this.options), place);
  }

  standardInput(): CatalogEntry {
    const { stdinInUse, platform } = this.options;
    if (stdinInUse) fail('FAILED_READ_FILE.NO_HINT', stdinInUse);
    const open = platform.standardInput ?? unsupported('Standard input, on this platform,');
    const spec = withReaderDefaults({ format: BY_EXTENSION, options: [] }, this.options);
    const { settings } = this.config;
    const file = this.stdin ? undefined : platform.redirectedInput?.();
    this.stdin ??= this.own(
      file ? redirectedTable(file, spec, settings, platform) : streamTable('stdin', open, spec, settings, platform),
    );
    return { kind: 'table', table: this.stdin, qualifier: ['stdin'] };
  }

  async fileWriter(): Promise<FileWriter> {
    return this.platform.fileWriter?.() ?? unsupported('Writing files, on this platform,');
  }

  async close(): Promise<void> {
    await this.queue;
    this.isClosed = true;
    // The results go before the tables that they read.
    for (const resource of [...this.owned].reverse()) await resource.dispose?.();
    this.owned.clear();
    for (const table of this.caches()) table.release();
    this.catalog.state = { ...this.catalog.state, views: new Map() };
    this.catalog.store.close();
    await this.backend.close();
  }
}
