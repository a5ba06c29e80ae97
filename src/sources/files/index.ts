/** Tables over JSON in files and streams. Nothing is opened before the first query. */
import type { OptionList } from '../../parser/statement.js';
import type { StructType } from '../../types/data-type.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import type { ReadContext, Table } from '../../planner/table.js';
import { fileInput, pipeStream, spoolInput, type Input } from './input.js';
import { listFiles, localPath } from './listing.js';
import { readOptions, type ReadOptions } from './options.js';
import { Spool, type OpenStream } from './spool.js';
import { JsonTable } from './table.js';

export { decodeScript, readScript } from './script.js';

export interface JsonFileSpec {
  /** Files, folders, globs and named pipes. */
  readonly paths: readonly string[];
  readonly options: OptionList;
  readonly schema?: StructType;
}

const SPOOL_MEMORY_BYTES = 16 * 1024 * 1024;
const SPOOL_SEGMENT_BYTES = 1024 * 1024 * 1024;

function newSpool(label: string, open: OpenStream, options: ReadOptions, schema: StructType | undefined): Spool {
  const flows = (schema ?? options.inferRecords ?? options.json.singleVariantColumn) !== undefined;
  const segmentBytes = flows ? SPOOL_SEGMENT_BYTES : undefined;
  return new Spool(label, open, options.json, { memoryBytes: SPOOL_MEMORY_BYTES, segmentBytes });
}

export function jsonFileTable({ paths, options: pairs, schema }: JsonFileSpec, settings: Settings): Table {
  if (paths.length === 0) fail('PATH_NOT_FOUND', 'No path was given to read JSON from.');
  // Refuses a URL before it can become part of the label.
  paths.forEach(localPath);
  const options = readOptions(pairs, settings);
  const pipes = new Map<string, Spool>();
  const list = (context: ReadContext): Input[] => {
    const { files, skipped } = listFiles(paths, options.listing);
    if (skipped !== undefined) {
      const message = `Files in subfolders, such as ${skipped}, are not read.`;
      const hint = 'To read them, set the option `recursiveFileLookup` to true, or use a glob with `**`.';
      if (files.length === 0) fail('UNABLE_TO_INFER_SCHEMA', `${message} There are no others.`, { hint });
      context.warn({ condition: 'FILES_SKIPPED', message: `${message} ${hint}` });
    }
    return files.map((file) => {
      if (!file.pipe) return fileInput(file, options.json);
      const spool = pipes.get(file.path) ?? newSpool(file.label, pipeStream(file.path), options, schema);
      pipes.set(file.path, spool);
      return spoolInput(file.label, spool, file);
    });
  };
  const dispose = (): void => pipes.forEach((spool) => spool.dispose());
  const label = paths.length > 3 ? `${paths[0]} and ${paths.length - 1} more` : paths.join(', ');
  return new JsonTable(label, { list, dispose }, options, schema, settings);
}

/** `open` is called at most once. What it gives is kept, so the table can be read many times. */
export function jsonStreamTable(
  label: string,
  open: OpenStream,
  pairs: OptionList,
  schema: StructType | undefined,
  settings: Settings,
): Table {
  const options = readOptions(pairs, settings);
  const spool = newSpool(label, open, options, schema);
  const inputs = { list: () => [spoolInput(label, spool)], dispose: () => spool.dispose() };
  return new JsonTable(label, inputs, options, schema, settings);
}
