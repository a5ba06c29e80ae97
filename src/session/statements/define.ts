/** CREATE and DROP. */
import { GLOBAL_TEMP } from '../../catalog/catalog.js';
import { DEFAULT_DATABASE, type ObjectName } from '../../catalog/store.js';
import type { Expression, Name, Query } from '../../parser/ast.js';
import type { OnConflict, StatementOf } from '../../parser/statement.js';
import type { CatalogEntry } from '../../planner/catalog.js';
import type { SourceSpec } from '../../sources/open.js';
import { optionValue } from '../../formats/options.js';
import { asNullable, structType, VOID, type Field, type StructType } from '../../types/data-type.js';
import { briefList } from '../../types/brief.js';
import { fail, unsupported } from '../../types/errors.js';
import type { Batch } from '../../vectors/vector.js';
import { sessionNames } from '../names.js';
import { behindBarrier } from '../sandbox.js';
import { entryQuery, type Command } from './command.js';
import { savedViewNames, temporaryViewNames } from './view-names.js';

/** Whether to go on, when the name may be taken. */
function mayCreate(exists: boolean, onConflict: OnConflict, refuse: () => never): boolean {
  return !exists || onConflict === 'replace' || (onConflict === 'error' ? refuse() : false);
}

function mayCreateTemporary(name: Name, onConflict: OnConflict, { engine }: Command): boolean {
  return mayCreate(engine.catalog.view(name) !== undefined, onConflict, () =>
    fail('TEMP_TABLE_OR_VIEW_ALREADY_EXISTS', `The view ${name.join('.')} exists.`, {
      hint: 'Use CREATE OR REPLACE, or drop it first.',
    }),
  );
}

function placeFor(name: Name, onConflict: OnConflict, { engine }: Command): ObjectName | undefined {
  const place = engine.catalog.place(name);
  const refuse = (): never =>
    fail('TABLE_OR_VIEW_ALREADY_EXISTS', `${name.join('.')} exists.`, {
      hint: 'Use OR REPLACE or IF NOT EXISTS, or drop it first.',
    });
  return mayCreate(engine.catalog.store.find(place) !== undefined, onConflict, refuse) ? place : undefined;
}

function checkDistinctNames(names: readonly string[]): void {
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined)
    fail('COLUMN_ALREADY_EXISTS', `More than one column is named \`${repeated}\`.`, {
      hint: 'Give them different aliases.',
    });
}

export async function createView(statement: StatementOf<'createView'>, command: Command): Promise<void> {
  const { engine, parameters, isEndUser } = command;
  const { catalog } = engine;
  const { query, columns, onConflict, temporary } = statement;
  const name = statement.global ? [GLOBAL_TEMP, ...statement.name] : statement.name;
  if (temporary && statement.name.length > 1)
    fail('TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS', 'The name of a temporary view has one part.');
  const place = temporary ? undefined : placeFor(name, onConflict, command);
  if (temporary ? !mayCreateTemporary(name, onConflict, command) : !place) return;
  if (place && (catalog.store.find(place)?.kind ?? 'view') !== 'view')
    fail('EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE', `${name.join('.')} is a table, which a view cannot replace.`, {
      hint: 'Drop the table first.',
    });

  const { database } = catalog.state;
  const checking = place
    ? savedViewNames(command.names, place, catalog)
    : temporaryViewNames(command.names, name, catalog);
  const { fields } = await engine.likelySchemaNow({ query, names: checking }, command.options);
  if (columns && columns.length !== fields.length) {
    fail(
      'CREATE_VIEW_COLUMN_ARITY_MISMATCH',
      `The view names ${columns.length} column(s), but its query gives ${fields.length}.`,
    );
  }
  checkDistinctNames(columns ?? fields.map((each) => each.name));
  if (place) return catalog.store.define(place, { kind: 'view', query, columns, database });
  const names = sessionNames(engine.nameSources(isEndUser), () => ({ ...catalog.state, database }), parameters);
  const view: CatalogEntry = { kind: 'view', query, columns, names, qualifier: name };
  if (isEndUser) engine.endUserDefinitions.add(view);
  if (isEndUser || !engine.limits.sandboxed) return catalog.setView(name, view);
  // End users read this view, and see its errors. So those suggest none of the program's tables.
  catalog.setView(name, { ...view, query: behindBarrier(query), names: { ...names, relationNames: () => [] } });
}

export async function createTable(statement: StatementOf<'createTable'>, command: Command): Promise<void> {
  const { engine } = command;
  const { name, columns, format, options, query, onConflict } = statement;
  const schema = columns && structType(columns);
  if (columns) checkDistinctNames(columns.map((each) => each.name));
  const isExternal = optionValue(options, 'path') !== undefined || format?.toLowerCase() === 'jdbc';
  if (statement.temporary || isExternal) {
    if (query)
      unsupported('CREATE TABLE … AS with a path or as a temporary table', {
        hint: 'Use INSERT OVERWRITE DIRECTORY, or CREATE TEMP VIEW … AS.',
      });
    return createExternal(statement, { format: format ?? 'json', options, schema }, command);
  }
  const place = placeFor(name, onConflict, command);
  if (!place) return;
  if (options.length > 0) {
    const message = `A saved table is kept in jsql's own format, so its options have no effect: ${briefList(options.map(([key]) => key))}.`;
    engine.options.onWarning({ condition: 'OPTION_IGNORED', message });
  }
  const write = ({ fields }: StructType, rows: AsyncIterable<Batch> | Iterable<Batch>): Promise<void> => {
    const order = partitionsLast(fields, statement.partitionBy);
    return engine.catalog.store.write(place, structType(order.map((i) => fields[i])), reordered(rows, order));
  };
  if (!query) return write(schema ?? noColumns(), []);
  const result = await engine.runNow({ query, names: command.names }, command.options);
  try {
    checkDistinctNames(result.schema.fields.map((each) => each.name));
    await write(asNullable(result.schema) as StructType, result.batches);
  } finally {
    await result.batches.return();
  }
}

