/** Bytes that are kept to be read again: in memory while they are few, and then in a temporary file without a name. */
import type { TemporaryFile, TemporaryUse } from '../runtime/machine.js';
import { fail } from '../types/errors.js';
import { withRoom } from '../vectors/allocate.js';
import type { ObjectReader, StorageHost } from './object-store.js';

const MEMORY_BYTES = 16 * 1024 * 1024;

export class Scratch {
  length = 0;
  private memory: Uint8Array = new Uint8Array(0);
  private file: TemporaryFile | undefined;
  private isFreed = false;

  constructor(
    private readonly use: TemporaryUse,
    private readonly host: StorageHost,
    private readonly memoryBytes = MEMORY_BYTES,
  ) {}

  /** Another thread can read all the bytes by this number, if they lie in a file. */
  get handle(): number | undefined {
    this.checkOpen();
    return this.file?.handle;
  }

  append(chunk: Uint8Array): void {
    this.checkOpen();
    if (this.length + chunk.length > this.memoryBytes && !this.file) this.moveToFile();
    if (this.file) this.file.append(chunk);
    else {
      this.memory = withRoom(this.memory, this.length + chunk.length);
      this.memory.set(chunk, this.length);
    }
    this.length += chunk.length;
  }

  read(from: number, target: Uint8Array, offset: number, length: number): number {
    this.checkOpen();
    if (this.file) return this.file.read(target, offset, length, from);
    const part = this.memory.subarray(from, Math.min(this.length, from + length));
    target.set(part, offset);
    return part.length;
  }

  /** The bytes from `start` to the present end, as a file. */
  readerFrom(start: number): ObjectReader {
    const size = this.length - start;
    return {
      read: (target, offset, length, position) =>
        position < size ? this.read(start + position, target, offset, Math.min(length, size - position)) : 0,
      close() {},
    };
  }

  free(): void {
    if (!this.isFreed) this.file?.close();
    this.isFreed = true;
  }

  private moveToFile(): void {
    this.file = this.host.temporaryFile?.(this.use);
    this.file?.append(this.memory.subarray(0, this.length));
    if (this.file) this.memory = new Uint8Array(0);
  }

  /** The number of a closed file may already stand for another. */
  private checkOpen(): void {
    if (this.isFreed) fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${this.use.what}: it has been closed.`);
  }
}
