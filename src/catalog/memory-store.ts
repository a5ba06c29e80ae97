import type { StructType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import type { MemoryTable } from './memory-table.js';
import {
  DEFAULT_DATABASE,
  labelOf,
  type Definition,
  type ObjectName,
  type Rows,
  type Store,
  type StoredObject,
  type TableEditor,
} from './store.js';

/** The store of a session that has no database file. */
export class MemoryStore implements Store {
  private readonly objects = new Map<string, Map<string, Definition | MemoryTable>>([[DEFAULT_DATABASE, new Map()]]);
  /** How to take back each step of the statement that is running. */
  private undoSteps: (() => void)[] | undefined;

  async change<T>(statement: () => Promise<T>): Promise<T> {
    const steps: (() => void)[] = (this.undoSteps = []);
    try {
      return await statement();
    } catch (error) {
      for (const undo of steps.toReversed()) undo();
      throw error;
    } finally {
      this.undoSteps = undefined;
    }
  }

  databases(): string[] {
    return [...this.objects.keys()];
  }

  createDatabase(database: string): void {
    this.set(this.objects, database, new Map());
  }

  dropDatabase(database: string): void {
    this.set(this.objects, database, undefined);
  }

  names(database: string): string[] {
    return [...(this.objects.get(database)?.keys() ?? [])];
  }

  find(name: ObjectName): StoredObject | undefined {
    return this.get(name);
  }

  define(name: ObjectName, definition: Definition): void {
    this.put(name, definition);
  }

  async write(name: ObjectName, schema: StructType, rows: Rows): Promise<void> {
    const { MemoryTable } = await import('./memory-table.js');
    const table = MemoryTable.empty(labelOf(name), schema);
    this.put(name, await table.edited((editor) => editor.append(rows)));
  }

  async edit(name: ObjectName, action: (editor: TableEditor) => Promise<void> | void): Promise<void> {
    const table = this.get(name);
    if (table?.kind !== 'table') fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${labelOf(name)}.`);
    this.put(name, await table.typed().edited(action));
  }

  rename(from: ObjectName, to: ObjectName): void {
    const object = this.get(from) ?? fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${labelOf(from)}.`);
    if (this.get(to)) fail('TABLE_OR_VIEW_ALREADY_EXISTS', `There is already a table or view ${labelOf(to)}.`);
    this.put(to, object.kind === 'table' ? object.renamed(labelOf(to)) : object);
    this.drop(from);
  }

  drop(name: ObjectName): void {
    if (this.get(name)) this.put(name, undefined);
  }

  close(): void {
    this.objects.clear();
  }

  private get({ database, name }: ObjectName): Definition | MemoryTable | undefined {
    return this.objects.get(database)?.get(name);
  }

  private put({ database, name }: ObjectName, object: Definition | MemoryTable | undefined): void {
    const objects = this.objects.get(database) ?? fail('SCHEMA_NOT_FOUND', `There is no database \`${database}\`.`);
    this.set(objects, name, object);
  }

  private set<T>(map: Map<string, T>, key: string, value: T | undefined): void {
    const assign = (next: T | undefined): void => void (next === undefined ? map.delete(key) : map.set(key, next));
    const old = map.get(key);
    this.undoSteps?.push(() => assign(old));
    assign(value);
  }
}
