/** Runs the statements that are not queries. */
import type { Catalog } from '../../catalog/catalog.js';
import type { Query } from '../../parser/ast.js';
import { locate } from '../../types/errors.js';
import type { BoundQuery } from '../planner.js';
import { checkSandboxedCommand, reclaimName } from '../sandbox.js';
import { canceled } from '../../runtime/stopping.js';
import { cache, forgetDropped, refresh, uncache } from './cache.js';
import { answer, answerWith, type Command } from './command.js';
import { createDatabase, createFunction, createTable, createView, drop } from './define.js';
import { describe, explain } from './inspect.js';
import { set, setTimeZone } from './set.js';
import { insertDirectory } from './insert-directory.js';
import type { CommandStatement } from '../backend.js';

const CHANGES_STORE: Record<Exclude<CommandStatement['kind'], 'createView' | 'createTable' | 'drop'>, boolean> = {
  createDatabase: true,
  insert: true,
  truncate: true,
  update: true,
  delete: true,
  merge: true,
  alterTable: true,
  renameTable: true,
  copyInto: true,
  createFunction: false,
  insertDirectory: false,
  cache: false,
  uncache: false,
  refresh: false,
  use: false,
  set: false,
  setTimeZone: false,
  reset: false,
  explain: false,
  describe: false,
  describeFunction: false,
  show: false,
  showColumns: false,
  summarize: false,
};

export async function runCommand(statement: CommandStatement, command: Command): Promise<BoundQuery> {
  try {
    const { engine, options } = command;
    if (options.signal?.aborted) throw canceled(options.signal);
    if (command.isEndUser) checkSandboxedCommand(statement, engine);
    else if (engine.limits.sandboxed) reclaimName(statement, engine);
    const run = (): Promise<Query | void> => dispatch(statement, command);
    const isChange = !command.isEndUser && changesStore(statement, engine.catalog);
    const result = await (isChange ? engine.catalog.store.change(run, engine.context(options)) : run());
    // A database file shows a change only once it is committed.
    if (statement.kind === 'drop' || statement.kind === 'renameTable') forgetDropped(engine);
    const changed = isChange && engine.caches().length > 0 && 'table' in statement && statement.table;
    if (changed && engine.hostNames().relation(changed)) await refresh(changed, command);
    const isDefinition = statement.kind === 'createTable' || statement.kind === 'createView';
    if (isChange && isDefinition && statement.onConflict === 'replace') await refresh(statement.name, command);
    return { query: result ?? answer([], []), names: command.names };
  } catch (error) {
    throw statement.kind === 'explain' || 'query' in statement ? error : locate(error, statement.at);
  } finally {
    command.engine.revision++;
  }
}

function changesStore(statement: CommandStatement, catalog: Catalog): boolean {
  switch (statement.kind) {
    case 'createView':
    case 'createTable':
      return !statement.temporary;
    case 'drop':
      return statement.object === 'database' || (statement.object !== 'function' && !catalog.view(statement.name));
    default:
      return CHANGES_STORE[statement.kind];
  }
}

async function dispatch(statement: CommandStatement, command: Command): Promise<Query | void> {
  const { engine } = command;
  switch (statement.kind) {
    case 'createView':
      return createView(statement, command);
    case 'createTable':
      return createTable(statement, command);
    case 'createDatabase':
      return createDatabase(statement, command);
    case 'createFunction':
      return createFunction(statement, command);
    case 'drop':
      return drop(statement, command);
    case 'insert':
      return (await import('./insert.js')).insert(statement, command);
    case 'update':
    case 'delete':
    case 'merge':
      return (await import('./change/rows.js')).changeRows(statement, command);
    case 'alterTable':
      return (await import('./change/alter.js')).alterTable(statement, command);
    case 'renameTable':
      return (await import('./change/alter.js')).renameTable(statement, command);
    case 'copyInto':
      return (await import('./change/copy.js')).copyInto(statement, command);
    case 'insertDirectory':
      return insertDirectory(statement, command);
    case 'truncate':
      return (await import('./insert.js')).truncate(statement, command);
    case 'cache':
      return cache(statement, command);
    case 'uncache':
      return uncache(statement, command);
    case 'refresh':
      return refresh(statement.table, command);
    case 'use':
      return engine.catalog.use(statement.database[statement.database.length - 1]);
    case 'set':
      return set(statement, command);
    case 'setTimeZone':
      return setTimeZone(statement, command);
    case 'reset':
      return engine.config.reset(engine.options.config ?? new Map(), statement.key);
    case 'explain':
      return explain(statement, command);
    case 'describe':
    case 'showColumns':
      return describe(statement, command);
    case 'describeFunction':
    case 'show':
      return answerWith(command.names.list(statement));
    case 'summarize':
      return (await import('./summarize.js')).summarize(statement, command);
    default:
      return statement satisfies never;
  }
}
