import { structSchema, type SourceSpec } from '../sources/open.js';
import type { StructType } from '../types/data-type.js';
import type { Table } from '../planner/table.js';
import type { Row } from './actions.js';
import { badArgument, checkText, checkTexts, typeOf } from './checks.js';
import { DataFrame } from './data-frame.js';
import { Frame, tableTree, type Host, type Tree } from './frame.js';
import { parseColumn } from './inputs.js';
import { optionPairs, type OptionValue } from './option-text.js';
import { isAsyncIterable, StreamFeed } from './streams.js';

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
  load<T = Row>(paths: string | readonly string[] = []): DataFrame<T> {
    const { engine } = this.#host;
    const spec = { ...this.#spec, paths: checkTexts(paths, 'A path') };
    const table = engine.enqueue(() => engine.hostSource(spec));
    table.catch(() => {});
    return new DataFrame(new Frame(this.#host, [], async () => tableTree(await table, spec)));
  }

  /** Reads a table of PostgreSQL or SQLite. `properties` are further options, such as `user` and `password`. */
  jdbc<T = Row>(url: string, table: string, properties: Readonly<Record<string, OptionValue>> = {}): DataFrame<T> {
    return this.format('jdbc').options(properties).options({ url, dbtable: table }).load();
  }

  /** Reads Parquet files, folders and globs. */
  parquet<T = Row>(paths: string | readonly string[]): DataFrame<T> {
    return this.format('parquet').load(paths);
  }

  /** Reads CSV by Spark's rules: all text and no header, unless the options `inferSchema`, `header` or `detect` are set. */
  csv<T = Row>(paths: string | readonly string[]): DataFrame<T> {
    return this.format('csv').load(paths);
  }

  /** Reads a row for each line, in the column `value`. */
  text<T = { value: string }>(paths: string | readonly string[]): DataFrame<T> {
    return this.format('text').load(paths);
  }

  /** Reads JSON from files, folders and globs; from a stream of text; or from a frame with a document in each row. */
  json<T = Row>(
    source: string | readonly string[] | DataFrame<unknown> | AsyncIterable<string | Uint8Array>,
  ): DataFrame<T> {
    if (source instanceof DataFrame) return new DataFrame(parseColumn(source.frame, this.#spec));
    if (!isAsyncIterable(source)) return this.format('json').load(source);
    const feed = new StreamFeed(this.#host.engine, source);
    let table: Table | undefined;
    const build = async (): Promise<Tree> => tableTree((table ??= feed.textTable(this.#spec)));
    return new DataFrame(new Frame(this.#host, [], build));
  }
}
