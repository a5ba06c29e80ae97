/** A file or a stream, as a format sees it. */
import type { ByteSource } from '../types/byte-source.js';
import { positionOf, type Position } from '../types/position.js';
import { codecOfName } from './codecs/index.js';
import { openOnWorker } from './decode-ahead.js';
import type { TextOptions } from './decode.js';
import type { ListedFile } from './listing.js';
import type { ObjectInfo, ObjectStore, StorageHost } from './object-store.js';
import { openFile } from './open.js';
import type { Spool, SpoolReadOptions } from './spool.js';

export interface ReadHooks extends SpoolReadOptions {
  /** Told how many bytes of `size` are done. */
  readonly onRead?: (done: number) => void;
  /** How many threads the query may use. With more than one, a compressed file is decompressed on another. */
  readonly threads?: number;
}

export interface Input {
  readonly label: string;
  readonly size: number;
  /** The names of the `key=value` folders that it lies in. */
  readonly partition: readonly string[];
  /** The regular file behind it, if there is one. */
  readonly file?: ObjectInfo;
  /** Where that file lies. */
  readonly store?: ObjectStore;
  /** The spool behind it otherwise. */
  readonly spool?: Spool;
  /** The files of a run of small ones. All else is then that of the first file, but for the size. */
  readonly parts?: readonly Input[];
  /** What `input_file_name()` gives. */
  uri(): string;
  /** For a text format, the bytes are decompressed and in UTF-8. The source can seek unless they had to be decoded. */
  open(hooks?: ReadHooks): ByteSource | Promise<ByteSource>;
  /** The line and column of an offset into those bytes. */
  locate(offset: number): Promise<Position | undefined>;
}

export function fileInput(
  { object, partition, store }: ListedFile,
  text: TextOptions | undefined,
  host: StorageHost,
): Input {
  return {
    label: object.label,
    size: object.size,
    partition,
    file: object,
    store,
    uri: () => store.uri(object),
    async open({ onRead, threads = 1 } = {}) {
      const isAhead = text && threads > 1 && store.isShared && codecOfName(object.label);
      const ahead = isAhead && (await openOnWorker(object, text, host, threads, onRead));
      return ahead || openFile(object, text, host, onRead, store);
    },
    locate: async (offset) => positionOf(await openFile(object, text, host, undefined, store), offset),
  };
}

export function spoolInput(label: string, spool: Spool, uri = label, partition: readonly string[] = []): Input {
  return {
    label,
    get size() {
      return spool.size;
    },
    partition,
    spool,
    uri: () => uri,
    open: (hooks) => spool.open(hooks),
    locate: (offset) => spool.locate(offset),
  };
}

export function runInput(parts: readonly Input[]): Input {
  return { ...parts[0], size: totalSize(parts), parts };
}

export function countFiles(inputs: readonly Input[]): number {
  return inputs.reduce((count, { parts }) => count + (parts?.length ?? 1), 0);
}

export function totalSize(inputs: readonly Input[]): number {
  return inputs.reduce((bytes, { size }) => bytes + size, 0);
}

/** Tells the stores that fetch ahead that a pass is about to open these inputs, in this order. */
export function expectInputs(inputs: readonly Input[]): void {
  for (const store of new Set(inputs.map((input) => input.store)))
    store?.expect?.(inputs.flatMap((input) => (input.store === store && input.file) || []));
}
