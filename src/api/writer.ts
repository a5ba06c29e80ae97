import type { Name, Query } from '../parser/ast.js';
import { parseName } from '../parser/index.js';
import type { OptionList, Statement } from '../parser/statement.js';
import { optionValue } from '../formats/options.js';
import { JsqlError, unsupported } from '../types/errors.js';
import { guarded, runOptions, type ActionOptions } from './actions.js';
import { badArgument, checkText, checkTexts } from './checks.js';
import type { Frame } from './frame.js';
import { optionPairs, type OptionValue } from './option-text.js';
import { untilAborted } from '../runtime/stopping.js';

/** What to do when the folder or the table exists. `overwrite-partitions` replaces only the partitions that get rows. */
export type SaveMode = 'error' | 'errorifexists' | 'overwrite' | 'overwrite-partitions' | 'append' | 'ignore';

interface WriteSpec {
  readonly format?: string;
  readonly mode?: Exclude<SaveMode, 'errorifexists'>;
  readonly options: OptionList;
  readonly partitionBy: readonly string[];
}

const MODES = new Map<string, WriteSpec['mode']>([
  ['error', 'error'],
  ['errorifexists', 'error'],
  ['default', 'error'],
  ['overwrite', 'overwrite'],
  ['overwrite-partitions', 'overwrite-partitions'],
  ['append', 'append'],
  ['ignore', 'ignore'],
]);

/** `df.write`. Each method that sets something gives a new writer. */
export class DataFrameWriter {
  readonly #frame: Frame;
  readonly #spec: WriteSpec;

  /** @internal */
  constructor(frame: Frame, spec: WriteSpec = { options: [], partitionBy: [] }) {
    this.#frame = frame;
    this.#spec = spec;
  }

  #with(change: Partial<WriteSpec>): DataFrameWriter {
    return new DataFrameWriter(this.#frame, { ...this.#spec, ...change });
  }

