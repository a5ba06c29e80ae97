import { memoryTable } from '../sources/memory.js';
import { asTyped, type StructType } from '../types/data-type.js';
import { keptBatch } from '../vectors/memory.js';
import type { Batch } from '../vectors/vector.js';
import { DEFAULT_DATABASE, type Definition, type ObjectName, type Store, type StoredObject } from './store.js';

/** The store of a session that has no database file. */
export class MemoryStore implements Store {
  private readonly objects = new Map<string, Map<string, StoredObject & { batches?: readonly Batch[] }>>([
    [DEFAULT_DATABASE, new Map()],
  ]);

  change<T>(statement: () => Promise<T>): Promise<T> {
    return statement();
  }

  databases(): string[] {
    return [...this.objects.keys()];
  }

  createDatabase(database: string): void {
    this.objects.set(database, new Map());
  }

  dropDatabase(database: string): void {
    this.objects.delete(database);
  }

  names(database: string): string[] {
    return [...(this.objects.get(database)?.keys() ?? [])];
  }

  find({ database, name }: ObjectName): StoredObject | undefined {
    return this.objects.get(database)?.get(name);
  }

  define({ database, name }: ObjectName, definition: Definition): void {
    this.objects.get(database)?.set(name, definition);
  }

  async write(
    { database, name }: ObjectName,
    schema: StructType,
    rows: AsyncIterable<Batch> | Iterable<Batch>,
    append: boolean,
  ): Promise<void> {
    const objects = this.objects.get(database);
    if (append) schema = asTyped(schema) as StructType;
    const batches = append ? [...(objects?.get(name)?.batches ?? [])] : [];
    const types = schema.fields.map(({ type }) => type);
    for await (const batch of rows) batches.push(keptBatch(types, batch));
    objects?.set(name, { kind: 'table', schema, batches, table: memoryTable(`${database}.${name}`, schema, batches) });
  }

  drop({ database, name }: ObjectName): void {
    this.objects.get(database)?.delete(name);
  }

  close(): void {
    this.objects.clear();
  }
}
