/** `-o` and `.output`. */
import type { Result } from '../session/backend.js';
import { blocksOfFile, fileFormat } from '../formats/write/encoder.js';
import { writeFile } from '../platform/node/write/index.js';
import type { BlockFormat } from '../planner/physical/plan.js';
import type { FolderOptions } from '../formats/write/destination.js';
import { codecOfName } from '../storage/codecs/index.js';
import { toJsqlError } from '../types/errors.js';
import { UsageError, type Arguments } from './arguments.js';

export type Destination = FileDestination | FolderDestination;

interface FolderDestination {
  readonly path: string;
  readonly format: string;
  readonly folder: FolderOptions;
}

interface FileDestination {
  readonly path: string;
  readonly format: string;
  blocks?(): Promise<BlockFormat | undefined>;
  write(result: Result, tell: (message: string) => void): Promise<void>;
}

/** Without a format, the extension must name one. */
export function destination(path: string, given: string | undefined, args: Arguments): Destination {
  const format = checkedFormat(path, given);
  const options = writerOptions(format, args);
  const write: FileDestination['write'] = (result, tell) =>
    writeFile(path, result, { format, options }, ({ message }) => tell(message));
  return { path, format, write, blocks: () => blocksOfFile(path, { format, options }) };
}

/** `-o`, which names a folder if `--partition-by` or `--mode` is given. */
export function destinationOfFlags(path: string, args: Arguments): Destination {
  const { partitionBy, mode } = args;
  if (!partitionBy && !mode) return destination(path, args.format, args);
  const format = checkedFormat(path, args.format);
  const options = writerOptions(format, args);
  // A part file has a line for each row under either name, and Spark knows only `json`.
  const name = format === 'jsonl' ? 'json' : format;
  const codec = codecOfName(path);
  if (codec) options.push(['compression', codec.name]);
  return { path, format, folder: { format: name, options, mode: mode ?? 'error', partitionBy: partitionBy ?? [] } };
}

function writerOptions(format: string, args: Arguments): [name: string, value: string][] {
  if (/^(jsonl?|pretty|raw)$/.test(format)) return [['ignoreNullFields', String(args.keepNulls === false)]];
  if (!/^[ct]sv$/.test(format)) return [];
  return [
    ['header', String(args.header ?? true)],
    ['escapeFormulas', String(args.escapeFormulas ?? true)],
  ];
}

function checkedFormat(path: string, given: string | undefined): string {
  try {
    return fileFormat(path, given);
  } catch (error) {
    const { reason, hint } = toJsqlError(error);
    throw new UsageError(`${reason} ${hint}`);
  }
}
