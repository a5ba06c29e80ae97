import type { Result } from '../session/backend.js';
import { withTimeLimit, type RunOptions } from '../runtime/run-context.js';
import { schemaTree } from '../output/schema-tree.js';
import { showString } from '../output/show.js';
import { typeName, type StructType } from '../types/data-type.js';
import { toJsqlError } from '../types/errors.js';
import { didYouMean } from '../types/suggest.js';
import { Meter } from '../vectors/meter.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { toRows } from '../vectors/read.js';
import type { Batch } from '../vectors/vector.js';
import { toArrow } from './arrow.js';
import { badArgument, checkCount, checkFunction, checkText } from './checks.js';
import { followRows, type FollowOptions } from './follow.js';
import type { Frame, Host } from './frame.js';
import { readerFor } from './js-values.js';
import { cut } from './rows.js';
import { callNode, selectFrom, valueNode } from './syntax.js';
import { toSql } from './to-sql.js';
import { asJsonText, streamRows } from './stream-rows.js';

/** A row of a result: its values by the names of their columns. */
export type Row = Record<string, unknown>;

/** What every action takes. */
export interface ActionOptions {
  /** Stops the query, which then fails with the condition `QUERY_CANCELED`. */
  readonly signal?: AbortSignal;
  /** Hears how many bytes of an input have been read, of how many. Each pass over an input starts again from 0. */
  readonly onProgress?: (done: number, total: number) => void;
  /** The most milliseconds for this action, in place of the session's `timeout`. */
  readonly timeout?: number;
}

/** @internal */
export function runOptions(options: ActionOptions | undefined, { engine }: Host): RunOptions {
  const { signal, timeout, onProgress, ...others } = options ?? {};
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') badArgument('`signal`', 'an AbortSignal', signal);
  if (options instanceof AbortSignal) badArgument('The options', 'an object such as { signal }', options);
  if (onProgress !== undefined) checkFunction(onProgress, '`onProgress`');
  for (const name of Object.keys(others)) {
    const hint =
      didYouMean(name, ['signal', 'timeout', 'onProgress']) ?? 'It takes `signal`, `timeout` and `onProgress`.';
    engine.options.onWarning({ condition: 'OPTION_IGNORED', message: `An action has no option \`${name}\`. ${hint}` });
  }
  if (timeout === undefined) return { signal, onProgress };
  // The signal ends the waits for commands and for a worker, which the query's own clock does not count.
  return withTimeLimit({ signal, timeout, onProgress }, checkCount(timeout, '`timeout`', 1), engine.platform);
}

/** @internal */
export async function collectRows<T>({ schema, batches }: Result, exact: boolean): Promise<T[]> {
  const read = readerFor<T>(schema, exact);
  let rows: T[] | undefined;
  for await (const batch of batches) {
    if (rows) for (const row of read(batch)) rows.push(row);
    else rows = read(batch);
  }
  return rows ?? [];
}

async function valueRows({ batches }: Result): Promise<Value[][]> {
  const rows: Value[][] = [];
  for await (const batch of batches) for (const row of toRows(batch)) rows.push(row);
  return rows;
}

/** @internal What may throw outside the engine, as when a text grows too long, leaves as a `JsqlError` too. */
export async function guarded<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw toJsqlError(error);
  }
}

const MAX_LIMIT = 2 ** 31 - 1;

/** The actions of a DataFrame: what runs it, or reads its schema. Each one runs the query anew. */
export abstract class Actions<T> implements AsyncIterable<T> {
  /** Private, so that a DataFrame that is logged shows no option of its source, such as a password. */
  readonly #frame: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /** @internal */
  get frame(): Frame {
    return this.#frame;
  }

