/** A file or a stream, as a table sees it. */
import { createReadStream, fstatSync, open as openPath } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { Fault } from '../../json/framer.js';
import type { JsonOptions } from '../../json/options.js';
import { positionOf, type Position } from '../../json/position.js';
import type { Subject } from '../../json/problems.js';
import type { ByteSource, OpenBytes } from '../../json/window.js';
import { fail } from '../../types/errors.js';
import type { ReadContext } from '../../planner/table.js';
import { corruptColumnOf, type RecordSchema } from './columns.js';
import type { TextOptions } from './decode.js';
import type { ListedFile } from './listing.js';
import { openFile } from './open.js';
import type { OpenStream, Spool, SpoolReadOptions } from './spool.js';

export interface ReadHooks extends SpoolReadOptions {
  /** Told how many bytes of `size` are done. */
  readonly onRead?: (done: number) => void;
}

export interface Input {
  readonly label: string;
  readonly size: number;
  /** The names of the `key=value` folders that it lies in. */
  readonly partition: readonly string[];
  /** The regular file behind it, if there is one. */
  readonly file?: ListedFile;
  /** The spool behind it otherwise. */
  readonly spool?: Spool;
  /** What `input_file_name()` gives. */
  uri(): string;
  open(hooks: ReadHooks): ByteSource;
  locate(offset: number): Promise<Position | undefined>;
}

export function fileInput(file: ListedFile, options: TextOptions): Input {
  return {
    label: file.label,
    size: file.size,
    partition: file.partition,
    file,
    uri: () => pathToFileURL(file.path).href,
    open: ({ onRead }) => openFile(file, options, onRead),
    locate: (offset) => positionOf(openFile(file, options), offset),
  };
}

export function spoolInput(label: string, spool: Spool, pipe?: ListedFile): Input {
  return {
    label,
    get size() {
      return spool.size;
    },
    partition: pipe?.partition ?? [],
    spool,
    uri: () => (pipe ? pathToFileURL(pipe.path).href : label),
    open: (hooks) => spool.open(hooks),
    locate: (offset) => spool.locate(offset),
  };
}

const STANDARD_INPUT = /^\/(dev\/stdin|(dev|proc\/self)\/fd\/0)$/;

/** A named pipe or a device. */
export function pipeStream(path: string): OpenStream {
  return async () => {
    if (STANDARD_INPUT.test(path)) {
      if (process.stdin.readableDidRead) {
        fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${path}: standard input has been read already.`, {
          hint: 'Make one view of it, and use that view each time.',
        });
      }
      return process.stdin;
    }
    const fd = await promisify(openPath)(path, 'r');
    // On macOS a socket is not told that a named pipe has ended.
    if (process.platform !== 'linux' || !fstatSync(fd).isFIFO()) return createReadStream(path, { fd });
    // A socket waits without a thread, so a writer that stays silent cannot keep the process from ending.
    const { Socket } = await import('node:net');
    return new Socket({ fd, readable: true, writable: false });
  };
}

export function totalSize(inputs: readonly Input[]): number {
  return inputs.reduce((bytes, { size }) => bytes + size, 0);
}

/** Each input with a way to open it that reports the progress over all of them. */
export function* openers(
  inputs: readonly Input[],
  context: ReadContext,
  onIdle?: () => void,
): Generator<[Input, OpenBytes]> {
  const total = totalSize(inputs);
  let done = 0;
  for (const input of inputs) {
    const before = done;
    const onRead = (bytes: number): void => context.progress(before + bytes, total);
    yield [input, () => input.open({ wait: context.wait, onIdle, onRead })];
    done += input.size;
  }
}

/** Counting lines means reading the input again, so it is done once for each fault. */
const positions = new WeakMap<Fault, Position | undefined>();

/** What messages about a table need. `inputs` are those of the reports that will be described. */
export function subjectOf(
  label: string,
  inputs: readonly Input[],
  { schema, layout }: RecordSchema,
  options: JsonOptions,
): Subject {
  return {
    label,
    options,
    layout,
    hasCorruptColumn: corruptColumnOf(schema.fields, options) !== undefined,
    async locate({ report, fault }) {
      const input = inputs[report];
      if (!positions.has(fault)) positions.set(fault, await input.locate(fault.offset));
      const position = positions.get(fault);
      return position ? `${input.label}:${position.line}:${position.column}` : `${input.label}, byte ${fault.offset}`;
    },
  };
}
