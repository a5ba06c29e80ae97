/** What the names in a query mean in a session. */
import { objectName, qualifierOf, temporaryKey, type CatalogState } from '../catalog/catalog.js';
import type { ObjectName, StoredObject } from '../catalog/store.js';
import type { Expr } from '../functions/expr.js';
import type { Name } from '../parser/ast.js';
import { NotReady, type CatalogEntry, type Names } from '../planner/catalog.js';
import type { SourceSpec } from '../sources/open.js';
import { absolutePath } from '../sources/open.js';
import type { Engine } from './engine.js';

/** The values of `:name` and `?`, as literals or as `parameter` expressions. */
export type Parameters = ReadonlyMap<string | number, Expr>;

/** What a `source` node of the syntax tree holds. It is resolved when a query first needs it. */
export class Source {
  private outcome: { entry: CatalogEntry } | { error: unknown } | undefined;
  private resolving: Promise<void> | undefined;

  /** `spec` describes the entry's table, where SQL could name it. */
  constructor(
    private readonly resolve: CatalogEntry | (() => CatalogEntry | Promise<CatalogEntry>),
    readonly spec?: SourceSpec,
  ) {}

  /** Throws `NotReady` at first, unless the entry was given. After a failure, the next query tries again. */
  entry(): CatalogEntry {
    const { outcome, resolve } = this;
    if (typeof resolve !== 'function') return resolve;
    if (outcome && 'entry' in outcome) return outcome.entry;
    if (outcome) {
      this.outcome = this.resolving = undefined;
      throw outcome.error;
    }
    this.resolving ??= (async () => resolve())().then(
      (entry) => void (this.outcome = { entry }),
      (error: unknown) => void (this.outcome = { error }),
    );
    throw new NotReady(this.resolving);
  }
}

export function storedKey({ database, name }: ObjectName): string {
  return temporaryKey([database, name]);
}

export function storedEntry(
  engine: Engine,
  stateNow: () => CatalogState,
  object: StoredObject,
  place: ObjectName,
): CatalogEntry {
  const qualifier = qualifierOf(place);
  if (object.kind === 'table') return { kind: 'table', table: object.table, qualifier };
  if (object.kind === 'external') return { kind: 'table', table: engine.openSource(object.source), qualifier };
  const names = sessionNames(engine, () => ({ ...stateNow(), database: object.database, views: new Map() }));
  const { query, columns, folder } = object;
  const files: Names['files'] = (paths, options) =>
    names.files(folder === undefined ? paths : paths.map((path) => absolutePath(path, folder)), options);
  return { kind: 'view', query, columns, names: { ...names, files }, qualifier };
}

/** `stateNow` gives the temporary views: always the same ones for a DataFrame, the latest for the body of a view. */
export function sessionNames(engine: Engine, stateNow: () => CatalogState, parameters?: Parameters): Names {
  const { catalog } = engine;
  const stored = (object: StoredObject, place: ObjectName): CatalogEntry => {
    const table = engine.storedCaches.get(storedKey(place));
    return table
      ? { kind: 'table', table, qualifier: qualifierOf(place) }
      : storedEntry(engine, stateNow, object, place);
  };
  const relation = (name: Name): CatalogEntry | undefined => {
    const { views, database } = stateNow();
    const view = views.get(temporaryKey(name));
    const place = view ? undefined : objectName(name, database);
    const object = place && catalog.store.find(place);
    const isStdin = name.length === 1 && name[0].toLowerCase() === 'stdin';
    return view ?? (object ? stored(object, place) : isStdin ? engine.standardInput() : undefined);
  };
  return {
    relation,
    database: () => stateNow().database,
    relationNames: () => [
      ...[...stateNow().views.values()].map((view) => view.qualifier.join('.')),
      ...catalog.store.names(stateNow().database),
    ],
    files: (paths, options) => ({
      kind: 'table',
      table: engine.openPaths({ format: 'json', paths, options }),
      qualifier: [],
    }),
    source: (source) => (source as Source).entry(),
    sqlFunction: (name) => stateNow().sqlFunctions.get(name),
    userFunction: (name) => catalog.userFunctions.get(name),
    parameter: (key) => parameters?.get(key),
  };
}
