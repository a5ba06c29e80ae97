/** INSERT and TRUNCATE. */
import type { ObjectName } from '../../catalog/store.js';
import { compileAll } from '../../executor/expressions/evaluate.js';
import { assignTo } from '../../functions/coercion.js';
import { literal, type ColumnRef } from '../../functions/expr.js';
import type { Name, Query } from '../../parser/ast.js';
import type { StatementOf } from '../../parser/statement.js';
import { quoteName, type Field, type StructType } from '../../types/data-type.js';
import { fail, unsupported } from '../../types/errors.js';
import { didYouMean } from '../../types/suggest.js';
import type { Batch } from '../../vectors/vector.js';
import { byName, unchanged } from './by-name.js';
import type { Command } from './command.js';
import { checkNotNull } from './not-null.js';

function savedTable(name: Name, { engine }: Command): { place: ObjectName; schema: StructType } {
  engine.checkAccess('Changing a table');
  const { catalog } = engine;
  const place = catalog.place(name);
  const found = catalog.view(name) ? ({ kind: 'view' } as const) : catalog.store.find(place);
  const shown = name.join('.');
  if (!found)
    fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${shown}.`, {
      hint: didYouMean(shown, catalog.store.names(place.database)),
    });
  if (found.kind === 'view') fail('EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE', `${shown} is a view, and cannot be changed.`);
  if (found.kind === 'external')
    unsupported('Changing a table that reads files or a database', { hint: 'Use INSERT OVERWRITE DIRECTORY.' });
  return { place, schema: found.schema };
}

export async function truncate({ table }: StatementOf<'truncate'>, command: Command): Promise<void> {
  const { place, schema } = savedTable(table, command);
  await command.engine.catalog.store.write(place, schema, [], false);
}

function fieldNamed(name: string, { fields }: StructType): Field {
  const found =
    fields.find((each) => each.name === name) ?? fields.find((each) => each.name.toLowerCase() === name.toLowerCase());
  return (
    found ??
    fail('UNRESOLVED_COLUMN.WITH_SUGGESTION', `The table has no column \`${name}\`.`, {
      hint: didYouMean(
        name,
        fields.map((each) => each.name),
      ),
    })
  );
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
    const { fields } = result.schema;
    const targets = targetsOf(
      statement,
      fields,
      schema,
      fixed.map(({ field }) => field),
    );
    const context = engine.context(command.options);
    const arranged = fields.map(({ name, type }, i) =>
      statement.byName ? byName(type, targets[i].type, quoteName(name), context.settings) : unchanged(type),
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
    await engine.catalog.store.write(place, schema, converted(result.batches, convert, schema), !statement.overwrite);
  } finally {
    await result.batches.return();
  }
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
