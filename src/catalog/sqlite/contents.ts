/** What is read from a file of saved tables, whatever its format version. */
import type { StructType } from '../../types/data-type.js';
import type { ObjectName, StoredObject } from '../store.js';
import type { Chunk } from '../table/chunk.js';
import type { TableSchema } from '../table/fields.js';

export interface SavedObject {
  /** Never used twice. A table gets a new one when all its rows are replaced. */
  readonly id: number;
  readonly kind: StoredObject['kind'];
  /** JSON. A table's is its schema. */
  readonly definition: string;
}

export interface SavedRows {
  readonly schema: TableSchema;
  /** Counts the changes that did more than append. */
  readonly rewrites: number;
  readonly chunks: readonly Chunk[];
}

/** One state of the file. Use it only in a transaction that sees that state. */
export interface Contents {
  databases(): string[];
  names(database: string): string[];
  find(name: ObjectName): SavedObject | undefined;
  estimatedBytes(name: ObjectName): number | undefined;
  /** Format version 1 gives nothing. */
  rowCount(name: ObjectName): number | undefined;
  /** `type` is the definition that `find` gave. */
  rows(name: ObjectName, type: StructType): Promise<SavedRows>;
}

/** The file does not hold what was written. `SqliteFile.explain` makes of it an error that names the file. */
export class Damage extends Error {}

/** A BLOB that has to be there, as a plain array, whose `slice` copies where a Buffer's does not. */
export function storedBytes(data: unknown): Uint8Array {
  if (!(data instanceof Uint8Array)) throw new Damage('a part of it is missing');
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
}
