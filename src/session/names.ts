/** What the names in a query mean in a session. */
import { objectName, qualifierOf, temporaryKey, type CatalogReader, type CatalogState } from '../catalog/catalog.js';
import type { ObjectName, StoredObject } from '../catalog/store.js';
import type { Expr } from '../functions/expr.js';
import type { Name } from '../parser/ast.js';
import type { CatalogEntry, Names } from '../planner/catalog.js';
import type { SourceSpec } from '../sources/open.js';
import { BY_EXTENSION } from '../sources/files/table.js';
import type { Table } from '../planner/table.js';
import type { StorageHost } from '../storage/object-store.js';
import { absoluteSource } from '../storage/stores.js';
import { fail } from '../types/errors.js';
import { findFormat } from '../formats/registry.js';
import { listCatalog } from './statements/listings.js';

/** The values of `:name` and `?`, as literals or as `parameter` expressions. */
export type Parameters = ReadonlyMap<string | number, Expr>;

/** What a `source` node of the syntax tree holds. It is resolved when a query first needs it. */
export class Source {
  private outcome: { entry: CatalogEntry } | { error: unknown } | undefined;
  private loading: Promise<void> | undefined;

  /** `spec` describes the entry's table, where SQL could name it. */
  constructor(
    private readonly resolve: CatalogEntry | (() => Promise<CatalogEntry>),
    readonly spec?: SourceSpec,
  ) {
    if (typeof resolve !== 'function') this.outcome = { entry: resolve };
  }

  /** What to wait for before `entry`, if anything. After a failure, the next query tries again. */
  load(): Promise<void> | undefined {
    const { outcome, resolve } = this;
    if (typeof resolve !== 'function' || (outcome && 'entry' in outcome)) return undefined;
    return (this.loading ??= resolve()
      .then(
        (entry) => void (this.outcome = { entry }),
        (error: unknown) => void (this.outcome = { error }),
      )
      .finally(() => (this.loading = undefined)));
  }

  entry(): CatalogEntry {
    const outcome = this.outcome ?? fail('INTERNAL_ERROR', 'A source was read before it was loaded.');
    if ('error' in outcome) throw outcome.error;
    return outcome.entry;
  }
}

/** What a session offers for names to mean. */
export interface NameSources {
  readonly catalog: CatalogReader;
  readonly platform: StorageHost;
  /** The caches of saved tables and views, by `storedKey`. */
  readonly storedCaches: ReadonlyMap<string, Table>;
  openSource(spec: SourceSpec, place?: 'definition' | 'query'): Table;
  standardInput(): CatalogEntry;
  /** Whether these names pass over a temporary view or function. */
  hides?(definition: object): boolean;
}

export function storedKey({ database, name }: ObjectName): string {
  return temporaryKey([database, name]);
}

export function storedEntry(
  engine: NameSources,
  stateNow: () => CatalogState,
  object: StoredObject,
  place: ObjectName,
): CatalogEntry {
  const qualifier = qualifierOf(place);
  if (object.kind === 'table') return { kind: 'table', table: object.table, qualifier };
  if (object.kind === 'external') return { kind: 'table', table: engine.openSource(object.source), qualifier };
  const names = sessionNames(engine, () => ({ ...stateNow(), database: object.database, views: new Map() }));
  const { query, columns, folder } = object;
  const files: Names['files'] = (paths, options, format) =>
    names.files(
      folder === undefined ? paths : paths.map((path) => absoluteSource(path, engine.platform, folder)),
      options,
      format,
    );
  return { kind: 'view', query, columns, names: { ...names, files }, qualifier };
}

/** The names of this moment. They keep the temporary views of this moment alive, until `retainOnly` is called. */
export function snapshotNames(engine: NameSources, parameters?: Parameters): Names {
  let { state } = engine.catalog;
  const retainOnly = (mentioned: readonly Name[]): void => {
    const keys = new Set(mentioned.map(temporaryKey));
    state = { ...state, views: new Map([...state.views].filter(([key]) => keys.has(key))) };
  };
  return Object.assign(
    sessionNames(engine, () => state, parameters),
    { retainOnly },
  );
}

/** `stateNow` gives the temporary views: always the same ones for a DataFrame, the latest for the body of a view. */
export function sessionNames(engine: NameSources, stateNow: () => CatalogState, parameters?: Parameters): Names {
  const { catalog } = engine;
  const visible = <T extends object>(found: T | undefined): T | undefined =>
    found && engine.hides?.(found) ? undefined : found;
  const stored = (object: StoredObject, place: ObjectName): CatalogEntry => {
    const table = engine.storedCaches.get(storedKey(place));
    return table
      ? { kind: 'table', table, qualifier: qualifierOf(place) }
      : storedEntry(engine, stateNow, object, place);
  };
  const relation = (name: Name): CatalogEntry | undefined => {
    const { views, database } = stateNow();
    const view = visible(views.get(temporaryKey(name)));
    const place = view ? undefined : objectName(name, database);
    const object = place && catalog.store.find(place);
    const isStdin = name.length === 1 && name[0].toLowerCase() === 'stdin';
    return view ?? (object ? stored(object, place) : isStdin ? engine.standardInput() : undefined);
  };
  const names: Names = {
    relation,
    database: () => stateNow().database,
    relationNames: () => [
      ...[...stateNow().views.values()].map((view) => view.qualifier.join('.')),
      ...catalog.store.names(stateNow().database),
    ],
    isFormat: (name) => findFormat(name)?.reader !== undefined,
    plainOptions: (format) => findFormat(format)?.plainOptions ?? [],
    files: (paths, options, format = BY_EXTENSION) => ({
      kind: 'table',
      table: engine.openSource({ format, paths, options }, 'query'),
      qualifier: [],
    }),
    loadSource: (source) => (source as Source).load(),
    source: (source) => (source as Source).entry(),
    sqlFunction: (name) => visible(stateNow().sqlFunctions.get(name)),
    userFunction: (name) => catalog.userFunctions.get(name),
    parameter: (key) => parameters?.get(key),
    list: (statement) => listCatalog(statement, catalog, names),
  };
  return names;
}
