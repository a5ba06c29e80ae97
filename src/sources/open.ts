/** From the description of a source to its table. */
import { parseSchema } from '../parser/index.js';
import type { OptionList } from '../parser/statement.js';
import type { StructType } from '../types/data-type.js';
import { fail } from '../types/errors.js';
import { isSecretOption } from '../types/redact.js';
import type { Settings } from '../types/settings.js';
import type { Table } from '../planner/table.js';
import { fileTable } from './files/index.js';
import { jdbcTable } from './jdbc/index.js';
import { sqlitePath, urlWithoutPassword } from './jdbc/url.js';
import { optionValue, withoutOptions } from '../formats/options.js';
import { findFormat } from '../formats/registry.js';
import { blobStore } from '../storage/blob-store.js';
import type { StorageHost } from '../storage/object-store.js';
import { COMMON_OPTIONS } from './files/options.js';
import { BY_EXTENSION, chooseFormat, type ReaderDefaults } from './files/table.js';
import { shownPath } from '../storage/paths.js';
import { absolutePath, absoluteSource, withoutPlaceOptions } from '../storage/stores.js';

/** What `USING format OPTIONS (…)` says. */
export interface SourceSpec {
  readonly format: string;
  /** Besides the option `path`. */
  readonly paths?: readonly string[];
  /** The content of one file, in place of paths. */
  readonly blob?: Blob;
  readonly options: OptionList;
  readonly schema?: StructType;
  readonly defaults?: ReaderDefaults;
}

export function structSchema(text: string): StructType {
  const type = parseSchema(text);
  return type.kind === 'struct'
    ? type
    : fail(
        'INVALID_SCHEMA.NON_STRUCT_TYPE',
        'The schema of a table must list its columns, as in `id BIGINT, name STRING`.',
      );
}

/** Reads nothing yet. */
export function openSource(
  { format, paths = [], blob, options, schema, defaults }: SourceSpec,
  settings: Settings,
  host: StorageHost,
): Table {
  if (isJdbc(format)) return jdbcTable(options, schema);
  const [path, schemaText] = [optionValue(options, 'path'), optionValue(options, 'schema')];
  const spec = {
    format,
    defaults,
    options: withoutOptions(options, ['path', 'schema']),
    schema: schema ?? (schemaText === undefined ? undefined : structSchema(schemaText)),
  };
  if (blob) {
    const { store, path: name } = blobStore(blob);
    return fileTable([name], spec, settings, Object.create(host, { files: { value: store } }));
  }
  return fileTable(path === undefined ? paths : [...paths, path], spec, settings, host);
}

/** For a reader that cannot list the files: the path itself must tell their format. */
export function withNamedFormat({ defaults, ...spec }: SourceSpec): SourceSpec {
  if (spec.format !== BY_EXTENSION && !findFormat(spec.format)?.reader) return spec;
  return { ...spec, ...chooseFormat({ ...spec, defaults }, shownPath(spec.paths?.[0] ?? '')) };
}

export interface ReaderSettings {
  /** For every input whose format has them, before its own. */
  readonly readerOptions?: OptionList;
  /** Told those of `readerOptions` that have reached a reader. */
  readonly onOptionsUsed?: (options: OptionList) => void;
  /** For standard input, and for files whose names do not tell. The default is JSON. */
  readonly inputFormat?: string;
}

/** The source with what a session gives to every input. Its own options come later, and so win. */
export function withReaderDefaults(spec: SourceSpec, session: ReaderSettings): SourceSpec {
  if (spec.format !== BY_EXTENSION && !findFormat(spec.format)?.reader) return spec;
  const { readerOptions = [], inputFormat, onOptionsUsed: onUse } = session;
  // The files are listed before their format is known.
  const options = withoutOptions(withoutPlaceOptions(readerOptions), [...COMMON_OPTIONS, 'schema']);
  const common = readerOptions.filter((option) => !options.includes(option));
  onUse?.(common);
  return { ...spec, options: [...common, ...spec.options], defaults: { options, format: inputFormat, onUse } };
}

export function pathsOf({ paths = [], options }: SourceSpec): readonly string[] {
  const path = optionValue(options, 'path');
  return path === undefined ? paths : [...paths, path];
}

function isJdbc(format: string): boolean {
  return ['jdbc', 'org.apache.spark.sql.jdbc'].includes(format.toLowerCase());
}

/** The same source from any working directory. */
export function withAbsolutePaths(spec: SourceSpec, host: StorageHost): SourceSpec {
  const options = spec.options.map(([key, value]) => {
    if (['path', 'basepath'].includes(key.toLowerCase())) return [key, absoluteSource(value, host)] as const;
    const file = key.toLowerCase() === 'url' ? sqlitePath(value) : undefined;
    return [key, file === undefined ? value : `jdbc:sqlite:${absolutePath(file, host)}`] as const;
  });
  return { ...spec, options, paths: spec.paths?.map((path) => absoluteSource(path, host)) };
}

export function withoutPassword(spec: SourceSpec): SourceSpec {
  const options = spec.options
    .filter(([key]) => !isSecretOption(key))
    .map(([key, value]) => [key, key.toLowerCase() === 'url' ? urlWithoutPassword(value) : value] as const);
  return { ...spec, options };
}
