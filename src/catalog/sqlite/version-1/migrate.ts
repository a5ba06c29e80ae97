/** Rewrites a file of format version 1 as version 2, inside the transaction of the statement that first changes it. */
import { parseSchema } from '../../../parser/index.js';
import type { ReadContext } from '../../../planner/table.js';
import type { Connection } from '../../../sources/sqlite/driver.js';
import type { StructType } from '../../../types/data-type.js';
import { labelOf, type ObjectName } from '../../store.js';
import { readChunk } from '../../table/chunk.js';
import { Damage } from '../contents.js';
import { Directory } from '../directory.js';
import { SavedTable } from '../table-record.js';
import { Version1Contents } from './contents.js';

export async function migrate(connection: Connection, context: ReadContext): Promise<void> {
  const old = new Version1Contents(connection);
  Directory.create(connection, old.databases(), old.lastObject() + 1);
  const directory = new Directory(connection);
  for (const database of old.databases())
    for (const name of old.names(database)) await copyObject({ database, name }, old, directory, context);
  directory.save();
  connection.exec(
    'DROP TABLE streams; DROP TABLE chunks; DROP TABLE objects; DROP TABLE databases; PRAGMA user_version = 2',
  );
}

/** Ids and chunks stay as they are, so a query that scans a table before and after the migration sees one version. */
async function copyObject(
  name: ObjectName,
  old: Version1Contents,
  directory: Directory,
  context: ReadContext,
): Promise<void> {
  const { id, kind, definition } = old.find(name) ?? unreadable(name);
  const parsed = <T>(parse: (text: string) => T): T => {
    try {
      return parse(definition);
    } catch (cause) {
      return unreadable(name, cause);
    }
  };
  const blocks = directory.newObject(id);
  if (kind !== 'table') return directory.put(name, blocks, { kind, definition: parsed(JSON.parse) });
  const { schema, chunks } = await old.rows(name, parsed(parseSchema) as StructType);
  const record = await SavedTable.empty(blocks, schema.type).edit(async (editor) => {
    for (const chunk of chunks) {
      await context.checkpoint();
      await editor.append([readChunk(chunk, schema.columns)]);
    }
  });
  directory.put(name, blocks, record);
}

function unreadable(name: ObjectName, cause?: unknown): never {
  throw new Damage(`the definition of ${labelOf(name)} is unreadable`, { cause });
}
