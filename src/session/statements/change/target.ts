/** Finds the table that a statement changes, and the columns that it names. */
import type { ObjectName, TableEditor } from '../../../catalog/store.js';
import type { Name } from '../../../parser/ast.js';
import { nameText } from '../../../planner/analyzer/names.js';
import type { Table } from '../../../planner/table.js';
import { dataKey } from '../../../types/compare.js';
import type { Field, StructType } from '../../../types/data-type.js';
import { fail, unsupported } from '../../../types/errors.js';
import { didYouMean } from '../../../types/suggest.js';
import type { Command } from '../command.js';

export function savedTable(name: Name, { engine }: Command): { place: ObjectName; schema: StructType; table: Table } {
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
  return { place, schema: found.schema, table: found.table };
}

export function editTable(
  place: ObjectName,
  { engine }: Command,
  action: (editor: TableEditor) => Promise<void> | void,
): Promise<void> {
  return engine.catalog.store.edit(place, async (editor) => {
    await action(editor);
    editor.joinSmallChunks();
  });
}

/**
 * An edit starts without the mark `untyped` on the fields that only ever held null. A statement that keeps those marks
 * true restores them by setting the schema that `savedTable` gave.
 */
export function setSchema(editor: TableEditor, schema: StructType): void {
  if (dataKey(schema) !== dataKey(editor.schema)) editor.alter(schema);
}

export function noSuchColumn(path: Name, among: readonly Field[], owner = 'table'): never {
  const known = among.map(({ name }) => name);
  return fail('UNRESOLVED_COLUMN.WITH_SUGGESTION', `The ${owner} has no column ${nameText(path)}.`, {
    hint: didYouMean(path[path.length - 1], known),
  });
}
