/** A sandbox has two sets of names. Its end users see the temporary views alone, and the program sees nothing of theirs. */
import { Catalog } from '../catalog/catalog.js';
import { MemoryStore } from '../catalog/memory-store.js';
import { fail } from '../types/errors.js';
import type { NameSources } from './names.js';

export function forbid(what: string): never {
  return fail('NOT_ALLOWED_IN_SANDBOX', `${what} is not allowed in a sandbox.`);
}

export function endUserSources({ catalog, platform }: NameSources): NameSources {
  const empty = new Catalog(new MemoryStore());
  return {
    catalog: {
      store: empty.store,
      existingDatabase: (name) => empty.existingDatabase(name),
      userFunctions: catalog.userFunctions,
      get state() {
        return catalog.state;
      },
    },
    platform,
    storedCaches: new Map(),
    openSource: () => forbid('Reading a file or a database'),
    standardInput: () => forbid('Reading standard input'),
  };
}

/** An end user could otherwise change what the program's SQL reads, by giving a view the name of its table. */
export function hostSources(session: NameSources, endUserDefinitions: WeakSet<object>): NameSources {
  const { catalog, platform, storedCaches } = session;
  return {
    catalog,
    platform,
    storedCaches,
    openSource: (spec, place) => session.openSource(spec, place),
    standardInput: () => session.standardInput(),
    hides: (definition) => endUserDefinitions.has(definition),
  };
}
