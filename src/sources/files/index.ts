/** Makes the tables over paths and over streams. */
import type { ConfiguredReader } from '../../formats/format.js';
import { readableFormat } from '../../formats/registry.js';
import type { OptionList } from '../../parser/statement.js';
import { booleanOption } from '../../json/options.js';
import { parsedOption } from '../../parser/options.js';
import type { ReadContext } from '../../planner/table.js';
import { Finder } from '../../storage/finder.js';
import { fileInput, spoolInput, type Input } from '../../storage/input.js';
import type { ListedFile } from '../../storage/listing.js';
import type { ObjectInfo, StorageHost } from '../../storage/object-store.js';
import { shownPath } from '../../storage/paths.js';
import { Spool, type OpenStream } from '../../storage/spool.js';
import { placeOf } from '../../storage/stores.js';
import { fail } from '../../types/errors.js';
import type { Settings } from '../../types/settings.js';
import { listingOptions, tableSettings } from './options.js';
import { BY_EXTENSION, FileTable, type FileTableSpec, type InputSet } from './table.js';

type Listed = Awaited<ReturnType<InputSet['list']>>;

const SPOOL_MEMORY_BYTES = 16 * 1024 * 1024;
const SPOOL_SEGMENT_BYTES = 1024 * 1024 * 1024;

function newSpool(label: string, open: OpenStream, { text, streams }: ConfiguredReader, host: StorageHost): Spool {
  const segmentBytes = streams ? SPOOL_SEGMENT_BYTES : undefined;
  return new Spool(label, open, text, { memoryBytes: SPOOL_MEMORY_BYTES, segmentBytes }, host);
}

/** `paths` are files, folders, globs, named pipes and URLs. */
export function fileTable(
  paths: readonly string[],
  spec: FileTableSpec,
  given: Settings,
  host: StorageHost,
): FileTable {
  if (spec.format !== BY_EXTENSION) readableFormat(spec.format);
  if (paths.length === 0) fail('PATH_NOT_FOUND', 'No path was given to read from.');
  // An unknown kind of URL is refused before it can become part of the label.
  const places = paths.map(placeOf);
  const settings = tableSettings(spec.options, given);
  const finder = new Finder(listingOptions(spec.options, settings), spec.options, host);
  const pipes = new Map<string, Spool>();
  const responses = new WeakMap<ListedFile, Spool>();
  /** A query that is planned twice lists its files once. */
  const listings = new WeakMap<object, Listed>();
  const inputOf = (file: ListedFile, reader: ConfiguredReader, context: ReadContext): Input => {
    const { object, partition, store } = file;
    const stream = object.kind === 'pipe' ? store.stream?.bind(store, object) : undefined;
    if (!stream) return fileInput(file, reader.text, host);
    // A pipe gives its content once and for all, but a server answers each query afresh.
    const spool = pipes.get(object.location) ?? responses.get(file) ?? newSpool(object.label, stream, reader, host);
    if (store === host.files) pipes.set(object.location, spool);
    else {
      responses.set(file, spool);
      finder.onEnd(context, spool.dispose.bind(spool));
    }
    return spoolInput(object.label, spool, store.uri(object), partition);
  };
  const inputs: InputSet = {
    async list(context) {
      const known = listings.get(context.run);
      if (known) return known;
      const files = await listAll(paths, finder, context);
      let made: Input[] | undefined;
      const listing: Listed = {
        names: files.map(({ object }) => object.label),
        inputsFor: (reader) => (made ??= files.map((file) => inputOf(file, reader, context))),
      };
      listings.set(context.run, listing);
      return listing;
    },
    dispose() {
      pipes.forEach((spool) => spool.dispose());
      finder.dispose();
    },
    paths,
    mayNarrow: places.some(Boolean) && !parsedOption(spec.options, 'inferAllPartitions', booleanOption),
  };
  const shown = paths.map(shownPath);
  const label = shown.length > 3 ? `${shown[0]} and ${shown.length - 1} more` : shown.join(', ');
  return new FileTable(label, inputs, spec, settings, host);
}

export interface SeparateFile {
  readonly object: ObjectInfo;
  readonly uri: string;
  /** A table of this version of the file alone, with the columns of its partition folders. */
  open(spec: FileTableSpec): FileTable;
}

/** The files that `fileTable` would read together. They can be read until `dispose` is called. */
export async function separateFiles(
  path: string,
  options: OptionList,
  host: StorageHost,
  context: ReadContext,
): Promise<{ files: SeparateFile[]; dispose(): void }> {
  const settings = tableSettings(options, context.settings);
  const finder = new Finder(listingOptions(options, settings), options, host);
  const dispose = (): void => finder.end(context);
  const listed = await listAll([path], finder, context).catch((error: unknown) => (dispose(), Promise.reject(error)));
  const files = listed.map((file) => {
    const { object } = file;
    const inputsFor = (reader: ConfiguredReader): Input[] => [fileInput(file, reader.text, host)];
    const inputs: InputSet = { list: async () => ({ names: [object.label], inputsFor }), dispose() {} };
    const open = (spec: FileTableSpec): FileTable => new FileTable(object.label, inputs, spec, settings, host);
    return { object, uri: file.store.uri(object), open };
  });
  return { files, dispose };
}

async function listAll(paths: readonly string[], finder: Finder, context: ReadContext): Promise<ListedFile[]> {
  const listings = [];
  for (const path of paths) listings.push(await finder.list(path, context));
  const link = listings.find((listing) => listing.link !== undefined)?.link;
  if (link !== undefined)
    context.warn({
      condition: 'FILES_SKIPPED',
      message: `Symbolic links in an archive, such as ${link}, are not followed.`,
    });
  const files = listings.flatMap((listing) => listing.files);
  const skipped = listings.find((listing) => listing.skipped !== undefined)?.skipped;
  if (skipped === undefined) return files;
  const message = `Files in subfolders, such as ${skipped}, are not read.`;
  const hint = 'To read them, set the option `recursiveFileLookup` to true, or use a glob with `**`.';
  if (files.length === 0) fail('UNABLE_TO_INFER_SCHEMA', `${message} There are no others.`, { hint });
  context.warn({ condition: 'FILES_SKIPPED', message: `${message} ${hint}` });
  return files;
}

/** A regular file that stands in for a stream, as when standard input is redirected. Its path is never shown. */
export function redirectedTable(
  object: ObjectInfo,
  spec: FileTableSpec,
  given: Settings,
  host: StorageHost,
): FileTable {
  const inputsFor = ({ text }: ConfiguredReader): Input[] => [
    { ...fileInput({ object, partition: [], store: host.files }, text, host), uri: () => object.label },
  ];
  const inputs: InputSet = { list: async () => ({ names: [], inputsFor }), dispose() {} };
  return new FileTable(object.label, inputs, spec, tableSettings(spec.options, given), host);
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
  let isTaken = false;
  const inputsFor = (reader: ConfiguredReader): Input[] => {
    if (isTaken)
      fail('FAILED_READ_FILE.NO_HINT', `Cannot read ${label}: it has been followed, which keeps none of it.`);
    return [spoolInput(label, (spool ??= newSpool(label, open, reader, host)))];
  };
  const takeStream = (): OpenStream | undefined => {
    if (spool || isTaken) return undefined;
    isTaken = true;
    return open;
  };
  const inputs: InputSet = {
    list: async () => ({ names: [], inputsFor }),
    takeStream,
    dispose: () => spool?.dispose(),
  };
  return new FileTable(label, inputs, spec, tableSettings(spec.options, given), host);
}
