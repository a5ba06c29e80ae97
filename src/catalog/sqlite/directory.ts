/** The catalog of a file of format version 2: its databases, and a reference to the record of each table and view. */
import type { Connection } from '../../sources/sqlite/driver.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import { DEFAULT_DATABASE, labelOf, type ObjectName } from '../store.js';
import { Blocks, type BlockRef } from './blocks.js';
import type { ChunkEntry } from './chunks.js';
import { Damage, type Contents, type SavedObject, type SavedRows } from './contents.js';
import { readPages } from './pages.js';
import type { TableRecord } from './table-record.js';

/** The root has a table, and so a page, of its own. If either it or the catalog's page is stale, the two disagree. */
const LAYOUT = `
  CREATE TABLE root (block INTEGER NOT NULL, checksum INTEGER NOT NULL);
  CREATE TABLE blocks (id INTEGER PRIMARY KEY, data BLOB NOT NULL)`;

export type ObjectRecord = TableRecord | { readonly kind: 'view' | 'external'; readonly definition: unknown };

/** An object's record is the last block that was written for it. */
type Entry = readonly [id: number, record: BlockRef];

interface CatalogRecord {
  readonly nextObject: number;
  readonly databases: readonly (readonly [database: string, objects: readonly (readonly [string, Entry])[]])[];
}

export class Directory implements Contents {
  private readonly blocks: Blocks;
  private readonly root: BlockRef;
  private readonly entries: Map<string, Map<string, Entry>>;
  private nextObject: number;
  isChanged = false;

  constructor(private readonly connection: Connection) {
    const root = connection.prepare<[], BlockRef>('SELECT block, checksum FROM root').raw().get();
    if (!root) throw new Damage('its root is missing');
    this.root = root;
    this.blocks = Blocks.ofCatalog(connection, root[0]);
    const { nextObject, databases } = this.blocks.readJson<CatalogRecord>(root);
    this.nextObject = nextObject;
    this.entries = new Map(databases.map(([database, objects]) => [database, new Map(objects)]));
  }

  /** Lays out a file that has no databases but the default one, unless others are given. */
  static create(connection: Connection, databases = [DEFAULT_DATABASE], nextObject = 1): void {
    connection.exec(LAYOUT);
    const record: CatalogRecord = { nextObject, databases: databases.map((database) => [database, []]) };
    connection.prepare('INSERT INTO root VALUES (?, ?)').run(Blocks.ofCatalog(connection).writeJson(record));
  }

  databases(): string[] {
    return [...this.entries.keys()];
  }

  names(database: string): string[] {
    return [...(this.entries.get(database)?.keys() ?? [])];
  }

  find(name: ObjectName): SavedObject | undefined {
    const found = this.open(name);
    return (
      found && { id: found.blocks.owner, kind: found.record.kind, definition: JSON.stringify(found.record.definition) }
    );
  }

  estimatedBytes(name: ObjectName): number | undefined {
    const record = this.open(name)?.record;
    return record?.kind === 'table' ? record.bytes : undefined;
  }

  rowCount(name: ObjectName): number | undefined {
    const found = this.open(name);
    if (found?.record.kind !== 'table') return undefined;
    return readPages<ChunkEntry>(found.blocks, found.record.chunks).reduce((sum, { rows }) => sum + rows, 0);
  }

  async rows(name: ObjectName, type: StructType): Promise<SavedRows> {
    const { SavedTable } = await import('./table-record.js');
    const { blocks, record } = this.openTable(name);
    return new SavedTable(blocks, record, type).rows();
  }

  openTable(name: ObjectName): { blocks: Blocks; record: TableRecord } {
    const { blocks, record } = this.open(name) ?? missing(name);
    return record.kind === 'table' ? { blocks, record } : missing(name);
  }

  createDatabase(database: string): void {
    this.entries.set(database, new Map());
    this.isChanged = true;
  }

  dropDatabase(database: string): void {
    for (const name of this.names(database)) this.drop({ database, name });
    this.entries.delete(database);
    this.isChanged = true;
  }

  /** The blocks of an object that `put` is yet to name. */
  newObject(id = this.nextObject++): Blocks {
    return this.blocks.of(id);
  }

  /** Gives the name to the owner of `blocks`, and frees what had the name before: another object, or an older record. */
  put(name: ObjectName, blocks: Blocks, record: ObjectRecord): void {
    const old = this.entry(name);
    if (old?.[0] === blocks.owner) blocks.free(old[1]);
    else this.drop(name);
    this.objectsToChange(name).set(name.name, [blocks.owner, blocks.writeJson(record)]);
  }

  rename(from: ObjectName, to: ObjectName): void {
    const entry = this.entry(from) ?? missing(from);
    if (this.entry(to)) fail('TABLE_OR_VIEW_ALREADY_EXISTS', `There is already a table or view ${labelOf(to)}.`);
    this.objectsToChange(to).set(to.name, entry);
    this.objectsToChange(from).delete(from.name);
  }

  drop(name: ObjectName): void {
    const entry = this.entry(name);
    if (!entry) return;
    this.blocks.of(entry[0]).freeAll();
    this.objectsToChange(name).delete(name.name);
  }

  /** Writes the catalog anew. Call it once, as the last step before the commit. */
  save(): void {
    const databases = [...this.entries].map(([database, objects]) => [database, [...objects]] as const);
    this.blocks.free(this.root);
    const root = this.blocks.writeJson({ nextObject: this.nextObject, databases } satisfies CatalogRecord);
    this.connection.prepare('UPDATE root SET block = ?, checksum = ?').run(root);
  }

  private entry({ database, name }: ObjectName): Entry | undefined {
    return this.entries.get(database)?.get(name);
  }

  private open(name: ObjectName): { blocks: Blocks; record: ObjectRecord } | undefined {
    const entry = this.entry(name);
    if (!entry) return undefined;
    const [id, ref] = entry;
    const blocks = this.blocks.of(id, ref[0]);
    return { blocks, record: blocks.readJson<ObjectRecord>(ref) };
  }

  private objectsToChange({ database }: ObjectName): Map<string, Entry> {
    this.isChanged = true;
    return this.entries.get(database) ?? fail('SCHEMA_NOT_FOUND', `There is no database \`${database}\`.`);
  }
}

function missing(name: ObjectName): never {
  return fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${labelOf(name)}.`);
}
