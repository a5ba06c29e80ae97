/** The rows of SHOW and DESCRIBE FUNCTION. */
import type { CatalogReader } from '../../catalog/catalog.js';
import { functionNames, functionText } from '../../functions/registry.js';
import type { StatementOf } from '../../parser/statement.js';
import { unknownFunction } from '../../planner/analyzer/function-name.js';
import type { Names } from '../../planner/catalog.js';
import { listing, type Listing } from '../../planner/listing.js';
import { BOOLEAN, typeSql } from '../../types/data-type.js';

export function listCatalog(
  statement: StatementOf<'show' | 'describeFunction'>,
  catalog: CatalogReader,
  names: Names,
): Listing {
  return statement.kind === 'show' ? show(statement, catalog) : describeFunction(statement, names);
}

function describeFunction(statement: StatementOf<'describeFunction'>, names: Names): Listing {
  const name = statement.name.join('.').toLowerCase();
  const own = names.sqlFunction(name);
  const definition = names.userFunction(name) ?? functionText(name);
  const lines = [`Function: ${name}`];
  if (own)
    lines.push(`Usage: ${name}(${own.parameters.map((param) => `${param.name} ${typeSql(param.type)}`).join(', ')})`);
  else if (definition) {
    const { signature, summary, example } = definition;
    lines.push(`Usage: ${name}(${signature}) - ${summary}`);
    if (statement.extended) lines.push(`Example: SELECT ${example.sql}${example.from ? ` FROM ${example.from}` : ''}`);
    if (statement.extended && example.result !== undefined) lines.push(`Result: ${example.result}`);
  } else unknownFunction(name);
  return listing(
    ['function_desc'],
    lines.map((line) => [line]),
  );
}

/** `*` is any text, and `|` parts alternatives. */
export function matchesPattern(name: string, pattern = '*'): boolean {
  const text = name.toLowerCase();
  return pattern
    .toLowerCase()
    .split('|')
    .some((choice) => {
      const [first, ...rest] = choice.trim().split('*');
      const last = rest.pop();
      if (last === undefined) return text === first;
      const end = rest.reduce(
        (at, part) => (at < 0 || !text.includes(part, at) ? -1 : text.indexOf(part, at) + part.length),
        text.startsWith(first) ? first.length : -1,
      );
      return end >= 0 && text.slice(end).endsWith(last);
    });
}

function show({ objects, database: written, pattern, origin }: StatementOf<'show'>, catalog: CatalogReader): Listing {
  const chosen = (names: Iterable<string>): string[] =>
    [...new Set(names)].filter((name) => matchesPattern(name, pattern)).sort();
  const { store, state } = catalog;
  if (objects === 'databases')
    return listing(
      ['namespace'],
      chosen(store.databases()).map((name) => [name]),
    );
  if (objects === 'functions') {
    const own = origin === 'system' ? [] : [...state.sqlFunctions.keys(), ...catalog.userFunctions.keys()];
    return listing(
      ['function'],
      chosen([...own, ...(origin === 'user' ? [] : functionNames())]).map((name) => [name]),
    );
  }
  const database = written ? catalog.existingDatabase(written[written.length - 1]) : state.database;
  const saved = store
    .names(database)
    .filter((name) => objects === 'tables' || store.find({ database, name })?.kind === 'view');
  const temporary = [...state.views.values()]
    .filter(({ qualifier }) => qualifier.length === 1)
    .map(({ qualifier }) => qualifier[0]);
  const rows = [
    ...chosen(saved).map((name) => [database, name, false]),
    ...chosen(temporary).map((name) => ['', name, true]),
  ];
  return listing(['namespace', objects === 'tables' ? 'tableName' : 'viewName', ['isTemporary', BOOLEAN]], rows);
}
