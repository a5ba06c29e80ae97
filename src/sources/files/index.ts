/** Makes the tables over paths and over streams. */
import type { ConfiguredReader } from '../../formats/format.js';
import { readableFormat } from '../../formats/registry.js';
import type { OptionList } from '../../parser/statement.js';
import type { ReadContext } from '../../planner/table.js';
import { fileInput, spoolInput, type Input } from '../../storage/input.js';
import { listFiles, type ListedFile, type ListingOptions } from '../../storage/listing.js';
import type { ObjectInfo, StorageHost } from '../../storage/object-store.js';
import { Spool, type OpenStream } from '../../storage/spool.js';
import { storeOf } from '../../storage/stores.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { listingOptions, tableSettings } from './options.js';
import { BY_EXTENSION, FileTable, type FileTableSpec, type InputSet } from './table.js';

const SPOOL_MEMORY_BYTES = 16 * 1024 * 1024;
const SPOOL_SEGMENT_BYTES = 1024 * 1024 * 1024;

function newSpool(label: string, open: OpenStream, { text, streams }: ConfiguredReader, host: StorageHost): Spool {
  const segmentBytes = streams ? SPOOL_SEGMENT_BYTES : undefined;
  return new Spool(label, open, text, { memoryBytes: SPOOL_MEMORY_BYTES, segmentBytes }, host);
}

/** `paths` are files, folders, globs and named pipes. */
export function fileTable(
  paths: readonly string[],
  spec: FileTableSpec,
  given: Settings,
  host: StorageHost,
): FileTable {
  if (spec.format !== BY_EXTENSION) readableFormat(spec.format);
  if (paths.length === 0) fail('PATH_NOT_FOUND', 'No path was given to read from.');
  // An unknown kind of URL is refused before it can become part of the label.
  for (const path of paths) storeOf(path, host);
  const settings = tableSettings(spec.options, given);
  const listing = listingOptions(spec.options, settings);
  const pipes = new Map<string, Spool>();
  const inputOf = (file: ListedFile, reader: ConfiguredReader): Input => {
    const { object, partition } = file;
    const store = storeOf(object.location, host);
    const stream = object.kind === 'pipe' ? store.stream?.bind(store, object) : undefined;
    if (!stream) return fileInput(file, reader.text, host);
    const spool = pipes.get(object.location) ?? newSpool(object.label, stream, reader, host);
    pipes.set(object.location, spool);
    return spoolInput(object.label, spool, store.uri(object), partition);
  };
  const inputs: InputSet = {
    async list(context) {
      const files = await listAll(paths, listing, host, context);
      const names = files.map(({ object }) => object.label);
      return { names, inputsFor: (reader) => files.map((file) => inputOf(file, reader)) };
    },
    dispose: () => pipes.forEach((spool) => spool.dispose()),
  };
  const label = paths.length > 3 ? `${paths[0]} and ${paths.length - 1} more` : paths.join(', ');
  return new FileTable(label, inputs, spec, settings, host);
}

export interface SeparateFile {
  readonly object: ObjectInfo;
  readonly uri: string;
  /** A table of this version of the file alone, with the columns of its partition folders. */
  open(spec: FileTableSpec): FileTable;
}

/** The files that `fileTable` would read together. */
export async function separateFiles(
  path: string,
  options: OptionList,
  host: StorageHost,
  context: ReadContext,
): Promise<SeparateFile[]> {
  const settings = tableSettings(options, context.settings);
  return (await listAll([path], listingOptions(options, settings), host, context)).map((file) => {
    const { object } = file;
    const inputsFor = (reader: ConfiguredReader): Input[] => [fileInput(file, reader.text, host)];
    const inputs: InputSet = { list: async () => ({ names: [object.label], inputsFor }), dispose() {} };
    const open = (spec: FileTableSpec): FileTable => new FileTable(object.label, inputs, spec, settings, host);
    return { object, uri: storeOf(object.location, host).uri(object), open };
  });
}

async function listAll(
  paths: readonly string[],
  options: ListingOptions,
  host: StorageHost,
  context: ReadContext,
): Promise<ListedFile[]> {
  const listings = [];
  for (const path of paths) listings.push(await listFiles(storeOf(path, host), path, options));
  const files = listings.flatMap((listing) => listing.files);
  const skipped = listings.find((listing) => listing.skipped !== undefined)?.skipped;
  if (skipped === undefined) return files;
  const message = `Files in subfolders, such as ${skipped}, are not read.`;
  const hint = 'To read them, set the option `recursiveFileLookup` to true, or use a glob with `**`.';
  if (files.length === 0) fail('UNABLE_TO_INFER_SCHEMA', `${message} There are no others.`, { hint });
  context.warn({ condition: 'FILES_SKIPPED', message: `${message} ${hint}` });
  return files;
}

/** `open` is called at most once. What it gives is kept, so the table can be read many times. */
export function streamTable(
  label: string,
  open: OpenStream,
  spec: FileTableSpec,
  given: Settings,
  host: StorageHost,
): FileTable {
  let spool: Spool | undefined;
  const inputsFor = (reader: ConfiguredReader): Input[] => [
    spoolInput(label, (spool ??= newSpool(label, open, reader, host))),
  ];
  const inputs: InputSet = { list: async () => ({ names: [], inputsFor }), dispose: () => spool?.dispose() };
  return new FileTable(label, inputs, spec, tableSettings(spec.options, given), host);
}