  #first(count: number): Frame {
    return count > MAX_LIMIT ? this.frame : cut(this.frame, { kind: 'result', limit: valueNode(count) });
  }

  #collect(frame: () => Frame, options?: ActionOptions): Promise<T[]> {
    return guarded(async () =>
      collectRows<T>(await frame().run(runOptions(options, this.frame.host)), this.frame.host.exact),
    );
  }

  /** All rows, as plain objects. */
  collect(options?: ActionOptions): Promise<T[]> {
    return this.#collect(() => this.frame, options);
  }

  /** The first rows. */
  take(count: number, options?: ActionOptions): Promise<T[]> {
    return this.#collect(() => this.#first(checkCount(count, 'The number of rows')), options);
  }

  /** The first row, or `undefined` if there is none. */
  async first(options?: ActionOptions): Promise<T | undefined> {
    return (await this.take(1, options))[0];
  }

  /** The same as `first`. */
  head(options?: ActionOptions): Promise<T | undefined>;
  /** The same as `take`. */
  head(count: number, options?: ActionOptions): Promise<T[]>;
  head(count?: number | ActionOptions, options?: ActionOptions): Promise<T[] | T | undefined> {
    return count === undefined || typeof count === 'object' ? this.first(count) : this.take(count, options);
  }

  /** The last rows. It reads them all, and holds only these. */
  tail(count: number, options?: ActionOptions): Promise<T[]> {
    return guarded(async () => {
      checkCount(count, 'The number of rows');
      const { schema, batches } = await this.frame.run(runOptions(options, this.frame.host));
      const kept: Batch[] = [];
      let length = 0;
      for await (const batch of batches) {
        kept.push(batch);
        length += batch.length;
        while (kept.length > 0 && length - kept[0].length >= count) length -= kept.splice(0, 1)[0].length;
      }
      const read = readerFor<T>(schema, this.frame.host.exact);
      return kept.flatMap((batch) => read(batch)).slice(Math.max(0, length - count));
    });
  }

  /** Whether there are no rows. */
  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await this.take(1, options)).length === 0;
  }

  /** The number of rows. */
  async count(options?: ActionOptions): Promise<number> {
    const counted = this.frame.derive(({ query }) => ({
      query: selectFrom(query, [callNode('count', valueNode(1))]),
      sides: [],
    }));
    return Number((await valueRows(await counted.run(runOptions(options, this.frame.host))))[0][0]);
  }

  /** The rows one by one, computed as they are asked for. Leaving the loop frees files and threads. */
  stream(options?: ActionOptions): AsyncGenerator<T, void> {
    return streamRows<T>(
      (run) => this.frame.run(run),
      this.frame.host,
      () => runOptions(options, this.frame.host),
    );
  }

  /**
   * Reads what the files hold, and then keeps reading. Gives arrays of the rows that are new or, with an aggregate,
   * have changed. Leaving the loop ends it.
   */
  follow(options: FollowOptions = {}): AsyncGenerator<T[], void> {
    const { interval, outputMode, ...common } = options;
    return followRows<T>(this.frame, { interval, outputMode, signal: runOptions(common, this.frame.host).signal });
  }

  /** As `stream`, with each row as the text of a JSON object, which keeps NULLs and every digit. */
  streamJSON(options?: ActionOptions): AsyncGenerator<string, void> {
    return streamRows(
      (run) => this.frame.run(run),
      this.frame.host,
      () => runOptions(options, this.frame.host),
      asJsonText,
    );
  }

  /** All rows, as the bytes of an Arrow IPC stream. */
  toArrow(options?: ActionOptions): Promise<Uint8Array> {
    return guarded(() => toArrow(() => this.frame.run(runOptions(options, this.frame.host))));
  }

  /** The same as `stream()`. */
  [Symbol.asyncIterator](): AsyncGenerator<T, void> {
    return this.stream();
  }

  /** The names and types of the columns. */
  async schema(options?: ActionOptions): Promise<StructType> {
    return structuredClone(await this.frame.schema(runOptions(options, this.frame.host)));
  }

  /** The names of the columns. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fields.map(({ name }) => name);
  }

  /** Pairs such as `['tags', 'array<string>']`. */
  async dtypes(options?: ActionOptions): Promise<[name: string, type: string][]> {
    return (await this.schema(options)).fields.map(({ name, type }) => [name, typeName(type)]);
  }

  /** The text of `printSchema`. */
  async schemaString(options?: ActionOptions): Promise<string> {
    return schemaTree(await this.schema(options));
  }

  /** Prints the schema as a tree, as Spark does. */
  async printSchema(options?: ActionOptions): Promise<void> {
    console.log(await this.schemaString(options));
  }

  /** The text of `show`. */
  showString(rows = 20, truncate: boolean | number = true, vertical = false, options?: ActionOptions): Promise<string> {
    return guarded(async () => {
      const limit = rows === Infinity ? rows : checkCount(rows, 'The number of rows');
      const width = typeof truncate === 'boolean' ? 20 * Number(truncate) : checkCount(truncate, '`truncate`');
      const result = await this.#first(limit + 1).run(runOptions(options, this.frame.host));
      return showString(result.schema, await valueRows(result), {
        limit,
        truncate: width,
        vertical,
        settings: result.settings,
      });
    });
  }

  /** Prints the first rows as Spark does. `truncate` cuts cells to 20 characters, or to as many as it says. */
  async show(rows = 20, truncate: boolean | number = true, vertical = false, options?: ActionOptions): Promise<void> {
    console.log(await this.showString(rows, truncate, vertical, options));
  }

  /** The whole result as text, in one of the command's formats, such as `jsonl`, `csv` or `markdown`. */
  render(format: string, options?: ActionOptions): Promise<string> {
    return guarded(async () => {
      const { formatResult } = await import('../output/index.js');
      const { engine } = this.frame.host;
      const result = await this.frame.run(runOptions(options, this.frame.host));
      const meter = engine.limits.sandboxed
        ? new Meter(engine.limits.memory / 2, 'The text of the result takes')
        : undefined;
      let text = '';
      try {
        for await (const chunk of formatResult(checkText(format, 'The format'), result, {
          maxRows: Infinity,
          warn: engine.options.onWarning,
        })) {
          meter?.add(chunk.length);
          text += typeof chunk === 'string' ? chunk : decodeUtf8(chunk);
        }
      } finally {
        await result.batches.return();
      }
      return text;
    });
  }

  /** The query as SQL text. Parameters and rows held in memory are written out; views stay names. */
  toSQL(options?: ActionOptions): Promise<string> {
    return guarded(async () => {
      const run = runOptions(options, this.frame.host);
      return toSql(await this.frame.bind(run, (await this.frame.ownTree(run)).query), this.frame.host.engine, run);
    });
  }

  /** The text of `explain`. */
  async explainString(
    mode: boolean | 'simple' | 'extended' | 'analyze' = 'simple',
    options?: ActionOptions,
  ): Promise<string> {
    const chosen = mode === true ? 'extended' : mode || 'simple';
    if (!['simple', 'extended', 'analyze'].includes(chosen))
      badArgument('The mode', 'simple, extended or analyze', mode);
    const [{ engine }, run] = [this.frame.host, runOptions(options, this.frame.host)];
    const statement = { kind: 'query', query: await this.frame.asQuery(run) } as const;
    const plan = await engine.submit({ kind: 'explain', mode: chosen, statement }, undefined, run);
    return (await valueRows(await engine.run(plan, run))).join('\n');
  }

  /** Prints the plan. `extended` adds the plan before optimization; `analyze` runs it and adds rows and times. */
  async explain(mode?: boolean | 'simple' | 'extended' | 'analyze', options?: ActionOptions): Promise<void> {
    console.log(await this.explainString(mode, options));
  }
}
