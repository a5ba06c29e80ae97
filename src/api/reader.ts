import { optionValue } from '../formats/options.js';
import { structSchema, type SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { Table } from '../planner/table.js';
import type { Row } from './actions.js';
import { badArgument, checkText, typeOf } from './checks.js';
import { contentAt, contentTable, isContent, type Content } from './content.js';
import { DataFrame } from './data-frame.js';
import { Frame, tableTree, type Host, type Tree } from './frame.js';
import { parseColumn } from './inputs.js';
import { optionPairs, type OptionValue } from './option-text.js';

/** A path, or a `URL`. */
export type Path = string | { readonly href: string };

/** What a reader reads: files, folders, globs and URLs, or the content of one file. */
export type ReadSource = Path | readonly Path[] | Content;

/** Spark has one list of JSON options, so its reader accepts these too. */
const JSON_WRITER_OPTIONS = ['ignoreNullFields', 'pretty', 'sortKeys', 'writeNonAsciiCharacterAsCodePoint'];

function pathText(path: unknown): string {
  if (path instanceof URL) return path.href;
  if (typeof path === 'string') return path;
  return badArgument('What is read', 'a path, a URL, bytes, a Blob, a Response or a stream', path);
}

/** `session.read`. Each method that sets something gives a new reader. */
export class DataFrameReader {
  readonly #host: Host;
  readonly #spec: SourceSpec;

  /** @internal */
  constructor(host: Host, spec: SourceSpec = { format: 'json', options: [] }) {
    this.#host = host;
    this.#spec = spec;
  }

  #with(change: Partial<SourceSpec>): DataFrameReader {
    return new DataFrameReader(this.#host, { ...this.#spec, ...change });
  }

  #frameOf<T>(open: () => Table): DataFrame<T> {
    let table: Table | undefined;
    return new DataFrame(new Frame(this.#host, [], async (): Promise<Tree> => tableTree((table ??= open()))));
  }

  #warnOfWriterOptions(): void {
    const { format, options } = this.#spec;
    if (format.toLowerCase() !== 'json') return;
    for (const name of JSON_WRITER_OPTIONS.filter((each) => optionValue(options, each) !== undefined)) {
      const message = `The option \`${name}\` has no effect on reading. It is for writing JSON.`;
      this.#host.engine.options.onWarning({ condition: 'OPTION_IGNORED', message });
    }
  }

  /** Sets an option, by Spark's name for it: `option('mode', 'FAILFAST')`. */
  option(key: string, value: OptionValue): DataFrameReader {
    return this.options({ [checkText(key, 'The name of an option')]: value });
  }

  /** Sets several options. */
  options(options: Readonly<Record<string, OptionValue>>): DataFrameReader {
    return this.#with({ options: [...this.#spec.options, ...optionPairs(options)] });
  }

  /** Gives the columns, so that they are not inferred: `'id BIGINT, tags ARRAY<STRING>'`. */
  schema(schema: string | StructType): DataFrameReader {
    const type = typeof schema === 'string' ? structSchema(schema) : typeOf(schema);
    return this.#with({ schema: type.kind === 'struct' ? type : badArgument('A schema', 'a struct', type.kind) });
  }

  /** Chooses what `load` reads. The default is `json`. */
  format(name: string): DataFrameReader {
    return this.#with({ format: checkText(name, 'The format') });
  }

  /** Reads the source that the format and the options describe. */
  load<T = Row>(source: ReadSource = []): DataFrame<T> {
    const { engine } = this.#host;
    this.#warnOfWriterOptions();
    const content = isContent(source) ? source : contentAt(source);
    if (content) return this.#frameOf(contentTable(engine, content, this.#spec));
    const spec = { ...this.#spec, paths: [source].flat().map(pathText) };
    const table = engine.enqueue(() => engine.openSource(spec));
    table.catch(() => {});
    return new DataFrame(new Frame(this.#host, [], async () => tableTree(await table, spec)));
  }

  /** Reads a table of PostgreSQL or SQLite. `properties` are further options, such as `user` and `password`. */
  jdbc<T = Row>(url: string, table: string, properties: Readonly<Record<string, OptionValue>> = {}): DataFrame<T> {
    return this.format('jdbc').options(properties).options({ url, dbtable: table }).load();
  }

  /** Reads Parquet files, folders and globs. */
  parquet<T = Row>(source: ReadSource): DataFrame<T> {
    return this.format('parquet').load(source);
  }

  /** Reads CSV by Spark's rules: all text and no header, unless the options `inferSchema`, `header` or `detect` are set. */
  csv<T = Row>(source: ReadSource): DataFrame<T> {
    return this.format('csv').load(source);
  }

  /** Reads a row for each line, in the column `value`. */
  text<T = { value: string }>(source: ReadSource): DataFrame<T> {
    return this.format('text').load(source);
  }

  /** Reads JSON from files, folders, globs and URLs; from content; or from a frame with a document in each row. */
  json<T = Row>(source: ReadSource | DataFrame<unknown>): DataFrame<T> {
    if (!(source instanceof DataFrame)) return this.format('json').load(source);
    this.#warnOfWriterOptions();
    return new DataFrame(parseColumn(source.frame, this.#spec));
  }
}
