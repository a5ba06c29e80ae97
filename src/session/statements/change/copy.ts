/** COPY INTO. The record of the loaded files is part of the table, so it commits with their rows. */
import type { TableEditor } from '../../../catalog/store.js';
import type { StatementOf } from '../../../parser/statement.js';
import type { Query } from '../../../parser/ast.js';
import type { Table } from '../../../planner/table.js';
import { separateFiles, type SeparateFile } from '../../../sources/files/index.js';
import { BY_EXTENSION } from '../../../sources/files/table.js';
import { withReaderDefaults } from '../../../sources/open.js';
import { shownPath } from '../../../storage/paths.js';
import type { Condition } from '../../../types/conditions.js';
import { LONG, structType } from '../../../types/data-type.js';
import { fail, JsqlError } from '../../../types/errors.js';
import type { Batch } from '../../../vectors/vector.js';
import { answer, entryQuery, type Command } from '../command.js';
import { evolvedRows } from './convert.js';
import { evolvedSchema } from './evolve.js';
import { editTable, savedTable, setSchema } from './target.js';

export async function copyInto(statement: StatementOf<'copyInto'>, command: Command): Promise<Query> {
  const { engine } = command;
  const { path, options } = statement;
  if (/^https?:\/\//i.test(path)) cannotTell(shownPath(path));
  const { files, dispose } = await separateFiles(path, options, engine.platform, engine.context(command.options));
  try {
    return await copyFiles(loadable(files), statement, command);
  } finally {
    dispose();
  }
}

async function copyFiles(
  listed: readonly SeparateFile[],
  statement: StatementOf<'copyInto'>,
  command: Command,
): Promise<Query> {
  const { catalog } = command.engine;
  const place = catalog.place(statement.table);
  const exists = catalog.view(statement.table) ?? catalog.store.find(place);
  const schema = exists ? savedTable(statement.table, command).schema : structType([]);
  let [files, rows] = [0, 0];
  if (listed.length > 0) {
    if (!exists) await catalog.store.write(place, schema, []);
    await editTable(place, command, async (editor) => {
      setSchema(editor, schema);
      for (const file of newFiles(listed, editor, command)) {
        rows += await load(openFile(file, statement, command), editor, command).catch((error: unknown) =>
          Promise.reject(inFile(error, file)),
        );
        editor.recordLoaded({ path: file.uri, version: versionOf(file) });
        files++;
      }
      if (editor.schema.fields.length === 0)
        fail('UNABLE_TO_INFER_SCHEMA', `The files of ${statement.path} have no columns to make a table of.`);
    });
  }
  return answer(
    [
      ['files', LONG],
      ['rows', LONG],
    ],
    [[files, rows]],
  );
}

/** A file without a byte is left for a later run, as its writer may have only begun. */
function loadable(files: readonly SeparateFile[]): SeparateFile[] {
  const pipe = files.find(({ object }) => object.kind === 'pipe');
  if (pipe) cannotTell(`the pipe ${pipe.object.label}`);
  return files.filter(({ object }) => object.size > 0);
}

function cannotTell(what: string): never {
  return fail('UNSUPPORTED_FEATURE', `COPY INTO cannot tell whether it has loaded ${what} before.`, {
    hint: 'Use INSERT WITH SCHEMA EVOLUTION INTO … BY NAME.',
  });
}

function versionOf({ object }: SeparateFile): string {
  return `${object.size}:${object.modifiedAt}`;
}

function newFiles(files: readonly SeparateFile[], editor: TableEditor, { engine }: Command): SeparateFile[] {
  const loaded = editor.loadedFiles();
  const changed = files.filter((file) => loaded.has(file.uri) && loaded.get(file.uri) !== versionOf(file));
  if (changed.length > 0) {
    const others = changed.length > 1 ? ` The same holds for ${changed.length - 1} more.` : '';
    const message = `${changed[0].object.label} has changed since it was loaded, and is not loaded again.${others}`;
    engine.options.onWarning({ condition: 'LOADED_FILE_CHANGED', message });
  }
  // A glob may reach one file twice.
  return [...new Map(files.filter(({ uri }) => !loaded.has(uri)).map((file) => [file.uri, file])).values()];
}

function openFile(
  file: SeparateFile,
  { format = BY_EXTENSION, options }: StatementOf<'copyInto'>,
  { engine }: Command,
): Table {
  const spec = { format, options, paths: [file.object.label] };
  return file.open(withReaderDefaults(spec, engine.options));
}

/** Each file's schema is inferred alone, so the table is the same however the files are spread over runs. */
async function load(table: Table, editor: TableEditor, { engine, names, options }: Command): Promise<number> {
  const query = entryQuery({ kind: 'table', table, qualifier: [] });
  const { schema, batches, settings } = await engine.runNow({ query, names }, options);
  let rows = 0;
  async function* counted(): AsyncGenerator<Batch, void> {
    for await (const batch of batches) {
      rows += batch.length;
      yield batch;
    }
  }
  try {
    setSchema(editor, evolvedSchema(editor.schema, schema, settings));
    await editor.append(evolvedRows(counted(), schema, editor.schema, engine.context(options)));
    return rows;
  } finally {
    await batches.return();
  }
}

function inFile(error: unknown, { object: { label } }: SeparateFile): unknown {
  if (!(error instanceof JsqlError) || error.condition === 'QUERY_CANCELED' || error.reason.includes(label))
    return error;
  return new JsqlError(error.condition as Condition, `Cannot load ${label}. ${error.reason}`, {
    hint: error.hint,
    cause: error,
  });
}