  /** Chooses what happens when the folder or the table exists. The default is `error`, and for `file` it is `overwrite`. */
  mode(mode: SaveMode): DataFrameWriter {
    const known = MODES.get(checkText(mode, 'The mode').toLowerCase());
    return this.#with({
      mode: known ?? badArgument('The mode', 'error, overwrite, overwrite-partitions, append or ignore', mode),
    });
  }

  /** Chooses what `save` writes: `json`, `csv`, `tsv`, `text` or `parquet`, which is the default. */
  format(name: string): DataFrameWriter {
    return this.#with({ format: checkText(name, 'The format') });
  }

  /** Sets an option, by Spark's name for it: `option('compression', 'gzip')`. */
  option(key: string, value: OptionValue): DataFrameWriter {
    return this.options({ [checkText(key, 'The name of an option')]: value });
  }

  /** Sets several options. */
  options(options: Readonly<Record<string, OptionValue>>): DataFrameWriter {
    return this.#with({ options: [...this.#spec.options, ...optionPairs(options)] });
  }

  /** Puts the rows in `column=value` folders. */
  partitionBy(...columns: (string | readonly string[])[]): DataFrameWriter {
    return this.#with({ partitionBy: checkTexts(columns.flat(), 'The name of a column') });
  }

  /** Writes a folder of part files, at `path` or at the option of that name. */
  save(path?: string, options?: ActionOptions): Promise<void> {
    return guarded(async () => {
      const { format = 'parquet', mode = 'error', options: pairs, partitionBy } = this.#spec;
      if (format.toLowerCase() === 'jdbc')
        unsupported('Writing to a database', { hint: 'Use saveAsTable, or write files.' });
      const target = checkText(path ?? (optionValue(pairs, 'path') as string), 'The path');
      const folder = { format, mode, partitionBy, options: pairs.filter(([key]) => key.toLowerCase() !== 'path') };
      const [{ engine }, run] = [this.#frame.host, runOptions(options, this.#frame.host)];
      const query = await this.#frame.bindForAction(run);
      await untilAborted(Promise.resolve(engine.idle()), run.signal);
      await engine.backend.writeFolder(target, query, folder, run);
    });
  }

  /** Writes a folder of JSON Lines. */
  json(path: string, options?: ActionOptions): Promise<void> {
    return this.format('json').save(path, options);
  }

  /** Writes a folder of CSV. */
  csv(path: string, options?: ActionOptions): Promise<void> {
    return this.format('csv').save(path, options);
  }

  /** Writes a folder of Parquet. */
  parquet(path: string, options?: ActionOptions): Promise<void> {
    return this.format('parquet').save(path, options);
  }

  /** Writes a folder of text, from one STRING column. */
  text(path: string, options?: ActionOptions): Promise<void> {
    return this.format('text').save(path, options);
  }

  /** Writes one file, over any of that name unless the mode is `error`. Unless `format` was called, the extension picks the format. */
  file(path: string, options?: ActionOptions): Promise<void> {
    return guarded(async () => {
      const { format, mode, options: pairs, partitionBy } = this.#spec;
      if (partitionBy.length > 0 || (mode && mode !== 'error' && mode !== 'overwrite'))
        unsupported('`partitionBy`, `append`, `ignore` or `overwrite-partitions` for a single file', {
          hint: 'Use save(), which writes a folder.',
        });
      const { engine } = this.#frame.host;
      const [target, writer] = [checkText(path, 'The path'), await engine.fileWriter()];
      const file = { format, options: pairs, keepsOld: mode === 'error' };
      const blocks = await writer.blocksOfFile(target, file);
      await writer.writeFile(
        target,
        await this.#frame.run({ ...runOptions(options, this.#frame.host), blocks }),
        file,
        engine.options.onWarning,
      );
    });
  }

  /** Saves the rows as a table. The mode `append` matches the columns of an existing table by name. */
  saveAsTable(name: string, options?: ActionOptions): Promise<void> {
    const { mode, format, options: pairs, partitionBy } = this.#spec;
    const onConflict = mode === 'overwrite' ? 'replace' : mode === 'ignore' ? mode : 'error';
    return this.#submit(name, options, (table, query) => ({
      kind: 'createTable',
      name: table,
      temporary: false,
      onConflict,
      format,
      options: pairs,
      partitionBy,
      query,
    })).catch((error: unknown) => {
      const exists = error instanceof JsqlError && error.condition === 'TABLE_OR_VIEW_ALREADY_EXISTS';
      return exists && mode === 'append' ? this.#insert(name, true, options) : Promise.reject(error);
    });
  }

  /** Adds the rows to a table, or with the mode `overwrite` replaces its own. Columns match by position. */
  insertInto(name: string, options?: ActionOptions): Promise<void> {
    const { options: pairs, partitionBy } = this.#spec;
    if (pairs.length > 0 || partitionBy.length > 0) {
      const message = 'insertInto writes to the table as it is defined, so options and partitionBy have no effect.';
      this.#frame.host.engine.options.onWarning({ condition: 'OPTION_IGNORED', message });
    }
    return this.#insert(name, false, options);
  }

  #insert(name: string, byName: boolean, options: ActionOptions | undefined): Promise<void> {
    const overwrite = this.#spec.mode === 'overwrite';
    return this.#submit(name, options, (table, query) => ({
      kind: 'insert',
      table,
      overwrite,
      byName,
      partition: [],
      query,
    }));
  }

  #submit(
    name: string,
    options: ActionOptions | undefined,
    make: (table: Name, query: Query) => Statement,
  ): Promise<void> {
    return guarded(async () => {
      if (this.#spec.mode === 'overwrite-partitions')
        unsupported('The mode `overwrite-partitions` for a table', { hint: 'Use save(), which writes a folder.' });
      const run = runOptions(options, this.#frame.host);
      const statement = make(parseName(checkText(name, 'The name of a table')), await this.#frame.asQuery(run));
      await this.#frame.host.engine.submit(statement, undefined, run);
    });
  }
}
