/** The seam between tables and the places where files lie. */
import type { Machine } from '../runtime/machine.js';

/** One version of a file or a folder. It is plain data, so a worker thread can open it too. */
export interface ObjectInfo {
  readonly kind: 'file' | 'folder' | 'pipe';
  /** The path as the user would write it, which messages show. It never holds a password. */
  readonly label: string;
  /** The absolute path, with `/` between names. */
  readonly location: string;
  /** No more bytes are read, so every pass of a query sees the same part of a file that is growing. */
  readonly size: number;
  /** In milliseconds since 1970. */
  readonly modifiedAt: number;
  /** Changes when the content does. Only the store interprets it. */
  readonly version: string;
  /** Stays the same when the file is renamed, in a store that can tell. */
  readonly identity?: string;
}

/** An opened file. If the file changes under it, a read either gives the old bytes or fails. */
export interface ObjectReader {
  /** Copies up to `length` bytes from `position` into `target`, and returns how many: 0 only at the end. */
  read(target: Uint8Array, offset: number, length: number, position: number): number | Promise<number>;
  close(): void | Promise<void>;
}

export interface Folders {
  stat(path: string): Promise<ObjectInfo | undefined>;
  /** The wanted entries of a folder, in the order of their names. Every wanted name begins with `start`. */
  list(folder: string, isWanted: (name: string) => boolean, start?: string): Promise<ObjectInfo[]>;
}

export interface ObjectStore extends Folders {
  /** Whether worker threads reach the same objects. */
  readonly isShared: boolean;
  /** The path with `/` between its names, and with shorthands such as `~` spelt out. */
  normalize(path: string): string;
  /** The location that a normalized path stands for. A relative one starts at `folder`, or at the current folder. */
  locate(path: string, folder?: string): string;
  /** What `input_file_name()` gives. */
  uri(object: ObjectInfo): string;
  /** All that lies below a folder, where one listing of that costs less than one for each folder in it. */
  below?(folder: string): Promise<Folders>;
  /** For a store whose every read is a request: says which files a pass opens next, so that it can fetch ahead. */
  expect?(files: readonly ObjectInfo[]): void;
  /** Fails unless the file is still this version, or has only grown. */
  open(file: ObjectInfo): Promise<ObjectReader>;
  /** Reads an object of the kind `pipe`, which is possible only once. */
  stream?(pipe: ObjectInfo): Promise<AsyncIterable<Uint8Array>>;
}

export type ByteChunks = AsyncGenerator<Uint8Array, void>;

/** A member of a zip archive is `raw`. */
export type DeflateWrapper = 'gzip' | 'zlib' | 'raw';

/** Deflate, which each platform does in its own way. */
export interface Zlib {
  /** When the stream is cut off, all that came before the cut is given, and then `onCutOff` is called. */
  inflate(wrapper: DeflateWrapper, chunks: AsyncIterable<Uint8Array>, label: string, onCutOff: () => void): ByteChunks;
  gzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  /** Brotli, where the platform has it too. Gives `undefined` for data that is damaged, or holds more than `most` bytes. */
  readonly unbrotli?: (bytes: Uint8Array, most: number) => Uint8Array | undefined | Promise<Uint8Array | undefined>;
}

/** What storage needs of the platform. */
export interface StorageHost extends Pick<Machine, 'temporaryFile' | 'after' | 'threads' | 'keepAlive'> {
  /** The store of the paths that have no scheme. */
  readonly files: ObjectStore;
  zlib(): Promise<Zlib>;
  /** An environment variable. */
  variable?(name: string): string | undefined;
}
