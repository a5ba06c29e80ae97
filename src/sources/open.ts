/** From the description of a source to its table. */
import { resolve } from 'node:path';
import { parseSchema } from '../parser/index.js';
import type { OptionList } from '../parser/statement.js';
import type { StructType } from '../types/data-type.js';
import { fail, unsupported } from '../types/errors.js';
import type { Settings } from '../types/settings.js';
import type { Table } from '../planner/table.js';
import { jsonFileTable } from './files/index.js';
import { localPath } from './files/listing.js';
import { jdbcTable } from './jdbc/index.js';
import { sqlitePath, urlWithoutPassword } from './jdbc/url.js';

/** What `USING format OPTIONS (…)` says. */
export interface SourceSpec {
  readonly format: string;
  /** Besides the option `path`. */
  readonly paths?: readonly string[];
  readonly options: OptionList;
  readonly schema?: StructType;
}

export function optionValue(options: OptionList, name: string): string | undefined {
  return options.findLast(([key]) => key.toLowerCase() === name)?.[1];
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
export function openSource({ format, paths = [], options, schema }: SourceSpec, settings: Settings): Table {
  if (isJdbc(format)) return jdbcTable(options, schema);
  if (!['json', 'org.apache.spark.sql.json'].includes(format.toLowerCase()))
    unsupported(`Reading the format \`${format}\``);
  const [path, schemaText] = [optionValue(options, 'path'), optionValue(options, 'schema')];
  return jsonFileTable(
    {
      paths: path === undefined ? paths : [...paths, path],
      options: options.filter(([key]) => !['path', 'schema'].includes(key.toLowerCase())),
      schema: schema ?? (schemaText === undefined ? undefined : structSchema(schemaText)),
    },
    settings,
  );
}

function isJdbc(format: string): boolean {
  return ['jdbc', 'org.apache.spark.sql.jdbc'].includes(format.toLowerCase());
}

export function absolutePath(path: string, folder = '.'): string {
  return resolve(folder, localPath(path));
}

/** The same source from any working directory. */
export function withAbsolutePaths(spec: SourceSpec): SourceSpec {
  const options = spec.options.map(([key, value]) => {
    if (['path', 'basepath'].includes(key.toLowerCase())) return [key, absolutePath(value)] as const;
    const file = key.toLowerCase() === 'url' ? sqlitePath(value) : undefined;
    return [key, file === undefined ? value : `jdbc:sqlite:${absolutePath(file)}`] as const;
  });
  return { ...spec, options, paths: spec.paths?.map((path) => absolutePath(path)) };
}

export function withoutPassword(spec: SourceSpec): SourceSpec {
  const options = spec.options
    .filter(([key]) => !/password/i.test(key))
    .map(([key, value]) => [key, key.toLowerCase() === 'url' ? urlWithoutPassword(value) : value] as const);
  return { ...spec, options };
}