function noColumns(): never {
  return fail('UNABLE_TO_INFER_SCHEMA', 'A table needs columns, a query or a path.');
}

/** The places of the columns, with those of the partition columns last, as in Spark. They have no other effect. */
function partitionsLast(fields: readonly Field[], partitionBy: readonly string[]): number[] {
  const keys = partitionBy.map((key) => {
    const place = fields.findIndex(({ name }) => name.toLowerCase() === key.toLowerCase());
    return place < 0 ? fail('COLUMN_NOT_DEFINED_IN_TABLE', `There is no column \`${key}\` to partition by.`) : place;
  });
  return [...fields.keys()].sort((a, b) => keys.indexOf(a) - keys.indexOf(b));
}

async function* reordered(
  rows: AsyncIterable<Batch> | Iterable<Batch>,
  order: readonly number[],
): AsyncGenerator<Batch, void> {
  for await (const { length, columns } of rows) yield { length, columns: order.map((place) => columns[place]) };
}

async function createExternal(
  { name, temporary, onConflict }: StatementOf<'createTable'>,
  source: SourceSpec,
  command: Command,
): Promise<void> {
  const { engine } = command;
  const place = temporary ? undefined : placeFor(name, onConflict, command);
  if (temporary ? !mayCreateTemporary(name, onConflict, command) : !place) return;
  const table = engine.openSource(source);
  await engine.likelySchemaNow(
    { query: entryQuery({ kind: 'table', table, qualifier: name }), names: command.names },
    command.options,
  );
  if (place) engine.catalog.store.define(place, { kind: 'external', source });
  else engine.catalog.setView(name, { kind: 'table', table, qualifier: name });
}

export function createDatabase({ name, onConflict }: StatementOf<'createDatabase'>, { engine }: Command): void {
  const { store } = engine.catalog;
  const exists = store.databases().includes(name.toLowerCase());
  if (mayCreate(exists, onConflict, () => fail('SCHEMA_ALREADY_EXISTS', `The database \`${name}\` exists.`)))
    store.createDatabase(name.toLowerCase());
}

export async function createFunction(statement: StatementOf<'createFunction'>, command: Command): Promise<void> {
  const { engine } = command;
  if (!statement.temporary) unsupported('A function that is not temporary', { hint: 'Use CREATE TEMPORARY FUNCTION.' });
  const name = statement.name.join('.').toLowerCase();
  const exists = engine.catalog.state.sqlFunctions.has(name);
  if (
    !mayCreate(exists, statement.onConflict, () => fail('ROUTINE_ALREADY_EXISTS', `The function \`${name}\` exists.`))
  )
    return;
  // A trial call finds the mistakes in the body now.
  const args = statement.parameters.map(({ type }): Expression => ({
    kind: 'cast',
    operand: { kind: 'literal', value: null, type: VOID },
    type,
    isTry: false,
  }));
  const call = { kind: 'call', name: [name], args } as const;
  const query: Query = statement.returnsTable
    ? { kind: 'from', relation: { kind: 'function', call } }
    : { kind: 'select', distinct: false, items: [call] };
  const names = {
    ...command.names,
    sqlFunction: (other: string) => (other === name ? statement : command.names.sqlFunction(other)),
  };
  await engine.schemaNow({ query, names }, command.options);
  if (command.isEndUser) engine.endUserDefinitions.add(statement);
  engine.catalog.setSqlFunction(name, statement);
}

export function drop({ object, name, ifExists, cascade }: StatementOf<'drop'>, { engine, isEndUser }: Command): void {
  const { catalog } = engine;
  const shown = name.join('.');
  if (object === 'function') {
    if (!ifExists && !catalog.state.sqlFunctions.has(shown.toLowerCase()))
      fail('ROUTINE_NOT_FOUND', `There is no temporary function \`${shown}\`.`);
    return catalog.setSqlFunction(shown.toLowerCase(), undefined);
  }
  if (object !== 'database' && catalog.view(name)) return catalog.setView(name, undefined);
  const databases = catalog.store.databases();
  if (object === 'database')
    return ifExists && !databases.includes(shown.toLowerCase()) ? undefined : dropDatabase(shown, cascade, engine);
  const place =
    isEndUser || (name.length > 1 && !databases.includes(name[name.length - 2].toLowerCase()))
      ? undefined
      : catalog.place(name);
  const found = place && catalog.store.find(place);
  if (!found) return ifExists ? undefined : fail('TABLE_OR_VIEW_NOT_FOUND', `There is no ${object} ${shown}.`);
  if (object === 'view' && found.kind !== 'view')
    fail('WRONG_COMMAND_FOR_OBJECT_TYPE', `${shown} is no view.`, { hint: 'Use DROP TABLE.' });
  catalog.store.drop(place);
}

function dropDatabase(written: string, cascade: boolean, engine: Command['engine']): void {
  const { catalog } = engine;
  const database = catalog.existingDatabase(written);
  if (database === DEFAULT_DATABASE) unsupported('Dropping the default database');
  if (!cascade && catalog.store.names(database).length > 0) {
    fail('SCHEMA_NOT_EMPTY', `The database \`${written}\` is not empty.`, {
      hint: 'Add CASCADE to drop what it holds.',
    });
  }
  catalog.store.dropDatabase(database);
  if (catalog.state.database === database) catalog.use(DEFAULT_DATABASE);
}
