/** A session's names: temporary views and functions, and the store behind them. */
import type { FunctionDefinition } from '../functions/definition.js';
import type { Name } from '../parser/ast.js';
import type { StatementOf } from '../parser/statement.js';
import type { CatalogEntry } from '../planner/catalog.js';
import { fail } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';
import { DEFAULT_DATABASE, type ObjectName, type Store } from './store.js';

export const GLOBAL_TEMP = 'global_temp';
const CATALOG_NAME = 'spark_catalog';

/** It is replaced and never changed, so a DataFrame can keep the one that it was made under. */
export interface CatalogState {
  readonly database: string;
  /** By `temporaryKey`. */
  readonly views: ReadonlyMap<string, CatalogEntry>;
  readonly sqlFunctions: ReadonlyMap<string, StatementOf<'createFunction'>>;
}

export function temporaryKey(name: Name): string {
  return JSON.stringify(name.map((part) => part.toLowerCase()));
}

export function objectName(name: Name, currentDatabase: string): ObjectName | undefined {
  const parts = name.map((part) => part.toLowerCase());
  if (parts.length === 3 && parts[0] === CATALOG_NAME) parts.shift();
  if (parts.length > 2) return undefined;
  return parts.length === 1 ? { database: currentDatabase, name: parts[0] } : { database: parts[0], name: parts[1] };
}

export function qualifierOf({ database, name }: ObjectName): Name {
  return [CATALOG_NAME, database, name];
}

function changed<T>(map: ReadonlyMap<string, T>, key: string, value: T | undefined): Map<string, T> {
  const copy = new Map(map);
  if (value === undefined) copy.delete(key);
  else copy.set(key, value);
  return copy;
}

/** What names are looked up in. */
export type CatalogReader = Readonly<Pick<Catalog, 'store' | 'state' | 'userFunctions' | 'existingDatabase'>>;

export class Catalog {
  state: CatalogState = { database: DEFAULT_DATABASE, views: new Map(), sqlFunctions: new Map() };
  /** JavaScript functions, by their names in lower case. */
  readonly userFunctions = new Map<string, FunctionDefinition>();

  constructor(public store: Store) {}

  view(name: Name): CatalogEntry | undefined {
    return this.state.views.get(temporaryKey(name));
  }

  /** With no entry, drops the view. */
  setView(name: Name, entry: CatalogEntry | undefined): void {
    this.state = { ...this.state, views: changed(this.state.views, temporaryKey(name), entry) };
  }

  setSqlFunction(name: string, definition: StatementOf<'createFunction'> | undefined): void {
    this.state = { ...this.state, sqlFunctions: changed(this.state.sqlFunctions, name, definition) };
  }

  use(database: string): void {
    this.state = { ...this.state, database: this.existingDatabase(database) };
  }

  existingDatabase(written: string): string {
    const [database, known] = [written.toLowerCase(), this.store.databases()];
    return known.includes(database)
      ? database
      : fail('SCHEMA_NOT_FOUND', `There is no database \`${written}\`.`, { hint: didYouMean(written, known) });
  }

  /** The place in the store that a name means. Its database must exist. */
  place(name: Name): ObjectName {
    const place =
      objectName(name, this.state.database) ??
      fail('REQUIRES_SINGLE_PART_NAMESPACE', `The name ${name.join('.')} has too many parts.`);
    this.existingDatabase(place.database);
    return place;
  }
}
