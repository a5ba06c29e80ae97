/** ALTER TABLE. It rewrites no rows. */
import type { TableEditor } from '../../../catalog/store.js';
import { childFields } from '../../../catalog/table/alter.js';
import type { Name } from '../../../parser/ast.js';
import type { ColumnChange, ColumnPosition, StatementOf } from '../../../parser/statement.js';
import { named, nameText } from '../../../planner/analyzer/names.js';
import { field, isNested, structType, type DataType, type Field, type StructType } from '../../../types/data-type.js';
import { fail, unsupported } from '../../../types/errors.js';
import type { Settings } from '../../../types/settings.js';
import type { Command } from '../command.js';
import { noSuchColumn, savedTable, setSchema } from './target.js';

export function renameTable({ table, to }: StatementOf<'renameTable'>, command: Command): void {
  const { catalog } = command.engine;
  if (catalog.view(table)) unsupported('Renaming a temporary view');
  const from = catalog.place(table);
  if (!catalog.store.find(from)) savedTable(table, command);
  const place = catalog.place(to.length === 1 ? [from.database, ...to] : to);
  if (place.database !== from.database)
    fail('RENAME_TABLE_SOURCE_DESTINATION_DATABASE_MISMATCH', 'RENAME TO cannot move a table to another database.');
  catalog.store.rename(from, place);
}

export function alterTable({ table, changes }: StatementOf<'alterTable'>, command: Command): Promise<void> {
  const { catalog, config } = command.engine;
  const { place, schema } = savedTable(table, command);
  return catalog.store.edit(place, (editor) => {
    setSchema(editor, schema);
    for (const change of changes) alterColumn(editor, change, config.settings);
  });
}

/** The fields along a path, as far as they exist. */
function fieldsAlong(type: DataType, [step, ...rest]: Name, settings: Settings): Field[] {
  const [found] = step === undefined ? [] : named(childFields(type), step, settings);
  return found ? [found, ...fieldsAlong(found.type, rest, settings)] : [];
}

/** The type with other children at this path of exact names. */
function withChildren(type: DataType, [step, ...rest]: Name, children: readonly Field[]): DataType {
  const fields =
    step === undefined
      ? children
      : childFields(type).map((each) =>
          each.name === step ? { ...each, type: withChildren(each.type, rest, children) } : each,
        );
  if (type.kind === 'array') return { ...type, element: fields[0].type };
  return type.kind === 'map' ? { ...type, key: fields[0].type, value: fields[1].type } : structType(fields);
}

function alterColumn(editor: TableEditor, change: ColumnChange, settings: Settings): void {
  const { path } = change;
  const along = fieldsAlong(editor.schema, path, settings);
  const parents = along.slice(0, path.length - 1);
  const parent = parents.at(-1)?.type ?? editor.schema;
  const siblings = childFields(parent);
  const found = along.at(path.length - 1);
  if (!found && change.action === 'drop' && change.ifExists) return;
  const changesOnlyType = change.action === 'alter' && change.type;
  if (parent.kind !== 'struct' && !(found && changesOnlyType)) {
    const reason = `${nameText(path)} is no field of a struct, since ${nameText(path.slice(0, parents.length))} is none.`;
    fail('INVALID_FIELD_NAME', reason, {
      hint: 'The structs in an array `a` are `a.element`, and in a map `m` `m.value`.',
    });
  }
  if (parents.length < path.length - 1) noSuchColumn(path.slice(0, parents.length + 1), siblings);
  const parentPath = parents.map(({ name }) => name);
  const others = siblings.filter((each) => each !== found);
  const setFields = (fields: readonly Field[]): void =>
    editor.alter(withChildren(editor.schema, parentPath, fields) as StructType);
  const checkFree = (name: string, among: readonly Field[]): void => {
    if (named(among, name, settings).length === 0) return;
    const condition =
      parents.length > 0 || change.action === 'rename' ? 'FIELD_ALREADY_EXISTS' : 'COLUMN_ALREADY_EXISTS';
    fail(condition, `There is already a column ${nameText([...parentPath, name])}.`);
  };

  if (change.action === 'add') {
    const added = field(path[path.length - 1], change.type, change.nullable);
    checkFree(added.name, siblings);
    return setFields(others.toSpliced(placeOf(change.position, others, settings) ?? others.length, 0, added));
  }
  if (!found) noSuchColumn(path, siblings);
  if (change.action === 'rename') {
    checkFree(change.name, others);
    return editor.renameField([...parentPath, found.name], change.name);
  }
  if (change.action === 'drop')
    return others.length > 0 ? setFields(others) : unsupported('Dropping the last column of a table or a struct');
  if (change.type && isNested(found.type)) {
    fail(
      `CANNOT_UPDATE_FIELD.${found.type.kind.toUpperCase()}_TYPE`,
      `The type of ${nameText(path)} cannot be replaced whole.`,
      {
        hint: 'Add, drop or alter the fields inside it.',
      },
    );
  }
  const altered = field(found.name, change.type ?? found.type, change.nullable ?? found.nullable);
  setFields(others.toSpliced(placeOf(change.position, others, settings) ?? siblings.indexOf(found), 0, altered));
}

function placeOf(
  position: ColumnPosition | undefined,
  fields: readonly Field[],
  settings: Settings,
): number | undefined {
  if (position === undefined) return undefined;
  if (position === 'first') return 0;
  const [before] = named(fields, position.after, settings);
  if (!before) fail('FIELD_NOT_FOUND', `There is no column ${nameText([position.after])} for AFTER.`);
  return fields.indexOf(before) + 1;
}
