/** CACHE TABLE, UNCACHE TABLE, CLEAR CACHE and REFRESH TABLE. */
import { objectName } from '../../catalog/catalog.js';
import type { ObjectName } from '../../catalog/store.js';
import type { Name } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { fail } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import { CachedTable } from '../cached-table.js';
import type { Engine } from '../engine.js';
import { storedEntry, storedKey } from '../names.js';
import { Planner } from '../planner.js';
import { entryQuery, type Command } from './command.js';
import { createView } from './define.js';

function checkExists(name: Name, { engine }: Command): void {
  const names = engine.hostNames();
  if (names.relation(name)) return;
  fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table or view ${name.join('.')}.`, {
    hint: didYouMean(name.join('.'), names.relationNames()),
  });
}

function cacheOf(name: Name, engine: Engine): CachedTable | undefined {
  const entry = engine.hostNames().relation(name);
  return entry?.kind === 'table' && entry.table instanceof CachedTable ? entry.table : undefined;
}

function startCache(name: Name, engine: Engine): CachedTable {
  const { catalog } = engine;
  const label = `cached ${name.join('.')}`;
  const view = catalog.view(name);
  if (view) {
    const table = engine.cache(label, () => ({ query: entryQuery(view), names: engine.hostNames() }), view);
    catalog.setView(name, { kind: 'table', table, qualifier: view.qualifier });
    return table;
  }
  const place = catalog.place(name);
  const missing = (): never => fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table or view ${name.join('.')} to cache.`);
  const table = engine.cache(label, () => {
    const entry = storedEntry(engine, () => catalog.state, catalog.store.find(place) ?? missing(), place);
    return { query: entryQuery(entry), names: engine.hostNames() };
  });
  if (!catalog.store.find(place)) missing();
  engine.storedCaches.set(storedKey(place), table);
  return table;
}

export async function cache({ table: name, lazy, query }: StatementOf<'cache'>, command: Command): Promise<void> {
  const { engine } = command;
  if (query)
    await createView({ kind: 'createView', name, temporary: true, global: false, onConflict: 'error', query }, command);
  checkExists(name, command);
  const table = cacheOf(name, engine) ?? startCache(name, engine);
  if (!lazy) await table.load(engine.context(command.options));
}

function stopCache(name: Name, engine: Engine): void {
  const table = cacheOf(name, engine);
  table?.release();
  if (table?.original) engine.catalog.setView(name, table.original);
  else if (table) engine.storedCaches.delete(storedKey(engine.catalog.place(name)));
}

export function forgetDropped({ catalog, storedCaches }: Engine): void {
  for (const key of storedCaches.keys())
    if (!catalog.store.find(objectName(JSON.parse(key) as Name, '') as ObjectName)) storedCaches.delete(key);
}

export function uncache({ table: name, ifExists }: StatementOf<'uncache'>, command: Command): void {
  const { engine } = command;
  if (name) {
    if (!ifExists) checkExists(name, command);
    return stopCache(name, engine);
  }
  for (const { qualifier } of engine.catalog.state.views.values()) stopCache(qualifier, engine);
  engine.storedCaches.clear();
  for (const table of engine.caches()) table.release();
}

/** Files are looked at for each query anyway, so only caches can be out of date: this one's, and those that read it. */
export async function refresh(name: Name, command: Command): Promise<void> {
  const { engine, options } = command;
  checkExists(name, command);
  const caches = engine.caches();
  if (caches.length === 0) return;
  const query = { kind: 'from', relation: { kind: 'table', name } } as const;
  const planner = new Planner(engine.context(options));
  await planner.analyze({ query, names: engine.hostNames() });
  // The set grows while it is walked, by the caches over what is in it.
  const stale = new Set(planner.opened.keys());
  const own = cacheOf(name, engine);
  for (const table of own?.inputs ?? []) stale.add(table);
  for (const table of stale) for (const each of caches) if (each.inputs.includes(table)) stale.add(each);
  for (const each of caches) if (stale.has(each)) each.refresh();
}
