/** INSERT and TRUNCATE. */
import type { ObjectName } from '../../catalog/store.js';
import { compileAll } from '../../executor/expressions/evaluate.js';
import { assignTo } from '../../functions/coercion.js';
import { literal, type ColumnRef } from '../../functions/expr.js';
import type { Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { quoteIfNeeded, type Field, type StructType } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import type { Batch } from '../../vectors/vector.js';
import type { Result } from '../backend.js';
import { byName, unchanged } from './by-name.js';
import { evolvedRows } from './change/convert.js';
import { evolvedSchema } from './change/evolve.js';
import { editTable, noSuchColumn, savedTable, setSchema } from './change/target.js';
import type { Command } from './command.js';
import { checkNotNull } from './not-null.js';

export async function truncate({ table }: StatementOf<'truncate'>, command: Command): Promise<void> {
  const { place, schema } = savedTable(table, command);
  await command.engine.catalog.store.write(place, schema, []);
}

function fieldNamed(name: string, { fields }: StructType): Field {
  const found =
    fields.find((each) => each.name === name) ?? fields.find((each) => each.name.toLowerCase() === name.toLowerCase());
  return found ?? noSuchColumn([name], fields);
}

/** The table's column for each one of the query. `fixed` are those that PARTITION gives a value, which come last. */
function targetsOf(
  statement: StatementOf<'insert'>,
  given: readonly Field[],
  schema: StructType,
  fixed: readonly Field[],
): Field[] {
  const written = statement.byName
    ? given.slice(0, given.length - fixed.length).map(({ name }) => name)
    : statement.columns;
  const targets = [
    ...(written?.map((name) => fieldNamed(name, schema)) ?? schema.fields.filter((each) => !fixed.includes(each))),
    ...fixed,
  ];
  if (new Set(targets).size < targets.length) fail('COLUMN_ALREADY_EXISTS', 'INSERT names a column twice.');
  if (targets.length === given.length) return targets;
  const sub = given.length > targets.length ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS';
  return fail(
    `INSERT_COLUMN_ARITY_MISMATCH.${sub}`,
    `INSERT needs ${targets.length} column(s), but has ${given.length}.`,
  );
}

export async function insert(statement: StatementOf<'insert'>, command: Command): Promise<void> {
  const { engine } = command;
  const { place, schema } = savedTable(statement.table, command);
  const fixed = statement.partition.flatMap(({ name, value }) =>
    value ? [{ field: fieldNamed(name, schema), value }] : [],
  );
  if (fixed.length > 0 && statement.overwrite) unsupported('Overwriting one partition of a table');
  if (statement.evolves && !statement.byName)
    unsupported('INSERT WITH SCHEMA EVOLUTION by position', { hint: "Add BY NAME after the table's name." });
  const items = fixed.map(
    ({ field, value }) =>
      ({
        kind: 'alias',
        operand: { kind: 'cast', operand: value, type: field.type, isTry: false },
        names: [field.name],
      }) as const,
  );
  const query: Query =
    fixed.length === 0 ? statement.query : { kind: 'pipe', input: statement.query, step: { kind: 'extend', items } };
  const result = await engine.runNow({ query, names: command.names }, command.options);
  try {
    if (statement.evolves) return await insertEvolving(place, schema, result, statement.overwrite, command);
    const { fields } = result.schema;
    const targets = targetsOf(
      statement,
      fields,
      schema,
      fixed.map(({ field }) => field),
    );
    const context = engine.context(command.options);
    const rules = { settings: context.settings, evolves: false };
    const arranged = fields.map(({ name, type }, i) =>
      statement.byName ? byName(type, targets[i].type, quoteIfNeeded(name), rules) : unchanged(type),
    );
    const given = fields.map((each, id): ColumnRef => ({ kind: 'column', id, ...each, type: arranged[id].type }));
    const exprs = schema.fields.map((each) =>
      targets.includes(each)
        ? assignTo(given[targets.indexOf(each)], each.type, context.settings)
        : literal(null, each.type),
    );
    const assign = compileAll(exprs, given, context);
    const convert = ({ length, columns }: Batch): Batch['columns'] =>
      assign({ length, columns: columns.map((column, i) => arranged[i].arrange(column)) });
    const rows = converted(result.batches, convert, schema);
    if (statement.overwrite) await engine.catalog.store.write(place, schema, rows);
    else await editTable(place, command, (editor) => editor.append(rows));
  } finally {
    await result.batches.return();
  }
}

async function insertEvolving(
  place: ObjectName,
  schema: StructType,
  given: Result,
  overwrite: boolean,
  command: Command,
): Promise<void> {
  const { engine, options } = command;
  if (overwrite) await engine.catalog.store.write(place, schema, []);
  await editTable(place, command, (editor) => {
    setSchema(editor, schema);
    setSchema(editor, evolvedSchema(schema, given.schema, given.settings));
    return editor.append(evolvedRows(given.batches, given.schema, editor.schema, engine.context(options)));
  });
}

async function* converted(
  rows: AsyncIterable<Batch>,
  convert: (batch: Batch) => Batch['columns'],
  { fields }: StructType,
): AsyncGenerator<Batch, void> {
  for await (const batch of rows) {
    const columns = convert(batch);
    checkNotNull(fields, columns);
    yield { length: batch.length, columns };
  }
}
