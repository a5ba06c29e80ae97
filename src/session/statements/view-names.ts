/** The names under which a new view is checked: they refuse what it could not read later. */
import { qualifierOf, temporaryKey, type Catalog } from '../../catalog/catalog.js';
import type { ObjectName } from '../../catalog/store.js';
import type { Name } from '../../parser/ast.js';
import type { Names } from '../../planner/catalog.js';
import { fail } from '../../types/errors.js';

function recursive(name: Name): never {
  return fail('RECURSIVE_VIEW', `The view ${name.join('.')} would read itself.`);
}

function temporary(what: string): never {
  return fail('INVALID_TEMP_OBJ_REFERENCE', `A saved view cannot use the temporary ${what}.`, {
    hint: 'Make this view temporary too, or save a table.',
  });
}

export function temporaryViewNames(names: Names, own: Name, catalog: Catalog): Names {
  const replaced = catalog.view(own);
  return {
    ...names,
    relation(name) {
      const entry = names.relation(name);
      return entry && entry === replaced ? recursive(own) : entry;
    },
  };
}

export function savedViewNames(names: Names, own: ObjectName, catalog: Catalog): Names {
  return {
    ...names,
    relation(name) {
      const entry = names.relation(name);
      if (!entry) return undefined;
      if ([...catalog.state.views.values()].includes(entry)) temporary(`view ${entry.qualifier.join('.')}`);
      if (temporaryKey(entry.qualifier) === temporaryKey(qualifierOf(own))) recursive([own.database, own.name]);
      return entry.kind === 'view' && entry.names
        ? { ...entry, names: savedViewNames(entry.names, own, catalog) }
        : entry;
    },
    sqlFunction: (name) => names.sqlFunction(name) && temporary(`function \`${name}\``),
    parameter: () => undefined,
  };
}
